// Where Enter goes on a tray: tin, wet mass and next line on the first day, and down the dry masses on the second.
import { bench, boxOf, lineAt, listed } from "./lines.js";
import { goToCorrect, isEmpty, linesAfter, takesTyping } from "./weighing.js";

const WET = "tare_and_wet";
const DRY = "tare_and_dry";
const FIRST_DAY = ["tin", "tare", WET];

const isWanted = (box) => takesTyping(box) && isEmpty(box) && !("offered" in box.dataset);
const isWeighedWet = (line) => !isEmpty(boxOf(line, WET));

function firstDayBox(line) {
  if (isWeighedWet(line)) return undefined;
  return FIRST_DAY.map((name) => boxOf(line, name)).find(isWanted);
}

function secondDayBox(line) {
  const dry = boxOf(line, DRY);
  return isWeighedWet(line) && isWanted(dry) ? dry : undefined;
}

const firstOf = (lines, boxIn) => lines.map(boxIn).find(Boolean);

/** Where the work was left: a line that is still to be filled, unless it was passed over, or else a dry mass. */
export function whereToBegin() {
  const all = listed();
  const ahead = all.slice(all.findLastIndex(isWeighedWet) + 1);
  return firstOf(ahead, firstDayBox) ?? firstOf(all, secondDayBox) ?? firstOf(all, firstDayBox);
}

/** A wet mass never leads on to a dry box, where the next wet mass would be taken for a dry one. */
function following(box) {
  const line = lineAt(box);
  const others = linesAfter(line);
  const all = listed();
  const below = all.slice(all.indexOf(line) + 1);
  if (!FIRST_DAY.includes(box.name)) return firstOf(others, secondDayBox) ?? firstOf(below, firstDayBox);
  const along = FIRST_DAY.slice(FIRST_DAY.indexOf(box.name) + 1).map((name) => boxOf(line, name)).find(isWanted);
  return along ?? firstOf(below, firstDayBox);
}

function preceding(box) {
  const names = box.name === DRY ? [DRY] : FIRST_DAY;
  const order = listed().flatMap((line) => names.map((name) => boxOf(line, name)));
  return order.slice(0, Math.max(order.indexOf(box), 0)).findLast(takesTyping);
}

/** From the set-up, Enter goes to the next choice that is needed, and then to the work. */
function afterSetup(box) {
  const needed = [...document.querySelectorAll("#setup [data-needed]")].find((other) => other !== box && !other.value);
  return needed ?? whereToBegin() ?? document.getElementById("scan");
}

bench.addEventListener("keydown", (event) => {
  const box = event.target;
  if (event.key !== "Enter" || event.isComposing || !box.matches("[data-box]")) return;
  event.preventDefault();
  if (box.closest("#setup")) afterSetup(box)?.focus();
  else if (event.shiftKey) goToCorrect(preceding(box));
  // The end is the heading above the button, so that one Enter too many submits nothing.
  else (following(box) ?? document.getElementById("submit-title"))?.focus();
});
