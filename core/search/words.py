"""Finding records by any part of their words."""

import re
from functools import reduce
from operator import or_
from typing import Any

from django.db.models import Q, QuerySet

from core.models import Searchable
from core.models.searchable import searchable_form
from core.records.transactions import writing
from core.search import index as search_index

MOST_WORDS = 8
AT_A_TIME = 500
_SHORT = re.compile("[a-z]{1,2}|[1-9][0-9]?")


def search(records: QuerySet[Any], text: str, fields: tuple[str, ...] = ()) -> QuerySet[Any]:
    """Every word must be there. A record that is not `Searchable` is matched by reading these fields of each row."""
    if not issubclass(records.model, Searchable):
        for word in text.split()[:MOST_WORDS]:
            records = records.filter(reduce(or_, (Q(**{f"{field}__icontains": word}) for field in fields)))
        return records
    # One or two letters or digits must begin a word. With the space, two are the three that an index needs.
    words = [" " * bool(_SHORT.fullmatch(word)) + word for word in searchable_form(text).split()[:MOST_WORDS]]
    if not words:
        return records.none()
    return search_index.narrowed(records, words).filter(*(Q(search_text__contains=word) for word in words))


def gather_words_again(records: QuerySet[Any]) -> None:
    """After an edit to them, or to what they belong to. A large project does not hold the write lock for long."""
    ids = list(records.values_list("pk", flat=True))
    for start in range(0, len(ids), AT_A_TIME):
        with writing():
            for record in records.filter(pk__in=ids[start : start + AT_A_TIME]):
                before = record.search_text
                record.gather_words()
                if record.search_text != before:
                    record.save(update_fields=["search_text"])
