"""What a person does in a browser, by the words that they see."""

from playwright.sync_api import expect

from standards.shape import flatten
from tests.lab import pdf_pages


class Person:
    def __init__(self, context):
        self.page, self.script_errors = context.new_page(), []
        self.page.on("pageerror", lambda error: self.script_errors.append(error))
        self.page.on(
            "console", lambda line: "Content Security Policy" in line.text and self.script_errors.append(line.text)
        )
        self.page.on("dialog", lambda dialog: dialog.accept())

    def log_in(self, username, password):
        if "/login/" not in self.page.url:
            self.page.goto("/login/")
        self.send({"User name": username, "Password": password}, "Log in")
        expect(self.page.get_by_role("navigation", name="Main")).to_be_visible()
        return self

    def press(self, name):
        scope = self.page.locator("dialog[open]") if self.page.locator("dialog[open]").count() else self.page
        scope.get_by_role("link", name=name).or_(scope.get_by_role("button", name=name)).first.click()

    def send(self, fields, button):
        for label, value in fields.items():
            self._set(self.page.get_by_label(label).locator("visible=true").first, value, by="label")
        with self.page.expect_navigation():
            self.press(button)

    def act(self, action, fields=None):
        """One of the worksheet's buttons, and the dialog that it opens."""
        self.press(action)
        expect(self.page.locator("#dialog")).to_be_visible()
        self.send(fields or {}, action)

    def _set(self, box, value, by):
        kind = box.evaluate("box => box.type")
        if kind == "select-one":
            box.select_option(**{by: value})
        elif kind == "checkbox":
            box.set_checked(bool(value))
        else:
            box.fill(str(value))

    def box(self, path):
        self.page.wait_for_selector("#sheet[data-ready]")
        return self.page.locator(f'#sheet [name="{path}"]')

    def enter(self, readings):
        for path, value in flatten(readings):
            if not self.box(path).is_visible():
                self.box(path).evaluate("box => box.closest('details')?.setAttribute('open', '')")
            self._set(self.box(path), value, by="value")
        self.wait_until_saved()

    def wait_until_saved(self):
        self.page.evaluate("document.activeElement.blur()")
        expect(self.page.locator("#saving")).to_contain_text("Saved")

    def paste(self, path, text):
        self.paste_into(self.box(path), text)

    def paste_into(self, box, text):
        box.evaluate(
            """(box, text) => {
                const clipboardData = new DataTransfer();
                clipboardData.setData("text/plain", text);
                box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
            }""",
            text,
        )

    def sees(self, text):
        expect(self.page.locator("main")).to_contain_text(text)

    def sees_result(self, name, value):
        expect(self.page.locator(f'[data-result="{name}"]')).to_have_text(value)

    def pdf(self, link="Open the PDF"):
        address = self.page.get_by_role("link", name=link).get_attribute("href", timeout=90_000)
        return self.page.request.get(address).body()

    def pdf_text(self, link="Open the PDF"):
        return " ".join(pdf_pages(self.pdf(link)))


class Demo:
    """The demo lab, which several tests share. Each works on records of its own."""

    def __init__(self, server, visit):
        self.server, self.visit = server, visit
        self.password = (server.folder / "demo-password").read_text()

    def log_in(self, username):
        """Each person's password is checked once, since that is slow on purpose."""
        person, sessions = self.visit(self.server), self.server.sessions
        if username in sessions:
            person.page.context.add_cookies(sessions[username])
        else:
            sessions[username] = person.log_in(username, self.password).page.context.cookies()
        return person

    def call(self, *arguments, **options):
        return self.server.call(self.server.tech_token, *arguments, **options)

    def sample(self):
        project = self.call("projects/")["results"][0]
        return self.call("samples/", {"project": project["id"], "description": "Brown clay"})

    def start(self, readings, method="d698-00a"):
        return self.call("tests/", {"sample": self.sample()["id"], "method": method, "readings": readings})["id"]

    def open(self, test, username="tech"):
        person = self.log_in(username)
        person.page.goto(f"/tests/{test}/")
        return person

    def stored(self, test):
        return self.call(f"tests/{test}/")
