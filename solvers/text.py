"""Small pieces of wording that every layer needs."""

from collections.abc import Sequence


def printable(text: str) -> str:
    """Return a text with each unprintable character replaced, so that it cannot control a terminal."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else " " if char.isspace() else "�" for char in text)


def quoted(text: str, most: int = 30) -> str:
    """Return a user's text in quotes, shortened and without control characters, for use in a message."""
    return f"'{printable(text[:most])}{'…' if len(text) > most else ''}'"


def shortened(text: str, most: int) -> str:
    """Return a text cut to `most` characters, with an ellipsis if anything was cut."""
    return text if len(text) <= most else f"{text[: most - 1]}…"


def counted(count: int, noun: str) -> str:
    """Return a count with its noun, such as `1 clause` or `1,200 clauses`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str], most: int = 6, total: int = 0) -> str:
    """Join items as `a, b, c`, or if there are many as `a, b, c and 7 more`.

    Give the `total` if `items` holds only the first of them.
    """
    total = total or len(items)
    if total <= most + 1:
        return ", ".join(items)
    return f"{', '.join(items[:most])} and {total - most:,} more"


def progress_bar(share: float, width: int = 30) -> str:
    filled = round(share * width)
    return f"{'█' * filled}{'░' * (width - filled)} {share:.0%}"
