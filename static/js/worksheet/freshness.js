// Results stay on the page only while they belong to what is in the boxes.
import { element } from "../site.js";
import { control, readAll, sheet } from "./boxes.js";
import { show, showAgain } from "./show.js";

// An answer usually comes well within this, and blanking the page for each keystroke would make it flicker.
const PATIENCE_MS = 800;

const notice = document.getElementById("outdated");
let answered;
let timer;

/** The paths of the boxes that differ from those that the answer on the page was worked out from. */
function changedPaths() {
  const asAnswered = (path) => answered.values[path] ?? control(path).dataset.default ?? "";
  return Object.entries(readAll())
    .filter(([path, value]) => value !== asAnswered(path))
    .map(([path]) => path);
}

export const isOutdated = () => changedPaths().length > 0;
const isBlanked = () => "outdated" in sheet.dataset;

/** `values` are the boxes as they were sent. More may have been typed while the answer was on its way. */
export function showAnswer(live, values) {
  const wasBlanked = isBlanked();
  answered = { live, values };
  stopWaiting();
  unblank();
  show(live);
  if (wasBlanked) blankIfOutdated();
  compareWithAnswer();
}

/** Call this whenever a box may have changed. */
export function compareWithAnswer() {
  if (isOutdated()) {
    timer ??= setTimeout(blankIfOutdated, PATIENCE_MS);
  } else if (isBlanked()) {
    showAnswer(answered.live, answered.values);
  } else {
    stopWaiting();
  }
}

function stopWaiting() {
  clearTimeout(timer);
  timer = undefined;
}

/** The stylesheet marks the chart, and hides what else came with the answer. */
export function blankIfOutdated() {
  stopWaiting();
  const changed = changedPaths();
  if (!changed.length) return;
  sheet.dataset.outdated = "";
  notice.hidden = false;
  for (
    const value of sheet.querySelectorAll('[data-text^="out:"], #results b, #results .minor dd, .derived tbody td')
  ) {
    if (value.textContent) value.textContent = "–";
    value.classList.remove("fails");
  }
  if (changed.some((path) => path.startsWith("units."))) {
    for (const unit of sheet.querySelectorAll('[data-text^="unit:"]')) unit.textContent = "";
  }
  const unchecked = element("p", { className: "hint" }, "These readings have not been checked yet.");
  document.getElementById("checks").replaceChildren(unchecked);
  showAgain();
}

function unblank() {
  delete sheet.dataset.outdated;
  notice.hidden = true;
}
