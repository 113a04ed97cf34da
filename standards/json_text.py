"""Reading JSON without losing a digit: `6.50` arrives as the text "6.50"."""

import json
import re
from typing import Any

DEEPEST = 20
MOST_CONTAINERS = 1_000_000
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


class BadJSON(ValueError):
    pass


def read_json(data: bytes) -> Any:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    if not data.strip():
        raise BadJSON("It is empty, where JSON was expected.")
    # An empty one takes two bytes to send, and some seventy to hold.
    if data.count(b"{") + data.count(b"[") > MOST_CONTAINERS:
        raise BadJSON(f"The JSON has over {MOST_CONTAINERS:,} objects and lists. Send less at a time.")
    try:
        document = json.loads(data, parse_float=str, parse_constant=str, object_pairs_hook=_without_repeats)
    except UnicodeDecodeError as fault:
        line = data.count(b"\n", 0, fault.start) + 1
        raise BadJSON(f"Line {line} is not UTF-8 text. Save the JSON with the encoding UTF-8.") from None
    except json.JSONDecodeError as fault:
        raise BadJSON(f"It is not valid JSON at line {fault.lineno}, column {fault.colno}: {_cause(fault)}.") from None
    except BadJSON:
        raise
    except (RecursionError, ValueError):
        raise BadJSON("The JSON is nested too deeply, or holds a number that is too long.") from None
    _check(document, 0)
    return document


def _cause(fault: json.JSONDecodeError) -> str:
    before, after = fault.doc[: fault.pos].rstrip(), fault.doc[fault.pos :]
    if after.startswith(("//", "/*", "#")):
        return "JSON has no comments"
    if before.endswith(",") and after.startswith(("}", "]")):
        return "the last item must not be followed by a comma"
    return f"{fault.msg}, at {after[:12]!a}"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    seen: dict[str, Any] = {}
    for name, value in pairs:
        if name in seen:
            raise BadJSON(f"The name {name[:60]!a} stands twice in one object. Keep the one that you mean.")
        seen[name] = value
    return seen


def _check(value: object, depth: int, name: str = "") -> None:
    if depth > DEEPEST:
        raise BadJSON("The JSON is nested too deeply.")
    if isinstance(value, dict):
        for key, inner in value.items():
            _check(key, depth, key)
            _check(inner, depth + 1, key)
    elif isinstance(value, list):
        for inner in value:
            _check(inner, depth + 1, name)
    elif isinstance(value, str) and _UNSTORABLE.search(value):
        raise BadJSON(f"The text of {name[:60]!a} holds a null or a broken character.")
