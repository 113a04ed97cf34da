"""Filters that a list page and its API list share."""

from datetime import date, datetime, time, timedelta
from typing import Any

import django_filters
from django import forms
from django.db.models import DateTimeField, Model, QuerySet
from django.db.models.functions import Lower
from django.utils.text import capfirst
from django_filters.utils import get_model_field

from core.accounts.permissions import READ
from core.models import Lab, Role, User
from core.models.worksheet import STATUS_WORDS
from core.records.refusals import Refused
from core.search import search
from core.search.newest_first import having
from core.web.converters import LARGEST_ID
from core.web.forms import DateBox
from core.web.sorting import Sorts
from standards.registry import METHODS

# No record is dated outside these, and the calendar's own ends cannot be moved into every time zone.
FIRST_DAY = date(1900, 1, 1)
LAST_DAY = date(9000, 1, 1)


def filtered(filterset: Any) -> Any:
    """For a file, which cannot say, as a page does, that a filter was ignored."""
    if not filterset.is_valid():
        raise Refused("A filter is not understood.", {name: list(texts) for name, texts in filterset.errors.items()})
    return filterset.qs


class IdFilter(django_filters.NumberFilter):  # type: ignore[misc]
    """It takes a record's id. `of` is that record's model, for when `field_name` does not lead to it."""

    field_class = forms.IntegerField

    def __init__(self, *args: Any, of: type[Model] | None = None, **kwargs: Any) -> None:
        super().__init__(*args, min_value=0, max_value=LARGEST_ID, widget=forms.HiddenInput, **kwargs)
        self.of = of

    def get_max_validator(self) -> None:
        return None

    def records(self) -> QuerySet[Any]:
        """Give all the records that its id could be of."""
        model: Any = self.of or get_model_field(self.model, self.field_name).related_model or self.model
        records: QuerySet[Any] = model._default_manager.all()
        return records


class Picker(IdFilter):
    """An id that a page also offers in a list of names."""

    def options(self, records: QuerySet[Any]) -> list[tuple[int, str]]:
        return list(records.order_by(Lower("name"), "pk").values_list("pk", "name"))


class PersonPicker(Picker):
    """It offers the lab's own people, including those who have left."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, of=User, **kwargs)

    def options(self, records: QuerySet[Any]) -> list[tuple[int, str]]:
        return super().options(records.exclude(role=Role.CLIENT))


class DayFilter(django_filters.DateFilter):  # type: ignore[misc]
    """One end of a period, which includes that day. An instant belongs to its day in the lab's time zone."""

    def __init__(self, field_name: str, lookup_expr: str, *, label: str) -> None:
        super().__init__(
            field_name,
            lookup_expr,
            label=label,
            widget=DateBox(format="%Y-%m-%d"),
            input_formats=["%Y-%m-%d"],
            error_messages={"invalid": "Write the date as YYYY-MM-DD."},
        )

    def filter(self, records: QuerySet[Any], day: date | None) -> QuerySet[Any]:
        if day is None:
            return records
        if not isinstance(get_model_field(records.model, self.field_name), DateTimeField):
            return records.filter(**{f"{self.field_name}__{self.lookup_expr}": day})
        midnight = datetime.combine(min(max(day, FIRST_DAY), LAST_DAY), time.min, Lab.get().zone)
        if self.lookup_expr == "gte":
            return records.filter(**{f"{self.field_name}__gte": midnight})
        return records.filter(**{f"{self.field_name}__lt": midnight + timedelta(days=1)})


def period(field: str, verb: str) -> tuple[DayFilter, DayFilter]:
    """Give the filters for the first and the last day on which something was done, such as "Tested"."""
    return DayFilter(field, "gte", label=f"{verb} from"), DayFilter(field, "lte", label=f"{verb} up to")


class _YesNoField(forms.Field):
    def to_python(self, value: Any) -> bool | None:
        answer: bool | None = forms.NullBooleanField().to_python(value)
        if value and answer is None:
            raise forms.ValidationError("Give true or false.")
        return answer


class YesNoFilter(django_filters.BooleanFilter):  # type: ignore[misc]
    """It has its own words for each choice, and refuses a value that is neither true nor false."""

    field_class = _YesNoField

    def __init__(self, *, either: str, yes: str, no: str, **kwargs: Any) -> None:
        super().__init__(widget=forms.Select(choices=[("", either), ("true", yes), ("false", no)]), **kwargs)


class SearchableFilter(django_filters.FilterSet):  # type: ignore[misc]
    searched: tuple[str, ...] = ()  # a `Searchable` record names its own
    sorts: Sorts = {}

    search = django_filters.CharFilter(method="matching", label="Search", max_length=200)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # The library would name a filter after its field, and one that has none "[invalid name]".
        for name, declared in self.base_filters.items():
            self.filters[name].label = declared.label or capfirst(name.replace("_", " "))

    def known_to(self, user: User, name: str) -> QuerySet[Any]:
        """Give the records that this filter by id may name to the user. A client's login is told of none."""
        records: QuerySet[Any] = self.filters[name].records()
        return records if READ.held_by(user) else records.none()

    def matching(self, queryset: QuerySet[Any], name: str, value: str) -> QuerySet[Any]:
        return search(queryset, value, self.searched)


class WorksheetFilter(SearchableFilter):
    status = django_filters.ChoiceFilter(choices=list(STATUS_WORDS.items()), empty_label="Any status", method=having)
    number = django_filters.CharFilter(widget=forms.HiddenInput)
    tested_since, tested_until = period("performed_on", "Tested")
    signed_since, signed_until = period("approved_at", "Signed")


def method_filter(kind: str) -> django_filters.ChoiceFilter:
    choices = [(method.id, f"{method.name}, {method.standard}") for method in METHODS.values() if method.kind == kind]
    return django_filters.ChoiceFilter(choices=choices, empty_label="Any method", method=having)
