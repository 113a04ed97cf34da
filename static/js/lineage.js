// Pointing at a box of a lineage, or tabbing to it, picks its own lines out from the rest.

function pickOutLines(event) {
  const key = event.target.closest?.("[data-box]")?.dataset.box;
  for (const line of document.querySelectorAll("[data-ends]")) {
    line.classList.toggle("picked", line.dataset.ends.split(" ").includes(key));
  }
}

document.addEventListener("pointerover", pickOutLines);
document.addEventListener("focusin", pickOutLines);
