// Sending what is typed to the server. Until the server has it, a copy is kept in this browser.
import { csrfToken, element, trouble } from "../site.js";
import { control, flatten, labelOf, readAll, setValue, sheet, showWhatIsCalledFor, valueOf, withChanges } from "./boxes.js";
import { choose } from "./conflict.js";
import { copiesOf, keep } from "./copies.js";
import { boxAt } from "./grid.js";
import { show } from "./show.js";

const RETRY_MS = 3000;

export const state = JSON.parse(document.getElementById("state").textContent);
const copyKey = `subgrade:${location.pathname}:${state.owner}`;
const status = document.getElementById("saving");

let stored = { version: state.version, readings: state.readings, units: state.units };
let savedValues = readAll();
let queue = Promise.resolve(true);
let retry;

const savedValue = (path) => savedValues[path] ?? control(path)?.dataset.default ?? "";
const unsaved = () => Object.fromEntries(Object.entries(readAll()).filter(([path, value]) => value !== savedValue(path)));
export const isUnsaved = () => Object.keys(unsaved()).length > 0;

function tell(text, tone = "") {
  status.textContent = text;
  status.className = `hint ${tone}`;
}

export function keepCopy() {
  keep(copyKey, stored.version, unsaved());
  if (isUnsaved() && !status.matches(".error")) tell("Saving…");
}

/** Bring back what never reached the server. If the sheet has moved on since, the person decides. */
export async function restoreCopies() {
  const restored = new Set();
  for (const { version, changes, discard } of copiesOf(copyKey)) {
    const rows = Object.entries(changes)
      .map(([path, mine]) => ({ path, mine, theirs: boxAt(path) ? valueOf(control(path)) : mine, preferMine: true }))
      .filter(({ mine, theirs }) => mine !== theirs);
    const mustAsk = rows.length && (version !== stored.version || rows.some(({ path }) => restored.has(path)));
    const reason = "These were typed in this browser and never saved, and the sheet has changed since.";
    putAll(mustAsk ? await choose(rows, reason) : Object.fromEntries(rows.map(({ path, mine }) => [path, mine])));
    for (const { path } of rows) restored.add(path);
    keepCopy();
    discard();
  }
  if (isUnsaved()) {
    const names = Object.keys(unsaved()).map(labelOf).join("; ");
    sheet.before(element("p", { className: "notice", role: "status" }, `Brought back from this browser: ${names}.`));
  }
  return isUnsaved();
}

function put(path, value) {
  const box = boxAt(path);
  if (box) setValue(box, value);
  showWhatIsCalledFor();
}
const putAll = (values) => Object.entries(values).forEach(([path, value]) => put(path, value));

// Requests go one after another, so that an old answer never replaces a newer one.
let previewWaiting = false;
export function preview() {
  if (previewWaiting) return;
  previewWaiting = true;
  queue = queue.then(() => ((previewWaiting = false), send(false)));
}
/** Resolves to whether everything typed is on the server. */
export const save = () => (queue = queue.then(() => (isUnsaved() ? send(true) : settled())));

function settled() {
  if (status.textContent === "Saving…") tell("Saved", "good");
  return true;
}

/** Put a whole log in place, too long for boxes of its own, and show the sheet afresh. */
export async function saveLog(path, rows) {
  if ((await save()) && (await (queue = queue.then(() => send(true, { [path]: rows }))))) location.reload();
}

async function send(saving, whole = {}) {
  const changes = unsaved();
  const sent = withChanges(stored, { ...changes, ...whole });
  let response, reply;
  try {
    response = await fetch(sheet.dataset.live, {
      method: "POST",
      headers: { "Content-Type": "application/json", "X-CSRFToken": csrfToken() },
      body: JSON.stringify({ ...sent, version: stored.version, save: saving }),
      signal: AbortSignal.timeout(20_000),
    });
    reply = await response.json();
  } catch {
    return failed(true, "The server cannot be reached. Your readings are kept in this browser, and will be saved when it is back.");
  }
  if (response.status === 412) return reconcile(reply, whole);
  if (response.status === 401) {
    const link = element("a", { href: sheet.dataset.login, onclick: () => (state.leaving = true) }, "Log in again");
    return failed(true, "You have been logged out. Your readings are kept in this browser. ", link, " to save them.");
  }
  if (!response.ok) {
    const typed = Object.entries(changes).map(([path, value]) => `${labelOf(path)}: ${value || "(blank)"}`);
    return failed(response.status >= 500, `${reply.detail} Not saved, and kept in this browser: ${typed.join("; ")}.`);
  }
  if (Object.keys(whole).length) return true;
  show(reply.live);
  if (saving) {
    accept({ ...sent, version: reply.version }, { ...savedValues, ...changes });
    trouble();
    tell(`Saved ${reply.at}`, "good");
    keepCopy();
  }
  return saving && (isUnsaved() ? send(true) : true);
}

function accept(sheetNow, values) {
  [stored, savedValues] = [sheetNow, values];
  document.querySelector("[data-version]").dataset.version = stored.version;
}

function failed(tryAgain, ...message) {
  tell("Not saved", "error");
  // Replacing a link between the press and the release would lose the click.
  const words = message.map((part) => part.textContent ?? part).join("");
  if (!document.querySelector("#trouble:not([hidden])")?.textContent.includes(words)) trouble(...message);
  clearTimeout(retry);
  if (tryAgain) retry = setTimeout(save, RETRY_MS);
  return false;
}

async function reconcile({ by, ...theirSheet }, whole) {
  const theirs = { ...flatten(theirSheet.readings), ...flatten(theirSheet.units, "units") };
  for (const path of Object.keys(theirs)) if (theirs[path]) boxAt(path);
  const [mine, changed] = [readAll(), unsaved()];
  const theirValues = Object.fromEntries(Object.keys(mine).map((path) => [path, theirs[path] || control(path).dataset.default || ""]));
  const rows = Object.keys(mine)
    .filter((path) => mine[path] !== theirValues[path])
    .map((path) => ({ path, theirs: theirValues[path], mine: mine[path], preferMine: path in changed }));
  // If our own last save arrived and only its reply was lost, there is nothing to choose between.
  if (rows.some(({ path }) => theirValues[path] !== savedValue(path))) putAll(await choose(rows, `${by} saved this sheet while you had other values.`));
  accept(theirSheet, theirValues);
  keepCopy();
  return send(true, whole);
}
