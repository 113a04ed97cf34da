"""Counts what a job costs the people who do it, by watching their browsers.

A screen is a page load or a dialog. A field is a box that is typed in, pasted into or picked from, once on each page.
A click is a press of anything else: a link, a button, a tick box or a fold, by the pointer or by the keyboard.
"""

from collections import Counter

MARK = "effort:"

# The page reports on its console, because a line written there still arrives when the page is left at once.
WATCHER = """(() => {
  const report = (kind, what) => console.debug(`%s${kind} ${what}`);
  const named = (element) => (element.name || element.textContent || element.id).trim().replace(/\\s+/g, " ");
  const PRESSED = "[type=checkbox], [type=radio], [type=submit], [type=button]";
  const isBox = (element) => element.matches("input, select, textarea") && !element.matches(PRESSED);

  const filled = new WeakSet();
  const countField = ({ target }) => {
    if (!isBox(target) || filled.has(target)) return;
    filled.add(target);
    report("fields", named(target));
  };
  addEventListener("input", countField, true);
  addEventListener("paste", countField, true);

  addEventListener("click", ({ target, isTrusted }) => {
    // A click on a label is passed on to its box, and is counted there.
    const label = target.closest("label");
    const passedOn = label?.control && label.control !== target;
    if (isTrusted && !passedOn) report("clicks", named(target));
  }, true);

  new MutationObserver((changes) => {
    for (const { target } of changes) {
      if (target.matches("dialog[open]")) report("screens", "a dialog");
    }
  }).observe(document, { subtree: true, attributeFilter: ["open"] });

  if (window === top && location.protocol !== "about:") report("screens", location.pathname);
})()"""


class Effort:
    """Call `watch` for each person. Counting starts with the next page that they load."""

    def __init__(self):
        self.steps = []
        self.pages = []

    def watch(self, person):
        page = person.page
        page.add_init_script(WATCHER % MARK)
        page.on("console", self._note)
        page.on("dialog", lambda dialog: self.steps.append(("screens", dialog.message)))
        self.pages.append(page)
        return person

    def _note(self, line):
        if line.text.startswith(MARK):
            kind, _, what = line.text.removeprefix(MARK).partition(" ")
            self.steps.append((kind, what))

    def counts(self):
        """The screens, fields and clicks so far."""
        for page in self.pages:
            # A round trip to the page brings in the lines that are still on their way.
            page.evaluate("null")
        counted = Counter(kind for kind, _ in self.steps)
        return counted["screens"], counted["fields"], counted["clicks"]

    def assert_within(self, *, screens, fields, clicks):
        counted = self.counts()
        summary = "{} screens, {} fields, {} clicks".format(*counted)
        print(summary)
        over = any(count > most for count, most in zip(counted, (screens, fields, clicks), strict=True))
        assert not over, "\n".join([summary, *(f"{kind}: {what}" for kind, what in self.steps)])
