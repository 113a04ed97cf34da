// Taking one stable weight from a balance's port. The port is closed afterwards, so that other tabs can use it.
import { readLine, REFUSALS } from "./lines.js";
import { MAKES, portOptions } from "./makes.js";

const ASK_EVERY_MS = 300;
const PATIENCE_MS = 8000;
// One fault may be the balance's answer to noise on a line that has just been opened.
const FAULTS_IN_A_ROW = 3;
const LASTING_FAULTS = ["overloaded", "underloaded", "fault", "no-mass"];
// After one of these a port can still be read. They come of wrong settings.
const GARBLING = ["BreakError", "BufferOverrunError", "FramingError", "ParityError"];

export const UNPLUGGED = "The balance is unplugged. Check its cable, and try again.";
const BUSY = "The port is busy in another tab or program. Close that, and try again.";
const SILENT = "The balance does not answer. Check that it is on, and that its make and port settings are right.";
const GARBLED = "What the balance sent cannot be read. Check its make and port settings.";

/** Its message is for the person. */
export class NoWeight extends Error {}

/** The lines that come from a port. The first is dropped, since the port may have been opened in the middle of it. */
class Lines {
  wasHeard = false;
  #rest = "";
  #isFirst = true;

  take(bytes) {
    this.wasHeard = true;
    const lines = (this.#rest + String.fromCharCode(...bytes)).split(/[\r\n]/);
    this.#rest = lines.pop();
    if (this.#isFirst && lines.length) {
      lines.shift();
      this.#isFirst = false;
    }
    return lines.map((line) => line.replace(/[^ -~]/g, "")).filter((line) => line.trim());
  }

  /** Some bytes were lost, so the line that they were part of is dropped. */
  garble() {
    this.wasHeard = true;
    this.#isFirst = true;
  }
}

/** Give each line until `signal` aborts. */
async function* listen(port, lines, signal) {
  while (!signal.aborted) {
    if (!port.readable) throw new NoWeight(UNPLUGGED);
    const reader = port.readable.getReader();
    const stop = () => reader.cancel().catch(() => {});
    signal.addEventListener("abort", stop);
    try {
      for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) yield* lines.take(chunk.value);
      if (!signal.aborted) throw new NoWeight(UNPLUGGED);
    } catch (error) {
      if (!GARBLING.includes(error.name)) throw new NoWeight(UNPLUGGED);
      lines.garble();
    } finally {
      signal.removeEventListener("abort", stop);
      reader.releaseLock();
    }
  }
}

async function stableLine(port, make, onMoving) {
  const lines = new Lines();
  let last;
  let repeats = 0;
  for await (const line of listen(port, lines, AbortSignal.timeout(PATIENCE_MS))) {
    const read = readLine(line);
    if (!read) continue;
    repeats = line === last?.line ? repeats + 1 : 1;
    // Where nothing marks a moving weight, it has settled once it comes three times alike.
    const mayBeMoving = make.marksNoMovement && read.state === "stable" && repeats < 3;
    last = { line, state: mayBeMoving ? "moving" : read.state };
    if (last.state === "stable") return line;
    if (last.state === "moving") onMoving();
    if (LASTING_FAULTS.includes(last.state) && repeats >= FAULTS_IN_A_ROW) break;
  }
  if (!last) throw new NoWeight(lines.wasHeard ? GARBLED : SILENT);
  throw new NoWeight(`${REFUSALS[last.state].why} It sent “${last.line.trim()}”.`);
}

async function open(port, pairing) {
  try {
    await port.open(portOptions(pairing));
  } catch {
    throw new NoWeight(port.connected === false ? UNPLUGGED : BUSY);
  }
}

/** Resolves to the balance's line as it was sent, or rejects with `NoWeight`. */
export async function weigh(port, pairing, onMoving) {
  const make = MAKES[pairing.make];
  await open(port, pairing);
  const writer = port.writable.getWriter();
  // If the command cannot be written, the reading finds out why.
  const ask = () => writer.write(new TextEncoder().encode(make.ask)).catch(() => {});
  const asking = setInterval(ask, ASK_EVERY_MS);
  ask();
  try {
    return await stableLine(port, make, onMoving);
  } finally {
    clearInterval(asking);
    writer.releaseLock();
    await port.close().catch(() => {});
  }
}
