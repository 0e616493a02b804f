"""Why? for the abstraction engines, which play whole moves: the candidate, its counter-move, and what that rests on."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from qbftui.debugger.citations import rule_title
from qbftui.debugger.expansions import expanded_formula
from qbftui.debugger.narration import Because, body, rule_name, sentence, show_values
from qbftui.debugger.timeline import Timeline
from solvers.formula import EXISTS, Player
from solvers.outline.statements import is_small
from solvers.outline.wording.broken_rule import broken_rule
from solvers.outline.wording.clauses import show_gate
from solvers.runs.events import OUTCOMES, REFINEMENTS, Event, EventKind
from solvers.text import counted, listed

_MOST_LISTED = 40
_MOST_OF_A_RULE = 4
_MOST_STEPS_SEARCHED = 2_000


def why_outcome(timeline: Timeline, step: int) -> Iterator[Because]:
    """Yield the reasons for a conflict or a solution that no single constraint accounts for."""
    yield from _moves(timeline, step)
    event = timeline.event(step)
    if clauses := event.data.get("clauses"):
        state = "leave open" if event.kind == EventKind.CONFLICT else "satisfy"
        yield Because(1, f"it rests on {counted(len(clauses), 'clause')} that these moves {state}", step)
        yield from _clause_lines(timeline, clauses, step)
    elif event.kind == EventKind.CONFLICT:
        yield from _broken(timeline, step)


def _broken(timeline: Timeline, step: int) -> Iterator[Because]:
    """Yield the rule that the moves break by themselves, or else a small formula's open clauses."""
    formula = timeline.formula
    moves = [literal for literal, _ in timeline.trail(step) if literal in formula.game_prefix.depths]
    if not (broken := broken_rule(formula, timeline.outline, moves)):
        if is_small(formula):
            left = [index for index, clause in formula.normal_clauses.items() if set(moves).isdisjoint(clause)]
            yield Because(1, "these moves leave open", step)
            yield from _clause_lines(timeline, left, step)
        return
    rule = f' "{rule_title(broken.rule)}"' if broken.rule else " the formula"
    yield Because(1, f"these moves break{rule}", step)
    if broken.clause is not None:
        yield Because(2, f"{formula.cite(broken.clause)}: {body(timeline, broken.clause)}", step)
    elif broken.wanted:
        yield from _wire_lines(timeline, [abs(broken.wanted)], step)


def why_candidate(timeline: Timeline, step: int) -> Iterator[Because]:
    """Yield the reasons for a candidate move: the earlier refinements or the expanded formula that it satisfies."""
    if _follows_an_expansion(timeline, step):
        yield Because(1, "it is a candidate for a smaller game, which has only the counter-moves so far", step)
        yield from expanded_formula(timeline, step - 1)
        return
    block = timeline.formula.prefix.depth(timeline.event(step).literals[-1])
    earlier = step
    while (earlier := timeline.previous_of([EventKind.REFINE], earlier)) > max(0, step - _MOST_STEPS_SEARCHED):
        if timeline.event(earlier).data.get("block") == block:
            yield Because(1, f"no refinement rules it out. The latest: {sentence(timeline, earlier)}", earlier)
            yield from (line._replace(depth=line.depth + 1) for line in why_refinement(timeline, earlier))
            return
    yield Because(1, "it is a free choice among the moves that are not yet ruled out", step)


def why_exhausted(timeline: Timeline, step: int) -> Iterator[Because]:
    """Yield why a player gives a position up straight after expanding it. For any other backtrack, yield nothing."""
    if (winner := timeline.event(step).data.get("winner")) and _follows_an_expansion(timeline, step):
        loser = Player(winner).opponent.symbol
        yield Because(1, f"{loser} has no candidate left: no move survives all the counter-moves together", step)
        yield from expanded_formula(timeline, step - 1)


def _follows_an_expansion(timeline: Timeline, step: int) -> bool:
    return step > 1 and (before := timeline.event(step - 1)).kind == EventKind.EXPAND and "block" in before.data


