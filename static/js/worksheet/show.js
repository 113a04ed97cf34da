// Putting the server's answer on the page. This never moves the focus, or touches what has been typed.
import { coverWith } from "../balances/covers.js";
import { drawChart } from "../chart.js";
import { element } from "../site.js";
import { boxesUnder, controls, partsOfLine, sheet, showWhatIsCalledFor } from "./boxes.js";
import { boxAt } from "./grid.js";
import { showOffers } from "./tins.js";

const shown = {};

/** Something else has written over the results, so the next answer is put in whole even if it is the same. */
export function showAgain() {
  for (const id of Object.keys(shown)) if (id !== "chart") delete shown[id];
}

export function show(live) {
  for (const part of sheet.querySelectorAll("[data-text]")) {
    part.textContent = live.texts[part.dataset.text] ?? "";
    part.classList.toggle("fails", live.fails.includes(part.dataset.text));
    part.classList.toggle("left-out", live.left_out.includes(part.dataset.text));
  }
  for (const line of sheet.querySelectorAll("[data-only-if-any]:not(td)")) {
    const parts = partsOfLine(line);
    const cells = parts.flatMap((part) => (part.matches("td") ? [part] : [...part.querySelectorAll("td")]));
    const hidden = cells.every((cell) => !cell.textContent);
    for (const part of parts) part.hidden = hidden;
  }
  for (const [name, options] of Object.entries(live.options)) {
    for (const picker of sheet.querySelectorAll(`select[name$=".${name}"]`)) offer(picker, options);
  }
  for (const [id, html] of Object.entries(live.html)) {
    const part = document.getElementById(id);
    if (part && shown[id] !== html) part.innerHTML = shown[id] = html;
  }
  Object.keys(live.supplied).forEach(boxAt);
  const suspected = new Set(live.suspects.flatMap((path) => boxesUnder(path)));
  for (const box of controls()) {
    showSupplied(box, live.supplied[box.name]);
    if ("mass" in box.dataset) coverWith(box, live.weighed[box.name]);
    const level = live.findings.find((finding) => finding.field === box.name)?.level ?? "";
    box.ariaInvalid = level === "error" ? "true" : null;
    box.dataset.level = level;
    box.toggleAttribute("data-suspect", suspected.has(box));
    box.setAttribute(
      "aria-describedby",
      `hint:${box.closest(".grid")?.dataset.grid ?? box.closest("[data-log]")?.dataset.log ?? box.name}`,
    );
  }
  showOffers(live);
  showMessages(live);
  showWhatIsCalledFor();
  showChart(live.chart);
}

/** A chart counts as shown from the moment that it is asked for, since Plotly may still be on its way. */
function showChart(chart) {
  const description = JSON.stringify(chart);
  if (shown.chart === description) return;
  shown.chart = description;
  drawChart(document.getElementById("chart"), chart).catch(() => delete shown.chart);
}

function offer(picker, options) {
  for (const [value, text] of options) {
    const there = [...picker.options].find((option) => option.value === value);
    if (!there) picker.add(new Option(text, value));
    else if (there.text !== text) there.text = text;
  }
}

function showSupplied(box, value) {
  if (value === undefined && "typed" in box.dataset) {
    box.value = box.dataset.typed;
    delete box.dataset.typed;
  } else if (value !== undefined) {
    box.dataset.typed ??= box.value;
    box.value = value;
  }
  box[box.options ? "disabled" : "readOnly"] = value !== undefined;
}

function showMessages({ findings, sources }) {
  const errors = findings.filter((finding) => finding.level === "error");
  const suspects = findings.filter((finding) => finding.code === "suspect-reading");
  const doubt = ({ statement }) => ({ tone: "suspect", text: `Suspect reading. ${statement}` });
  for (const hint of sheet.querySelectorAll("[data-hint]")) {
    const path = hint.dataset.hint;
    const error = !sources[path] && errors.find((finding) => finding.field === path);
    const suspect = suspects.find((finding) => finding.field === path);
    let said = sources[path] ?? {};
    if (error) said = { tone: "error", text: error.message };
    else if (suspect) said = doubt(suspect);
    const { tone = "", text = hint.dataset.help ?? "" } = said;
    hint.className = `hint ${tone}`;
    hint.textContent = text;
  }
  for (const grid of sheet.querySelectorAll(".grid, [data-log]")) {
    const paths = new Set(controls(grid).map((box) => box.name));
    const own = errors.filter((finding) => paths.has(finding.field) || finding.field.startsWith(grid.dataset.log));
    const doubts = suspects.filter(({ field }) => paths.has(boxesUnder(field)[0]?.name)).map(doubt);
    grid.querySelector("[data-messages]").replaceChildren(
      ...own.map(({ message }) => element("p", { className: "hint error" }, message)),
      ...doubts.map(({ text }) => element("p", { className: "hint suspect" }, text)),
    );
  }
}
