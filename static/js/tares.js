// A registered tin's tare shows as soon as its number is typed.
// A scanner sends Enter before the server can answer, and the next mass must not land in the tare's box.
import { keyOf } from "./tin-numbers.js";

const { register } = JSON.parse(document.getElementById("tins").textContent);

const masses = new Map(register.map(([number, mass]) => [keyOf(number), mass]));

/** An offered value stands in for a blank, and can be typed over. */
export function showOffered(box, value) {
  if (value === undefined && !("offered" in box.dataset)) return;
  box.placeholder = value ?? "";
  box.toggleAttribute("data-offered", value !== undefined);
}

export const offerTare = (tin, tare) => showOffered(tare, masses.get(keyOf(tin.value)));

// In an ordinary form, a tin's box names its tare's: data-tare="3-tare".
for (const tin of document.querySelectorAll("[data-tare]")) {
  const update = () => offerTare(tin, tin.form.elements[tin.dataset.tare]);
  tin.addEventListener("input", update);
  update();
}
