// Tables of readings: their lines, and adding a column or a row.
import { forgetUndo } from "../undo.js";
import { control, controls, partsOfLine, setValue, sheet } from "./boxes.js";

const gridNamed = (name) => sheet.querySelector(`[data-grid="${CSS.escape(name)}"]`);
export const runsDown = (grid) => "down" in grid.dataset;

/** How many points or specimens a table has room for. Each is a column, unless the table runs down the page. */
export function widthOf(grid) {
  if (runsDown(grid)) return grid.querySelector("tbody").rows.length;
  return grid.querySelector("thead tr").cells.length - 1;
}

/** Copy the cells of the last point or specimen, and give the copies. */
function copyLast(grid) {
  const copyOfLast = (parent) => parent.appendChild(parent.lastElementChild.cloneNode(true));
  if (runsDown(grid)) return [...copyOfLast(grid.querySelector("tbody")).cells];
  return [...grid.querySelectorAll("tr")].map(copyOfLast);
}

function blank(cell, renumber) {
  forgetUndo(cell);
  for (const part of [cell, ...cell.querySelectorAll("input, select, p, a")]) {
    for (const attribute of ["id", "name", "aria-label", "data-text", "data-hint", "href"]) {
      if (part.hasAttribute(attribute)) part.setAttribute(attribute, renumber(part.getAttribute(attribute)));
    }
    for (const attribute of ["aria-invalid", "data-level", "data-typed", "readonly", "disabled"]) {
      part.removeAttribute(attribute);
    }
    if (part.matches("[data-preset]")) part.dataset.default = "";
    if (part.matches("[data-text], p")) part.textContent = "";
    if (part.matches("a.photo")) part.textContent = "Add a photo";
    if (part.name) setValue(part, "");
  }
}

export function addColumn(name) {
  const grid = gridNamed(name);
  if (!grid || widthOf(grid) >= Number(grid.dataset.most)) return false;
  const index = widthOf(grid);
  const { rowLabel } = grid.dataset;
  const renumber = (text) => {
    const withPath = text.replace(`${name}.${index - 1}.`, `${name}.${index}.`);
    return withPath.replace(`${rowLabel} ${index}`, `${rowLabel} ${index + 1}`);
  };
  for (const cell of copyLast(grid)) {
    blank(cell, renumber);
    if (cell.matches("th")) cell.textContent = runsDown(grid) ? index + 1 : renumber(cell.textContent);
  }
  sheet.querySelector(`[data-log^="${name}.${index}."]`)?.removeAttribute("hidden");
  sheet.querySelector(`[data-add="${name}"]`).disabled = widthOf(grid) >= Number(grid.dataset.most);
  return true;
}

/** The box at a path, with columns added if it lies beyond the table's last. */
export function boxAt(path) {
  const [name, index] = path.split(".");
  const grid = gridNamed(name);
  while (grid && widthOf(grid) <= Number(index) && addColumn(name));
  const [, log, row] = /^(.+\.\d+\..+)\.(\d+)\.[^.]+$/.exec(path) ?? [];
  if (log) growLog(sheet.querySelector(`[data-log="${CSS.escape(log)}"]`), Number(row) + 1);
  return control(path);
}

/** Make room in a log's table for this many rows, as far as a short log goes. */
export function growLog(log, count) {
  const body = log?.querySelector("tbody[data-most]");
  while (body && body.rows.length < Math.min(count, body.dataset.most)) {
    const index = body.rows.length;
    const row = body.appendChild(body.lastElementChild.cloneNode(true));
    forgetUndo(row);
    row.cells[0].textContent = index + 1;
    for (const part of row.querySelectorAll("input, [data-text]")) {
      for (const attribute of ["name", "data-text", "aria-label"]) {
        const text = part.getAttribute(attribute);
        if (text) {
          part.setAttribute(
            attribute,
            text.replace(/\.\d+(\.[^.]+)$/, `.${index}$1`).replace(/reading \d+/, `reading ${index + 1}`),
          );
        }
      }
      part.removeAttribute("aria-invalid");
      part[part.name ? "value" : "textContent"] = "";
    }
  }
}

/** The lines of a table that take typing and are on show, each as its boxes. */
export function typedLines(grid) {
  const lines = runsDown(grid) ? [...grid.querySelectorAll("th[data-line]")] : [...grid.querySelectorAll("tbody tr")];
  const boxes = lines.filter((line) => !line.hidden).map((line) => partsOfLine(line).flatMap((part) => controls(part)));
  return boxes.filter((line) => line.length && line[0].type !== "checkbox");
}

sheet.addEventListener("click", (event) => {
  const name = event.target.dataset.add;
  if (name && addColumn(name)) typedLines(gridNamed(name))[0].at(-1).focus();
});
