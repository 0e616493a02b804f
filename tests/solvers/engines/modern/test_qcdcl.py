"""Long-distance resolution and learned dependencies: right where they are used, and told step by step."""

import random
from collections import Counter

import pytest

from solvers.engines.modern import qcdcl
from solvers.formula import EXISTS, FORALL, Formula, Prefix
from solvers.strategy.checker import find_flaw
from tests.solvers.preprocessing.cases import layered
from tests.support.engines import assert_solves, assert_traces
from tests.support.formulas import qdimacs


def equality(size):
    """∀ wins only by copying all of ∃'s first move, which takes 2^size steps without merging."""
    x, u, t = (range(start * size + 1, (start + 1) * size + 1) for start in range(3))
    clauses = [(sign * x[i], sign * u[i], -t[i]) for i in range(size) for sign in (1, -1)]
    return Formula(Prefix([(EXISTS, x), (FORALL, u), (EXISTS, t)]), [*clauses, tuple(t)])


def kbkf(size):
    d, e, x = (range(start, 3 * size + 1, 3) for start in (1, 2, 3))
    f = range(3 * size + 1, 4 * size + 1)
    clauses = [(-d[0], -e[0])]
    for i in range(size):
        rest = (-d[i + 1], -e[i + 1]) if i + 1 < size else tuple(-each for each in f)
        clauses += [(d[i], x[i], *rest), (e[i], -x[i], *rest), (x[i], f[i]), (-x[i], f[i])]
    blocks = [block for i in range(size) for block in ((EXISTS, [d[i], e[i]]), (FORALL, [x[i]]))]
    return Formula(Prefix([*blocks, (EXISTS, f)]), clauses)


def alternating(rng):
    """Long clauses over many thin blocks, which is where resolvents clash."""
    count = rng.randint(7, 10)
    prefix = Prefix((FORALL if (count - v) % 2 and v < count - 1 else EXISTS, [v]) for v in range(1, count + 1))
    clauses = []
    for _ in range(rng.randint(count, 3 * count)):
        variables = rng.sample(prefix.variables_of(EXISTS), rng.choice((2, 2, 3)))
        variables += rng.sample(prefix.variables_of(FORALL), rng.choice((0, 1, 1, 2)))
        clauses.append(tuple(rng.choice((variable, -variable)) for variable in variables))
    return Formula(prefix, clauses)


def perturbed(rng):
    """A small member of a family that needs merging, with signs swapped, clauses shuffled and a few added."""
    formula = rng.choice((equality, equality, kbkf))(rng.randint(2, 3))
    variables = formula.prefix.variables
    clauses = [(*clause, rng.choice(variables)) if rng.random() < 0.1 else clause for clause in formula.clauses]
    clauses += [[rng.choice((v, -v)) for v in rng.sample(variables, 4)] for _ in range(rng.randint(0, 3))]
    signs = {variable: rng.choice((1, -1)) for variable in variables}
    clauses = [tuple(literal * signs[abs(literal)] for literal in clause) for clause in clauses]
    return Formula(formula.prefix, rng.sample(clauses, len(clauses)))


def negated(formula):
    """The players change places, and ∃ ends by naming a clause that is false."""
    names = range(formula.largest_variable + 1, formula.largest_variable + 1 + len(formula.clauses))
    prefix = Prefix([*((player.opponent, variables) for player, variables in formula.prefix), (EXISTS, names)])
    clauses = [(-name, -literal) for name, clause in zip(names, formula.clauses, strict=True) for literal in clause]
    return Formula(prefix, [*clauses, tuple(names)])


def merging(rng):
    formula = rng.choice((perturbed, perturbed, alternating))(rng)
    return negated(formula) if rng.random() < 0.5 else formula


def events_of(formula):
    events = []
    qcdcl.ENGINE.solve(formula, observer=events.append)
    return events


def proof_has_merge(events):
    learned = {event.clause: event for event in events if event.kind == "learn"}
    needed = {max(learned)}
    for index in sorted(learned, reverse=True):
        if index in needed:
            needed.update(learned[index].data["parents"])
    return any(event.kind == "merge" and event.clause in needed for event in events)


def test_strategies_from_proofs_that_merge_win_for_both_players():
    rng, wins = random.Random(0), Counter()
    for _ in range(1_000):
        formula = merging(rng)
        if proof_has_merge(events_of(formula)):
            result = qcdcl.ENGINE.solve(formula)
            assert result.strategy.player is result.winner
            assert find_flaw(formula, result.strategy) is None
            wins[result.winner] += 1
        if min(wins[EXISTS], wins[FORALL]) >= 30:
            return
    pytest.fail(f"too few proofs merged: {wins}")


