// Readings that were saved on an earlier visit. One that is changed shows what it was.
import { offerUndo, withdrawUndo } from "../undo.js";
import { control, setValue, valueOf, wordsFor } from "./boxes.js";

// A page that is left open over lunch, or overnight, is visited again.
const NEW_VISIT_MS = 30 * 60 * 1000;

let earlier = {};
let lastTyped = Date.now();

/** Take these saved values, by path, as the ones to go back to. */
export function remember(values) {
  earlier = { ...earlier, ...values };
}

/** `saved` is what the server holds, without what was typed just now. */
export function noteTyping(saved) {
  if (Date.now() - lastTyped > NEW_VISIT_MS) remember(saved);
  lastTyped = Date.now();
}

export function showWhatChanged() {
  for (const [path, was] of Object.entries(earlier)) {
    const box = control(path);
    if (!box || path.startsWith("units.")) continue;
    const wasFilled = was !== "" && was !== box.dataset.default;
    if (wasFilled && valueOf(box) !== was) offerUndo(box, wordsFor(path, was), () => putBack(box, was));
    else withdrawUndo(box);
  }
}

function putBack(box, value) {
  setValue(box, value);
  box.dispatchEvent(new Event("change", { bubbles: true }));
}
