// What has been typed on lines and has not reached the server. A copy of it is kept in this browser.
//
// An edit says all that is needed to send it, so it can be saved even when its line is no longer on the page.
// Each of its boxes has a `value`, a `label`, and the values that this browser has `seen` there or sent there.
import { copiesOf, keep } from "../copies.js";
import { element } from "../site.js";
import { boxOf, lines, outdate, setValue, state } from "./lines.js";

const copyKey = `subgrade:${location.pathname}:${state.owner}`;
const notices = document.getElementById("unsaved");

/** By a line's key. An edit that has no box to stand in has a key of its own. */
export const edits = new Map();
let strays = 0;

export const keepCopy = () => keep(copyKey, null, Object.fromEntries(edits));
export const valuesIn = (edit) => eachBox(edit, ({ value }) => value);
export const seenIn = (edit) => eachBox(edit, ({ seen }) => seen);
export const waiting = () => [...edits].filter(([, edit]) => !edit.refusal);

const eachBox = (edit, pick) => Object.fromEntries(Object.entries(edit.boxes).map(([name, box]) => [name, pick(box)]));

export function noteTyping(line, box) {
  const { target, label } = line.stored;
  const edit = edits.get(line.key) ?? { line: line.key, address: line.address, target, label, boxes: {} };
  const typed = edit.boxes[box.name] ??= { seen: [line.seen[box.name]], label: box.dataset.label };
  typed.value = box.value;
  delete edit.refusal;
  edits.set(line.key, edit);
  if (typed.seen.every((value) => value === typed.value)) forget(line.key, box.name);
  keepCopy();
}

export function forget(key, name) {
  const { boxes } = edits.get(key);
  delete boxes[name];
  if (Object.keys(boxes).length === 0) edits.delete(key);
}

const inWords = (edit) =>
  `${edit.label}: ${Object.values(edit.boxes).map(({ label, value }) => `${label} ${value || "(blank)"}`).join("; ")}`;

/** Take over what other tabs, or this one before a reload, never saved. */
export function restoreCopies() {
  const restored = [];
  for (const { changes, discard } of copiesOf(copyKey)) {
    for (const edit of Object.values(changes)) {
      delete edit.refusal;
      restore(edit);
      restored.push(inWords(edit));
    }
    keepCopy();
    discard();
  }
  if (restored.length === 0) return;
  const words = `Brought back from this browser. ${restored.join(". ")}.`;
  notices.before(element("p", { className: "notice", role: "status" }, words));
}

function restore(edit) {
  const line = lines.get(edit.line);
  const hasBoxes = line && Object.keys(edit.boxes).every((name) => boxOf(line, name));
  if (!hasBoxes || edits.has(line.key) || !isAbout(edit.target, line.stored.target)) {
    edits.set(`stray:${strays++}`, edit);
    return;
  }
  edits.set(line.key, edit);
  for (const [name, { value }] of Object.entries(edit.boxes)) setValue(boxOf(line, name), value);
  outdate(line);
}

/** A row of a sheet may have come to hold another tin. Then both its number and its wet mass differ. */
export const isAbout = (one = {}, other = {}) => one.wet === other.wet || Boolean(one.tin && one.tin === other.tin);

/** What the server will not take stays on show, and in this browser, until the person lets it go. */
export function showRefusals(onDiscarded) {
  const refused = [...edits].filter(([, edit]) => edit.refusal);
  const words = refused.map(([, edit]) => `${edit.refusal} Not saved, and kept in this browser. ${inWords(edit)}. `);
  if (notices.dataset.words === words.join("")) return;
  notices.dataset.words = words.join("");
  notices.replaceChildren(...refused.map(([key], place) => {
    const discard = () => {
      edits.delete(key);
      keepCopy();
      onDiscarded(key);
    };
    const button = element("button", { type: "button", className: "plain", onclick: discard }, "Discard");
    return element("p", { className: "notice error", role: "alert" }, words[place], button);
  }));
  notices.lastElementChild?.scrollIntoView({ block: "nearest" });
}