def derived(parents, is_cube, prefix, may_merge=True):
    """Long-distance resolution of the parents in turn, by its definition."""

    def is_own(literal):
        return (prefix.owner(literal) is FORALL) == is_cube

    def reduced(literals):
        last = max((prefix.depth(literal) for literal in literals if is_own(literal)), default=-1)
        return {literal for literal in literals if prefix.depth(literal) <= last}

    result, *others = map(reduced, parents)
    for other in others:
        clashes = {literal for literal in result if -literal in other}
        (pivot,) = filter(is_own, clashes)
        assert may_merge or clashes == {pivot}
        assert all(prefix.depth(merged) > prefix.depth(pivot) for merged in clashes - {pivot})
        result = reduced((result | other) - {pivot, -pivot})
    return result


def test_every_event_follows_from_those_before_it():
    rng, kinds = random.Random(1), Counter()
    for _ in range(150):
        formula = merging(rng) if rng.random() < 0.8 else layered(rng, 10)
        prefix, known, cubes, trail = formula.prefix, dict(enumerate(formula.clauses)), set(), []
        for event in assert_traces(qcdcl.ENGINE, formula):
            kinds[event.kind] += 1
            if event.kind == "learn":
                known[event.clause] = event.literals
                cubes.update([event.clause] * event.data["cube"])
                if parents := [known[index] for index in event.data["parents"]]:
                    assert set(event.literals) == derived(parents, event.data["cube"], prefix)
                else:
                    assert all(set(clause) & set(event.literals) for clause in formula.normal_clauses.values())
            elif event.kind == "force":
                sign, owner = (-1, FORALL) if event.clause in cubes else (1, EXISTS)
                own = [sign * literal for literal in known[event.clause] if prefix.owner(literal) is owner]
                assert {literal for literal in own if -literal not in trail} == set(event.literals)
            elif event.kind == "dependency":
                pivot, *variables = event.literals
                assert all(prefix.depth(variable) < prefix.depth(pivot) for variable in variables)
            if event.kind in ("decide", "force"):
                trail += event.literals
            elif event.kind == "backtrack":
                del trail[event.data["size"] :]
    assert min(kinds[kind] for kind in ("dependency", "merge", "conflict", "solution", "rule")) >= 50


def test_the_textbook_variant_keeps_to_the_prefix_and_never_merges():
    rng, reordered = random.Random(3), 0
    for _ in range(150):
        formula = merging(rng) if rng.random() < 0.8 else layered(rng, 10)
        prefix, known, trail = formula.prefix, dict(enumerate(formula.clauses)), []
        used = {abs(literal) for clause in formula.normal_clauses.values() for literal in prefix.reduce(clause)}
        for event in assert_traces(qcdcl.TEXTBOOK, formula):
            assert event.kind not in ("dependency", "merge", "restart")
            if event.kind == "learn":
                known[event.clause] = event.literals
                if parents := [known[index] for index in event.data["parents"]]:
                    assert set(event.literals) == derived(parents, event.data["cube"], prefix, may_merge=False)
                    reordered += len(set(event.data["parents"])) < len(parents)
            elif event.kind == "decide":
                unset = used - set(map(abs, trail))
                assert event.literals == (-next(filter(unset.__contains__, prefix.variables)),)
            if event.kind in ("decide", "force"):
                assert not event.note
                trail += event.literals
            elif event.kind == "backtrack":
                del trail[event.data["size"] :]
    assert reordered


def test_a_move_that_was_forced_too_early_is_no_conflict():
    events = events_of(qdimacs("a 1 0 / e 2 0 / 1 2 0 / -1 -2 0"))
    assert [(event.kind, event.note) for event in events[:2]] == [
        ("force", "assuming that it does not depend on {1}"),
        ("dependency", "{2} was forced too early: it depends on {1}"),
    ]
    assert "conflict" not in {event.kind for event in events}


@pytest.mark.parametrize("family", [equality, kbkf])
def test_families_that_are_hard_without_merging_take_few_steps(family):
    formula = family(30)
    result = qcdcl.ENGINE.solve(formula)
    assert result.truth is False
    assert result.stats["conflicts"] + result.stats["solutions"] < 1_000
    assert find_flaw(formula, result.strategy) is None


def test_restarting_and_forgetting_all_the_time_loses_nothing(monkeypatch):
    monkeypatch.setattr(qcdcl, "_FIRST_RESTART", 1)
    monkeypatch.setattr(qcdcl, "_LEARNED_KEPT", 1)
    monkeypatch.setattr(qcdcl, "_LEARNED_KEPT_GROWTH", 1)
    rng = random.Random(2)
    assert sum(assert_solves(qcdcl.ENGINE, alternating(rng)).stats["restarts"] for _ in range(100)) > 100
