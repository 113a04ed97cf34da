// A form's table in which Enter moves along. It grows as far as it may, and takes rows pasted from a spreadsheet.
import { cellsOf } from "./cells.js";

const table = document.querySelector("[data-rows]");
const body = table.tBodies[0];

function growTo(count) {
  while (body.rows.length < Math.min(count, table.dataset.most)) {
    const index = body.rows.length;
    const row = body.appendChild(body.lastElementChild.cloneNode(true));
    row.querySelectorAll("p").forEach((message) => message.remove());
    for (const box of row.querySelectorAll("input")) {
      box.name = box.name.replace(/\.\d+\./, `.${index}.`);
      box.ariaLabel = box.ariaLabel.replace(/\d+/, index + 1);
      box.value = "";
      for (const attribute of ["id", "aria-invalid", "aria-describedby"]) box.removeAttribute(attribute);
    }
  }
}

const placeOf = (box) => [box.closest("tr").sectionRowIndex, box.closest("td").cellIndex];
const boxAt = (row, column) => body.rows[row]?.cells[column]?.querySelector("input");

table.addEventListener("input", (event) => growTo(placeOf(event.target)[0] + 2));

table.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  const [row, column] = placeOf(event.target);
  (boxAt(row, column + 1) ?? body.rows[row + 1]?.querySelector("input"))?.focus();
});

table.addEventListener("paste", (event) => {
  const lines = cellsOf(event.clipboardData.getData("text/plain"));
  if (lines.flat().length < 2) return;
  event.preventDefault();
  const [top, left] = placeOf(event.target);
  if (top + lines.length > table.dataset.most) return alert(`At most ${table.dataset.most} fit here. Nothing was pasted.`);
  growTo(top + lines.length + 1);
  lines.forEach((cells, down) =>
    cells.forEach((cell, across) => {
      const box = boxAt(top + down, left + across);
      if (!box) return;
      // A date picker would drop any other spelling. As text it is kept, and the server says what it makes of it.
      if (box.type === "date" && !/^(\d{4}-\d\d-\d\d)?$/.test(cell)) box.type = "text";
      box.value = cell;
    }),
  );
});
