// A form's table in which Enter moves along. It grows as far as it may, and takes rows pasted from a spreadsheet.
import { cover } from "./balances/covers.js";
import { cellsOf } from "./cells.js";
import { moveOn, nextEmpty } from "./next-box.js";
import { underHeadings } from "./pasted-headings.js";
import { trouble } from "./site.js";
import { forgetUndo, offerUndo, withdrawUndo } from "./undo.js";

const table = document.querySelector("[data-rows]");
const body = table.tBodies[0];
const form = table.closest("form");
const headings = JSON.parse(document.getElementById("row-headings")?.textContent ?? "{}");

function growTo(count) {
  while (body.rows.length < Math.min(count, table.dataset.most)) {
    const index = body.rows.length;
    const row = body.appendChild(body.lastElementChild.cloneNode(true));
    forgetUndo(row);
    row.querySelectorAll("p").forEach((message) => message.remove());
    for (const box of boxesOf(row)) {
      box.name = box.name.replace(/\.\d+\./, `.${index}.`);
      box.ariaLabel = box.ariaLabel.replace(/\d+/, index + 1);
      box.value = "";
      for (const attribute of ["id", "aria-invalid", "aria-describedby"]) box.removeAttribute(attribute);
    }
  }
}

const boxesOf = (part) => [...part.querySelectorAll("input, select")];
const placeOf = (box) => [box.closest("tr").sectionRowIndex, box.closest("td").cellIndex];
const boxAt = (row, column) => body.rows[row]?.cells[column]?.querySelector("input, select");

/** A word that is none of the picker's is added to it, and the server says what it makes of that. */
function pick(picker, text) {
  const isNamed = (option) => [option.value, option.text].some((name) => name.toLowerCase() === text.toLowerCase());
  const option = [...picker.options].find(isNamed) ?? picker.appendChild(new Option(text));
  option.selected = true;
}

function put(box, text) {
  if (box.options) return pick(box, text);
  // A date picker would drop any other spelling. As text it is kept, and the server says what it makes of it.
  if (box.type === "date" && !/^(\d{4}-\d\d-\d\d)?$/.test(text)) box.type = "text";
  box.value = text;
}

/** Keep a blank row at the foot, and show what each changed reading was when it was saved. */
function follow() {
  if (boxesOf(body.lastElementChild).some((box) => box.value)) growTo(body.rows.length + 1);
  for (const box of body.querySelectorAll("input[data-saved]")) {
    const was = box.dataset.saved;
    const undo = () => {
      box.value = was;
      follow();
    };
    if (was && box.value !== was) offerUndo(box, was, undo);
    else withdrawUndo(box);
  }
  body.querySelectorAll("input[data-mass]").forEach(cover);
}

table.addEventListener("input", follow);
form.addEventListener("restored", follow);
follow();

form.addEventListener("restoring", ({ detail: values }) => {
  const rows = values.map(([name]) => Number(/\.(\d+)\./.exec(name)?.[1] ?? 0));
  growTo(Math.max(...rows) + 1);
  const byName = new Map(values);
  for (const box of boxesOf(body)) put(box, byName.get(box.name) ?? "");
});

table.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing || !body.contains(event.target)) return;
  event.preventDefault();
  moveOn(event.target, nextEmpty([...body.rows].map(boxesOf), event.target));
});

function whyItDoesNotFit(lines, top, left) {
  if (top + lines.length > table.dataset.most) return `At most ${table.dataset.most} rows fit here.`;
  const room = body.rows[0].cells.length - left;
  // A last column for a date takes no words, which would be some other column of the spreadsheet.
  const { lastDate } = table.dataset;
  if (lastDate && lines.some((cells) => /^\D+$/.test(cells[room - 1] ?? ""))) {
    return `Only ${room - 1} columns fit from this box on, and then ${lastDate}.`;
  }
  if (lines.some((cells) => cells.slice(room).some(Boolean))) return `Only ${room} columns fit from this box on.`;
  return "";
}

/** A pasted heading names the unit of its column. That cannot change under numbers that stay above the paste. */
function takeUnit(unit, top) {
  const picker = table.tHead.querySelector("select");
  if (picker.value !== unit) {
    const column = picker.closest("th").cellIndex;
    if ([...body.rows].slice(0, top).some((_, row) => boxAt(row, column).value)) return false;
    picker.value = unit;
  }
  return picker.dispatchEvent(new Event("change"));
}

table.addEventListener("paste", (event) => {
  const pasted = cellsOf(event.clipboardData.getData("text/plain"));
  if (pasted.flat().length < 2 || !body.contains(event.target)) return;
  event.preventDefault();
  const headed = underHeadings(pasted, headings);
  const lines = headed?.lines ?? pasted;
  const [top, column] = placeOf(event.target);
  const left = headed ? 0 : column;
  const obstacle = headed?.obstacle ?? whyItDoesNotFit(lines, top, left);
  if (obstacle) return trouble(`${obstacle} Nothing was pasted.`);
  if (headed?.unit && !takeUnit(headed.unit, top)) {
    return trouble(`These depths are in ${headed.unit}, and those above are not. Nothing was pasted.`);
  }
  trouble();
  growTo(top + lines.length);
  lines.forEach((cells, down) =>
    cells.forEach((cell, across) => {
      const box = boxAt(top + down, left + across);
      if (box) put(box, cell);
    })
  );
  follow();
});
