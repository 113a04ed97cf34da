"""Why an item of equipment does not meet a requirement."""

from collections.abc import Sequence
from typing import Self


class Fault(str):
    """A sentence for people, with the code that programs know it by.

    A waiver is stored with the code. So the sentence may be reworded at any time, and the code may never change.
    """

    code: str

    def __new__(cls, code: str, sentence: str) -> Self:
        fault = super().__new__(cls, sentence)
        fault.code = code
        return fault

    def __reduce__(self) -> tuple[type[Self], tuple[str, str]]:
        return type(self), (self.code, str(self))


class Departure(Fault):
    """The breach of a limit that we have only at second hand. Its code is that of the test's deviation."""


def refusals(faults: Sequence[str]) -> list[str]:
    """Give the faults that rule an item out."""
    return [fault for fault in faults if not isinstance(fault, Departure)]
