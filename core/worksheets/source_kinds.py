"""The one mechanism for all that a worksheet relies on. Each kind of source can be found, judged and offered.

A kind lives with its feature, and `labsite/subscriptions.py` registers it. So a model imports none of them.
"""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from core.worksheets.sources import Evaluation, Options, Source, Stored
from standards.declaration import Method, Reading
from standards.shape import Readings, is_blank, places
from standards.sheet import Sheet

W = TypeVar("W")
Link = TypeVar("Link", bound=Reading)


class Prompt(NamedTuple):
    """What to tell someone whose sheet lacks a reading that a link should have supplied."""

    supplies: Collection[str]  # the names of the readings beside the link
    advice: str


class SourceKind(Generic[W]):
    """Something that worksheets rely on, such as equipment. A kind overrides only the methods that it needs."""

    model: type[W]  # the worksheets that can have this kind of source

    def applies_to(self, record: W) -> bool:
        """Say whether to consult this kind about one worksheet of its model."""
        return True

    def find(self, record: W) -> list[Source]:
        """Look up what the worksheet names, before it is worked out.

        The sheet takes each source's `supplied` values, and pins its `record`. A source whose state is bad is an
        error, which its `summary` explains. One that has a `doubt`, or whose state is a warning, is `source-in-doubt`.
        """
        return []

    def retake(self, record: W, pinned: Any, instead: Any) -> dict[str, str]:
        """Give, by path, what the worksheet would take from `instead` wherever this kind has it rest on `pinned`.

        `instead` is another revision of that record, or an unsaved copy with another answer.
        """
        return {}

    def judge(self, record: W, evaluation: Evaluation, sheet: Sheet) -> None:
        """Add the findings that cannot be made until the sheet has been worked out."""

    def offer(self, record: W, evaluation: Evaluation) -> Options:
        """List the choices for each picker of this kind."""
        return {}

    def offer_from_sheet(self, record: W, evaluation: Evaluation) -> Options:
        """List the choices that come from the sheet itself. The page asks for these again as someone types."""
        return {}

    def prompt_for(self, reading: Reading, chosen: object) -> Prompt | None:
        """Say how to fill in a link of this kind. For any other reading, give None."""
        return None

    def read_ahead(self, record: W) -> None:
        """Read once what both `find` and `offer` are about to need."""

    def after_store(self, stored: Sequence[Stored]) -> None:
        """Keep this kind's own tables in step with drafts that were just written."""


_kinds: list[SourceKind[Any]] = []


def register(kind: SourceKind[Any]) -> None:
    """Kinds are consulted in the order of registering. Registering a kind a second time does nothing."""
    if not any(type(known) is type(kind) for known in _kinds):
        _kinds.append(kind)


def kinds_of_model(model: type) -> list[SourceKind[Any]]:
    kinds = [kind for kind in _kinds if issubclass(model, kind.model)]
    if not kinds:
        # To go on would pass a worksheet whose equipment nobody had judged.
        raise NotImplementedError(f"No kind of source is registered for {model.__name__}.")
    return kinds


def kinds_for(record: object) -> list[SourceKind[Any]]:
    return [kind for kind in kinds_of_model(type(record)) if kind.applies_to(record)]


def links_filled_in(method: Method, readings: Readings, link_class: type[Link]) -> Iterator[tuple[str, Link, str]]:
    """Give each link of this class that names something: its path, its declaration and the name."""
    for path, reading, name in places(method, readings):
        if isinstance(reading, link_class) and not is_blank(name):
            yield path, reading, name.strip()
