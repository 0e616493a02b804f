"""An explanation clause by clause: a minimal false core, the winner's strategy and the first moves that win."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any

from qbftui.analysis.explanation_text.layout import Section, section
from solvers.explaining.core import Core, members_of
from solvers.explaining.explanation import Analysis, FirstMoves
from solvers.formula import FORALL, Formula, Outline
from solvers.outline.comments import gate_titles
from solvers.outline.wording.plays import show_values
from solvers.strategy_text.readable import reading_lines
from solvers.text import counted

_MOST_VALUES = 40
_MOST_MEMBERS = 200


def clause_sections(formula: Formula, explanation: Analysis, played: Collection[int]) -> Iterator[Section]:
    """Yield the sections on the core, the strategy and the first moves, as far as they are known."""
    if core := explanation.core:
        yield section(_core_heading(formula, core), _core_lines(formula, core), _MOST_MEMBERS + 1)
    if explanation.strategy is not None:
        yield from strategy_sections(formula, explanation, played)
    elif explanation.truth is not None:
        yield ["The winning strategy could not be written out in time. `qbftui play` can still play it."]
    if explanation.first_moves:
        yield section("First moves that win", _first_move_lines(formula, explanation.first_moves))
    elif explanation.truth and not played and formula.game_prefix.first_player is FORALL:
        yield ["∀ moves first, and none of its moves wins."]


def strategy_sections(formula: Formula, explanation: Analysis, played: Collection[int] = ()) -> Iterator[Section]:
    """Yield the winner's strategy, and a sample play if there is one."""
    owner = "∃'s plan" if explanation.truth else "∀'s play against them"
    lines = list(reading_lines(explanation.strategy or [])) or ["nothing: it needs no move of its own"]
    yield section(f"{owner} ({'checked' if explanation.is_checked else 'not checked'})", lines)
    if explanation.play and (explanation.strategy or played):
        yield section("For example", [_show_values(formula, explanation.play)])


def _show_values(formula: Formula, literals: Collection[int]) -> str:
    return show_values(formula, Outline(values=formula.stated.values or formula.domains), literals, _MOST_VALUES)


def _core_heading(formula: Formula, core: Core) -> str:
    whole = counted(len(members_of(formula)), "constraint" if formula.circuit or formula.domains else "clause")
    enough = f"{len(core.members):,} of the {whole} {'is' if len(core.members) == 1 else 'are'} enough"
    return f"{enough}, and none of them can go" if core.is_minimal else f"{enough} (out of time: may not be minimal)"


def describe_members(formula: Formula, members: Iterable[int]) -> list[dict[str, Any]]:
    """Return the clauses or constraints of a core as JSON objects."""
    titles = gate_titles(formula)
    return [_describe(formula, member, titles.get(abs(member), "")) for member in members]


def _describe(formula: Formula, member: int, title: str) -> dict[str, Any]:
    """Return one clause or circuit constraint of a core as a JSON object."""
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
    if title:
        text += f"  # {title}"
    return {"name": formula.show_literal(member), "line": gate.line or None if gate else None, "text": text}


def _core_lines(formula: Formula, core: Core) -> Iterator[str]:
    """Yield a line for each member of a core, up to a limit, with its place in the file."""
    for described in describe_members(formula, core.members[:_MOST_MEMBERS]):
        place = [f"{key} {described[key]}" for key in ("clause", "line") if described.get(key)]
        yield f"{', '.join(place)}: {described['text']}" if place else described["text"]
    if len(core.members) > _MOST_MEMBERS:
        yield f"… and {len(core.members) - _MOST_MEMBERS:,} more; --json has all"


def _first_move_lines(formula: Formula, moves: FirstMoves) -> Iterator[str]:
    """Yield the winning first moves, and the values that all of them share."""
    for text in dict.fromkeys(_show_values(formula, move) for move in moves.winning):  # Spare codes spell one option.
        yield text if moves.is_complete else f"one is: {text}"
    if moves.needed:
        yield f"all of them have: {_show_values(formula, moves.needed)}"
    if not moves.is_complete and (unsettled := len(moves.winning[0]) - len(moves.needed) - len(moves.optional)):
        yield f"out of time before it was known whether {counted(unsettled, 'more value')} could differ"
