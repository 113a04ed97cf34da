"""How findings and remarks name several of a day's tests."""

from collections.abc import Sequence

from standards.sheet import Row


def tests_named(rows: Sequence[Row]) -> str:
    """Name the rows as a report would, such as "Test 2" or "Tests 1, 2 and 4"."""
    numbers = [str(row.position) for row in rows]
    if len(numbers) == 1:
        return f"Test {numbers[0]}"
    return f"Tests {', '.join(numbers[:-1])} and {numbers[-1]}"
