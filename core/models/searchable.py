import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from django.db import models

# These have no accent to take off.
_STROKED = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe"})


def searchable_form(text: str) -> str:
    """Without case or accents, so that both databases match alike."""
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_STROKED)
    return letters if letters.isascii() else "".join(each for each in letters if not unicodedata.combining(each))


class Searchable(models.Model):
    """A record that keeps the words that find it in one column, which `core.search.index` indexes."""

    search_text = models.TextField(blank=True, editable=False)

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self._state.adding:
            self.gather_words()
        super().save(*args, **kwargs)

    def found_by(self) -> Iterable[str]:
        """Its own texts, and those of the records that it belongs to."""
        raise NotImplementedError

    def gather_words(self) -> None:
        """With a space before each word, and before each run of letters or digits in one: S-26-0042 adds 26 and 42."""
        words = searchable_form(" ".join(filter(None, self.found_by()))).split()
        parts = (part for word in words for part in re.findall("[a-z]+|[1-9][0-9]*", word) if not word.startswith(part))
        self.search_text = "".join(f" {word}" for word in dict.fromkeys([*words, *parts]))
