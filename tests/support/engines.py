"""What every engine owes, as assertions."""

from solvers.strategy.checker import find_flaw
from tests.support.oracle import beats_every_reply, truth_by_enumeration


def assert_solves(engine, formula):
    """The truth, the move and the strategy are right, and the checker agrees."""
    result = engine.solve(formula)
    assert result.truth == truth_by_enumeration(formula)
    prefix = formula.game_prefix
    if prefix.blocks and result.winner is prefix.first_player:
        assert tuple(map(abs, result.move)) == prefix.blocks[0].variables
        assert truth_by_enumeration(formula, result.move) == result.truth
    else:
        assert not result.move
    assert result.strategy.player is result.winner
    assert beats_every_reply(formula, result.strategy)
    assert find_flaw(formula, result.strategy) is None
    return result


def assert_traces(engine, formula):
    """Watching changes nothing, and the events build a trail that never sets a variable twice."""
    events = []
    watched, unwatched = engine.solve(formula, observer=events.append), engine.solve(formula)
    assert (watched.truth, watched.move, watched.stats) == (unwatched.truth, unwatched.move, unwatched.stats)
    trail = []
    for event in events:
        if event.kind in ("decide", "force", "infer"):
            trail += event.literals
            assert len(set(map(abs, trail))) == len(trail)
            assert set(map(abs, trail)) <= set(formula.prefix.variables)
        elif event.kind == "backtrack":
            assert event.data["size"] <= len(trail)
            del trail[event.data["size"] :]
    return events