def why_refinement(timeline: Timeline, step: int) -> Iterator[Because]:
    """Yield the reasons for a refinement: the candidate, its counter-move, and what it rests on."""
    event, prefix = timeline.event(step), timeline.formula.prefix
    assert event.kind in REFINEMENTS
    before = max(0, timeline.previous_of([EventKind.BACKTRACK], step) - 1)
    undone = timeline.trail(before)[timeline.sizes[step] :]
    # After preprocessing a candidate may hold no variable of the user's, and then only its counter-move was told.
    made_at = undone[0].step if undone and undone[0].literal not in event.literals else 0
    if made_at:
        move = timeline.event(made_at).literals
        yield Because(1, f"the candidate was {prefix.owner(move[-1]).symbol} {show_values(timeline, move)}", made_at)
    # Recordings of earlier releases have the counter-move only on the trail.
    reply = [entry for entry in undone if entry.step > made_at and event.kind == EventKind.REFINE]
    if counter_move := event.literals or [literal for literal, when in reply if when == reply[0].step]:
        text = f"the counter-move is {prefix.owner(counter_move[0]).symbol} {show_values(timeline, counter_move, 12)}"
        yield Because(1, text, reply[0].step if reply else step)
    yield from _grounds(timeline, event, step)
    if outcome := timeline.previous_of(OUTCOMES, step):
        yield Because(1, f"found at step {outcome:,}, {sentence(timeline, outcome)}", outcome)


def _grounds(timeline: Timeline, event: Event, step: int) -> Iterator[Because]:
    """Yield what a refinement rests on: its clauses, its gates or the expanded formula."""
    formula, data = timeline.formula, event.data
    if event.kind == EventKind.EXPAND:
        yield from expanded_formula(timeline, step)
    elif clauses := data.get("clauses"):
        is_exists = formula.prefix.blocks[data["block"]].player is EXISTS
        need = "satisfy one of" if is_exists else "leave open one of"
        yield Because(
            1, f"the next candidate must, with the outer moves, {need} {counted(len(clauses), 'clause')}", step
        )
        yield from _clause_lines(timeline, clauses, step)
    elif wires := data.get("gates"):
        yield Because(1, "it wins under a condition on these gates and variables", step)
        yield from _wire_lines(timeline, wires, step)
    elif simplified := data.get("simplified"):
        yield Because(1, "it rests on these clauses of the simplified formula, shown without copied variables", step)
        yield from (Because(2, formula.show_clause(clause, 12) if clause else "…", step) for clause in simplified)
    elif data.keys() & {"clauses", "gates", "simplified"}:
        yield Because(1, "it wins whatever this block and the outer ones play", step)


def _moves(timeline: Timeline, step: int) -> Iterator[Because]:
    """Yield a line for each decision that is on the trail at this step."""
    for when in dict.fromkeys(entry.step for entry in timeline.trail(step)):
        event = timeline.event(when)
        if event.kind == EventKind.DECIDE:
            prefix, last = timeline.formula.prefix, event.literals[-1]
            who = f"in block {prefix.depth(last) + 1} {prefix.owner(last).symbol}"
            yield Because(1, f"{who} tried {show_values(timeline, event.literals)}", when)


def _clause_lines(timeline: Timeline, clauses: Sequence[int], step: int) -> Iterator[Because]:
    """Yield clauses grouped by rule, the rule with the most of them first."""
    by_rule = defaultdict(list)
    for index in clauses:
        by_rule[rule_name(timeline, index)].append(index)
    groups = sorted(by_rule.items(), key=lambda group: -len(group[1]))
    for name, members in groups[:_MOST_LISTED]:
        if name:
            yield Because(2, f'"{name}"  ×{len(members):,}', step)
        depth, most = (3, _MOST_OF_A_RULE) if name else (2, _MOST_LISTED)
        for index in members[:most]:
            yield Because(depth, f"{timeline.formula.cite(index)}: {body(timeline, index)}", step)
        if len(members) > most:
            yield Because(depth, f"and {len(members) - most:,} more", step)
    if len(groups) > _MOST_LISTED:
        yield Because(2, f"and those of {counted(len(groups) - _MOST_LISTED, 'more rule')}", step)


def _wire_lines(timeline: Timeline, wires: Sequence[int], step: int) -> Iterator[Because]:
    """Yield the definition of each gate among these wires, and then a line that names the other variables."""
    formula, outline = timeline.formula, timeline.outline
    defined = formula.circuit.gates if formula.circuit else outline.definitions
    gates = [wire for wire in wires if wire in defined and defined[wire].inputs]
    for gate in gates[:_MOST_LISTED]:
        line = defined[gate].line
        yield Because(2, f"gate {show_gate(formula, outline, gate)}{f' (line {line})' if line else ''}", step)
    if len(gates) > _MOST_LISTED:
        yield Because(2, f"and {counted(len(gates) - _MOST_LISTED, 'more gate')}", step)
    if variables := [formula.name(wire) for wire in wires if wire not in gates]:
        yield Because(2, listed(variables, 12), step)
