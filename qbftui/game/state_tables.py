"""The state of any named encoding as tables, a page for each step. It needs no board file, only indexed names."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solvers.formula import Family, Formula, Index, Outline
from solvers.outline.names import has_name, split_name

# More than this would not be read, and would make each key slow.
_MOST_CELLS, _MOST_SINGLES = 4_000, 300


class StateTable(NamedTuple):
    """Variables of one family by column and row. The rows are listed from the top."""

    title: str
    columns: list[Index]
    rows: list[Index]
    variables: dict[tuple[Index, Index], int]


class StatePage(NamedTuple):
    """What is shown of one step. `singles` are variables with no further index, and the first bits of numbers."""

    step: int | None
    tables: list[StateTable]
    singles: list[int]

    @property
    def variables(self) -> list[int]:
        return [*(variable for table in self.tables for variable in table.variables.values()), *self.singles]


def state_pages(formula: Formula, outline: Outline) -> list[StatePage]:
    """Return a page for each step, or one page if the names show no steps. What has no step is on every page."""
    numbers = [value for value in outline.all_values if not value.is_one_hot]
    bits = {variable for value in numbers for variable in value.variables}
    tables: defaultdict[int | None, list[StateTable]] = defaultdict(list)
    singles: defaultdict[int | None, list[int]] = defaultdict(list)
    for value in numbers:
        first, *others = set(map(outline.time.step_of, value.variables))
        singles[None if others else first].append(value.variables[0])
    for family in outline.families:
        for step, members in _by_step(family, bits).items():
            if len(members) == 1:
                singles[step] += members
                continue
            # Where the players take turns in one family, a position consists of the last step of each.
            for shown_at in [step] if step is None else range(step, step + family.stride):
                tables[shown_at] += _tables(family, members)
    unnamed = (variable for variable in formula.game_prefix.variables if variable not in outline.family_of)
    singles[None] += (each for each in unnamed if each not in bits and _is_state(formula, outline, each))
    pages = [_page(step, tables, singles) for step in outline.time.steps if singles[step] or tables[step]]
    return pages or [_page(None, tables, singles)]


def _is_state(formula: Formula, outline: Outline, variable: int) -> bool:
    """Return whether a variable outside all families is worth showing. A nameless Tseitin variable is not."""
    return has_name(formula, variable) or not {variable, -variable} & outline.definitions.keys()


def _page(
    step: int | None, tables: dict[int | None, list[StateTable]], singles: dict[int | None, list[int]]
) -> StatePage:
    """Return the page for a step: its tables and single variables, and those without a step, as far as they fit."""
    shown, cells = [], 0
    for table in (table for each in dict.fromkeys([step, None]) for table in tables[each]):
        if (cells := cells + len(table.columns) * len(table.rows)) <= _MOST_CELLS:
            shown.append(table)
    variables = [variable for each in dict.fromkeys([step, None]) for variable in singles[each]]
    return StatePage(step, shown, variables[:_MOST_SINGLES])


def _by_step(family: Family, hidden: set[int]) -> dict[int | None, list[int]]:
    """Group a family's variables by their step."""
    groups = defaultdict(list)
    for variable, indices in family.members.items():
        if variable not in hidden:
            groups[None if family.time_slot is None else int(indices[family.time_slot])].append(variable)
    return dict(sorted(groups.items()))


def _tables(family: Family, members: Sequence[int]) -> Iterator[StateTable]:
    """Yield tables over the first two indices that vary, one for each setting of the others."""
    names = [family.members[variable] for variable in members]
    axes = [slot for slot in range(len(family.slots)) if len({indices[slot] for indices in names}) > 1][:2]
    groups: defaultdict[str, dict[tuple[Index, Index], int]] = defaultdict(dict)
    for variable, indices in zip(members, names, strict=True):
        cell, marks = _cell([indices[slot] for slot in axes])
        marked = dict(zip(axes, marks, strict=True))
        groups[family.written(marked.get(slot, index) for slot, index in enumerate(indices))][cell] = variable
    for title, variables in groups.items():
        columns, rows = map(_in_order, zip(*variables, strict=True))
        yield StateTable(title, columns, rows[::-1], variables)


def _cell(indices: list[Index]) -> tuple[tuple[Index, Index], list[str]]:
    """Return the column and row of a variable with these varying indices, and the mark for each in a table's title."""
    if len(indices) == 2:
        return (indices[0], indices[1]), ["→", "↑"]
    match split_name(str(indices[0])):
        case ["", file, "", rank, ""] if len(file) == 1 and rank.isdecimal():  # A square, such as b2.
            return (file, int(rank)), ["·"]
    return (indices[0], ""), ["·"]


def _in_order(indices: Sequence[Index]) -> list[Index]:
    """Return the distinct indices: numbers in rising order, and words as the prefix has them."""
    distinct = list(dict.fromkeys(indices))
    return sorted(distinct) if all(isinstance(index, int) for index in distinct) else distinct
