"""The sentences that end a profile. Each states figures that were counted, and only where they stand out."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from qbftui.debugger.citations import rule_title
from qbftui.debugger.profile.profiler import Profiler
from qbftui.debugger.profile.summary import Profile, ProfileRow
from qbftui.debugger.profile.tallies import NO_BLOCK
from solvers.formula import Formula
from solvers.text import counted, listed

_MOST_FINDINGS = 6
_MANY = 20
"""Fewer events of a kind show no pattern."""
_MANY_NODES = 10_000
_NOTICEABLE_SECONDS = 0.2
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")


def findings(profiler: Profiler, profile: Profile) -> list[str]:
    """Return the sentences that end a profile, the most telling first."""
    if not profile.total.steps:
        return ["The run told of no step, so there is nothing to divide up."]
    is_slow = profile.is_timed and profile.total.effort >= _NOTICEABLE_SECONDS
    if profile.total.steps < _MANY and not is_slow:
        return [f"The run has only {counted(profile.total.steps, 'step')}, too few to show a pattern."]
    found = chain.from_iterable(finder(profiler, profile) for finder in _FINDERS)
    return [*islice(found, _MOST_FINDINGS)] or ["Nothing stands out."]


def _block(formula: Formula, block: int) -> str:
    """Return a block's name, such as `∀'s second block (block 4)`."""
    symbol, rank = formula.prefix.blocks[block].player.symbol, block // 2
    return f"{symbol}'s {_ORDINALS[rank]} block (block {block + 1})" if rank < 10 else f"{symbol}'s block {block + 1}"


def _real_blocks(profile: Profile) -> list[ProfileRow]:
    """Return the profile's rows for quantifier blocks, without the row for work outside any block."""
    return [row for row in profile.blocks if row.key != NO_BLOCK]


def _silences(profiler: Profiler, profile: Profile) -> Iterator[str]:
    """Yield a finding if much of the time passed before the first step or after the last."""
    silences = {"before the first step": profiler.before_first_step, "after the last step": profiler.after_last_step}
    for when, seconds in silences.items():
        if seconds >= max(_NOTICEABLE_SECONDS, profile.total.effort / 3):
            share = seconds / profile.total.effort
            yield f"{share:.0%} of the time passed {when}, in work that the engine does not report step by step."


def _diagrams(profiler: Profiler, profile: Profile) -> Iterator[str]:
    """Yield findings on the BDD engine: the attempts that it gave up, and its largest diagram."""
    if profiler.restarts:
        share = _share(profile, profiler.lost_effort)
        yield f"Diagrams that it gave up, in {counted(profiler.restarts, 'attempt')}, took {share}."
    nodes, block = profiler.largest_diagram
    if nodes >= _MANY_NODES:
        work = "building the matrix" if block == NO_BLOCK else f"eliminating {_block(profiler.formula, block)}"
        yield f"The largest diagram, of {nodes:,} nodes, comes from {work}."


def _remarks(profiler: Profiler, profile: Profile) -> Iterator[str]:
    """Yield a finding if half of the steps are of one engine-specific kind, which no column counts."""
    for kind, count in profiler.remarks.most_common(1):
        if count >= max(_MANY, profile.total.steps / 2):
            yield f'{count:,} of the {profile.total.steps:,} steps are of the kind "{kind}".'


def _share(profile: Profile, effort: float) -> str:
    """Return an effort as text such as `40% of the time`."""
    return f"{effort / (profile.total.effort or 1):.0%} of the {'time' if profile.is_timed else 'steps'}"


def _enumerations(profiler: Profiler, profile: Profile) -> Iterator[str]:
    """Yield a finding for blocks that are tried one value at a time, if they take half of the effort."""

    def matters(block: int) -> bool:
        return 2 * sum(row.tally.effort for row in profile.blocks if row.key >= block) >= profile.total.effort

    def is_mostly_tried(block: int, variables: int) -> bool:
        moves = set(profiler.formula.prefix.blocks[block].variables) - profiler.outline.helpers
        return 2 * variables > len(moves)

    longest = [pair for pair in profiler.visits.longest.items() if matters(pair[0])]
    longest.sort(key=lambda pair: -pair[1].settings)
    if not longest or profile.total.tries < _MANY:
        return
    block, (settings, variables) = longest[0]
    tried = f"all {settings:,}" if settings == 2**variables else f"{settings:,} of the {2**variables:,}"
    where = " under one outer play," if block else ""
    is_whole = variables == len(profiler.formula.prefix.blocks[block].variables)
    which = f"its {variables} variables" if is_whole else f"{variables} of its variables"
    subject = _block(profiler.formula, block)
    yield f"{subject} is being tried one value at a time:{where} the run went through {tried} settings of {which}."
    if others := [str(other + 1) for other, each in sorted(longest[1:]) if is_mostly_tried(other, each.variables)]:
        yield f"The same goes for {'block' if len(others) == 1 else 'blocks'} {listed(others)}."


def _refinements(profiler: Profiler, profile: Profile) -> Iterator[str]:
    """Yield a finding for a block that takes a third of the refinements, and one if its candidates hardly change."""
    total, rows = profile.total.refinements, _real_blocks(profile)
    if total < _MANY or not rows:
        return
    block, _, tally, _ = max(rows, key=lambda row: row.tally.refinements)
    if 3 * tally.refinements < total:
        return
    openings = next((row.tally.tries for row in rows if row.key == 0), 0)
    is_stuck = block > 0 and 0 < 10 * openings < total
    meanwhile = f", while block 1 has had {counted(openings, 'candidate')}" if is_stuck else ""
    yield f"{_block(profiler.formula, block)} takes {tally.refinements:,} of the {total:,} refinements{meanwhile}."
    size = len(set(profiler.formula.prefix.blocks[block].variables) - profiler.outline.helpers)
    if profiler.moves[block] >= _MANY and 5 * (changed := profiler.changes[block] / profiler.moves[block]) < size:
        yield f"Its candidates hardly move: on average each changes {changed:.1f} of {size:,} variables."


def _repeats(profiler: Profiler, profile: Profile) -> Iterator[str]:
    """Yield a finding if nothing is learned and the conflicts keep falling on the same few clauses."""
    losses, total = profiler.losses, profile.total
    if not total.learned and not total.refinements and losses.total() >= max(_MANY, 5 * len(losses)):
        clauses = counted(len(losses), "clause")
        yield f"Nothing is learned, so conflicts come back: {losses.total():,} of them fall on just {clauses}."


def _solutions(profiler: Profiler, profile: Profile) -> Iterator[str]:
    """Yield a finding if solutions far outnumber conflicts."""
    total = profile.total
    if total.tries and total.solutions >= max(_MANY, 4 * total.conflicts):
        counts = f"{counted(total.solutions, 'solution')} to {counted(total.conflicts, 'conflict')}"
        yield f"The work is in answering ∀'s moves, not in finding ∃'s: {counts}."


def _learning(profiler: Profiler, profile: Profile) -> Iterator[str]:
    """Yield findings on learned constraints: how many were of use, and whether they are long."""
    stats = profiler.result.data.get("stats", {}) if profiler.result else {}
    steps, needed = stats.get("steps"), stats.get("needed")
    if isinstance(steps, int) and isinstance(needed, int) and steps >= _MANY and needed >= 0:
        yield f"The result needs {needed:,} of the proof's {steps:,} steps ({min(needed, steps) / steps:.0%})."
    elif (unused := profiler.is_reused.count(False)) >= max(_MANY, profile.total.learned / 2):
        yield f"{unused:,} of the {profile.total.learned:,} learned constraints were never used again."
    formula = profiler.formula
    for is_cube, (count, literals) in profiler.learned_sizes.items():
        variables = len(formula.prefix.variables)
        if count >= _MANY and 4 * literals >= count * variables and literals >= 8 * count:
            kind = "cubes" if is_cube else "clauses"
            size = f"{literals / count:,.0f} literals on average, of {variables:,} variables"
            yield f"The {count:,} learned {kind} are long, so each rules out little: {size}."


def _busiest(profiler: Profiler, profile: Profile) -> Iterator[str]:
    """Yield a finding that names the block with the most effort, unless the run is too short to tell."""
    if len(profiler.formula.prefix.blocks) < 2 or not _real_blocks(profile) or profile.total.steps < _MANY:
        return
    if profile.is_timed and profile.total.effort < _NOTICEABLE_SECONDS:
        return
    busiest = max(profile.blocks, key=lambda row: row.tally.effort)
    share = _share(profile, busiest.tally.effort)
    if busiest.key == NO_BLOCK:
        yield f"Work outside any block, such as setting up, takes the most: {share}."
    elif 2 * busiest.tally.effort >= profile.total.effort:
        yield f"{_block(profiler.formula, busiest.key)} takes {share}."
    else:
        yield f"No block dominates: {_block(profiler.formula, busiest.key)} has the most, {share}."


def _rules(profiler: Profiler, profile: Profile) -> Iterator[str]:
    """Yield a finding for a rule that is well ahead of every other, and not just by being most of the formula."""
    for column in ("refinements", "conflicts"):
        counts = Counter[int]()
        for phase in profiler.phases.all:
            counts.update({place: getattr(tally, column) for place, tally in phase.rules.items()})
        total = getattr(profile.total, column)
        (place, count), (_, runner_up) = [*counts.most_common(2), (0, 0), (0, 0)][:2]
        if count >= max(_MANY, total / 3, 1.5 * runner_up):
            rule = profiler.outline.rules[place]
            if count / total >= 2 * len(rule.clauses) / len(profiler.formula.clauses):
                yield f'The rule "{rule_title(rule)}" has a part in {count / total:.0%} of the {column}.'
                return


def _slowing(profiler: Profiler, profile: Profile) -> Iterator[str]:
    """Yield a finding if the run's last quarter makes steps at most half as fast as its first."""
    tallies = [period.tally for period in profile.periods]
    if not profile.is_timed or len(tallies) < 4 or min(tally.effort for tally in tallies) < _NOTICEABLE_SECONDS:
        return
    early = tallies[0].steps / tallies[0].effort
    late = tallies[-1].steps / tallies[-1].effort
    if tallies[0].steps >= _MANY and early >= 2 * late:
        yield f"The run slows down, from {early:,.0f} steps a second in its first quarter to {late:,.0f} in its last."


_FINDERS = (
    *(_silences, _diagrams, _remarks, _enumerations, _refinements, _repeats),
    *(_solutions, _learning, _busiest, _rules, _slowing),
)
