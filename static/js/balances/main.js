// Balances, on any page that loads this module. A mass box is an input with the attribute data-mass.
//
// A button with data-pair-balance="B-02" pairs that balance. With no number, it offers those of the page.
// An element with data-pairing-of="B-02" says how that balance is paired.
import { keepNear, readButton, say } from "./bar.js";
import { isMassBox } from "./keyboard.js";
import { MAKES } from "./makes.js";
import { balanceNamedFor, balancesOnPage } from "./named.js";
import { askToPair } from "./pairing-dialog.js";
import { pairings, whyNoSerial } from "./pairings.js";
import { readInto } from "./reading.js";

const READ_KEY = "F2";

/** A lab that has paired no balance is never shown the button. */
function offerToRead(box) {
  if (isMassBox(box)) keepNear(box);
  readButton.hidden = !isMassBox(box) || Boolean(whyNoSerial()) || Object.keys(pairings()).length === 0;
  if (!readButton.hidden) readButton.textContent = `Read ${balanceNamedFor(box).number || "a balance"} (${READ_KEY})`;
}

function pairingInWords(number) {
  const pairing = pairings()[number];
  if (!pairing) return "Not paired in this browser.";
  return `Paired in this browser: ${MAKES[pairing.make].name}, ${pairing.baudRate} baud, ${pairing.framing}.`;
}

function showPairings() {
  for (const part of document.querySelectorAll("[data-pairing-of]")) {
    part.textContent = whyNoSerial() || pairingInWords(part.dataset.pairingOf);
    part.parentElement.querySelector("[data-pair-balance]").hidden = Boolean(whyNoSerial());
  }
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") say();
  if (event.key !== READ_KEY || event.repeat || !isMassBox(event.target)) return;
  event.preventDefault();
  readInto(event.target);
});

readButton.addEventListener("click", () => isMassBox(document.activeElement) && readInto(document.activeElement));

document.addEventListener("focusin", ({ target }) => offerToRead(target));
document.addEventListener("focusout", ({ relatedTarget }) => offerToRead(relatedTarget));

// What was said of the last weighing stays until the person types or points elsewhere.
document.addEventListener("input", () => say());
document.addEventListener("click", ({ target }) => target.isConnected && !target.closest(".balance-bar") && say());

document.addEventListener("click", async ({ target }) => {
  const opener = target.closest("[data-pair-balance]");
  if (!opener) return;
  const { pairBalance } = opener.dataset;
  const number = await askToPair(pairBalance ? [pairBalance] : balancesOnPage());
  if (number) say("good", `${number} is paired. In a mass box, press ${READ_KEY} to read it.`);
});

document.addEventListener("balances:paired", showPairings);
showPairings();
offerToRead(document.activeElement);
