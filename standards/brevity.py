"""Keeping an error short, however much is wrong with what was sent."""

MOST_LISTED = 50  # faults in one reply
LONGEST_NAME = 60  # characters of a name that a fault repeats


def shortened(text: str, longest: int) -> str:
    """The text without its middle, since a message often ends with its advice."""
    if len(text) <= longest:
        return text
    half = (longest - 1) // 2
    return f"{text[:half]}…{text[-half:]}"


def not_listed(count: int, noun: str = "error") -> str:
    """The sentence that ends a list which was cut short."""
    if count == 1:
        return f"1 more {noun} is not listed."
    return f"{count:,} more {noun}s are not listed."
