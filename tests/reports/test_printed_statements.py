"""What a report prints of a finding gives no order and asks no question. That belongs in its advice."""

import ast
import json
import re
from pathlib import Path

import pytest

from core.worksheets.audience import for_client
from standards.worksheet import calculate

ROOT = Path(__file__).parents[2]
PACKAGES = ("standards", "core", "equipment", "tests_app")
VERBS = (
    "add|adjust|aim|allow|ask|avoid|bring|calibrate|change|check|choose|compact|compare|confirm|consider|consult"
    "|deair|determine|discard|do not|don't|enter|give|keep|leave|let|look|make|measure|please|put|recalibrate"
    "|recheck|redo|remove|repair|repeat|replace|rerun|reweigh|say|see|take|tick|try|use|verify|wait|weigh"
)
# These are also nouns or adjectives, as in "Test 2" and "Dry density".
VERBS_WITH_OBJECT = (
    "clean|correct|cure|dig|dry|fill|mold|name|record|report|retest|run|set|sieve|soak|test|trim|type|zero"
)
ORDER = re.compile(
    rf"(?:^|[.;:] |, (?:so|or|then) )(?:either )?"
    rf"(?:(?:{VERBS})\b(?! (?:\d|\{{|of |is |was ))|(?:{VERBS_WITH_OBJECT}) (?:a|an|another|it|more|the|them|this)\b)"
    r"|\?|\byour?\b",
    re.IGNORECASE,
)
# By the name that is called, the place of the statement among its arguments.
STATEMENT_AT = {"deviation": 3, "note": 3, "find": 4, "of": 3, "_find": 5}


def wordings(node, names):
    """Each text that an expression may come to, with {} for what is only known when it runs."""
    match node:
        case ast.Constant(value=str(text)):
            return [text]
        case ast.JoinedStr(values=parts):
            return joined(parts, names)
        case ast.BinOp(left=left, op=ast.Add(), right=right):
            return joined([left, right], names)
        case ast.FormattedValue(value=inner):
            return wordings(inner, names)
        case ast.IfExp(body=one, orelse=other):
            return wordings(one, names) + wordings(other, names)
        case ast.Name(id=name) if name in names:
            others = {key: values for key, values in names.items() if key != name}
            return [text for value in names[name] for text in wordings(value, others)]
    return ["{}"]


def joined(parts, names):
    texts = [""]
    for part in parts:
        texts = [text + more for text in texts for more in wordings(part, names)]
    return texts


def printed_argument(call):
    """The statement of a call that makes a deviation or a note."""
    arguments = [*call.args, *(keyword.value for keyword in call.keywords)]
    if any(isinstance(each, ast.Constant) and each.value == "error" for each in arguments):
        return None
    named = {keyword.arg: keyword.value for keyword in call.keywords}
    called = getattr(call.func, "attr", getattr(call.func, "id", ""))
    place = STATEMENT_AT.get(called)
    if place is not None and len(call.args) > place:
        return call.args[place]
    if place is not None or "code" in named:
        return named.get("statement", named.get("message"))
    return None


def statements_in(source):
    """Give each statement with its line. A name stands for all that it was given since a finding last used it."""
    names = {}
    used = set()
    nodes = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Assign | ast.AugAssign | ast.Call)]
    for node in sorted(nodes, key=lambda node: (node.lineno, node.col_offset)):
        match node:
            case ast.Assign(targets=[ast.Name(id=name)], value=value):
                names[name] = [value] if name in used else [*names.get(name, []), value]
                used.discard(name)
            case ast.AugAssign(target=ast.Name(id=name), value=value):
                names[name] = [*names.get(name, []), *(ast.BinOp(old, ast.Add(), value) for old in names.get(name, []))]
            case ast.Call():
                if statement := printed_argument(node):
                    yield from ((node.lineno, text) for text in wordings(statement, names))
                used |= {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}


def test_no_statement_in_the_source_gives_an_order():
    paths = [path for package in PACKAGES for path in (ROOT / package).rglob("*.py")]
    found = [(path, line, text) for path in paths for line, text in statements_in(path.read_text())]
    assert len(found) > 80
    assert [f"{path.relative_to(ROOT)}:{line}: {text}" for path, line, text in found if ORDER.search(text)] == []


def test_no_example_or_case_prints_an_order():
    printed = set()
    for path in [*ROOT.glob("tests/examples/*.json"), *ROOT.glob("tests/cases/*.json")]:
        answer = calculate(json.loads(path.read_text())["worksheet"])
        printed |= {finding.statement for finding in for_client(answer.findings) if finding.level != "error"}
        printed |= {remark.text for remark in answer.remarks}
    assert len(printed) > 30
    assert sorted(filter(ORDER.search, printed)) == []


@pytest.mark.parametrize(
    ("source", "is_order"),
    [
        ('sheet.note("a", "", "", "The tin is small. Take more.")', True),
        ('sheet.note("a", "", "", "The tin is small.", "Take more.")', False),
        ('text = f"It is {mass} g; check the tare."\nsheet.deviation("a", "", "", text)', True),
        ('Finding(code="a", level="note", message="Was it dried?")', True),
        ('Finding.of("note", "a", "", f"Test {place} has no dry density.")', False),
        ('Finding.of("error", "a", "", "Choose another.")', False),
    ],
)
def test_an_order_is_noticed(source, is_order):
    assert any(ORDER.search(text) for _, text in statements_in(source)) == is_order
