// A tray's page.
import { ask, inTurn } from "../requests.js";
import { offerTare, showOffered } from "../tares.js";
import { addLine, bench, boxOf, lineAt, lines, listed, mayRecord, removeLine, state, track } from "./lines.js";
import { begin, receive } from "./saving.js";
import { whereToBegin } from "./tray-keys.js";
import "./tray-samples.js";
import { showSubmission } from "./tray-submit.js";

const REFRESH_MS = 20_000;

const setup = track("setup", document.getElementById("setup"), bench.dataset.setup);

function show(reply) {
  if (reply.setup) receive(setup, { ...reply.setup, label: "Set-up" });
  for (const stored of reply.lines) receive(lines.get(stored.key) ?? addLine(stored), stored);
  if (reply.is_whole) {
    const keys = new Set(reply.lines.map(({ key }) => key));
    listed().filter(({ key }) => !keys.has(key)).forEach(removeLine);
  }
  document.getElementById("lines-card").hidden = listed().length === 0;
  showSubmission();
}

/** Bring in what other people have entered. */
function refresh() {
  if (document.hidden) return;
  inTurn(async () => {
    const answer = await ask(bench.dataset.state);
    if (answer?.response.ok) show(answer.reply);
  });
}

function showTare(line) {
  const tin = boxOf(line, "tin");
  const tare = boxOf(line, "tare");
  const { values, supplied_tare: supplied, is_locked: isLocked } = line.answer;
  if (tin.value === values.tin && (supplied || isLocked)) showOffered(tare, supplied || undefined);
  else offerTare(tin, tare);
}

function showMore(line, isShown) {
  line.element.querySelector("[data-more]").ariaExpanded = String(isShown);
  line.element.querySelector(".more").hidden = !isShown;
}

bench.addEventListener("bench:answer", ({ target }) => {
  const line = lineAt(target);
  if (line === setup) return;
  showTare(line);
  for (const button of target.querySelectorAll("[data-weigh-again]")) button.hidden = line.answer.is_locked;
});
bench.addEventListener(
  "input",
  ({ target }) => target.name === "tin" && offerTare(target, boxOf(lineAt(target), "tare")),
);
bench.addEventListener("click", ({ target }) => {
  if (target.matches("[data-more]")) showMore(lineAt(target), target.ariaExpanded !== "true");
});
bench.addEventListener("bench:refused", refresh);
document.addEventListener("visibilitychange", refresh);
setInterval(refresh, REFRESH_MS);

show(state);
begin(show);
// A tin's number may have been brought back from this browser.
listed().forEach(showTare);
if (mayRecord) {
  const unchosen = listed().length === 0 &&
    [...setup.element.querySelectorAll("[data-needed]")].find((box) => !box.value);
  (unchosen || (listed().length ? whereToBegin() : document.getElementById("scan")))?.focus();
}
