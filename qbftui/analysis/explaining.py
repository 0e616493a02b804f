"""An explanation in words, and as JSON."""

from collections.abc import Collection, Iterator
from typing import Any

from qbftui.game.moves import show_values
from solvers.explaining.core import Core, members_of
from solvers.explaining.explanation import Explanation, FirstMoves
from solvers.formula import Formula
from solvers.strategy.reading import reading_lines
from solvers.text import counted

_MOST_LINES = 200
_MOST_VALUES = 40


def explanation_lines(formula: Formula, explanation: Explanation, played: Collection[int] = ()) -> list[str]:
    """Sections with a heading each, and their content indented."""
    subject = "This position" if played else formula.source
    verdicts = {True: "is true: ∃ wins", False: "is false: ∀ wins", None: "could not be solved in time"}
    sections = [[f"{subject} {verdicts[explanation.truth]}."]]
    if explanation.slips:
        slips = (f"line {slip.line}: {slip.message}" if slip.line else slip.message for slip in explanation.slips)
        sections.append(_section("Possible slips", slips))
    if explanation.core:
        sections.append(_section(_core_heading(formula, explanation.core), _core_lines(formula, explanation.core)))
    if explanation.strategy is not None:
        owner = "∃'s plan" if explanation.truth else "∀'s play against them"
        lines = list(reading_lines(formula, explanation.strategy)) or ["nothing: it needs no move of its own"]
        sections.append(_section(f"{owner} ({'checked' if explanation.is_checked else 'not checked'})", iter(lines)))
        if explanation.play and explanation.strategy:
            sections.append(_section("For example", iter([show_values(formula, explanation.play, _MOST_VALUES)])))
    elif explanation.truth is not None:
        sections.append(["The winning strategy could not be written out in time. `qbftui play` can still play it."])
    if explanation.first_moves:
        sections.append(_section("First moves that win", _first_move_lines(formula, explanation.first_moves)))
    elif explanation.truth and not played and formula.game_prefix.blocks:
        sections.append(["∀ moves first, and none of its moves wins."])
    return [line for section in sections for line in ("", *section)][1:]


def _section(heading: str, lines: Iterator[str]) -> list[str]:
    content = [f"  {line}" for line in lines]
    rest = [f"  … and {len(content) - _MOST_LINES:,} more lines; --json has all"] if len(content) > _MOST_LINES else []
    return [f"{heading}:", *content[:_MOST_LINES], *rest]


def _core_heading(formula: Formula, core: Core) -> str:
    whole = counted(len(members_of(formula)), "constraint" if formula.circuit or formula.domains else "clause")
    enough = f"{len(core.members):,} of the {whole} {'is' if len(core.members) == 1 else 'are'} enough"
    return f"{enough}, and none of them can go" if core.is_minimal else f"{enough} (out of time: may not be minimal)"


def _member(formula: Formula, member: int) -> dict[str, Any]:
    if not (circuit := formula.circuit):
        clause = formula.clauses[member]
        return {
            "clause": member + 1,
            "line": formula.line(member),
            "literals": clause,
            "text": formula.show_clause(clause),
        }
    gate = circuit.gates.get(abs(member))
    text = formula.show_literal(member)
    if gate:
        text += f", where {formula.name(member)} = {gate.kind}({', '.join(map(formula.show_literal, gate.inputs))})"
    if heading := circuit.headings.get(abs(member)):
        text += f"  # {heading}"
    return {"name": formula.show_literal(member), "line": gate.line or None if gate else None, "text": text}


def _core_lines(formula: Formula, core: Core) -> Iterator[str]:
    for member in core.members:
        described = _member(formula, member)
        place = [f"{key} {described[key]}" for key in ("clause", "line") if described.get(key)]
        yield f"{', '.join(place)}: {described['text']}" if place else described["text"]


def _first_move_lines(formula: Formula, moves: FirstMoves) -> Iterator[str]:
    for move in moves.winning:
        yield ("" if moves.is_complete else "one is: ") + show_values(formula, move, _MOST_VALUES)
    if moves.needed:
        yield f"all of them have: {show_values(formula, moves.needed, _MOST_VALUES)}"
    if not moves.is_complete and (unsettled := len(moves.winning[0]) - len(moves.needed) - len(moves.optional)):
        yield f"out of time before it was known whether {counted(unsettled, 'more value')} could differ"


def explanation_json(formula: Formula, explanation: Explanation) -> dict[str, Any]:
    core, moves, strategy = explanation.core, explanation.first_moves, explanation.strategy
    return {
        "truth": explanation.truth,
        "slips": [slip._asdict() for slip in explanation.slips],
        "core": core and [_member(formula, member) for member in core.members],
        "minimal": core and core.is_minimal,
        "strategy": None if strategy is None else list(reading_lines(formula, strategy)),
        "checked": explanation.is_checked,
        "play": explanation.play or None,
        "first_moves": moves and {"winning": moves.winning, "complete": moves.is_complete, "needed": moves.needed},
    }
