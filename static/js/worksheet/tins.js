// The values that the lab's records offer a worksheet: its tins' tares, and its mold's last mass.
import { offerTare, showOffered } from "../tares.js";
import { keyOf } from "../tin-numbers.js";
import { control, controls, sheet } from "./boxes.js";

const tareNames = new Map(Object.entries(JSON.parse(document.getElementById("tins").textContent).tares));

function tareBeside(box) {
  const steps = box.name.split(".");
  const name = tareNames.get(steps.pop());
  return name && control([...steps, name].join("."));
}

/** The server's answer is the one to show, unless it is about a number that has been typed over since. */
export function showOffers({ offered, tins }) {
  const boxes = controls();
  for (const box of boxes) showOffered(box, offered[box.name]);
  for (const tin of boxes.filter(tareBeside)) {
    if (keyOf(tin.value) !== keyOf(tins[tin.name] ?? "")) offerTare(tin, tareBeside(tin));
  }
}

sheet.addEventListener("input", ({ target }) => {
  const tare = target.name && tareBeside(target);
  if (tare) offerTare(target, tare);
});
