// Moving about the sheet with Enter and the arrows.
import { firstEmpty, moveOn, nextEmpty } from "../next-box.js";
import { controls, sheet } from "./boxes.js";
import { growLog, runsDown, typedLines } from "./grid.js";

const ARROWS = { ArrowDown: 1, ArrowUp: -1 };

const isOnShow = (box) => Boolean(box.offsetParent) && !box.closest("details:not([open])");
const takesTyping = (box) => isOnShow(box) && !box.readOnly && !box.disabled && box.type !== "checkbox";

/** A table's lines, divided where a stage such as "At the break" begins. */
function stagesOf(grid) {
  const stages = new Map();
  for (const line of typedLines(grid)) {
    const stage = line[0].closest("tr").dataset.dates;
    stages.set(stage, [...(stages.get(stage) ?? []), line]);
  }
  const [unstaged, ...staged] = stages.values();
  // What stands above the first stage, such as a specimen's label, is written with that stage.
  if (stages.has(undefined) && staged.length) return [[...unstaged, ...staged[0]], ...staged.slice(1)];
  return [...stages.values()];
}

/** A point is weighed from top to bottom. Repeated measurements, and a log's rows, are taken along their line. */
function blocksOf(part) {
  if (part.matches(".boxes")) return [[controls(part)]];
  if (part.matches("[data-log]")) return [[...part.querySelectorAll("tbody tr")].map((row) => controls(row))];
  if (!part.dataset.rowLabel) return [[typedLines(part).flat()]];
  return stagesOf(part).map((lines) => lines[0].map((_, column) => lines.map((line) => line[column])));
}

/**
 * The sheet in the order of the work, as blocks of runs of boxes.
 * Enter never crosses to the curve's settings, where the next key would change the fit.
 */
function inWorkingOrder(box) {
  const parts = [...box.closest("#sheet > div").querySelectorAll(".boxes, .grid, [data-log]")];
  const usable = (run) => run.filter((other) => other === box || takesTyping(other));
  return parts.flatMap(blocksOf).map((runs) => runs.map(usable));
}

function goForward(box) {
  const blocks = inWorkingOrder(box);
  const place = blocks.findIndex((runs) => runs.flat().includes(box));
  if (place < 0) return;
  moveOn(box, nextEmpty(blocks[place], box) ?? firstEmpty(blocks.slice(place + 1).flat()));
}

/** Going back, or along with an arrow, is for putting a reading right, so the box is ready to be typed over. */
function goToCorrect(box) {
  box?.focus();
  box?.select?.();
}

function goBack(box) {
  const order = inWorkingOrder(box).flat(2);
  goToCorrect(order[order.indexOf(box) - 1]);
}

function goUpOrDown(box, step) {
  const grid = box.closest(".grid");
  const lines = typedLines(grid);
  const line = lines.findIndex((boxes) => boxes.includes(box));
  const place = lines[line].indexOf(box);
  goToCorrect(runsDown(grid) ? lines[line][place + step] : lines[line + step]?.[place]);
}

sheet.addEventListener("keydown", (event) => {
  const box = event.target;
  if (!box.matches("input, select") || event.isComposing) return;
  const log = box.closest("[data-log]");
  if (log) growLog(log, box.closest("tr").sectionRowIndex + 2);
  if (event.key === "Enter") {
    event.preventDefault();
    if (event.shiftKey) goBack(box);
    else goForward(box);
  } else if (event.key in ARROWS && box.matches(".grid input[inputmode]")) {
    event.preventDefault();
    goUpOrDown(box, ARROWS[event.key]);
  }
});
