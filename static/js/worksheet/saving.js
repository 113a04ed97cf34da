// Sending what is typed to the server. Until the server has it, a copy is kept in this browser.
import { choose } from "../conflict.js";
import { copiesOf, keep } from "../copies.js";
import { ask, inTurn, loggedOut, reportTrouble, RETRY_MS, UNREACHABLE } from "../requests.js";
import { element, trouble } from "../site.js";
import {
  control,
  flatten,
  labelOf,
  readAll,
  readAsServed,
  setValue,
  sheet,
  showWhatIsCalledFor,
  valueOf,
  withChanges,
  wordsFor,
} from "./boxes.js";
import { noteTyping, remember, showWhatChanged } from "./earlier.js";
import { blankIfOutdated, compareWithAnswer, isOutdated, showAnswer } from "./freshness.js";
import { boxAt } from "./grid.js";

export const state = JSON.parse(document.getElementById("state").textContent);
const copyKey = `subgrade:${location.pathname}:${state.owner}`;
const status = document.getElementById("saving");

let stored = { version: state.version, readings: state.readings, units: state.units };
let savedValues = readAsServed();
let retry;
// By path, the values sent in saves that had no answer. The server may have stored them all the same.
let unanswered = {};

const savedValue = (path) => savedValues[path] ?? control(path)?.dataset.default ?? "";
const mayDiffer = ([path, value]) => value !== savedValue(path) || path in unanswered;
export const unsaved = () => Object.fromEntries(Object.entries(readAll()).filter(mayDiffer));
export const isUnsaved = () => Object.keys(unsaved()).length > 0;

const chooseFrom = (rows, reason) => choose(rows, reason, { labelOf, wordsFor });

function tell(text, tone = "") {
  status.textContent = text;
  status.className = `hint ${tone}`;
}

/** Show the sheet as the server sent it. */
export function begin() {
  remember(savedValues);
  tell(status.dataset.saved, "good");
  showAnswer(state.live, savedValues);
}

/** Call this whenever a box may have changed. */
export function boxesChanged() {
  noteTyping(savedValues);
  keepCopy();
  showWhatChanged();
  compareWithAnswer();
}

function keepCopy() {
  keep(copyKey, stored.version, unsaved());
  if (isUnsaved() && !status.matches(".error")) tell("Saving…");
}

/** Bring back what never reached the server. If the sheet has moved on since, the person decides. */
export async function restoreCopies() {
  const typedNow = new Set(Object.keys(unsaved()));
  const restored = new Set();
  for (const { version, changes, discard } of copiesOf(copyKey)) {
    const rows = Object.entries(changes)
      .map(([path, mine]) => ({
        path,
        mine,
        theirs: boxAt(path) ? valueOf(control(path)) : mine,
        preferMine: !typedNow.has(path),
      }))
      .filter(({ mine, theirs }) => mine !== theirs);
    const clashes = rows.some(({ path }) => restored.has(path) || typedNow.has(path));
    const mustAsk = rows.length && (version !== stored.version || clashes);
    const reason = "These were typed in this browser and never saved, and the sheet has changed since.";
    putAll(mustAsk ? await chooseFrom(rows, reason) : Object.fromEntries(rows.map(({ path, mine }) => [path, mine])));
    for (const { path, mine } of rows) if (valueOf(control(path)) === mine) restored.add(path);
    boxesChanged();
    discard();
  }
  if (restored.size) {
    const names = [...restored].map(labelOf).join("; ");
    sheet.before(element("p", { className: "notice", role: "status" }, `Brought back from this browser: ${names}.`));
  }
}

function put(path, value) {
  const box = boxAt(path);
  if (box) setValue(box, value);
  showWhatIsCalledFor();
}
const putAll = (values) => Object.entries(values).forEach(([path, value]) => put(path, value));

let previewWaiting = false;
export function preview() {
  if (previewWaiting) return;
  previewWaiting = true;
  inTurn(() => {
    previewWaiting = false;
    return send(false);
  });
}

