// The value that a box had on an earlier visit, shown beside it once it is changed, with a way back.
import { element } from "./site.js";

const holderOf = (box) => box.closest("td, .field");
const noteOf = (box) => holderOf(box)?.querySelector(".was");

export function offerUndo(box, words, undo) {
  if (noteOf(box)?.title === words) return;
  withdrawUndo(box);
  // Tab must reach the next box, or the next reading's Enter would press this. Escape does the same by keyboard.
  const button = element("button", { type: "button", className: "plain", tabIndex: -1, onclick: undo }, "Undo");
  const note = element("p", { className: "was", title: words }, element("span", {}, `Was ${words}`), " ", button);
  (box.closest("label") ?? box).after(note);
}

export const withdrawUndo = (box) => noteOf(box)?.remove();

/** For a copy of a cell or a row, which has no past. */
export function forgetUndo(part) {
  for (const note of part.querySelectorAll(".was")) note.remove();
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && event.target.name) noteOf(event.target)?.querySelector("button").click();
});
