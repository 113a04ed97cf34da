// Reading a paired balance into a mass box.
import { button, say } from "./bar.js";
import { readLine } from "./lines.js";
import { balanceNamedFor, balancesOnPage, offeredBy } from "./named.js";
import { askToPair } from "./pairing-dialog.js";
import { pair, pairings, portOf, whyNoSerial } from "./pairings.js";
import { NoWeight, UNPLUGGED, weigh } from "./port.js";

let isReading = false;

function put(control, value) {
  control.value = value;
  for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, { bubbles: true }));
}

async function portFor(number) {
  const { port, isInDoubt } = await portOf(number);
  if (port) return port;
  if (!isInDoubt) throw new NoWeight(UNPLUGGED);
  say("", `Two ports look alike to this browser. Choose the one that ${number} is on.`);
  const chosen = await navigator.serial.requestPort().catch(() => {
    throw new NoWeight("No port was chosen.");
  });
  pair(number, pairings()[number], chosen);
  return chosen;
}

/** The weight goes into the box that was asked for, wherever the focus has gone since. */
async function readFrom(number, box) {
  if (isReading) return;
  isReading = true;
  const before = box.value;
  try {
    const port = await portFor(number);
    say("", `Reading ${number}…`);
    const line = await weigh(port, pairings()[number], () => say("", `Waiting for ${number} to settle…`));
    const named = balanceNamedFor(box);
    if (box.value !== before || !box.isConnected || (named.number && named.number !== number)) {
      throw new NoWeight("The page changed while it was read, so the weight was not put in.");
    }
    const isNamedNow = named.picker && !named.number;
    if (isNamedNow) put(named.picker, number);
    put(box, line);
    if (box === document.activeElement) box.select();
    const read = readLine(line);
    say("good", `${read.number} ${read.unit} from ${number}${isNamedNow ? ", which the page now names" : ""}.`);
  } catch (error) {
    if (!(error instanceof NoWeight)) throw error;
    say("error", `${number}: nothing was read. ${error.message}`, button("Settings", () => askToPair([number])));
  } finally {
    isReading = false;
  }
}

async function pairAndRead(numbers, box) {
  const number = await askToPair(numbers);
  if (number) await readFrom(number, box);
}

/** Only the balance that the page names is read. Where it names none, the person is told which one was. */
export function readInto(box) {
  if (whyNoSerial()) return say("warning", whyNoSerial());
  const { number, picker } = balanceNamedFor(box);
  const paired = Object.keys(pairings());
  if (paired.includes(number)) return readFrom(number, box);
  if (number) return pairAndRead([number], box);

  const usable = picker ? offeredBy(picker).filter((offered) => paired.includes(offered)) : paired;
  if (usable.length === 0) return pairAndRead(picker ? offeredBy(picker) : balancesOnPage(), box);
  if (usable.length === 1) return readFrom(usable[0], box);
  const choices = usable.map((each) => button(each, () => (box.focus(), readFrom(each, box))));
  say("warning", "No balance is named for this weighing. Which is it on?", ...choices);
  choices[0].focus();
}
