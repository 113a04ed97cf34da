// The page of the tins in the oven. Their dry masses are taken down the list, or each after its tin's number.
import { keyOf } from "../tin-numbers.js";
import { addLine, bench, boxOf, lineAt, lines, listed, state } from "./lines.js";
import { begin, receive, request } from "./saving.js";
import { isAbout } from "./unsaved.js";
import { goToCorrect, isEmpty, linesAfter, takesTyping } from "./weighing.js";

const find = document.getElementById("find");
const found = document.getElementById("found");
// The line that was reached by its number. After its mass comes the next number.
let foundLine;

const dryBox = (line) => boxOf(line, "dry");
const isAwaited = (line) => isEmpty(dryBox(line));

function list(states) {
  for (const stored of states) if (!lines.has(stored.key)) receive(addLine(stored), stored);
  document.getElementById("lines").hidden = lines.size === 0;
  document.getElementById("empty").hidden = lines.size > 0;
}

/** A line stays on the page once it is weighed. One whose row has come to hold another tin is left as it was. */
function show(reply) {
  for (const stored of reply.lines) {
    const line = lines.get(stored.key);
    if (line && isAbout(line.stored.target, stored.target)) receive(line, stored);
  }
}

function tell(text = "", only = listed()) {
  found.className = text && "notice warning";
  found.textContent = text;
  for (const line of listed()) line.element.hidden = !only.includes(line);
}

const numbered = (number) => listed().filter((line) => keyOf(line.stored.target.tin) === keyOf(number));

/** Only one tin that awaits its mass is gone to. In any other case the next mass could land on the wrong line. */
function goTo(number, refusal) {
  const all = numbered(number);
  const awaited = all.filter(isAwaited);
  if (awaited.length === 1) {
    find.value = "";
    foundLine = awaited[0];
    return dryBox(foundLine).focus();
  }
  find.select();
  if (awaited.length) tell(`${awaited.length} tins have the number ${number}. Choose by the sample.`, awaited);
  else if (all.length) tell(`Tin ${number} has its dry mass already. For a second weighing, use Weigh again.`, all);
  else tell(refusal ?? `No draft has soil in a tin with the number ${number}.`);
}

async function lookFor(number) {
  tell();
  if (numbered(number).some(isAwaited)) return goTo(number);
  find.select();
  const { lines: states = [], refusal } = await request(`${bench.dataset.find}?tin=${encodeURIComponent(number)}`);
  list(states);
  if (find.value.trim() === number) goTo(number, refusal);
}

find.form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (find.value.trim()) return lookFor(find.value.trim());
  tell();
  listed().filter(isAwaited).map(dryBox)[0]?.focus();
});
find.addEventListener("input", () => find.value || tell());

function following(line) {
  if (line === foundLine || found.textContent) return find;
  return linesAfter(line).filter(isAwaited).map(dryBox).find(takesTyping) ?? find;
}

bench.addEventListener("keydown", (event) => {
  const box = event.target;
  if (event.key !== "Enter" || event.isComposing || !box.matches("[data-box]")) return;
  const line = lineAt(box);
  if (event.shiftKey) return goToCorrect(dryBox(linesAfter(line).at(-1) ?? line));
  // A scanner or a balance may send Enter twice, and the second must not pass over the box that awaits the mass.
  event.preventDefault();
  if (line === foundLine && isEmpty(box)) return;
  const next = following(line);
  foundLine = undefined;
  tell();
  goToCorrect(next);
});

bench.addEventListener("bench:answer", ({ target }) => {
  const { values } = lineAt(target).answer;
  const earlier = target.querySelector("[data-earlier]");
  target.querySelector(".more").hidden = !values.earlier_dry && earlier !== document.activeElement;
  const again = target.querySelector("[data-weigh-again]");
  if (again) again.hidden = !("earlier_dry" in values && values.dry);
  target.dataset.balance = lineAt(target).answer.balance;
});

list(state.lines);
begin(show);
find.focus();
