// Pasting a block of cells from a spreadsheet, whether it has a row or a column for each point.
import { readLine } from "../balances/lines.js";
import { cellsOf } from "../cells.js";
import { isTinNumber } from "../next-box.js";
import { element } from "../site.js";
import { setValue, sheet, valueOf } from "./boxes.js";
import { addColumn, runsDown, typedLines, widthOf } from "./grid.js";

const transposed = (block) => block[0].map((_, column) => block.map((row) => row[column]));
const isWords = (cell) => /^[\p{L}(#]/u.test(cell) && !readLine(cell)?.number;
export const isHeading = (cells) => cells.filter(isWords).length > 1 && cells.every((cell) => !cell || isWords(cell));

/** A single line of cells is never taken to have a heading: dropping one cell would shift all the others. */
function blockOf(text, grid) {
  const rows = cellsOf(text);
  const width = Math.max(...rows.map((row) => row.length));
  let block = rows.map((row) => [...row, ...Array(width - row.length).fill("")]);
  const dropped = [];
  for (const side of ["top", "left"]) {
    // Where rows run down the page, words at the left are readings, such as the names of sieves.
    const mayBeHeadings = side === "top" || !runsDown(grid);
    while (mayBeHeadings && block.length > 1 && isHeading(block[0])) dropped.push(...block.shift().filter(Boolean));
    block = transposed(block);
  }
  return { block, dropped };
}

/** How much neighbours along a line differ. On a data sheet a line holds one kind of reading, so they differ little. */
function unevenness(block) {
  const steps = block.flatMap((row) => {
    const numbers = row.map((cell) => parseFloat((readLine(cell)?.number ?? cell).replace(",", "."))).filter((number) =>
      number > 0
    );
    return numbers.slice(1).map((number, index) => Math.abs(Math.log(number / numbers[index])));
  });
  return steps.length ? steps.reduce((sum, step) => sum + step) / steps.length : undefined;
}

/** The block the way round that it belongs, or nothing when the person must be asked. */
function oriented(block, lines, room) {
  const turned = transposed(block);
  const fits = (way) => way.every((row, down) => row.every((cell, across) => !cell || (down < lines && across < room)));
  if (fits(block) !== fits(turned)) return fits(block) ? block : turned;
  const [along, down] = [unevenness(block), unevenness(turned)];
  if (along === undefined) return down < 0.3 ? undefined : block;
  if (down === undefined) return along < 0.3 ? block : undefined;
  return down >= 2 * along ? block : along >= 2 * down ? turned : undefined;
}

export const button = (text, onclick) => element("button", { type: "button", className: "plain", onclick }, text);
const changed = (placed) => placed[0]?.box.dispatchEvent(new Event("change", { bubbles: true }));

export function say(grid, tone, ...content) {
  const message = grid.querySelector("[data-pasted]");
  message.className = `hint ${tone}`;
  message.replaceChildren(...content);
  message.hidden = !content.length;
}

/** The lines that a block goes into. One without tin numbers has masses where they would stand, and passes them by. */
function linesFor(block, lines) {
  const areMasses = (cells = []) =>
    cells.some((cell) => /\d[.,]\d+$/.test(readLine(cell)?.number ?? cell) && !isWords(cell));
  // Tares in whole grams look like numbers of tins. But only after a tare does the next line but one get lighter.
  const isDriedAfter = (place) => {
    const [tare, wet, dry] = block.slice(place, place + 3).map((cells) => parseFloat(cells[0]?.replace(",", ".")));
    return tare < dry && dry < wet;
  };
  const kept = [];
  for (const line of lines) {
    const place = kept.length;
    if (!(place && isTinNumber(line[0]) && (areMasses(block[place]) || isDriedAfter(place)))) kept.push(line);
  }
  return kept;
}

function place(block, target) {
  const { grid, top, left, dropped } = target;
  while (widthOf(grid) < left + block[0].length && addColumn(grid.dataset.grid));
  const lines = linesFor(block, typedLines(grid).slice(top));
  const cells = block.flatMap((row, down) => row.map((text, across) => ({ text, box: lines[down]?.[left + across] })));
  const placed = cells.filter(({ text, box }) => text && box).map((cell) => ({ ...cell, before: valueOf(cell.box) }));
  for (const { box, text } of placed) setValue(box, text);
  changed(placed);

  const undo = () => {
    for (const { box, text, before } of placed) if (valueOf(box) === text) setValue(box, before);
    say(grid, "");
    changed(placed);
  };
  const replaced = placed.filter(({ text, before }) => before && before !== text).length;
  const lost = cells.filter(({ text, box }) => text && !box).length;
  const facts = [
    `Pasted ${placed.length} cells.`,
    replaced && `${replaced} replaced other readings.`,
    lost && `${lost} did not fit.`,
    dropped.length && `Headings left out: ${dropped.join(", ").slice(0, 120)}.`,
  ];
  const swap = () => (undo(), place(transposed(block), target));
  say(
    grid,
    replaced || lost ? "warning" : "good",
    facts.filter(Boolean).join(" "),
    button("Swap rows and columns", swap),
    button("Undo", undo),
  );
}

sheet.addEventListener("paste", (event) => {
  const grid = event.target.closest(".grid");
  const text = event.clipboardData.getData("text/plain").slice(0, 100_000);
  const top = grid ? typedLines(grid).findIndex((line) => line.includes(event.target)) : -1;
  if (top < 0 || !/[\t\r\n]/.test(text.trim())) return;
  event.preventDefault();
  const lines = typedLines(grid).slice(top);
  const left = lines[0].indexOf(event.target);
  const { block, dropped } = blockOf(text, grid);
  const target = { grid, top, left, dropped };
  // A spreadsheet of such a table runs down the page too.
  if (runsDown(grid)) return place(transposed(block), target);
  const way = oriented(block, lines.length, (Number(grid.dataset.most) || widthOf(grid)) - left);
  if (way) return place(way, target);
  const [first, second] = [block, transposed(block)].map((each) => each[0].slice(0, 3).join(", "));
  say(
    grid,
    "warning",
    `Nothing is pasted yet. Which goes along the line “${event.target.closest("tr").cells[0].textContent.trim()}”?`,
    button(first, () => place(block, target)),
    "or",
    button(second, () => place(transposed(block), target)),
  );
  grid.querySelector("[data-pasted] button").focus();
});
