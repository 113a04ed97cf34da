// What the sheet fills in by itself when readings are typed.
import { control, sheet } from "./boxes.js";

const dated = new Set();

/** The first reading typed in a table dates the sheet, or that stage of it, unless it has a date already. */
function dateSheet(box) {
  const name = box.closest("[data-dates]")?.dataset.dates ?? sheet.dataset.date;
  const isReading = box.closest(".grid, [data-log]") && box.matches("[inputmode]");
  if (!isReading || dated.has(name) || !control(name)) return;
  dated.add(name);
  control(name).value ||= sheet.dataset.today;
}

/** The first thing typed in a column brings along what seldom changes from one to the next. */
function carryOver(box, typed) {
  const place = box.closest(".grid td")?.cellIndex;
  if (!(place > 1) || !box.value || box.closest("[data-down]")) return;
  const lines = [...box.closest(".grid").querySelectorAll("tbody tr")];
  const boxIn = (line, index) => line.cells[index]?.querySelector("[name]");
  const others = lines.map((line) => boxIn(line, place)).filter((other) => !typed.includes(other));
  if (others.some((other) => other?.value)) return;
  for (const line of lines.filter((each) => "carried" in each.dataset)) {
    boxIn(line, place).value ||= boxIn(line, place - 1).value;
  }
}

/** `typed` are the boxes that have just been changed. */
export function fillInDefaults(typed) {
  for (const box of typed) {
    dateSheet(box);
    carryOver(box, typed);
  }
}
