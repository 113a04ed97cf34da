// Keeps the main menu to one row. The links that do not fit go under "Menu", the last first.
import { element } from "./site.js";

const nav = document.querySelector(".top nav");

function fit(links, menu) {
  const list = menu.querySelector("div");
  const overflows = () => nav.scrollWidth > nav.clientWidth;
  nav.classList.remove("fitted");
  nav.replaceChildren(...links);
  list.replaceChildren();
  if (overflows()) nav.append(menu);
  for (const link of [...links].reverse()) {
    if (!overflows()) break;
    if (!link.hasAttribute("aria-current")) list.prepend(link);
  }
  if (!list.children.length) menu.remove();
  nav.classList.add("fitted");
}

if (nav) {
  const links = [...nav.children];
  const menu = element("details", { className: "menu" }, element("summary", {}, "Menu"), element("div"));
  let fittedTo = innerWidth;
  fit(links, menu);
  // A phone's keyboard changes only the height.
  addEventListener("resize", () => {
    if (innerWidth !== fittedTo) fit(links, menu);
    fittedTo = innerWidth;
  });
}
