// The strip at the foot of the window, with the button that reads a balance and what came of it.
import { element } from "../site.js";

const words = element("p", { role: "status" });
const choices = element("span", { className: "buttons" });
export const readButton = element("button", { type: "button", className: "main", tabIndex: -1, hidden: true });
const bar = element("div", { className: "balance-bar" }, words, choices, readButton);

// The focus stays in the mass box, which is where the weight goes.
bar.addEventListener("mousedown", (event) => event.preventDefault());
document.querySelector("main").append(bar);

/** Nothing outside an open dialog can be seen or pressed, so the strip goes in with a box that is there. */
export function keepNear(box) {
  const holder = box.closest("dialog") ?? document.querySelector("main");
  if (bar.parentElement !== holder) holder.append(bar);
}

export const button = (text, onclick) => element("button", { type: "button", onclick }, text);

/** Say something, with any buttons that answer it. With no arguments, say nothing. */
export function say(tone = "", text = "", ...buttons) {
  words.className = text && `notice ${tone}`;
  words.textContent = text;
  choices.replaceChildren(...buttons);
}
