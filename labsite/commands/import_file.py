import sys
from datetime import UTC, datetime, timedelta

from core.spreadsheets.outcome import Unusable
from labsite.cli import Failure
from labsite.commands.streams import name_of, print_json, read_input
from tests_app.imports.readers import read_file


def run(kind: str, file: str, dry_run: bool, choices: list[tuple[str, str]]) -> int:
    if not dry_run:
        raise Failure("Add --dry-run. To store a file, import it on the lab's pages or through the API.")
    # With no lab there is no time zone, so today is the latest that it is anywhere.
    today = (datetime.now(UTC) + timedelta(hours=14)).date()
    try:
        outcome = read_file(kind, read_input(file), dict(choices), today)
    except Unusable as fault:
        raise Failure(f"{name_of(file)}: {fault}") from None
    options = {choice.name: "|".join(choice.options) for choice in outcome.choices}
    for note in (*outcome.notes, *(f"--set {name} was not needed." for name, _ in choices if name not in options)):
        print(f"note: {note}", file=sys.stderr)
    if outcome.problems:
        lines = [
            f"{problem} Use --set {problem.choice}={options[problem.choice]}" if problem.choice else str(problem)
            for problem in outcome.problems
        ]
        if more := outcome.problem_count - len(lines):
            lines.append(f"There are {more:,} more.")
        raise Failure("\n  ".join([f"{name_of(file)} cannot be imported as it is.", *lines]))
    print_json(outcome.records)
    return 0
