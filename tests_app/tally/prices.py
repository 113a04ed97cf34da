"""Keeping the price lists, and finding what one test costs."""

from collections.abc import Mapping
from decimal import Decimal

from django import forms
from django.core.exceptions import ValidationError
from django.db.models import Q

from core import audit
from core.accounts.permissions import MANAGE
from core.models import User
from core.records import editing
from core.records.refusals import Refused, Stale
from core.records.transactions import writing
from samples.models import Project
from standards.control_characters import on_one_line
from standards.registry import METHODS, methods_of_kind
from tests_app.tally.models import PriceList

PRICE_DIGITS = 11
PRICE_PLACES = 2


class Prices:
    """Today's prices, read in one query. Give a `project` if no other's will be asked for."""

    def __init__(self, project: Project | None = None) -> None:
        lists = PriceList.objects.all()
        if project:
            lists = lists.filter(Q(project=project) | Q(project=None))
        self._lists = {each.project_id: each for each in lists}
        self.currency = self._lists.get(None, PriceList()).currency
        self.are_set = any(each.prices for each in self._lists.values())

    def of(self, project: int, method: str) -> Decimal | None:
        """The project's own price, or else the lab's."""
        for owner in (project, None):
            if owner in self._lists and method in self._lists[owner].prices:
                return Decimal(self._lists[owner].prices[method])
        return None


def prices_for(person: User, project: Project | None = None) -> Prices | None:
    """Only a manager sees prices and amounts. There are none to see until a price has been set."""
    if not MANAGE.held_by(person):
        return None
    prices = Prices(project)
    return prices if prices.are_set else None


def price_field(label: str = "", help_text: str = "") -> forms.DecimalField:
    return forms.DecimalField(
        label=label,
        help_text=help_text,
        required=False,
        min_value=0,
        max_digits=PRICE_DIGITS,
        decimal_places=PRICE_PLACES,
        widget=forms.TextInput({"inputmode": "decimal", "autocomplete": "off"}),
        error_messages={
            "invalid": "Write a number such as 1250.00, with no comma and no currency.",
            "min_value": "A price cannot be below zero.",
            "max_decimal_places": "Give a price to two decimal places at most.",
        },
    )


@writing()
def set_prices(
    actor: User,
    project: Project | None,
    version: int,
    prices: Mapping[str, Decimal | str | None],
    currency: str | None = None,
) -> PriceList:
    """Change the prices that are named, on the lab's list or a project's. None takes a price off the list."""
    MANAGE.require(actor)
    price_list = PriceList.of(project)
    if price_list.version != version:
        raise Stale("The prices were changed after you opened them. Look at them again before you go on.")
    before = _recorded(price_list)
    merged = price_list.prices | _as_text(prices)
    price_list.prices = {method: price for method, price in merged.items() if price}
    if currency is not None and project is None:
        price_list.currency = on_one_line(currency).strip()
    elif currency is not None and currency != PriceList.of(None).currency:
        raise Refused.at("currency", "A project's prices are in the currency of the lab's price list.")
    editing.validate(price_list)
    if changes := audit.differences(before, _recorded(price_list), label_of):
        price_list.version += 1
        price_list.save()
        audit.log(actor, "edited", price_list, changes)
    return price_list


def label_of(name: str) -> str:
    if name == "currency":
        return "Currency"
    return f"{METHODS[name].name}, {METHODS[name].standard}"


def _as_text(prices: Mapping[str, Decimal | str | None]) -> dict[str, str]:
    known = {method.id for method in methods_of_kind("test")}
    texts = {}
    faults = {}
    for method, given in prices.items():
        if method not in known:
            faults[f"prices.{method}"] = ["There is no such test method."]
            continue
        try:
            price = price_field().clean(given)
        except ValidationError as invalid:
            faults[f"prices.{method}"] = invalid.messages
        else:
            # The sign of -0 is dropped.
            texts[method] = "" if price is None else f"{abs(price):.{PRICE_PLACES}f}"
    if faults:
        raise Refused(" ".join(f"{path}: {' '.join(messages)}" for path, messages in faults.items()), faults)
    return texts


def _recorded(price_list: PriceList) -> dict[str, str | None]:
    return {"currency": price_list.currency or None, **price_list.prices}
