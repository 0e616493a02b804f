from hypothesis import given

from solvers.formula.trail import PureTrail, Step, Trail
from tests.support.formulas import formulas, qdimacs, rngs


def worked_out_afresh(formula, true):
    """The open clauses, the lost ones, the forced literals and the pure ones, straight from their definitions."""
    depth = {sign * v: d for d, block in enumerate(formula.prefix.blocks) for v in block.variables for sign in (1, -1)}
    universal = {lit for lit in depth if formula.prefix.blocks[depth[lit]].player == "forall"}
    left = {
        index: {lit for lit in clause if -lit not in true}
        for index, clause in enumerate(formula.clauses)
        if not any(lit in true or -lit in clause for lit in clause)
    }
    lost = {index for index, rest in left.items() if rest <= universal}
    forced = {
        lit
        for rest in left.values()
        for lit in rest - universal
        if all(x == lit or (x in universal and depth[x] > depth[lit]) for x in rest)
    }
    live = set().union(*left.values())
    return set(left), lost, forced, {-lit if lit in universal else lit for lit in live if -lit not in live}


@given(formulas(), rngs())
def test_any_mix_of_steps_and_undos_leaves_the_state_that_the_definitions_give(formula, rng):
    trail = PureTrail(formula)
    for _ in range(25):
        still_open, lost, forced, pure = worked_out_afresh(formula, set(trail.true))
        assert {index for index, flag in enumerate(trail.satisfied) if not flag} == still_open
        assert (trail.open_count, trail.conflicts) == (len(still_open), lost)
        unit = trail.next_unit()
        assert unit.literal in forced if forced else unit is None
        assert trail.next_pure() in (pure or {None})
        unset = [v for v in formula.prefix.variables if not trail.is_set(v)]
        if unit and rng.random() < 0.5:
            trail.assign(*unit)
        elif unset and rng.random() < 0.7:
            trail.assign(rng.choice(unset) * rng.choice((1, -1)))
        else:
            trail.undo_to(rng.randint(0, len(trail)))


def test_a_later_universal_does_not_stop_a_clause_from_forcing_but_an_earlier_one_does():
    trail = Trail(qdimacs("a 1 0 / e 2 3 0 / a 4 0 / 1 2 0 / 3 4 0"))
    assert trail.next_unit() == Step(3, reason=1)
    trail.assign(3, 1)
    assert trail.next_unit() is None
