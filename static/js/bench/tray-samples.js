// Putting samples on a tray, by ticking or scanning them, and taking a line off.
import { element } from "../site.js";
import { bench, lineAt, lines } from "./lines.js";
import { request } from "./saving.js";
import { whereToBegin } from "./tray-keys.js";

const adding = document.getElementById("adding");
const scan = document.getElementById("scan");
const picker = document.getElementById("picker");
const outcome = document.getElementById("added");

const notice = (text, tone) => element("p", { className: `notice ${tone}` }, text);
const refreshOffer = () => htmx.trigger("#offer-filter", "refresh");

/** A refusal stays on show while more labels are scanned, since the person is looking at the bags. */
function report(text, tone) {
  for (const earlier of outcome.querySelectorAll(".notice:not(.error)")) earlier.remove();
  outcome.append(notice(text, tone));
}

scan.form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const label = scan.value.trim();
  if (!label) return whereToBegin()?.focus();
  // The next label may be scanned before the server has answered.
  scan.value = "";
  const { refusal, added } = await request(bench.dataset.add, () => ({ labels: [label] }));
  if (refusal) return report(`${label} was not added. ${refusal}`, "error");
  if (added.length === 0) return report(`${label} is on the tray already.`, "warning");
  report(`Added ${lines.get(added[0]).stored.label}.`, "good");
  refreshOffer();
  scan.scrollIntoView({ block: "nearest" });
});

picker.addEventListener("submit", async (event) => {
  event.preventDefault();
  outcome.replaceChildren();
  const samples = [...picker.querySelectorAll("[data-sample]:checked")].map((box) => Number(box.value));
  if (samples.length === 0) return report("Tick the samples to add.", "warning");
  const { refusal } = await request(bench.dataset.add, () => ({ samples }));
  if (refusal) return report(`None was added. ${refusal}`, "error");
  adding.open = false;
  refreshOffer();
  whereToBegin()?.focus();
});

adding.addEventListener("toggle", () => adding.open || outcome.replaceChildren());

bench.addEventListener("click", async ({ target }) => {
  if (!target.matches("[data-take-off]")) return;
  const { refusal, said } = await request(bench.dataset.takeOff, () => lineAt(target)?.stored.target ?? {});
  const holder = document.getElementById("taken-off");
  holder.replaceChildren(notice(refusal ?? said, refusal ? "error" : "good"));
  holder.focus();
  refreshOffer();
});
