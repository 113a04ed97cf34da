"""Working out the formulas that a trace prints, as a reviewer with a calculator would."""

import ast
import math
import re
from datetime import date
from typing import NamedTuple

# A trace prints an operand in full, or cut to this many significant digits. See `standards.rounding.plain`.
DIGITS = 7
FUNCTIONS = {"abs": abs, "sqrt": math.sqrt, "log": math.log10, "ln": math.log}
OPERATORS = {
    ast.Add: lambda left, right: left + right,
    ast.Sub: lambda left, right: left - right,
    ast.Mult: lambda left, right: left * right,
    ast.Div: lambda left, right: left / right,
    ast.Pow: math.pow,
}
SIGNS = {"×": "*", "−": "-", "²": "**2", "³": "**3", "^": "**", "π": "pi", "√": "sqrt", "log₁₀": "log", "log10": "log"}
PICKS = {"least": min, "greatest": max, "largest": max}


class NotArithmetic(ValueError):
    pass


class Span(NamedTuple):
    """The least and the most that a formula can come to, given the digits that were cut from its operands."""

    low: float
    high: float

    def holds(self, value):
        # An unrounded value is itself kept to twelve digits.
        slack = abs(value) * 1e-11
        return self.low - slack <= value <= self.high + slack


def span_of(formula):
    """What a formula comes to, or None if it is prose. One that has no words and cannot be worked out is refused."""
    if not _has_words(formula):
        return _arithmetic(formula)
    if found := re.fullmatch(rf"The ({'|'.join(PICKS)}) of (.+)", formula):
        pick, listed = found.groups()
        if not _has_words(listed):
            spans = [_arithmetic(term) for term in listed.split(", ")]
            return Span(PICKS[pick](span.low for span in spans), PICKS[pick](span.high for span in spans))
    found = re.fullmatch(r".*\bbetween (.+) and (.+)", formula)
    if found and all(_is_sum(term) for term in found.groups()):
        return _around([end for term in found.groups() for end in _arithmetic(term)])
    after_lead_in = formula.rpartition(": ")[2]
    return _arithmetic(after_lead_in) if _is_sum(after_lead_in) else None


def _has_words(text):
    return any(word not in FUNCTIONS for word in re.findall(r"[A-Za-z]{2,}", text))


def _is_sum(text):
    """Whether it calculates something, which a list of points does not."""
    return not _has_words(text) and bool(re.search(r" [×/+−-] |[²³√^]", text))


def _arithmetic(text):
    source = re.sub(r"\d{4}-\d\d-\d\d", lambda day: str(date.fromisoformat(day[0]).toordinal()), text)
    source = re.sub(r"\|([^|]+)\|", r"abs(\1)", source)
    source = re.sub(r"√([\d.]+)", r"√(\1)", source)
    for sign, written in SIGNS.items():
        source = source.replace(sign, written)
    try:
        return _evaluate(ast.parse(source.strip(), mode="eval").body)
    except (SyntaxError, NotArithmetic):
        raise NotArithmetic(f"“{text}” has no words, and is not arithmetic on numbers") from None


def _evaluate(node):
    match node:
        case ast.Constant(value=int() | float() as number):
            return _operand(number)
        case ast.Name(id="pi"):
            return Span(math.pi, math.pi)
        case ast.UnaryOp(op=ast.UAdd()):
            return _evaluate(node.operand)
        case ast.UnaryOp(op=ast.USub()):
            return _around([-end for end in _evaluate(node.operand)])
        case ast.BinOp(op=ast.Pow(), right=ast.Constant(value=int() as power)):
            return _across_zero(lambda base: base**power, _evaluate(node.left))
        case ast.BinOp() if type(node.op) in OPERATORS:
            operate = OPERATORS[type(node.op)]
            rights = _evaluate(node.right)
            return _around([operate(left, right) for left in _evaluate(node.left) for right in rights])
        case ast.Call(func=ast.Name(id=name), args=[argument], keywords=[]) if name in FUNCTIONS:
            return _across_zero(FUNCTIONS[name], _evaluate(argument))
    raise NotArithmetic


def _operand(number):
    if number == 0:
        return Span(0, 0)
    half_step = 10 ** (math.floor(math.log10(number)) - DIGITS + 1) / 2
    return Span(number - half_step, number + half_step)


def _across_zero(function, span):
    """A square or an absolute value is least at zero, which may lie between the ends."""
    places = [*span, 0] if span.low < 0 < span.high else span
    return _around([function(place) for place in places])


def _around(values):
    return Span(min(values), max(values))
