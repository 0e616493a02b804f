"""The tables of a picture file."""

from collections.abc import Iterable, Sequence
from typing import Any

Data = dict[str, Any]


def case(when: str, show: str | Sequence[str], colour: str = "", on: str = "") -> Data:
    table = {"when": when, "show": show if isinstance(show, str) else [*show], "colour": colour, "on": on}
    return {key: value for key, value in table.items() if value}


def otherwise(show: str | Sequence[str], colour: str = "", on: str = "") -> Data:
    return case("", show, colour, on)


def cell(name: str, *cases: Data, **more: str | int) -> Data:
    return {"name": name, "cases": [*cases], **more}


def view(rows: Iterable[str], cells: Iterable[Data] = ()) -> Data:
    return {"rows": [row.rstrip() for row in rows], "cell": [*cells]}


def slot(name: str) -> str:
    return f"{{{name}}}"


def squares(names: Sequence[Sequence[str]], width: int, height: int, gap: tuple[int, int]) -> list[str]:
    """Rows for a grid of cells of one size, lettered and numbered. An empty name leaves a gap."""
    letters = (chr(ord("a") + column).center(width) for column in range(max(map(len, names))))
    between = " " * gap[0]
    rows = ["   " + between.join(letters)]
    for number, row in enumerate(names, 1):
        rows += [""] * gap[1] * (number > 1)
        for line in range(height):
            has_slots = line == (height - 1) // 2
            parts = (slot(name) if name and has_slots else " " * width for name in row)
            rows.append(f"{number if has_slots else '':<3}{between.join(parts)}")
    return rows