/** Resolves to whether everything typed is on the server. */
export const save = () => inTurn(() => (isUnsaved() ? send(true) : settle()));

/** The boxes are back at what was saved, although the answer on the page may be for something typed in between. */
async function settle() {
  if (isOutdated()) await send(false);
  if (isUnsaved()) return send(true);
  if (!status.matches(".good")) tell("Saved", "good");
  if (!isOutdated()) trouble();
  return true;
}

/**
 * Put a whole log in place, too long for boxes of its own, and show the sheet afresh.
 * Resolves to false if it fails.
 */
export async function saveLog(path, rows) {
  const isStored = (await save()) && (await inTurn(() => send(true, { [path]: rows })));
  if (isStored) location.reload();
  return isStored;
}

async function send(saving, whole = {}) {
  const values = readAll();
  const changes = unsaved();
  const sent = withChanges(stored, { ...changes, ...whole });
  const answer = await ask(sheet.dataset.live, { ...sent, version: stored.version, save: saving });
  if (!answer) {
    if (saving) noteUnanswered(changes);
    return failed(true, UNREACHABLE);
  }
  const { response, reply } = answer;
  if (response.status === 412) return reconcile(reply, whole);
  if (response.status === 401) return failed(true, ...loggedOut(() => (state.leaving = true)));
  if (!response.ok) {
    const typed = Object.entries(changes).map(([path, value]) => `${labelOf(path)}: ${value || "(blank)"}`);
    return failed(response.status >= 500, `${reply.detail} Not saved, and kept in this browser: ${typed.join("; ")}.`);
  }
  if (Object.keys(whole).length) return true;
  showAnswer(reply.live, values);
  if (saving) {
    accept({ ...sent, version: reply.version }, { ...savedValues, ...changes });
    trouble();
    tell(`Saved ${reply.at}`, "good");
    keepCopy();
  }
  return saving && (isUnsaved() ? send(true) : true);
}

function noteUnanswered(changes) {
  for (const [path, value] of Object.entries(changes)) (unanswered[path] ??= new Set()).add(value);
}

function accept(sheetNow, values) {
  [stored, savedValues] = [sheetNow, values];
  unanswered = {};
  document.querySelector("[data-version]").dataset.version = stored.version;
}

function failed(tryAgain, ...message) {
  tell("Not saved", "error");
  blankIfOutdated();
  reportTrouble(...message);
  clearTimeout(retry);
  if (tryAgain) retry = setTimeout(save, RETRY_MS);
  return false;
}

/** Whether a value on the server is one that this page has neither seen there nor sent. */
const isNews = (path, value) => value !== savedValue(path) && !unanswered[path]?.has(value);

async function reconcile({ by, ...theirSheet }, whole) {
  const theirs = { ...flatten(theirSheet.readings), ...flatten(theirSheet.units, "units") };
  for (const path of Object.keys(theirs)) if (theirs[path]) boxAt(path);
  const [mine, changed] = [readAll(), unsaved()];
  const theirValues = Object.fromEntries(
    Object.keys(mine).map((path) => [path, theirs[path] || control(path).dataset.default || ""]),
  );
  const rows = Object.keys(mine)
    .filter((path) => mine[path] !== theirValues[path])
    .map((path) => ({ path, theirs: theirValues[path], mine: mine[path], preferMine: path in changed }));
  // If our own last save arrived and only its reply was lost, there is nothing to choose between.
  if (rows.some(({ path, theirs }) => isNews(path, theirs))) {
    putAll(await chooseFrom(rows, `${by} saved this sheet while you had other values.`));
  }
  remember(
    Object.fromEntries(
      Object.entries(theirValues).filter(([path, value]) => isNews(path, value) && value !== mine[path]),
    ),
  );
  accept(theirSheet, theirValues);
  boxesChanged();
  return send(true, whole);
}
