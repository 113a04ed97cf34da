// A balance that types its line into the focused box like a keyboard, and then presses Enter.
import { say } from "./bar.js";
import { cover } from "./covers.js";
import { readLine, REFUSALS } from "./lines.js";

// A balance that ends its line with CR LF may press Enter twice. No person is this quick.
const SECOND_ENTER_MS = 150;
// A tablet's own keyboard gives its keys no names.
const EDITING_KEYS = ["ArrowLeft", "ArrowRight", "Home", "End", "Backspace", "Delete", "Unidentified"];

let enteredAt = -Infinity;

export const isMassBox = (part) => Boolean(part?.matches?.("input[data-mass]:not([readonly], :disabled)"));

function swallow(event) {
  event.preventDefault();
  event.stopImmediatePropagation();
}

/** After a refused line the focus stays, or the next weighing of the same thing would go into the next box. */
function onKey(event) {
  if (event.key !== "Enter" || event.shiftKey) return (enteredAt = -Infinity);
  if (event.timeStamp - enteredAt < SECOND_ENTER_MS) return swallow(event);
  const box = event.target;
  const read = isMassBox(box) && readLine(box.value);
  if (!read) return;
  enteredAt = event.timeStamp;
  delete box.dataset.editing;
  if (read.state === "stable") return;
  swallow(event);
  box.select();
  say("error", `Not taken. ${REFUSALS[read.state].why}`);
}

document.addEventListener("keydown", onKey, { capture: true });

// A line is replaced whole by the next weighing, and is never added to.
document.addEventListener("focusin", ({ target }) => {
  if (isMassBox(target) && readLine(target.value)) target.select();
});

// The line itself is shown to a person who types in it, or moves the caret along it.
document.addEventListener("keydown", ({ target, key }) => {
  if (isMassBox(target) && (key.length === 1 || EDITING_KEYS.includes(key))) target.dataset.editing = "";
});
for (const type of ["change", "focusout"]) {
  document.addEventListener(type, ({ target }) => target.removeAttribute?.("data-editing"));
}

for (const type of ["input", "change", "focusout"]) {
  document.addEventListener(type, ({ target }) => target.matches?.("input[data-mass]") && cover(target));
}
document.querySelectorAll("input[data-mass]").forEach(cover);
