"""The sections about the rules that are false together, and about what is slack in a true formula."""

from collections import defaultdict
from collections.abc import Iterator

from qbftui.analysis.explanation_text.evidence import evidence_lines
from qbftui.analysis.explanation_text.layout import Section, section, show_rule
from solvers.explaining.blocks import Misplacement
from solvers.explaining.diagnosis import Diagnosis, RankedRule
from solvers.explaining.idle_rules import IdleRule
from solvers.explaining.siblings import MissingRows, OddRows
from solvers.explaining.stages import MOST_SHOWN
from solvers.text import counted

_MOST_ARGUED = 3
_MOST_SLACK = 2
_MOST_IDLE = 4


def suspect_sections(diagnosis: Diagnosis) -> Iterator[Section]:
    """Yield a section for a misplaced block if there is one, and the list of suspects."""
    for each in diagnosis.evidence:
        if isinstance(each, Misplacement):
            heading = "A block may be misplaced" if each.is_strong else "It depends on the order of the prefix"
            yield section(heading, evidence_lines(diagnosis, each))
    matrix, suspects = diagnosis.matrix, diagnosis.suspects()
    if not (entries := _entries(diagnosis, suspects)[:MOST_SHOWN]):
        return
    lines = []
    for number, ((rule, evidence), *others) in enumerate(entries, 1):
        mark = "*" if diagnosis.true_without.get(rule) else " "
        more = f"  (and {len(others):,} more from there)" if others else ""
        lines.append(f"{number:2}.{mark} {show_rule(matrix, rule)}{more}")
        if number <= _MOST_ARGUED and not isinstance(evidence, Misplacement):
            lines += (f"       {line}" for line in evidence_lines(diagnosis, evidence, rule))
    left_out = len(suspects) - sum(map(len, entries))
    notes = [f"… and {left_out:,} more; `explain --json` has all."] if left_out else []
    if any(diagnosis.true_without.get(entry[0].rule) for entry in entries):
        freed = "with its gates left to ∃" if matrix.formula.circuit and not matrix.has_stated_rules else "without it"
        notes.append(f"* Proved: true {freed}, and all other rules kept.")
    yield section(_heading(diagnosis, len(suspects)), [*lines, " ".join(notes)] if notes else lines)


def _entries(diagnosis: Diagnosis, suspects: list[RankedRule]) -> list[list[RankedRule]]:
    """Group the suspects for the list. If there are many, those that one line of a program made share an entry."""
    rules, entries = diagnosis.matrix.outline.rules, defaultdict(list)
    for suspect in suspects:
        entries[(len(suspects) > MOST_SHOWN and rules[suspect.rule].origin) or suspect.rule].append(suspect)
    return list(entries.values())


def _heading(diagnosis: Diagnosis, listed: int) -> str:
    """Return the heading of the list of suspects, which says how many rules are false together."""
    count, whole = len(diagnosis.core), counted(len(diagnosis.matrix.constraints), "rule")
    doubt = "" if diagnosis.is_minimal else " (out of time: fewer may do)"
    claim = f"{count:,} of the {whole} " + ("is false by itself" if count == 1 else f"are false together{doubt}")
    if listed > count:
        return f"{claim}. The most suspect first, with {counted(listed - count, 'other line')} that may be the cause"
    return claim if count == 1 else f"{claim}. The most suspect first"


def hint_sections(diagnosis: Diagnosis) -> Iterator[Section]:
    """Yield a section to go with a list of clauses, if one rule differs from the other steps."""
    for rule, evidence in diagnosis.suspects()[:1]:
        if isinstance(evidence, OddRows):
            yield section(
                "Most suspect", [show_rule(diagnosis.matrix, rule), *evidence_lines(diagnosis, evidence, rule)]
            )


def slack_lines(diagnosis: Diagnosis) -> Iterator[str]:
    """Yield the signs that a true formula lacks a rule or has a weak one."""
    matrix, shown = diagnosis.matrix, set[int]()
    for evidence in [each for each in diagnosis.best_evidence() if each.is_strong][:_MOST_SLACK]:
        if not shown.isdisjoint(evidence.keys):
            continue
        shown.update(evidence.keys)
        if isinstance(evidence, MissingRows):
            yield from evidence_lines(diagnosis, evidence)
        else:
            yield show_rule(matrix, matrix.rule_of[evidence.keys[0]])
            yield from (f"  {line}" for line in evidence_lines(diagnosis, evidence))
    idle = [each for each in diagnosis.evidence if isinstance(each, IdleRule)]
    for evidence in idle[:_MOST_IDLE]:
        yield from evidence_lines(diagnosis, evidence)
    if len(idle) > _MOST_IDLE:
        yield f"  … and {counted(len(idle) - _MOST_IDLE, 'more such rule')}"
