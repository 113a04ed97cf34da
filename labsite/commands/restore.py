from pathlib import Path

from labsite.cli import Failure
from labsite.commands import verify
from labsite.commands.opening import start_django


def run(file: str) -> int:
    if not Path(file).is_file():
        raise Failure(f"There is no file {file}.")
    start_django()

    from labsite.backup.restoring import restore

    print(restore(Path(file)))
    return verify.report()
