// A form that was sent is kept in this tab until the server has taken it.
// After an ended session, a fault or a dropped network, opening the form again brings back what was typed.
import { cookie, element } from "./site.js";

const KEY = "subgrade:sent";
const form = document.querySelector("form[data-kept-for]");

// A private window may refuse storage. The form is sent all the same.
function ifAllowed(work) {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const isKept = (box) => box.name && box.name !== "csrfmiddlewaretoken" && !["password", "file"].includes(box.type);
const isTicked = (box) => box.type === "checkbox" || box.type === "radio";
const addressOf = (kept) => `${kept.dataset.keptFor} ${kept.getAttribute("action")}`;
const forget = () => ifAllowed(() => sessionStorage.removeItem(KEY));

function keep() {
  const boxes = [...form.elements].filter((box) => isKept(box) && (box.checked || !isTicked(box)));
  const sent = { address: addressOf(form), values: boxes.map((box) => [box.name, box.value]) };
  ifAllowed(() => sessionStorage.setItem(KEY, JSON.stringify(sent)));
}

function bringBack(values) {
  // A table of rows makes room for them when it hears this.
  form.dispatchEvent(new CustomEvent("restoring", { detail: values }));
  const byName = new Map(values);
  for (const box of [...form.elements].filter(isKept)) {
    if (isTicked(box)) box.checked = values.some(([name, value]) => name === box.name && value === box.value);
    else if (byName.has(box.name)) box.value = byName.get(box.name);
    if (box.options) box.dispatchEvent(new Event("change"));
  }
  form.dispatchEvent(new Event("restored"));
  const afresh = element("a", { href: "", onclick: forget }, "start afresh");
  const words = "This is what you last sent. The server did not confirm it. Send it again, or ";
  form.prepend(element("p", { className: "notice warning", role: "status" }, words, afresh, "."));
}

if (cookie("form-accepted") || form?.hasAttribute("data-answered")) {
  forget();
  document.cookie = "form-accepted=; max-age=0; path=/";
}
form?.addEventListener("submit", keep);

// By then every module of the page has run.
document.addEventListener("DOMContentLoaded", () => {
  const sent = ifAllowed(() => JSON.parse(sessionStorage.getItem(KEY)));
  if (form && sent?.address === addressOf(form)) bringBack(sent.values);
});
