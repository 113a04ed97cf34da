// Two versions of one sheet, side by side, for the person to choose between.
import { element } from "./site.js";

const dialog = document.getElementById("conflict");

/**
 * `rows` are {path, theirs, mine, preferMine}. Resolves to the chosen value for each path.
 * `labelOf` names the box at a path, and `wordsFor` gives one of its values as people read it.
 */
export function choose(rows, reason, { labelOf, wordsFor }) {
  dialog.querySelector(".intro").textContent =
    `${reason} Choose what to keep. A saved value that you replace stays in the history.`;
  const option = (path, value, checked) =>
    element(
      "td",
      {},
      element(
        "label",
        { className: "tick" },
        element("input", { type: "radio", name: path, value, checked }),
        wordsFor(path, value),
      ),
    );
  dialog.querySelector("tbody").replaceChildren(
    ...rows.map(({ path, theirs, mine, preferMine }) =>
      element(
        "tr",
        {},
        element("td", {}, labelOf(path)),
        option(path, theirs, !preferMine),
        option(path, mine, preferMine),
      )
    ),
  );
  dialog.showModal();
  // Someone who is still typing must not press the button, or flip a choice, by accident.
  dialog.querySelector("h2").tabIndex = -1;
  dialog.querySelector("h2").focus();
  return new Promise((resolve) => {
    const chosen = () => resolve(Object.fromEntries(new FormData(dialog.querySelector("form"))));
    dialog.addEventListener("close", chosen, { once: true });
  });
}
