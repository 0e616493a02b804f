"""From a step of a run to a game that starts there."""

from qbftui.debugger.timeline import Timeline
from qbftui.game.game import GameState
from qbftui.game.moves import IllegalMove
from qbftui.game.position import ClausePosition, Position
from solvers.runs.events import EventKind


def game_at(timeline: Timeline, step: int) -> GameState:
    """Return a game at a step's position, with the user to move. Raise `IllegalMove` if there is none.

    Solvers skip variables that no open clause holds; those are set false. What a solver inferred for later blocks is
    left out, or comes back as forced.
    """
    formula, trail = timeline.formula, timeline.trail(step)
    game = GameState(formula, "both", propagate=False)
    prefix, values = formula.game_prefix, {abs(literal): literal for literal, _ in trail}
    decided = [lit for lit, when in trail if timeline.event(when).kind == EventKind.DECIDE and lit in prefix.depths]
    deepest = max(decided, key=prefix.depth, default=None)
    at_step = Position.start(formula)
    at_step.set_all(values.values())
    for depth, (_, variables) in enumerate(prefix):
        if game.winner:
            break
        skipped = [variable for variable in variables if variable not in values]
        if not deepest or depth >= prefix.depth(deepest):
            game.play(*(values[variable] for variable in variables if variable in values))
            break
        if needed := next((variable for variable in skipped if _matters(at_step, variable)), None):
            late, early = formula.name(deepest), formula.name(needed)
            raise IllegalMove(f"this step is no position of the game: {late} is decided before {early}.")
        game.play(*(values.get(variable, -variable) for variable in variables))
    game.propagate = True
    if not game.to_move:
        raise IllegalMove("the game is already over at this step. Go back a little.")
    game.side = game.to_move.value
    return game


def _matters(position: Position, variable: int) -> bool:
    """Return whether a variable occurs in an open clause. In a circuit this is always False."""
    if isinstance(position, ClausePosition):
        return bool(position.trail.open_clauses_with(variable) or position.trail.open_clauses_with(-variable))
    return False
