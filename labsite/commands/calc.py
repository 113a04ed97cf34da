import json
import sys
from pathlib import Path

from labsite.cli import Failure
from standards.json_text import BadJSON, read_json
from standards.worksheet import NotAWorksheet, calculate_each

LARGEST = 20 * 1024 * 1024


def run(file: str) -> int:
    name = "Standard input" if file == "-" else file
    try:
        with sys.stdin.buffer if file == "-" else Path(file).open("rb") as stream:
            data = stream.read(LARGEST + 1)
        if len(data) > LARGEST:
            raise Failure(f"{name} is over 20 MB.")
        given = read_json(data)
        answers = calculate_each(given if isinstance(given, list) else [given])
    except OSError as fault:
        raise Failure(f"{name} cannot be read: {fault.strerror}.") from None
    except (BadJSON, NotAWorksheet) as fault:
        raise Failure(f"{name}: {fault}") from None
    printed = [answer.model_dump(mode="json") for answer in answers]
    text = json.dumps(printed if isinstance(given, list) else printed[0], indent=2, ensure_ascii=False)
    sys.stdout.buffer.write(text.encode() + b"\n")
    return int(any(answer.errors for answer in answers))
