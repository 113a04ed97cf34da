// Pasting a load record. A short one goes into the boxes; a machine's goes to the server whole.
import { cellsOf } from "../cells.js";
import { controls, reveal, setValue, sheet } from "./boxes.js";
import { growLog } from "./grid.js";
import { button, isHeading, say } from "./paste.js";
import { saveLog } from "./saving.js";

const EDITS = ["rows_left_out", "rows_left_out_reason", "zero_row", "zero_row_reason"];
const SPOKEN_OF = { time: /time|sec/i, deformation: /deform|displ|compress|travel|dial/i, load: /load|force/i };

/** Which column each pasted one is: by its heading if it has one, and otherwise as on the page. */
function columnsFor(headings, names, left) {
  if (!headings) return names.slice(left);
  return headings.map((heading) => names.find((name) => SPOKEN_OF[name]?.test(heading)));
}

sheet.addEventListener("paste", (event) => {
  const log = event.target.closest("[data-log]");
  const text = event.clipboardData.getData("text/plain");
  if (!log || !/[\t\r\n]/.test(text.trim())) return;
  event.preventDefault();
  const row = event.target.closest("tr");
  const names = controls(row).map((box) => box.name.split(".").pop());
  const cells = cellsOf(text);
  const headings = isHeading(cells[0]) ? cells[0] : undefined;
  while (cells.length && isHeading(cells[0])) cells.shift();
  const columns = columnsFor(headings, names, controls(row).indexOf(event.target));
  const used = columns.filter(Boolean);
  const width = cells.reduce((most, line) => Math.max(most, line.length), 0);
  if (headings ? !used.length || new Set(used).size < used.length : width > columns.length) {
    return say(
      log,
      "warning",
      `Nothing is pasted: the columns are not clear. Paste ${names.join(", ")}, in that order or with headings.`,
    );
  }
  const rows = cells.map((line) =>
    Object.fromEntries(columns.map((name, at) => [name, line[at] ?? ""]).filter(([name]) => name))
  );
  const top = row.sectionRowIndex;
  if (top + rows.length > row.parentElement.dataset.most) return pasteLong(log, rows, top);
  growLog(log, top + rows.length + 1);
  rows.forEach((values, down) => {
    for (const [name, value] of Object.entries(values)) {
      if (value) setValue(sheet.elements[`${log.dataset.log}.${top + down}.${name}`], value);
    }
  });
  say(log, "good", `Pasted ${rows.length} rows, taken in the units above.`);
  event.target.dispatchEvent(new Event("change", { bubbles: true }));
});

function pasteLong(log, rows, top) {
  const most = Number(log.dataset.longest);
  if (rows.length > most) {
    return say(log, "warning", `Nothing is pasted: a record can have ${most.toLocaleString("en")} rows.`);
  }
  const store = async () => {
    say(log, "", `Storing ${rows.length.toLocaleString("en")} rows…`);
    log.querySelector("input").dispatchEvent(new Event("change", { bubbles: true }));
    if (await saveLog(log.dataset.log, rows)) return;
    say(
      log,
      "error",
      "The pasted rows are not stored, and will be gone if you leave this page.",
      button("Try again", store),
    );
  };
  if (!top && !controls(log).some((box) => box.value)) return store();
  say(log, "warning", "A long record takes the place of all the rows here.", button("Replace them", store));
}

sheet.addEventListener("click", (event) => {
  const log = event.target.closest("[data-log]");
  if (event.target.matches("[data-add-rows]")) growLog(log, log.querySelector("tbody").rows.length + 5);
  if (event.target.matches("[data-edit-rows]")) {
    const row = log.dataset.log.replace(/\.[^.]+$/, "");
    // The last to be revealed takes the focus.
    for (const name of [...EDITS].reverse()) reveal(`${row}.${name}`);
  }
  if (event.target.matches("[data-clear]")) {
    const clear = button("Yes, take it off", () => saveLog(log.dataset.log, []));
    say(log, "warning", "Take this record off the sheet?", clear);
  }
});
