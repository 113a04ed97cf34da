"""What a list page shows of its filters: the boxes that set them, and those in force in words."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from django.forms import BoundField
from django.http import HttpRequest
from django.utils.safestring import SafeString
from django_filters import DateFilter
from django_filters.constants import EMPTY_VALUES

from core.accounts.permissions import READ
from core.models import User
from core.records import clock
from core.web.filters import IdFilter, PersonPicker, Picker
from core.web.forms import option_tags
from core.web.list_address import changed_address

# This is said alike of a record that does not exist and of one that the user may not know of.
UNKNOWN = "not known"


@dataclass(frozen=True)
class FilterInForce:
    words: str
    address_without: str


@dataclass(frozen=True)
class PickerBox:
    name: str
    label: str
    options: SafeString


class FilterPanel:
    """It asks the database only for the names of the records that are filtered by."""

    def __init__(self, request: HttpRequest, user: User, filterset: Any) -> None:
        self.request = request
        self.user = user
        self.filterset = filterset

    @cached_property
    def values(self) -> dict[str, Any]:
        """The filters that were given and understood."""
        self.filterset.is_valid()
        cleaned = self.filterset.form.cleaned_data
        return {name: value for name, value in cleaned.items() if value not in EMPTY_VALUES}

    def in_force(self) -> list[FilterInForce]:
        dates_last = sorted(self.values, key=lambda name: self._is(name, DateFilter))
        return [FilterInForce(self._words(name), changed_address(self.request, **{name: ""})) for name in dates_last]

    def address_without_filters(self) -> str:
        return changed_address(self.request, **dict.fromkeys(self.filterset.filters, ""))

    def address_of_pickers(self) -> str:
        return changed_address(self.request, pickers="filled")

    def everyday(self) -> list[BoundField]:
        """The boxes that are always in view."""
        return [box for box in self.filterset.form.visible_fields() if not self._is(box.name, DateFilter)]

    def dates(self) -> list[BoundField]:
        return [box for box in self.filterset.form.visible_fields() if self._is(box.name, DateFilter)]

    def carried(self) -> list[BoundField]:
        """The filters that came by a link and have no box. They stay on while others are changed."""
        hidden = self.filterset.form.hidden_fields()
        return [box for box in hidden if box.name in self.values and box.name not in self._picked]

    def pickers(self) -> list[PickerBox]:
        """Each holds only its present choice. The page asks for the rest when they are unfolded."""
        return [self._picker(name, {}) for name in self._picked]

    def filled_pickers(self) -> list[PickerBox]:
        pickers = []
        for name in self._picked:
            options = self.filterset.filters[name].options(self.filterset.known_to(self.user, name))
            pickers.append(self._picker(name, dict(options)))
        return pickers

    @cached_property
    def _picked(self) -> list[str]:
        names = [name for name in self.filterset.filters if self._is(name, Picker)]
        if READ.held_by(self.user):
            return names
        return [name for name in names if not self._is(name, PersonPicker)]

    @cached_property
    def _record_names(self) -> dict[str, str]:
        names = {}
        for name, value in self.values.items():
            if self._is(name, IdFilter):
                names[name] = str(self.filterset.known_to(self.user, name).filter(pk=value).first() or UNKNOWN)
        return names

    def _is(self, name: str, kind: type) -> bool:
        return isinstance(self.filterset.filters[name], kind)

    def _picker(self, name: str, options: dict[int, str]) -> PickerBox:
        if name in self.values:
            options.setdefault(self.values[name], self._record_names[name])
        tags = option_tags([("", "Any"), *options.items()], [str(self.values.get(name, ""))])
        return PickerBox(name, self.filterset.filters[name].label, tags)

    def _words(self, name: str) -> str:
        value = self.values[name]
        field = self.filterset.form.fields[name]
        choices = dict(getattr(field.widget, "choices", ()))
        if isinstance(value, date):
            return f"{field.label} {clock.written(value)}"
        if isinstance(value, bool):
            plain = field.label if value else f"Not {field.label.lower()}"
            return str(choices.get("true" if value else "false", plain))
        if name in self._record_names:
            return f"{field.label}: {self._record_names[name]}"
        return f"{field.label}: {choices.get(value, value)}"
