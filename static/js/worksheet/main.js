// The entry page. A result follows each keystroke; a save follows leaving a box, or a pause.
import "../balances/main.js";
import { page } from "../site.js";
import { control, reveal, sheet, showWhatIsCalledFor } from "./boxes.js";
import { fillInDefaults } from "./defaults.js";
import "./keys.js";
import "./logs.js";
import "./paste.js";
import { begin, boxesChanged, isUnsaved, preview, restoreCopies, save, state, unsaved } from "./saving.js";

const PREVIEW_MS = 80;
const SAVE_MS = 1500;
let previewTimer;
let saveTimer;

function follow(boxes) {
  fillInDefaults(boxes);
  showWhatIsCalledFor();
  boxesChanged();
}

function typed(event) {
  follow([event.target]);
  clearTimeout(previewTimer);
  clearTimeout(saveTimer);
  if (event.type === "change") return save();
  previewTimer = setTimeout(preview, PREVIEW_MS);
  saveTimer = setTimeout(save, SAVE_MS);
}

/** Boxes may have been filled with nobody listening: before this script came, or by the browser itself. */
const pickUp = () => follow(Object.keys(unsaved()).map(control));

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

begin();
pickUp();
sheet.dataset.ready = "";
await restoreCopies();
if (location.hash) reveal(location.hash.slice(1));
save();
window.addEventListener("pageshow", () => {
  pickUp();
  save();
});
