// Saving lines box by box. A result follows each keystroke; a save follows leaving a box, or a pause.
import "../balances/main.js";
import { choose } from "../conflict.js";
import { ask, inTurn, loggedOut, reportTrouble, RETRY_MS, UNREACHABLE } from "../requests.js";
import { page, trouble } from "../site.js";
import { bench, boxOf, lineAt, lines, outdate, setValue, showAnswer, showStored } from "./lines.js";
import {
  edits,
  forget,
  keepCopy,
  noteTyping,
  restoreCopies,
  seenIn,
  showRefusals,
  valuesIn,
  waiting,
} from "./unsaved.js";

const PREVIEW_MS = 150;
const SAVE_MS = 1500;

const status = document.getElementById("saving");
let showReply;
let previewTimer;
let saveTimer;
let isLeaving = false;

function tell(text, tone = "") {
  status.textContent = text;
  status.className = `hint ${tone}`;
}

/** Put the server's state on a line. What is unsaved there stays in its boxes. */
export function receive(line, stored) {
  line.stored = stored;
  showStored(line, edits.get(line.key)?.boxes);
  if (!edits.has(line.key)) showAnswer(line, stored);
}

/** Resolves to whether all that was typed has been dealt with by the server. */
export const save = () => inTurn(saveAll);

async function saveAll() {
  while (waiting().length) {
    if (!(await send(...waiting()[0]))) return false;
  }
  showRefusals(discarded);
  trouble();
  if (edits.size) tell("Not saved", "error");
  else tell("Saved", "good");
  return true;
}

function discarded(key) {
  if (lines.has(key)) receive(lines.get(key), lines.get(key).stored);
  save();
}

async function send(key, edit) {
  const values = valuesIn(edit);
  const body = { ...edit.target, values, seen: structuredClone(seenIn(edit)) };
  // The server may store these although its answer never comes. They must not then look like someone else's.
  for (const box of Object.values(edit.boxes)) box.seen = [...new Set([...box.seen, box.value])];
  keepCopy();
  const answer = await ask(edit.address, body);
  if (!answer || answer.response.status >= 500) return failed(answer?.reply.detail ?? UNREACHABLE);
  const { response, reply } = answer;
  if (response.status === 401) return failed(...loggedOut(() => (isLeaving = true)));
  if (reply.code === "clash") await settleClash(key, edit, reply);
  else if (response.ok) accept(key, edit, values, reply);
  else refuse(edit, reply);
  keepCopy();
  return true;
}

function failed(...message) {
  tell("Not saved", "error");
  reportTrouble(...message);
  clearTimeout(saveTimer);
  saveTimer = setTimeout(save, RETRY_MS);
  return false;
}

function accept(key, edit, sent, reply) {
  for (const [name, value] of Object.entries(sent)) {
    if (lines.has(key)) lines.get(key).seen[name] = value;
    if (edit.boxes[name]?.value === value) forget(key, name);
    else if (edit.boxes[name]) edit.boxes[name].seen = [value];
  }
  showReply(reply);
}

function refuse(edit, reply) {
  edit.refusal = reply.detail ?? "The server refused this.";
  bench.dispatchEvent(new CustomEvent("bench:refused"));
}

async function settleClash(key, edit, { theirs, by }) {
  const boxAt = (name) => lines.has(key) && boxOf(lines.get(key), name);
  const rows = Object.entries(theirs)
    .filter(([name]) => name in edit.boxes)
    .map(([name, value]) => ({ path: name, theirs: value, mine: edit.boxes[name].value, preferMine: true }));
  const labelOf = (name) => `${edit.boxes[name].label}, ${edit.label}`;
  const wordsFor = (name, value) =>
    [...(boxAt(name)?.options ?? [])].find((option) => option.value === value)?.text || value || "(blank)";
  const chosen = await choose(rows, `${by} saved another value while you had yours.`, { labelOf, wordsFor });
  for (const [name, value] of Object.entries(chosen)) {
    Object.assign(edit.boxes[name], { value, seen: [theirs[name]] });
    if (boxAt(name)) setValue(boxAt(name), value);
  }
}

async function preview(line) {
  const edit = edits.get(line.key);
  if (!edit) return;
  const values = valuesIn(edit);
  const answer = await ask(edit.address, { ...edit.target, values, seen: seenIn(edit), save: false });
  const isStillTyped = edits.has(line.key) && JSON.stringify(valuesIn(edit)) === JSON.stringify(values);
  const worked = answer?.response.ok && answer.reply.lines.find(({ key }) => key === line.key);
  if (worked && isStillTyped) showAnswer(line, worked);
}

function typed({ target: box }) {
  if (!box.matches("[data-box]")) return;
  const line = lineAt(box);
  noteTyping(line, box);
  if (!edits.has(line.key)) receive(line, line.stored);
  else if (!status.matches(".error")) tell("Saving…");
  clearTimeout(previewTimer);
  clearTimeout(saveTimer);
  saveTimer = setTimeout(save, SAVE_MS);
  // The set-up has no result of its own.
  if (!edits.has(line.key) || !line.stored.target) return;
  outdate(line);
  previewTimer = setTimeout(() => inTurn(() => preview(line)), PREVIEW_MS);
}

function left({ target: box }) {
  const line = box.matches("[data-box]") && lineAt(box);
  if (!line) return;
  if (waiting().length) save();
  // Someone else may have filled the box while it had the focus.
  setTimeout(() => showStored(line, edits.get(line.key)?.boxes));
}

/** `show` puts a reply's lines on the page. The page's own lines must be there already. */
export function begin(show) {
  showReply = show;
  page.settle = save;
  bench.addEventListener("input", typed);
  bench.addEventListener("focusout", left);
  document.addEventListener("visibilitychange", () => document.hidden && save());
  window.addEventListener("online", save);
  window.addEventListener("beforeunload", (event) => {
    if (waiting().length && !isLeaving) event.preventDefault();
  });
  restoreCopies();
  bench.dataset.ready = "";
  save();
}

/** Ask for something other than a save, once all is saved. Resolves to the reply, or to its `refusal` in words. */
export function request(address, makeBody) {
  return inTurn(async () => {
    if (!(await saveAll())) return { refusal: "Some readings are not saved yet. Try again when they are." };
    const answer = await ask(address, makeBody?.());
    if (!answer) return { refusal: "The server cannot be reached. Try again when it is back." };
    if (answer.response.status === 401) {
      reportTrouble(...loggedOut(() => (isLeaving = true)));
      return { refusal: "You have been logged out." };
    }
    if (!answer.response.ok) return { refusal: answer.reply.detail };
    showReply(answer.reply);
    return answer.reply;
  });
}
