"""The orders that a list page and its API list can be put in. Blanks come last in both directions."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from django.db.models import Case, CharField, Func, IntegerField, QuerySet, Value, When
from django.db.models.expressions import Combinable
from django.db.models.functions import Left, Length, Lower, NullIf

# A key is the name of a field of the row, an expression, or a function that makes an expression for the listed records.
Key = str | Combinable | Callable[[QuerySet[Any]], Combinable]
# By the name that `?ordering=` gives, the keys to sort by in turn.
Sorts = Mapping[str, Sequence[Key]]

# A cursor carries a row's keys in an address, so only the start of a long text counts.
COMPARED_LETTERS = 60


def alphabetical(field: str) -> Combinable:
    """Sort text whatever its case. Empty text is a blank."""
    return NullIf(Lower(Left(field, COMPARED_LETTERS)), Value(""), output_field=CharField())


def numbered(field: str) -> tuple[Key, ...]:
    """Sort text that ends in a number by that number's value, so that M-2 comes before M-10."""
    stem = Func(alphabetical(field), Value("0123456789"), function="RTRIM", output_field=CharField())
    return stem, Length(field), alphabetical(field)


def in_order_of(field: str, values: Iterable[object]) -> Combinable:
    """Sort a field's values as they are given here."""
    places = [When(**{field: value}, then=Value(place)) for place, value in enumerate(values)]
    return Case(*places, output_field=IntegerField())


def by_label(field: str, labels: Mapping[str, str]) -> Combinable:
    """Sort stored codes by the words that are shown for them."""
    return in_order_of(field, sorted(labels, key=lambda code: labels[code].casefold()))


def worked_out(numbers: Mapping[int, int | None]) -> Combinable:
    """Sort a short list by a number that Python has worked out for each id."""
    ids: dict[int, list[int]] = defaultdict(list)
    for pk, number in numbers.items():
        if number is not None:
            ids[number].append(pk)
    cases = [When(pk__in=alike, then=Value(number)) for number, alike in ids.items()]
    # With no case at all this would be a bare NULL, which no database sorts by.
    return Case(*cases, When(pk=0, then=Value(0)), output_field=IntegerField())


def terms_in(text: str) -> list[str]:
    """Read `location,-depth`. Only a name's first mention has any effect, and a database takes only so many terms."""
    first_mentions: dict[str, str] = {}
    for term in filter(None, map(str.strip, text.split(","))):
        first_mentions.setdefault(term.removeprefix("-"), term)
    return list(first_mentions.values())


def _columns(name: str, sorts: Sorts) -> dict[str, Key]:
    """Give a sort's keys, each by the name that it has on a row."""
    return {key if isinstance(key, str) else f"sort_{name}_{place}": key for place, key in enumerate(sorts[name])}


def order_of(terms: Sequence[str], sorts: Sorts) -> list[str]:
    """Give the terms for `order_by`. Ties are broken by id in the last term's direction, as an index does."""
    order: dict[str, str] = {}
    for term in terms:
        sign = "-" if term.startswith("-") else ""
        for column in _columns(term.removeprefix("-"), sorts):
            order.setdefault(column, f"{sign}{column}")
    order.setdefault("id", "-id" if terms[-1].startswith("-") else "id")
    return list(order.values())


def sorted_by(records: QuerySet[Any], terms: Sequence[str], sorts: Sorts) -> QuerySet[Any]:
    """Give the records with their keys, in order. Each term is a name in `sorts`, with - for descending."""
    annotations: dict[str, Any] = {}
    for term in terms:
        for column, key in _columns(term.removeprefix("-"), sorts).items():
            if not isinstance(key, str):
                annotations[column] = key(records) if callable(key) else key
    keyed: QuerySet[Any] = records.annotate(**annotations)
    return keyed.order_by(*order_of(terms, sorts))
