"""The orders of the list of tests."""

from string import ascii_letters
from typing import Any

from django.db.models import Case, F, FloatField, Func, When

from core.models import Status
from core.web.sorting import Sorts, alphabetical, by_label, in_order_of
from standards.registry import METHODS


class _FirstNumber(Func):
    """The number that a headline begins with, after any words: 2.70 in "Gs 2.70 · with gravel 2.71"."""

    template = f"CAST(LTRIM(%(expressions)s, '{ascii_letters} ') AS REAL)"
    output_field = FloatField()

    def as_postgresql(self, compiler: Any, connection: Any, **context: Any) -> Any:
        """Unlike SQLite, it does not stop by itself where the number ends."""
        template = "CAST(SUBSTRING(%(expressions)s FROM '^[A-Za-z ]*(-?[0-9]+[.]?[0-9]*)') AS DOUBLE PRECISION)"
        return self.as_sql(compiler, connection, template=template, **context)


_METHOD = by_label("method", {method.id: method.name for method in METHODS.values() if method.kind == "test"})

TEST_SORTS: Sorts = {
    "number": ("number", "revision"),
    "method": (_METHOD,),
    "sample": (F("sample__number"),),
    "location": (F("sample__location_key"), F("sample__depth_key")),
    "depth": (F("sample__depth_key"),),
    "project": (alphabetical("project__name"),),
    # Results compare only within a method.
    "result": (Case(When(headline="", then=None), default=_METHOD), _FirstNumber("headline")),
    "status": (in_order_of("status", Status.values),),
    "tested_on": ("performed_on",),
    "author": (alphabetical("author__name"),),
    "signed_at": (F("approved_at"),),
    "promised_on": ("promised_on",),
    "assigned_to": (alphabetical("assigned_to__name"),),
}
