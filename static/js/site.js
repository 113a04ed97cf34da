// What every page does: dialogs, menus and charts.
import { drawChart } from "./chart.js";

const dialog = document.getElementById("dialog");

/** The worksheet replaces `settle`, so that nothing acts on readings that are not saved yet. */
export const page = { settle: async () => true };

export function trouble(...content) {
  const notice = document.getElementById("trouble");
  notice.replaceChildren(...content);
  notice.hidden = content.length === 0;
}

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

async function openDialog(link) {
  if (!(await page.settle())) return;
  const address = new URL(link.href);
  const version = link.closest("[data-version]")?.dataset.version;
  if (version) address.searchParams.set("version", version);
  htmx.ajax("GET", address.pathname + address.search, { target: "#dialog-body" });
}

document.addEventListener("click", (event) => {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (!menu.querySelector("summary").contains(event.target)) menu.open = false;
  }
  const link = event.target.closest("a[data-dialog]");
  if (link && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    openDialog(link);
  }
  if (event.target.closest("[data-close]")) dialog.close();
});

document.addEventListener("keydown", (event) => {
  const menu = event.key === "Escape" && document.querySelector(".menu[open]");
  if (!menu) return;
  menu.open = false;
  menu.querySelector("summary").focus();
});

document.addEventListener("htmx:afterSwap", (event) => {
  if (event.target.id !== "dialog-body") return;
  if (!dialog.open) dialog.showModal();
  dialog.querySelector("[aria-invalid], textarea, input:not([type=hidden]), button.main")?.focus();
});
for (const failure of ["htmx:sendError", "htmx:responseError"]) {
  document.addEventListener(failure, (event) => {
    const logIn = element("a", { href: document.body.dataset.login, target: "_blank" }, "Log in in another tab");
    const message = event.detail.xhr.status === 401
      ? ["You have been logged out. ", logIn, ", then try again here."]
      : ["The server did not answer as it should. Check the network, and try again."];
    if (!dialog.open) return trouble(...message);
    dialog.querySelector("header + .notice")?.remove();
    dialog.querySelector("header").after(element("p", { className: "notice error", role: "alert" }, ...message));
  });
}

export const cookie = (name) => new RegExp(`(?:^|; )${name}=([^;]*)`).exec(document.cookie)?.[1] ?? "";

// Logging in again changes the token, so it is read when it is sent.
export const csrfToken = () => cookie("csrftoken");
document.addEventListener("htmx:configRequest", ({ detail }) => {
  if (detail.verb === "post") detail.parameters.csrfmiddlewaretoken = csrfToken();
});

// A field that only matters for one choice in another: data-only-when="kind=rammer".
for (const control of document.querySelectorAll("[data-only-when]")) {
  const [name, values] = control.dataset.onlyWhen.split("=");
  const other = control.form.elements[name];
  const update = () => (control.closest(".field").hidden = !values.split(" ").includes(other.value));
  other.addEventListener("change", update);
  update();
}

for (const select of document.querySelectorAll("[data-guess-zone]")) {
  const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if (select.value === "UTC" && [...select.options].some((option) => option.value === here)) select.value = here;
}

// A second tap on a slow network must not register a second sample.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.getAttribute("method") !== "post" || form.hasAttribute("hx-post")) return;
  if (form.dataset.sent) return event.preventDefault();
  form.dataset.sent = "yes";
  setTimeout(() => delete form.dataset.sent, 3000);
  const token = form.elements.csrfmiddlewaretoken;
  if (token && csrfToken()) token.value = csrfToken();
});

// A browser cuts a paste down to the box's length without a word.
document.addEventListener("paste", (event) => {
  const box = event.target;
  if (event.defaultPrevented || !(box.maxLength > 0)) return;
  const kept = box.value.length - (box.selectionEnd - box.selectionStart);
  const length = kept + event.clipboardData.getData("text/plain").replaceAll("\r", "").trimEnd().length;
  if (length <= box.maxLength) return;
  event.preventDefault();
  box.setCustomValidity(`Nothing was pasted: this takes ${box.maxLength} characters, and that would make ${length}.`);
  box.reportValidity();
  const clear = () => box.setCustomValidity("");
  for (const type of ["input", "blur", "keydown"]) box.addEventListener(type, clear, { once: true });
});

for (const holder of document.querySelectorAll("[data-chart]")) {
  drawChart(holder, JSON.parse(document.getElementById(holder.dataset.chart).textContent));
}

// One box that ticks all those of a name in its form: data-tick-all="case". data-tick-most="50" stops at so many.
document.addEventListener("change", ({ target }) => {
  if (!target.dataset.tickAll) return;
  const boxes = target.form.querySelectorAll(`input[name="${target.dataset.tickAll}"]:enabled`);
  const most = Number(target.dataset.tickMost ?? Infinity);
  boxes.forEach((box, place) => (box.checked = target.checked && place < most));
});

// A unit that goes with the choice in another box, until it is itself chosen: data-follows="project".
for (const picker of document.querySelectorAll("[data-follows]")) {
  const leader = picker.form.elements[picker.dataset.follows];
  const units = JSON.parse(picker.dataset.units);
  let isChosen = false;
  // A form that is brought back from this browser has the unit that it was sent with.
  picker.addEventListener("change", () => (isChosen = true));
  leader.addEventListener("change", () => {
    if (!isChosen) picker.value = units[leader.value] ?? picker.dataset.otherwise;
  });
}

// A box whose unit is picked in another says it in its own label too: data-unit-in="depth_unit".
for (const box of document.querySelectorAll("[data-unit-in]")) {
  const picker = box.form.elements.namedItem(box.dataset.unitIn);
  const words = box.labels[0].firstChild;
  const name = words.textContent.trim();
  const update = () => (words.textContent = `${name}, ${picker.selectedOptions[0].text} `);
  box.form.addEventListener("change", update);
  box.form.addEventListener("restored", update);
  update();
}
