"""Sentences about a position: what a move would do, and why the game ended."""

import re
from collections.abc import Iterable, Sequence

from puzzles.board import Turn
from qbftui.game.history import near_news
from qbftui.game.outlines import speaks_in_rules
from qbftui.game.position import CircuitPosition, ClausePosition, Position
from solvers.formula import EXISTS, FORALL, Formula, Rule
from solvers.outline.names import has_name
from solvers.outline.wording.clauses import show_clause, show_gate, where
from solvers.text import counted, listed
lazy from solvers.outline.wording.broken_rule import Broken

_LOOK_AHEAD = 1_000
_LONGEST_STATEMENT = 160
_BOARD_FACTS = {
    r"([XO])(\d+):(?!legal)(\w+)": ("{0} plays {2} in move {1}", "{0} does not play {2} in move {1}"),
    r"free@(\w+)/(\d+)": ("{0} is free after move {1}", "{0} is taken after move {1}"),
    r"on@(\w+)/(\d+)": ("{0} is there after move {1}", "{0} is gone after move {1}"),
    r"([XO])@(?!letter)(\w+)/(\d+)": ("{0} holds {1} after move {2}", "{0} does not hold {1} after move {2}"),
    r"(\w)@letter/(\d+)": ("the letter is {0} after move {1}", "the letter is not {0} after move {1}"),
    r"(\w+)@(\w+)/(\d+)": ("{1} is {0} after move {2}", "{1} is not {0} after move {2}"),
    r"open:(\w+)/(\d+)": ("{0} can be played after move {1}", "{0} cannot be played after move {1}"),
    r"([XO])-stuck/(\d+)": ("{0} is stuck after move {1}", "{0} can still play after move {1}"),
    r"won/(\d+)": ("X has won by move {0}", "X has not won by move {0}"),
}
"""How `puzzles.families.turns` names its helpers, and what each says when it is true and when it is false."""


def preview(position: Position, move: Sequence[int], propagate: bool = True) -> str:
    """Describe what a move would do at once. Its outcome comes first, so that a narrow screen does not cut it off."""
    if isinstance(position, ClausePosition):
        return " · ".join(_clause_effects(position, move, propagate)) or "changes no open clause"
    assert isinstance(position, CircuitPosition)
    before = position.values
    with position.trying(move):
        if position.winner:
            return _outcome(position)
        decided = sorted(position.values - before - set(move), key=abs)
    if speaks_in_rules(position.formula, position.outline):
        return _news(position, decided, len(decided), "decides", "gate") or "decides no gate yet"
    values = [position.formula.show_value(literal) for literal in decided]
    return f"makes {listed(values, 4)}" if values else "decides no gate yet"


def plain_preview(position: Position, move: Sequence[int]) -> str:
    """Say which clauses a move would itself falsify, satisfy or shorten, without looking further ahead."""
    if not isinstance(position, ClausePosition) or speaks_in_rules(position.formula, position.outline):
        return ""
    satisfied, shortened = _touched(position, move)
    emptied = {index for index in shortened if all(-literal in move for literal in position.trail.remainder(index))}
    effects = (("falsifies", emptied), ("satisfies", satisfied), ("takes a literal from", shortened - emptied))
    return " · ".join(f"{verb} {_clauses(indices)}" for verb, indices in effects if indices) or "changes no open clause"


def solo_preview(position: Position, move: Sequence[int]) -> str:
    """Say in a beginner's words how ∃'s move ends a game with no opponent, or return nothing if it does not end it."""
    if not isinstance(position, ClausePosition) or position.to_move is not EXISTS:
        return ""
    with position.trying(move) as start:
        forced = [
            position.formula.show_value(literal) for literal, reason in position.steps[start:] if reason is not None
        ]
        lead = f"needs {listed(forced, 2)}, and then " if forced else ""
        if (index := position.false_clause) is not None:
            return f"{lead}clause {index + 1} is false: you lose"
        return f"{lead}every clause is true: you win" if position.winner else ""


def _touched(position: ClausePosition, move: Sequence[int]) -> tuple[set[int], set[int]]:
    """Return the indices of the open clauses that a move satisfies, and of those that it only shortens."""
    satisfied = {index for literal in move for index in position.trail.open_clauses_with(literal)}
    shortened = {index for literal in move for index in position.trail.open_clauses_with(-literal)}
    return satisfied, shortened - satisfied


