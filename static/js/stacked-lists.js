// On a phone, a wide list becomes a stack of records. This gives each cell the heading that it is then shown under.
const LONG_TEXT = 44;

function nameOf(heading) {
  const words = heading.cloneNode(true);
  for (const part of words.querySelectorAll(".unseen, small")) part.remove();
  return words.textContent.trim();
}

function label(table) {
  const headings = [...table.tHead.rows[0].cells];
  // Three columns fit, unless their cells have second lines.
  const mostThatFit = table.querySelector("tbody small") ? 2 : 3;
  if (table.tHead.rows.length > 1 || headings.length <= mostThatFit) return;
  const names = headings.map(nameOf);
  for (const row of table.querySelectorAll(":scope > :is(tbody, tfoot) > tr")) {
    let column = 0;
    for (const cell of row.cells) {
      const text = cell.textContent.replace(/\s+/g, " ").trim();
      if (cell.colSpan === 1 && names[column]) cell.dataset.heading = names[column];
      cell.classList.toggle("long", cell.colSpan > 1 || text.length > LONG_TEXT);
      cell.classList.toggle("blank", !text && !cell.querySelector("input, select, img"));
      column += cell.colSpan;
    }
  }
  table.classList.add("stacked");
}

function labelAll() {
  for (const table of document.querySelectorAll("table.list:not(.compact, .tests, .stacked)")) {
    if (table.tHead) label(table);
  }
}

labelAll();
document.addEventListener("htmx:afterSettle", labelAll);
