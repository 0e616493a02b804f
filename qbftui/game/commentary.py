"""Sentences about a position: what a move would do, and why the game ended."""

from collections.abc import Iterable, Sequence

from qbftui.game.position import CircuitPosition, ClausePosition, Position
from solvers.formula import EXISTS, FORALL
from solvers.text import counted, listed

_LOOK_AHEAD = 200


def preview(position: Position, move: Sequence[int], propagate: bool = True) -> str:
    """What a move would do at once: `satisfies 3, 4 · forces z = 1`."""
    if isinstance(position, ClausePosition):
        return " · ".join(_clause_effects(position, move, propagate)) or "changes no open clause"
    assert isinstance(position, CircuitPosition)
    before = position.values
    with position.trying(move):
        if winner := position.winner:
            return f"makes the output {str(winner is EXISTS).lower()}: {winner.symbol} wins"
        decided = position.values - before - set(move)
    values = [position.formula.show_value(literal) for literal in sorted(decided, key=abs)]
    return f"makes {listed(values, 4)}" if values else "decides no gate yet"


def _clause_effects(position: ClausePosition, move: Sequence[int], propagate: bool) -> list[str]:
    trail, formula = position.trail, position.formula
    satisfied = {index for literal in move for index in trail.open_clauses_with(literal)}
    shortened = {index for literal in move for index in trail.open_clauses_with(-literal)} - satisfied
    already_lost = set(trail.conflicts)
    effects = [f"satisfies {_clauses(satisfied)}"] if satisfied else []
    with position.trying(move, _LOOK_AHEAD if propagate else 0) as start:
        forced = [step.literal for step in position.steps[start:] if step.reason is not None]
        if len(forced) == _LOOK_AHEAD:
            effects.append(f"forces {_LOOK_AHEAD} values or more")
        elif forced:
            effects.append(f"forces {listed([formula.show_value(literal) for literal in forced], 2)}")
        if (index := position.false_clause) is not None:
            effects = [effect for effect in effects if effect.startswith("forces")]
            effects.append(f"falsifies clause {index + 1}: ∀ wins")
        elif position.winner:
            effects.append("∃ wins")
        elif lost := trail.conflicts - already_lost:
            effects.append(f"leaves {_clauses(lost)} to ∀")
        elif shortened and not forced:
            effects.append(f"shortens {_clauses(shortened)}")
    return effects


def _clauses(indices: Iterable[int]) -> str:
    numbers = sorted(indices)
    if len(numbers) > 4:
        return counted(len(numbers), "clause")
    return f"clause{'s' * (len(numbers) > 1)} {listed([str(index + 1) for index in numbers])}"


def purity(position: Position, variable: int) -> str:
    """A remark if a variable is pure. Such a literal is pointed out, but never played for anyone."""
    if not isinstance(position, ClausePosition) or not (literal := position.pure_literal(variable)):
        return ""
    owner = position.prefix.owner(variable)
    safe = position.formula.show_value(literal if owner is EXISTS else -literal)
    return f"{position.formula.show_literal(literal)} is pure: {safe} cannot hurt {owner.symbol}."


def ending(position: Position) -> str:
    """Why the game is over."""
    formula = position.formula
    if isinstance(position, CircuitPosition):
        broken = [literal for literal in position.circuit.constraints if -literal in position.values]
        if not broken:
            return "The output is true, whatever else is played."
        return f"The output is false, since {formula.cite_constraint(broken[0])} does not hold."
    assert isinstance(position, ClausePosition)
    if (index := position.false_clause) is None:
        return "Every clause is satisfied." if formula.clauses else "There is no clause to satisfy."
    clause = formula.normal_clauses[index]
    sentence = f"{formula.cite(index).capitalize()} is false: {formula.show_clause(clause, 8)}."
    if not clause:
        return f"{sentence} An empty clause has nothing that could satisfy it."
    literal, reason = position.steps[max(position.true[-literal] for literal in clause)]
    if reason is not None:
        return f"{sentence} Its last hope went when clause {reason + 1} forced {formula.show_value(literal)}."
    if formula.domains:
        return sentence
    taker = "∀ took it with" if formula.prefix.owner(literal) is FORALL else "∃ gave it up with"
    return f"{sentence} {taker} {formula.show_value(literal)}."