def _clause_effects(position: ClausePosition, move: Sequence[int], propagate: bool) -> list[str]:
    """Return phrases for what a move does: who wins, and what it satisfies, forces or shortens."""
    satisfied, shortened = _touched(position, move)
    already_lost = set(position.trail.conflicts)
    with position.trying(move, _LOOK_AHEAD if propagate else 0) as start:
        forced = [step.literal for step in position.steps[start:] if step.reason is not None]
        forcing = [_forcing(position, forced)] if forced else []
        if position.winner is FORALL:
            return [_outcome(position), *forcing]
        lost = position.trail.conflicts - already_lost
        outcome = ["∃ wins"] if position.winner else [f"leaves {_rule_or_clauses(position, lost)} to ∀"] if lost else []
    if forcing and speaks_in_rules(position.formula, position.outline):
        return [*outcome, *forcing]
    satisfying = [f"satisfies {_clauses(satisfied)}"] if satisfied else []
    shortening = [f"takes a literal from {_clauses(shortened)}"] if shortened and not (forced or outcome) else []
    return [*outcome, *satisfying, *forcing, *shortening]


def _rule_or_clauses(position: Position, indices: set[int]) -> str:
    if not speaks_in_rules(position.formula, position.outline):
        return _clauses(indices)
    rule = position.outline.rule_of[min(indices)]
    return f"“{rule.name}”"


def _forcing(position: Position, forced: Sequence[int]) -> str:
    """Return a phrase that names or counts the values that a move forces."""
    if len(forced) == _LOOK_AHEAD:
        return f"forces {_LOOK_AHEAD:,} values or more"
    if speaks_in_rules(position.formula, position.outline):
        near = near_news(position, forced, len(position.steps) - len(forced))
        return _news(position, near, len(forced), "forces", "value")
    return f"forces {listed([position.formula.show_value(literal) for literal in forced], 2)}"


def _news(position: Position, literals: Sequence[int], total: int, verb: str, noun: str) -> str:
    """Name the variables that become true, and count the other values that are settled."""
    formula = position.formula
    news = () if position.board else literals  # A board shows it better.
    names = [formula.name(literal) for literal in news if literal > 0 and has_name(formula, literal)][:4]
    rest = total - len(names)
    if not names:
        return f"{verb} {counted(rest, noun)}" if rest else ""
    return f"makes {', '.join(names)} true" + (f", and {verb} {rest:,} more" if rest else "")


def _outcome(position: Position) -> str:
    """Return a phrase that says who wins by the move just made, and which rule or clause decides."""
    winner = position.winner
    assert winner
    broken = position.broken() if speaks_in_rules(position.formula, position.outline) else None
    if broken and broken.rule:
        return f"{winner.symbol} wins: it breaks “{broken.rule.name}”"
    if isinstance(position, ClausePosition) and (index := position.false_clause) is not None:
        return f"∀ wins: it falsifies clause {index + 1}"
    return f"{winner.symbol} wins: it makes the output {str(winner is EXISTS).lower()}"


def _clauses(indices: Iterable[int]) -> str:
    numbers = sorted(indices)
    if len(numbers) > 4:
        return counted(len(numbers), "clause")
    return f"clause{'s' * (len(numbers) > 1)} {listed([str(index + 1) for index in numbers])}"


def implied_helpers(position: Position, move: Sequence[int]) -> list[int]:
    """Return the helpers that a move makes true at once, such as one that means "X takes b2"."""
    if not isinstance(position, ClausePosition) or not move:
        return []
    opposite = {-literal for literal in move}
    remainders = map(position.trail.remainder, position.trail.open_clauses_with(-move[0]))
    rests = (set(clause) - opposite for clause in remainders if len(clause) == len(move) + 1)
    return [min(rest) for rest in rests if len(rest) == 1 and rest <= position.outline.helpers]


def stated_fact(formula: Formula, literal: int) -> str:
    """Return what a literal of a board game says in the game's words, or nothing if its name does not tell."""
    for pattern, readings in _BOARD_FACTS.items():
        if match := re.fullmatch(pattern, formula.name(literal)):
            return readings[literal < 0].format(*match.groups()).replace("_", " ")
    return ""


def purity(position: Position, variable: int) -> str:
    """Return a remark on the safe value of a variable if it is pure, and otherwise nothing."""
    if not isinstance(position, ClausePosition) or not (literal := position.pure_literal(variable)):
        return ""
    owner = position.prefix.owner(variable)
    safe = position.formula.show_value(literal if owner is EXISTS else -literal)
    how = "never appears negated" if literal > 0 else "appears only negated"
    return f"{position.formula.name(variable)} {how} in the open clauses, so {safe} cannot hurt {owner.symbol}."


