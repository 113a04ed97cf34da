// The dialog in which a registered balance is given its make, its port settings and its port.
import { element } from "../site.js";
import { button } from "./bar.js";
import { BAUD_RATES, FRAMINGS, MAKES } from "./makes.js";
import { pair, pairings, unpair, whyNoSerial } from "./pairings.js";

const INTRO = "Plug the balance in, and choose its make. Then F2 reads it into the mass box that has the cursor.";
const NO_BALANCE = "This page names no balance. Pair one on its own page, under Equipment.";

function field(name, label, options) {
  const picker = element("select", { id: `pairing-${name}`, name });
  picker.append(...options.map(([value, text]) => new Option(text, value)));
  return element("div", { className: "field" }, element("label", { htmlFor: picker.id }, label), picker);
}

const asTheyAre = (values) => values.map((value) => [value, value]);

function fields(numbers) {
  return element(
    "div",
    { className: "boxes" },
    field("number", "Balance", asTheyAre(numbers)),
    field("make", "Make", Object.entries(MAKES).map(([make, { name }]) => [make, name])),
    field("baudRate", "Baud rate", asTheyAre(BAUD_RATES)),
    field("framing", "Bits, parity, stop", asTheyAre(FRAMINGS)),
  );
}

/** `done` is given the number of the balance that was paired. */
function pairingForm(numbers, done) {
  const outcome = element("p", { className: "hint error", role: "alert" });
  const forget = button("Forget it", () => (unpair(number.value), showPairing()));
  const submit = element("button", { className: "main" }, "Choose its port");
  const form = element("form", {}, fields(numbers), outcome, element("div", { className: "buttons" }, submit, forget));
  const { number, make, baudRate, framing } = form.elements;

  function showSettings(settings) {
    baudRate.value = settings.baudRate;
    framing.value = settings.framing;
  }
  function showPairing() {
    const pairing = pairings()[number.value];
    if (pairing) make.value = pairing.make;
    showSettings(pairing ?? MAKES[make.value]);
    forget.hidden = !pairing;
  }
  async function choosePort(event) {
    event.preventDefault();
    const settings = { make: make.value, baudRate: Number(baudRate.value), framing: framing.value };
    try {
      pair(number.value, settings, await navigator.serial.requestPort());
    } catch (error) {
      const isUnchosen = error.name === "NotFoundError";
      outcome.textContent = isUnchosen ? "No port was chosen. Is the balance plugged in?" : error.message;
      return;
    }
    done(number.value);
  }

  number.onchange = showPairing;
  make.onchange = () => showSettings(MAKES[make.value]);
  form.onsubmit = choosePort;
  showPairing();
  return form;
}

/** Resolves, when the dialog closes, to the number of the balance that was paired, or to nothing. */
export function askToPair(numbers) {
  const dialog = element("dialog", { className: "pairing", ariaLabel: "Pair a balance" });
  const close = Object.assign(button("×", () => dialog.close()), { className: "close", ariaLabel: "Close" });
  dialog.append(element("header", {}, element("h2", {}, "Pair a balance"), close));
  const obstacle = whyNoSerial() || (numbers.length ? "" : NO_BALANCE);
  dialog.append(element("p", { className: "intro" }, obstacle || INTRO));
  if (!obstacle) dialog.append(pairingForm(numbers, (number) => dialog.close(number)));
  document.body.append(dialog);
  dialog.showModal();
  dialog.querySelector(numbers.length > 1 ? "[name=number]" : "[name=make]")?.focus();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue);
    };
  });
}
