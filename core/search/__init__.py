"""Finding records by their words, and filtering large tables quickly."""

from core.search.words import AT_A_TIME, MOST_WORDS, gather_words_again, search

__all__ = ["AT_A_TIME", "MOST_WORDS", "gather_words_again", "search"]
