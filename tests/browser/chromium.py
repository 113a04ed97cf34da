import shutil

QUIET = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update"


def find_chromium():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


def launch(playwright, path):
    return playwright.chromium.launch(executable_path=path, args=[*QUIET.split(), "--disable-sync"])
