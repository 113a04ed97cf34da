// The page that takes several items of equipment. Each item shows the boxes of its kind, and a blank one follows.
import { cellsOf } from "./cells.js";

const list = document.getElementById("listed-items");
const form = list.closest("form");
const register = [...document.getElementById("register").options];

const boxOf = (item, path) => item.querySelector(`[name="items.${item.dataset.place}.${path}"]`);
const boxesOf = (part) => [...part.querySelectorAll("input, select")];
const pathOf = (box) => box.name.replace(/^items\.\d+\./, "");
const isPreset = (box) => /^(units\.|certificate\.verdict)/.test(pathOf(box));
const isBegun = (item) => boxesOf(item).some((box) => box.value && !isPreset(box));

/** A template's boxes are named for the first item. */
function copyOf(id, place) {
  const copy = document.getElementById(id)?.content.cloneNode(true) ?? new DocumentFragment();
  for (const attribute of ["id", "name", "for"]) {
    for (const part of copy.querySelectorAll(`[${attribute}]`)) {
      part.setAttribute(attribute, part.getAttribute(attribute).replace(".0.", `.${place}.`));
    }
  }
  return copy;
}

function addItem(place = Number(list.lastElementChild?.dataset.place ?? -1) + 1) {
  list.append(copyOf("blank-item", place));
  list.lastElementChild.dataset.place = place;
  return list.lastElementChild;
}

// By item and kind, the boxes that were put away. A slip in choosing the kind then loses nothing.
const putAway = new WeakMap();

function showValues(item) {
  const kind = boxOf(item, "kind").value;
  const values = item.querySelector("[data-values]");
  if (kind === (item.dataset.kind ?? "")) return;
  const kept = { ...putAway.get(item), [item.dataset.kind ?? ""]: [...values.children] };
  putAway.set(item, kept);
  values.replaceChildren(...(kept[kind] ?? [copyOf(`values-of-${kind}`, item.dataset.place)]));
  item.dataset.kind = kind;
}

function takeFromRegister(item) {
  const number = boxOf(item, "number").value.trim().toLowerCase();
  const known = register.find((option) => option.value.toLowerCase() === number);
  if (!known) return;
  boxOf(item, "kind").value ||= known.dataset.kind;
  showValues(item);
  if (boxOf(item, "rammer_type")) boxOf(item, "rammer_type").value ||= known.dataset.rammerType;
}

function showWhatIsCalledFor(item) {
  for (const field of item.querySelectorAll("[data-shown-when]")) {
    const [path, values] = field.dataset.shownWhen.split("=");
    const isWanted = boxesOf(field)[0].value || field.querySelector(".error");
    field.hidden = !isWanted && !values.split(" ").includes(boxOf(item, path).value);
  }
  for (const unit of item.querySelectorAll("[data-quantity]:not([data-quantity=''])")) {
    unit.textContent = boxOf(item, `units.${unit.dataset.quantity}`).selectedOptions[0].text;
  }
}

function showWhatIsCarried() {
  const above = {};
  for (const box of list.querySelectorAll("[data-carried]")) {
    const carried = box.value ? "" : above[pathOf(box)];
    box.closest(".field").querySelector("[data-above]").textContent = carried ? `As above: ${carried}` : "";
    if (box.value) above[pathOf(box)] = box.value;
  }
}

function follow() {
  const last = list.lastElementChild;
  if (!last || (isBegun(last) && list.children.length < list.dataset.most)) addItem();
  [...list.children].forEach((item, index) => {
    showValues(item);
    showWhatIsCalledFor(item);
    item.querySelector("legend").textContent = `Item ${index + 1}`;
    const remove = item.querySelector("[data-remove]");
    remove.ariaLabel = `Remove item ${index + 1}`;
    remove.hidden = item === list.lastElementChild && !isBegun(item);
  });
  showWhatIsCarried();
}

for (const item of list.children) item.dataset.kind = item.querySelector("option[selected]").value;
follow();
list.querySelector("[aria-invalid]")?.focus();

list.addEventListener("input", follow);
list.addEventListener("change", ({ target }) => {
  if (pathOf(target) === "number") takeFromRegister(target.closest("fieldset"));
  follow();
});

list.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-remove]")) return;
  const item = target.closest("fieldset");
  if (isBegun(item) && !confirm(`${target.ariaLabel}, with what is typed in it?`)) return;
  const next = item.nextElementSibling;
  item.remove();
  follow();
  boxOf(next ?? list.lastElementChild, "kind").focus();
});

// Enter goes to the next empty box, past those that are taken from above. It never sends the form.
list.addEventListener("keydown", (event) => {
  const boxes = boxesOf(list);
  if (event.key !== "Enter" || event.isComposing || !boxes.includes(event.target)) return;
  event.preventDefault();
  const isCarried = (box) => box.closest(".field").querySelector("[data-above]:not(:empty)");
  const isOnShow = (box) => !box.closest("[hidden], details:not([open])");
  const ahead = boxes.slice(boxes.indexOf(event.target) + 1);
  ahead.find((box) => !box.value && isOnShow(box) && !isCarried(box))?.focus();
});

// Rows from a spreadsheet are read by the server, whichever box they are pasted into.
list.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain");
  if (cellsOf(text).flat().length < 2) return;
  event.preventDefault();
  form.elements.pasted.value = text;
  form.requestSubmit(form.elements.read);
});

// The browser's copy of a form that was not confirmed is coming back, and needs its boxes.
form.addEventListener("restoring", ({ detail: values }) => {
  list.replaceChildren();
  for (const [name, kind] of values) {
    const place = /^items\.(\d+)\.kind$/.exec(name)?.[1];
    if (!place) continue;
    const item = addItem(place);
    boxOf(item, "kind").value = kind;
    showValues(item);
  }
});
form.addEventListener("restored", () => {
  for (const fold of form.querySelectorAll("details")) {
    fold.open = [...fold.querySelectorAll("input, textarea")].some((box) => box.value);
  }
  for (const reason of list.querySelectorAll("[data-reason]")) reason.hidden = !boxesOf(reason)[0].value;
  follow();
});
