// The worksheet's boxes as values by path ("points.0.tare"), and which of them are on show.
import { cover } from "../balances/covers.js";

export const sheet = document.getElementById("sheet");

export const controls = (within = sheet) => [...within.querySelectorAll("input[name], select[name], textarea[name]")];
export const control = (path) => sheet.querySelector(`[name="${CSS.escape(path)}"]`);
export const labelOf = (path) => control(path)?.getAttribute("aria-label") ?? path.replace(".", ", ");

export function wordsFor(path, value) {
  const box = control(path);
  if (box?.type === "checkbox") return value ? "Ticked" : "Not ticked";
  return [...(box?.options ?? [])].find((option) => option.value === value)?.text || value || "(blank)";
}

export function valueOf(box) {
  if (box.type === "checkbox") return box.checked ? "true" : "";
  // While another record supplies a box, it shows that value and remembers what was typed.
  return box.dataset.typed ?? box.value;
}

export function setValue(box, value) {
  if (box.type === "checkbox") return (box.checked = /^(true|yes|1)$/i.test(value));
  if ("typed" in box.dataset) return (box.dataset.typed = value);
  if (box.options && value && ![...box.options].some((option) => option.value === value)) box.add(new Option(value));
  box.value = value || box.dataset.default || "";
  if ("mass" in box.dataset) cover(box);
}

export const readAll = (within) => Object.fromEntries(controls(within).map((box) => [box.name, valueOf(box)]));

/** The values that the server wrote into the page. The boxes may hold others by the time that this script runs. */
export function readAsServed() {
  const served = sheet.cloneNode(true);
  served.reset();
  return readAll(served);
}

export function flatten(value, path = "", into = {}) {
  if (value && typeof value === "object") {
    for (const [key, inner] of Object.entries(value)) flatten(inner, path ? `${path}.${key}` : key, into);
  } else {
    into[path] = value ? String(value) : "";
  }
  return into;
}

/** A stored sheet with changes made to it. What the page has no box for, such as a row's id, is kept. */
export function withChanges({ readings, units }, changes) {
  const result = structuredClone({ readings, units });
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.startsWith("units.") ? path.split(".") : ["readings", ...path.split(".")];
    let holder = result;
    keys.forEach((key, depth) => {
      const next = keys[depth + 1];
      while (Array.isArray(holder) && holder.length < key) holder.push(next === undefined ? "" : {});
      if (next === undefined) holder[key] = control(path)?.type === "checkbox" ? Boolean(value) : value;
      else holder = typeof holder[key] === "object" ? holder[key] : (holder[key] = /^\d+$/.test(next) ? [] : {});
    });
  }
  return result;
}

const isFilled = (box) => valueOf(box) !== "" && valueOf(box) !== box.dataset.default;

function isCalledFor(part) {
  if ("fromEquipment" in part.dataset) return false;
  if ("rare" in part.dataset) {
    const panel = part.closest(".panel");
    const words = CSS.escape(part.dataset.rare);
    if (panel.querySelector(`[data-more="${words}"]`).ariaExpanded === "true") return true;
    // Lines with a button of their own stay together, so a second tin has its dry box on the next day.
    const fellows = words ? [...panel.querySelectorAll(`[data-rare="${words}"]`)] : [];
    return fellows.some((line) => controls(line).some(isFilled));
  }
  const [name, ...values] = part.dataset.shownWhen.split(" ");
  const others = controls(part.closest(".grid") ?? sheet).filter((box) => box.name.split(".").pop() === name);
  return others.some((box) => values.includes(box.type === "checkbox" ? valueOf(box) : box.value));
}

/** In a table that runs down the page a line is a column, whose cells are shown and hidden together. */
export function partsOfLine(part) {
  if (!part.dataset.line) return [part];
  return [...sheet.querySelectorAll(`[data-line="${CSS.escape(part.dataset.line)}"]`)];
}

/** A box that holds a value, or the focus, is never hidden. */
export function showWhatIsCalledFor() {
  const isInUse = (part) =>
    "revealed" in part.dataset || controls(part).some((box) => isFilled(box) || box === document.activeElement);
  for (const line of sheet.querySelectorAll(":is([data-rare], [data-shown-when], [data-from-equipment]):not(td)")) {
    const parts = partsOfLine(line);
    const hidden = !parts.some(isInUse) && !isCalledFor(line);
    for (const part of parts) part.hidden = hidden;
  }
}

/** A path's own box, or the boxes of its row. What has no box, such as a computed value, stands for its row. */
export function boxesUnder(path) {
  const own = control(path);
  if (own) return [own];
  const within = [...sheet.querySelectorAll(`[name^="${CSS.escape(path)}."]`)];
  const above = path.split(".").slice(0, -1).join(".");
  return within.length || !above.includes(".") ? within : boxesUnder(above);
}

export function reveal(path) {
  const link = sheet.querySelector(`a[href$="/${CSS.escape(path)}/"]`);
  const box = control(path) ?? link ?? boxesUnder(path)[0];
  if (!box) return;
  box.closest("details")?.setAttribute("open", "");
  box.closest("[hidden]")?.setAttribute("data-revealed", "");
  showWhatIsCalledFor();
  box.focus();
}
