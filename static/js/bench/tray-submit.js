// The foot of a tray: which lines are ready, what must be said of them, and submitting them together.
import { element } from "../site.js";
import { bench, listed } from "./lines.js";
import { request, save } from "./saving.js";
import { edits } from "./unsaved.js";

const form = document.getElementById("submit");
const part = (name) => form.querySelector(`[data-part="${name}"]`);
const { reason } = form.elements;
const ticked = (name) => [...form.querySelectorAll(`[name="${name}"]:checked:enabled`)].map((box) => box.value);

const drafts = () => listed().filter((line) => line.answer && !line.answer.is_locked);
const ready = () => drafts().filter((line) => line.answer.is_ready);
const going = () => ready().filter((line) => !ticked("held").includes(line.key));
const counted = (count) => `${count} line${count === 1 ? "" : "s"}`;

// By a line's key: its item in the list of queries, and the findings that the item was made for.
const queries = new Map();

function tick(name, value, words, properties = {}) {
  const box = element("input", { type: "checkbox", name, value, ...properties });
  return element("label", { className: "tick" }, box, words);
}

function queryOn({ key, answer }) {
  const item = element("li", {}, element("h3", {}, answer.label));
  for (const statement of answer.deviations) {
    item.append(element("p", { className: "finding deviation" }, element("b", {}, "Deviation"), " ", statement));
  }
  for (const suspect of answer.suspects) {
    const words = `${answer.label} agrees with what was recorded at the bench`;
    const finding = element("div", { className: "finding suspect", innerHTML: suspect.html });
    finding.append(tick("confirmed", suspect.key, words, { required: true }));
    item.append(finding);
  }
  item.append(tick("held", key, `Leave ${answer.label} behind for now`));
  return item;
}

/** An item is kept while its findings stay the same, and its ticks with it. */
function showQueries() {
  const items = [];
  for (const line of ready().filter(({ answer }) => answer.deviations.length || answer.suspects.length)) {
    const about = JSON.stringify([line.answer.deviations, line.answer.suspects]);
    if (queries.get(line.key)?.about !== about) queries.set(line.key, { about, item: queryOn(line) });
    const { item } = queries.get(line.key);
    const isHeld = item.querySelector('[name="held"]').checked;
    for (const box of item.querySelectorAll('[name="confirmed"]')) box.disabled = isHeld;
    items.push(item);
  }
  const list = part("queries");
  const isSame = items.length === list.children.length && items.every((item, place) => item === list.children[place]);
  if (!isSame) list.replaceChildren(...items);
}

const unbroken = (label) => element("span", { className: "tight" }, `${label} `);

function showLeftBehind() {
  const byCause = new Map();
  for (const { answer } of drafts().filter((line) => !line.answer.is_ready)) {
    byCause.set(answer.wants, [...(byCause.get(answer.wants) ?? []), answer.label]);
  }
  part("behind").replaceChildren(
    ...[...byCause].map(([wants, labels]) => element("li", {}, element("b", {}, wants), ...labels.map(unbroken))),
  );
}

function summary() {
  const count = ready().length;
  if (drafts().length === 0) return "No line is left to submit.";
  if (count === 0) return "No line is ready yet.";
  if (count === drafts().length) return "Every line is ready.";
  return `${counted(count)} of ${drafts().length} can go now. The others stay on the tray.`;
}

export function showSubmission() {
  form.hidden = listed().length === 0;
  showQueries();
  showLeftBehind();
  part("summary").textContent = summary();
  reason.disabled = !going().some((line) => line.answer.deviations.length);
  part("reason").hidden = reason.disabled;
  part("button").hidden = going().length === 0;
  part("button").textContent = `Submit ${counted(going().length)} for review`;
}

function tellOutcome(text, tone) {
  part("outcome").className = text && `notice ${tone}`;
  part("outcome").textContent = text;
}

async function submit() {
  tellOutcome("");
  // The last mass may still be on its way, and may bring a finding that has to be answered first.
  if (!(await save())) return tellOutcome("Some readings are not saved yet. Try again when they are.", "error");
  if (!form.reportValidity()) return;
  const lines = going().filter((line) => !edits.has(line.key));
  const versions = Object.fromEntries(lines.map((line) => [line.key, line.stored.version]));
  const body = { versions, reason: reason.disabled ? "" : reason.value, confirmed: ticked("confirmed") };
  const { refusal } = await request(form.action, () => body);
  if (refusal) return tellOutcome(refusal, "error");
  reason.value = "";
  tellOutcome(`Submitted ${counted(lines.length)} for review.`, "good");
  document.getElementById("submit-title").focus();
}

let isSubmitting = false;
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (isSubmitting) return;
  isSubmitting = true;
  await submit().finally(() => (isSubmitting = false));
});
// Enter on a tick box would submit the form.
form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.type === "checkbox") event.preventDefault();
});
form.addEventListener("change", showSubmission);
bench.addEventListener("bench:answer", showSubmission);
