"""A command's input file, and its JSON output."""

import json
import sys
from pathlib import Path

from core.spreadsheets.outcome import LARGEST
from labsite.cli import Failure


def name_of(file: str) -> str:
    return "Standard input" if file == "-" else file


def read_input(file: str) -> bytes:
    try:
        with sys.stdin.buffer if file == "-" else Path(file).open("rb") as stream:
            content = stream.read(LARGEST + 1)
    except OSError as fault:
        raise Failure(f"{name_of(file)} cannot be read: {fault.strerror}.") from None
    if len(content) > LARGEST:
        raise Failure(f"{name_of(file)} is over 20 MB.")
    return content


def print_json(value: object) -> None:
    sys.stdout.buffer.write(json.dumps(value, indent=2, ensure_ascii=False).encode() + b"\n")
