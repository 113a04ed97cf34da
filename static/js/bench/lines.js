// The lines of a tray or of the oven: making them, and putting the server's answers on them.
//
// A line has its `element`, the `address` that saves it, the state that the server has `stored`, and the `answer` on
// show, which may be for something that is still being typed. `seen` has what each box was last given by the server.
import { cover } from "../balances/covers.js";
import { element } from "../site.js";

// An answer usually comes well within this, and blanking a result for each keystroke would make it flicker.
const PATIENCE_MS = 800;

export const bench = document.getElementById("bench");
export const state = JSON.parse(document.getElementById("state").textContent);
export const mayRecord = "mayRecord" in bench.dataset;
export const lines = new Map();

const table = document.getElementById("lines");
const blank = document.getElementById("blank-line");

export const boxesOf = (line) => [...line.element.querySelectorAll("[data-box]")];
export const boxOf = (line, name) => boxesOf(line).find((box) => box.name === name);
export const lineAt = (part) => lines.get(part.closest?.("[data-key]")?.dataset.key);
export const listed = () => [...table.tBodies].map(lineAt);

export function track(key, part, address) {
  part.dataset.key = key;
  lines.set(key, { key, element: part, address, seen: {} });
  return lines.get(key);
}

export function addLine({ key, label }) {
  const line = track(key, blank.content.firstElementChild.cloneNode(true), bench.dataset.save);
  const messages = line.element.querySelector("[data-messages]");
  messages.id = `messages:${key}`;
  for (const part of line.element.querySelectorAll("[data-label]")) part.ariaLabel = `${part.dataset.label}, ${label}`;
  for (const box of boxesOf(line)) box.setAttribute("aria-describedby", messages.id);
  table.append(line.element);
  return line;
}

export function removeLine(line) {
  line.element.remove();
  lines.delete(line.key);
}

export function setValue(box, value) {
  if (box.options && ![...box.options].some((option) => option.value === value)) box.add(new Option(value));
  box.value = value;
  if ("mass" in box.dataset) cover(box);
}

/** Show what the server has, except in a box that holds something unsaved or is about to be typed in. */
export function showStored(line, unsaved = {}) {
  const { values, is_locked: isLocked } = line.stored;
  for (const box of boxesOf(line)) {
    const value = values[box.name] ?? "";
    const isInUse = box === document.activeElement && box.name in line.seen && box.value !== value;
    box[box.options ? "disabled" : "readOnly"] = Boolean(isLocked) || !mayRecord;
    if (box.name in unsaved || isInUse) continue;
    if (box.value !== value) setValue(box, value);
    line.seen[box.name] = value;
  }
}

export function showAnswer(line, answer) {
  clearTimeout(line.blanking);
  line.blanking = undefined;
  line.answer = answer;
  for (const part of line.element.querySelectorAll("[data-text]")) {
    part.textContent = answer.texts[part.dataset.text] ?? part.textContent;
  }
  for (const link of line.element.querySelectorAll("a[data-sheet]")) link.href = answer.address;
  for (const box of boxesOf(line)) mark(box, answer.marks?.[box.name]);
  say(line, answer.messages ?? []);
  line.element.dispatchEvent(new CustomEvent("bench:answer", { bubbles: true }));
}

function mark(box, kind = "") {
  box.ariaInvalid = kind === "error" ? "true" : null;
  box.dataset.level = kind;
  box.toggleAttribute("data-suspect", kind === "suspect");
}

function say(line, messages) {
  const holder = line.element.querySelector("[data-messages]");
  // A screen reader would read out the same words again.
  if (!holder || holder.textContent === messages.map(({ text }) => text).join("")) return;
  holder.replaceChildren(...messages.map(({ text, tone }) => element("p", { className: `hint ${tone}` }, text)));
}

/** The result on show is for other readings than the boxes now hold. It goes unless an answer comes soon. */
export function outdate(line) {
  line.blanking ??= setTimeout(() => {
    const result = line.element.querySelector('[data-text="result"]');
    if (result?.textContent) result.textContent = "–";
    for (const box of boxesOf(line)) mark(box);
    say(line, [{ text: "Not saved or checked yet.", tone: "warning" }]);
  }, PATIENCE_MS);
}
