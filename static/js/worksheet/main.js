// The entry page. A result follows each keystroke; a save follows leaving a box, or a pause.
import { page } from "../site.js";
import { control, reveal, sheet, showWhatIsCalledFor } from "./boxes.js";
import "./logs.js";
import "./paste.js";
import { isUnsaved, keepCopy, preview, restoreCopies, save, state } from "./saving.js";
import { show } from "./show.js";

const PREVIEW_MS = 80;
const SAVE_MS = 1500;
let previewTimer, saveTimer;

/** The first reading typed in a table dates the sheet, or that stage of it, unless it has a date already. */
const dated = new Set();
function dateSheet({ target }) {
  const name = target.closest("[data-dates]")?.dataset.dates ?? sheet.dataset.date;
  const isReading = target.closest(".grid, [data-log]") && target.matches("[inputmode]");
  if (!isReading || dated.has(name) || !control(name)) return;
  dated.add(name);
  control(name).value ||= sheet.dataset.today;
}

/** The first thing typed in a column brings along what seldom changes from one to the next. */
function carryOver({ target }) {
  const place = target.closest(".grid td")?.cellIndex;
  const lines = [...(target.closest(".grid")?.querySelectorAll("tbody tr") ?? [])];
  const boxIn = (line, index) => line.cells[index]?.querySelector("[name]");
  if (!(place > 1) || !target.value || lines.some((line) => boxIn(line, place) !== target && boxIn(line, place)?.value)) return;
  for (const line of lines.filter((each) => "carried" in each.dataset)) boxIn(line, place).value ||= boxIn(line, place - 1).value;
}

function typed(event) {
  dateSheet(event);
  carryOver(event);
  showWhatIsCalledFor();
  keepCopy();
  clearTimeout(previewTimer);
  clearTimeout(saveTimer);
  if (event.type === "change") return isUnsaved() ? save() : (preview(), save());
  previewTimer = setTimeout(preview, PREVIEW_MS);
  saveTimer = setTimeout(save, SAVE_MS);
}

sheet.addEventListener("input", typed);
sheet.addEventListener("change", typed);
sheet.addEventListener("submit", (event) => event.preventDefault());
page.settle = save;

document.addEventListener("click", async (event) => {
  const more = event.target.closest("[data-more]");
  if (more) {
    more.ariaExpanded = String(more.ariaExpanded !== "true");
    showWhatIsCalledFor();
  }
  const pointer = event.target.closest("[data-focus]");
  if (pointer) {
    event.preventDefault();
    reveal(pointer.dataset.focus);
  }
  const link = event.target.closest("a[data-after-saving]");
  if (link && isUnsaved()) {
    event.preventDefault();
    const tab = window.open();
    if (await save()) tab.location = link.href;
    else tab.close();
  }
});

document.addEventListener("visibilitychange", () => document.hidden && save());
window.addEventListener("online", save);
window.addEventListener("beforeunload", (event) => {
  if (isUnsaved() && !state.leaving) event.preventDefault();
});

show(state.live);
sheet.dataset.ready = "";
if (await restoreCopies()) save();
