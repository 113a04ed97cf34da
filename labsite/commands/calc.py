from labsite.cli import Failure
from labsite.commands.streams import name_of, print_json, read_input
from standards.json_text import BadJSON, read_json
from standards.worksheet import NotAWorksheet, calculate_each


def run(file: str) -> int:
    try:
        given = read_json(read_input(file))
        answers = calculate_each(given if isinstance(given, list) else [given])
    except (BadJSON, NotAWorksheet) as fault:
        raise Failure(f"{name_of(file)}: {fault}") from None
    printed = [answer.model_dump(mode="json") for answer in answers]
    print_json(printed if isinstance(given, list) else printed[0])
    return int(any(answer.errors for answer in answers))
