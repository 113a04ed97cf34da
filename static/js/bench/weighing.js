// What the tray and the oven do alike with a dry mass: weighing again, and moving up and down a column.
import { bench, boxOf, lineAt, listed, setValue } from "./lines.js";
import { save } from "./saving.js";

const ARROWS = { ArrowDown: 1, ArrowUp: -1 };

export const takesTyping = (box) => Boolean(box?.offsetParent) && !box.readOnly;
export const isEmpty = (box) => box.value.trim() === "";

/** Going to a box that holds a reading is for putting it right, so it is ready to be typed over. */
export function goToCorrect(box) {
  box?.focus();
  box?.select();
}

/** The other lines, beginning with the next and coming round to the one before. */
export function linesAfter(line) {
  const all = listed();
  const place = all.indexOf(line);
  return [...all.slice(place + 1), ...all.slice(0, place)];
}

/** The last weighing becomes the earlier one, so the tin awaits a dry mass again. */
function weighAgain(line) {
  const dry = line.element.querySelector("[data-dry]");
  const earlier = line.element.querySelector("[data-earlier]");
  if (!isEmpty(dry)) {
    setValue(earlier, dry.value);
    setValue(dry, "");
    for (const box of [earlier, dry]) box.dispatchEvent(new Event("input", { bubbles: true }));
    save();
  }
  dry.focus();
}

bench.addEventListener("click", ({ target }) => {
  if (target.matches("[data-weigh-again]")) weighAgain(lineAt(target));
});

bench.addEventListener("keydown", (event) => {
  const box = event.target;
  if (!(event.key in ARROWS) || !box.matches("#lines input[data-box]")) return;
  event.preventDefault();
  const column = listed().map((line) => boxOf(line, box.name)).filter((other) => other === box || takesTyping(other));
  goToCorrect(column[column.indexOf(box) + ARROWS[event.key]]);
});
