// Pasting a block of cells from a spreadsheet, whether it has a row or a column for each point.
import { element } from "../site.js";
import { setValue, sheet, valueOf } from "./boxes.js";
import { addColumn, typedLines, widthOf } from "./grid.js";

const looksNumeric = (text) => /^[-+−]?[\d\s.,'’]*\d[\d\s.,'’]*$/.test(text);
const isHeading = (cells) => cells.some(Boolean) && !cells.some(looksNumeric);
const transposed = (block) => block[0].map((_, column) => block.map((row) => row[column]));

function blockOf(text) {
  const rows = text.replace(/[\r\n]+$/, "").split(/\r\n|\r|\n/).map((row) => row.split("\t").map((cell) => cell.trim()));
  const width = Math.max(...rows.map((row) => row.length));
  const block = rows.map((row) => [...row, ...Array(width - row.length).fill("")]);
  if (!block.flat().some(looksNumeric)) return block;
  // Headings that were copied along with the numbers are dropped.
  const withoutHeadings = (lines) => lines.slice(lines.findIndex((line) => !isHeading(line)));
  return transposed(withoutHeadings(transposed(withoutHeadings(block))));
}

/** How many cells would land in a box where they are plausible. */
function fit(block, lines, room) {
  return block.flatMap((row, down) =>
    row.filter((cell, across) => {
      if (!lines[down] || across >= room) return false;
      const [low, high] = (lines[down][0].dataset.bounds ?? "-Infinity Infinity").split(" ").map(Number);
      return [cell.replace(",", "."), cell.replaceAll(",", "")].map(Number).some((n) => !(n < low || n > high));
    }),
  ).length;
}

function place(grid, block, top, left) {
  while (widthOf(grid) < left + block[0].length && addColumn(grid.dataset.grid));
  const lines = typedLines(grid).slice(top);
  const replaced = new Map();
  let lost = 0;
  block.forEach((row, down) =>
    row.forEach((cell, across) => {
      const box = lines[down]?.[left + across];
      if (!box) return (lost += cell ? 1 : 0);
      replaced.set(box, valueOf(box));
      setValue(box, cell);
    }),
  );
  changed();

  const message = grid.querySelector("[data-pasted]");
  const undo = () => {
    replaced.forEach((value, box) => setValue(box, value));
    message.hidden = true;
    changed();
  };
  const swap = () => (undo(), place(grid, transposed(block), top, left));
  message.className = lost ? "hint warning" : "hint good";
  message.replaceChildren(
    `Pasted ${replaced.size} cells${lost ? `, and ${lost} more did not fit` : ""}. `,
    element("button", { type: "button", className: "plain", onclick: swap }, "Swap rows and columns"),
    element("button", { type: "button", className: "plain", onclick: undo }, "Undo"),
  );
  message.hidden = false;
}

const changed = () => sheet.dispatchEvent(new Event("change"));

sheet.addEventListener("paste", (event) => {
  const grid = event.target.closest(".grid");
  const text = event.clipboardData.getData("text/plain").slice(0, 100_000);
  const top = grid ? typedLines(grid).findIndex((line) => line.includes(event.target)) : -1;
  if (top < 0 || !/[\t\r\n]/.test(text.trim())) return;
  event.preventDefault();
  const lines = typedLines(grid).slice(top);
  const left = lines[0].indexOf(event.target);
  const room = (Number(grid.dataset.most) || widthOf(grid)) - left;
  const block = blockOf(text);
  const turned = transposed(block);
  place(grid, fit(turned, lines, room) > fit(block, lines, room) ? turned : block, top, left);
});