def ending(position: Position, by_title: bool = False) -> str:
    """Return a sentence that says why the game is over. With `by_title`, omit a stated rule's text and line."""
    formula = position.formula
    in_rules = speaks_in_rules(formula, position.outline)
    broken = position.broken() if in_rules else None
    if broken and _is_about_a_move_to_come(position, broken):
        if goal := goal_of(formula):
            return f"The moves that are left can no longer reach the goal: {goal.name}."
        return "The moves that are left can no longer keep every rule."
    if broken and broken.rule:
        return _broken_rule(position, broken, broken.rule, by_title)
    if isinstance(position, CircuitPosition):
        failed = [literal for literal in position.circuit.constraints if -literal in position.values]
        if failed:
            return f"The output is false, since {formula.cite_constraint(failed[0])} does not hold."
        return "Every rule is kept." if formula.stated.rules else "The output is true, whatever else is played."
    assert isinstance(position, ClausePosition)
    if (index := position.false_clause) is not None:
        return _false_clause(position, index)
    if not formula.clauses:
        return "There is no clause to satisfy."
    if in_rules and position.board and (goal := goal_of(formula)):
        return f"The goal is reached: {goal.name}."
    return "Every rule is kept." if in_rules else "Every clause is satisfied."


def goal_of(formula: Formula) -> Rule | None:
    """Return the rule that states a board game's goal, if there is one."""
    return next((rule for rule in formula.stated.rules if rule.section == "the goal"), None)


def _is_about_a_move_to_come(position: Position, broken: Broken) -> bool:
    """Return whether the broken clause belongs to a turn that has not been played yet.

    Propagation from the goal may fail at any rule of a later turn, which nobody has broken.
    """
    board, formula = position.board, position.formula
    if not board or broken.clause is None or len(formula.clauses[broken.clause]) == 1:
        return False
    to_come = board.turns[len(board.state(position.true).history) :]
    if not to_come or any(position.steps[position.true[each]].reason is None for each in _set_in(position, to_come[0])):
        return False
    variables = formula.prefix.variables
    later = set(variables[variables.index(to_come[0].variables[0]) :])
    return not later.isdisjoint(map(abs, formula.clauses[broken.clause]))


def _set_in(position: Position, turn: Turn) -> list[int]:
    return [literal for variable in turn.variables for literal in (variable, -variable) if literal in position.true]


def _is_stated(formula: Formula, rule: Rule) -> bool:
    return any(rule.name == each.name and rule.section == each.section for each in formula.stated.rules)


def _broken_rule(position: Position, broken: Broken, rule: Rule, by_title: bool) -> str:
    """Describe the rule that was broken. If the rule was inferred, include the clause or gate that fails."""
    formula, outline = position.formula, position.outline
    section = f" ({rule.section})" if rule.section else ""
    if _is_stated(formula, rule) and position.board:
        rival_win = rule.name.partition(" loses if ")[2]
        return f"{rival_win}." if rival_win else f"The rule “{rule.name}” was not met."
    if _is_stated(formula, rule) and by_title:
        return f"{rule.duty.symbol} could not keep the rule “{rule.name}”."
    if _is_stated(formula, rule):
        text = f": {rule.text}" if rule.text and rule.text != rule.name else ""
        place = f" ({where(formula, rule)})" if rule.text else section
        return f"{rule.duty.symbol} could not keep the rule “{rule.name}”{place}{text}."
    if broken.clause is not None:
        instance = _shortened(show_clause(formula, outline, broken.clause))
        return f"The rule “{rule.name}”{section} is broken, since {formula.cite(broken.clause)} is false: {instance}."
    need = f"The output is false, since it needs {formula.cite_constraint(broken.wanted)}"
    if formula.circuit and abs(broken.wanted) in formula.circuit.gates:
        gate = _shortened(show_gate(formula, outline, abs(broken.wanted)))
        title = "" if rule.name == gate else f", of the rule “{rule.name}”"
        return f"{need}{title}{section}. That does not hold: {gate}."
    return f"{need}."


def _shortened(statement: str) -> str:
    return statement if len(statement) <= _LONGEST_STATEMENT else f"{statement[:_LONGEST_STATEMENT]}…"


def _false_clause(position: ClausePosition, index: int) -> str:
    """Return sentences that name a falsified clause, and the move or propagation that falsified it."""
    formula = position.formula
    clause = formula.normal_clauses[index]
    rule = formula.stated.rule_of.get(index)
    title = f", “{rule.name}”," if rule else ""
    sentence = f"{formula.cite(index).capitalize()}{title} is false: {formula.show_clause(clause, 8)}."
    if not clause:
        return f"{sentence} An empty clause has nothing that could satisfy it."
    literal, reason = position.steps[max(position.true[-literal] for literal in clause)]
    if reason is not None:
        return f"{sentence} Its last hope went when clause {reason + 1} forced {formula.show_value(literal)}."
    if formula.domains:
        return sentence
    taker = "∀ took it with" if formula.prefix.owner(literal) is FORALL else "∃ gave it up with"
    return f"{sentence} {taker} {formula.show_value(literal)}."
