// A box is too narrow for a balance's line. It is covered by what the line says, except while it is edited.
import { element } from "../site.js";
import { readLine, REFUSALS } from "./lines.js";

const understood = new WeakMap();

function wordsFor(box) {
  const { line, number } = understood.get(box) ?? {};
  if (number && line === box.value.trim()) return number;
  const read = readLine(box.value);
  if (!read) return "";
  return REFUSALS[read.state]?.word ?? `${read.number} ${read.unit}`;
}

/** Call this whenever a script may have changed the box. */
export function cover(box) {
  const words = wordsFor(box);
  if (!box.previousElementSibling?.matches(".weighed")) {
    if (!words) return;
    box.before(element("p", { className: "weighed", ariaHidden: "true" }));
  }
  box.previousElementSibling.textContent = words;
  box.title = words && box.value.trim();
}

/** `weighing` is the server's word on the box: the `line` that it read, and that line's `number` in the box's unit. */
export function coverWith(box, weighing) {
  understood.set(box, weighing);
  cover(box);
}
