// A balance that types its line into the focused box like a keyboard, and then presses Enter.
import { say } from "./bar.js";
import { cover } from "./covers.js";
import { readLine, REFUSALS } from "./lines.js";

// A balance that ends its line with CR LF may press Enter twice. No person is this quick.
const SECOND_ENTER_MS = 150;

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

for (const type of ["input", "change", "focusout"]) {
  document.addEventListener(type, ({ target }) => target.matches?.("input[data-mass]") && cover(target));
}
document.querySelectorAll("input[data-mass]").forEach(cover);
