"""The trail as people read it: each move, and what followed from it folded under its rules."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from qbftui.game.outlines import speaks_in_rules
from qbftui.game.position import Position

_MOST_BITS_LISTED = 8
_MOST_FOLDS = 4
_MOST_STEPS_FOLDED = 50_000


class Cause(NamedTuple):
    """The cause of a literal on the trail: its owner's choice, or else the clause that forced it, if any."""

    is_choice: bool
    clause: int | None = None


class Fold(NamedTuple):
    """Places on the trail that are told together. In `news`, what became true is told by name."""

    places: list[int]
    title: str
    is_news: bool = True


Entry = int | Fold
"""A number is the place of a variable, or of a value, that is told by itself."""


def history(position: Position, cause: Callable[[int], Cause], start: int = 0) -> Sequence[Entry]:
    """Return the Trail pane's entries for the steps from `start` on, with consequences folded under their rules."""
    places = range(start, len(position.steps))
    if not speaks_in_rules(position.formula, position.outline) or len(places) > _MOST_STEPS_FOLDED:
        return [*_one_for_each_value(position, places)] if position.outline.values else places
    causes = {place: cause(place) for place in places}
    entries: list[Entry] = []
    chosen_values: set[str] = set()
    for is_choice, run in groupby(places, key=lambda place: causes[place].is_choice):
        if is_choice:
            entries += _choices(position, list(run), chosen_values)
        else:
            entries += _consequences(position, {place: causes[place].clause for place in run}, chosen_values)
    return entries


def _one_for_each_value(position: Position, places: Sequence[int]) -> Iterator[int]:
    """Yield these places on the trail, but only the first of those that belong to one complete value."""
    told: set[str] = set()
    for place in places:
        value = position.outline.value_of.get(abs(position.steps[place].literal))
        if not value or not value.option(position.true):
            yield place
        elif value.name not in told:
            told.add(value.name)
            yield place


def _choices(position: Position, places: list[int], chosen_values: set[str]) -> Iterator[Entry]:
    """Yield the entries for chosen literals, with helpers and long runs of false bits folded.

    The names of the moves are added to `chosen_values`.
    """
    outline, steps, depths = position.outline, position.steps, position.prefix.depths
    for _, run in groupby(places, key=lambda place: depths.get(steps[place].literal)):
        block = list(run)
        helpers = [place for place in block if abs(steps[place].literal) in outline.helpers]
        moves = [place for place in block if abs(steps[place].literal) not in outline.helpers]
        told = list(_one_for_each_value(position, moves))
        bits = [place for place in told if abs(steps[place].literal) not in outline.value_of]
        zeros = [place for place in bits if steps[place].literal < 0] if len(bits) > _MOST_BITS_LISTED else []
        chosen_values.update(position.move_name(steps[place].literal) for place in told)
        yield from sorted(set(told).difference(zeros))
        if zeros:
            yield Fold(zeros, "played")
        if helpers:
            yield Fold(helpers, "helpers, which only follow from the moves or check them")


def _consequences(position: Position, reasons: dict[int, int | None], chosen_values: set[str]) -> list[Entry]:
    """Group a move's consequences into one fold for each rule, one for the rest, and the forced values."""
    folds: dict[str, Fold] = {}
    forced_values: list[Entry] = []
    for place, reason in reasons.items():
        rule = None if reason is None else position.outline.rule_of.get(reason)
        title = f"by “{rule.section or rule.name}”" if rule else "inferred"
        folds.setdefault(title, Fold([], title)).places.append(place)
        is_told = position.move_name(position.steps[place].literal) in chosen_values
        if not is_told and _completes_a_value(position, place):
            forced_values.append(place)
    first = min(reasons)
    news = set(near_news(position, [position.steps[place].literal for place in reasons], first))
    telling = [fold for fold in folds.values() if any(position.steps[place].literal in news for place in fold.places)]
    told, rest = telling[:_MOST_FOLDS], [fold for fold in folds.values() if fold not in telling[:_MOST_FOLDS]]
    if len(rest) > 1:
        places = sorted(place for fold in rest for place in fold.places)
        rest = [Fold(places, f"by {len(rest):,} {'other ' * bool(told)}rules")]
    return [*told, *(fold._replace(is_news=False) for fold in rest), *forced_values]


def near_news(position: Position, literals: Sequence[int], start: int) -> list[int]:
    """Return the positive ones of these literals that lie in the block of the move before `start`, or the next."""
    depths = position.formula.prefix.depths
    reach = depths[position.steps[start - 1].literal] + 1 if start else 0
    return [literal for literal in literals if literal > 0 and depths[literal] <= reach]


def _completes_a_value(position: Position, place: int) -> bool:
    """Return whether the literal at this place on the trail was the last that its value's option needed."""
    value = position.outline.value_of.get(abs(position.steps[place].literal))
    option = value.option(position.true) if value else None
    return option is not None and max(position.true.get(literal, 0) for literal in option.literals) == place
