"""The rules that are false together, and what speaks against each."""

from collections import defaultdict
from collections.abc import Iterator

from qbftui.analysis.explanation_text.layout import Section, cite, clipped, section, show_literals, show_row, show_rule
from solvers.explaining.blocks import Hint, Misplacement
from solvers.explaining.calls import without_signs
from solvers.explaining.diagnosis import Diagnosis, Finding, SuspectRule
from solvers.explaining.matrix import Row, RowMatrix
from solvers.explaining.scores import CURE
from solvers.explaining.why_false import MOST_SHOWN
from solvers.outline.statements import is_small
from solvers.text import counted, listed

_MOST_ARGUED = 3
_MOST_GROUPS = 2
_HINTS: dict[Hint, str] = {
    "later step": "its name has a later step",
    "later index": "its name has a higher index",
    "before its past": "it comes before its own past",
    "numbered later": "it is numbered after that",
    "used later": "it is first used after that",
    "waits for a move": "clauses make it follow that",
    "is state": "it is carried from step to step, as state is",
    "nothing follows": "no variable of ∃'s comes after that",
}


def suspect_sections(diagnosis: Diagnosis) -> Iterator[Section]:
    suspects = diagnosis.suspects()
    entries = _entries(diagnosis, suspects)[:MOST_SHOWN]
    shown = [entry[0] for entry in entries]
    if misplacement := diagnosis.misplacement():
        heading = "A block may be misplaced" if misplacement.is_likely else "It depends on the order of the prefix"
        yield section(heading, misplacement_lines(diagnosis.matrix, misplacement))
    if not shown:
        return
    has_favourite = _stands_out(shown[0].finding)
    lines = []
    for number, (suspect, *others) in enumerate(entries, 1):
        mark = "*" if diagnosis.needed.get(suspect.rule) else " "
        more = f"  (and {len(others):,} more from there)" if others else ""
        lines.append(f"{number:2}.{mark} {show_rule(diagnosis.matrix, suspect.rule)}{more}")
        if number <= _MOST_ARGUED and (_stands_out(suspect.finding) or not has_favourite):
            lines += (f"       {line}" for line in evidence(diagnosis, suspect))
    left_out = len(suspects) - sum(map(len, entries))
    notes = [f"… and {left_out:,} more; `explain --json` has all."] if left_out else []
    if any(diagnosis.needed.get(suspect.rule) for suspect in shown):
        freed = "with its gates left to ∃" if _frees_gates(diagnosis.matrix) else "without it"
        notes.append(f"* Proved: true {freed}, and all other rules kept.")
    lines += [" ".join(notes)] if notes else []
    is_open = not has_favourite and not (misplacement and misplacement.is_likely)
    if is_open and shown[0].finding and _has_edit_to_tell(diagnosis, shown[0].finding):
        lines.append("No rule stands out. Some change makes almost any formula true, so judge these by what you meant.")
    if diagnosis.is_cut_short and (is_open or not diagnosis.story):
        lines.append("Some checks ran out of time. `explain` with a longer --timeout may find more.")
    yield section(_heading(diagnosis, len(suspects)), lines)


def _entries(diagnosis: Diagnosis, suspects: list[SuspectRule]) -> list[list[SuspectRule]]:
    """If there are many, the rules that one line of a program made share an entry."""
    rules, entries = diagnosis.matrix.outline.rules, defaultdict(list)
    for suspect in suspects:
        entries[(len(suspects) > MOST_SHOWN and rules[suspect.rule].origin) or suspect.rule].append(suspect)
    return list(entries.values())


def hint_sections(diagnosis: Diagnosis) -> Iterator[Section]:
    """For a listing of clauses: only what stands out."""
    for suspect in diagnosis.suspects()[:1]:
        if (finding := suspect.finding) and finding.is_cure and finding.siblings and _stands_out(finding):
            yield section("Most suspect", [show_rule(diagnosis.matrix, suspect.rule), *evidence(diagnosis, suspect)])


def _stands_out(finding: Finding | None) -> bool:
    return finding is not None and finding.stands_out


def _has_edit_to_tell(diagnosis: Diagnosis, finding: Finding) -> bool:
    """A doubtful cure is of use only among more clauses than a person takes in."""
    matrix = diagnosis.matrix
    is_of_use = finding.score >= CURE and not (matrix.has_stated_gates or is_small(matrix.formula))
    return finding.edit is not None and (finding.stands_out or is_of_use)


def _frees_gates(matrix: RowMatrix) -> bool:
    return bool(matrix.formula.circuit) and not matrix.has_stated_gates


def _heading(diagnosis: Diagnosis, count: int) -> str:
    whole = counted(len(diagnosis.matrix.handles), "rule")
    doubt = "" if diagnosis.is_minimal else " (out of time: fewer may do)"
    if count == 1:
        return f"1 of the {whole} is false by itself"
    return f"{count:,} of the {whole} are false together{doubt}. The most suspect first"


def evidence(diagnosis: Diagnosis, suspect: SuspectRule) -> list[str]:
    matrix, finding = diagnosis.matrix, suspect.finding
    if not finding or finding.misplacement:
        return []
    if _has_edit_to_tell(diagnosis, finding):
        key = next(key for key in finding.keys if matrix.rule_of.get(key) == suspect.rule)
        return [*edit_lines(matrix, finding, key, "true")]
    lines = [] if finding.edit or not finding.siblings else [odd_call_line(matrix, finding)]
    others = len(matrix.rules_with(finding.keys)) - 1
    if others and finding.is_cure and not finding.edit and not diagnosis.needed.get(suspect.rule):
        lines.append(f"Proved: true without it and its like in {counted(others, 'more rule')}.")
    return lines


def odd_call_line(matrix: RowMatrix, finding: Finding) -> str:
    sibling = matrix.outline.rules[matrix.rule_of[finding.siblings[0]]]
    own = matrix.outline.rules[matrix.rule_of[finding.keys[0]]]
    is_alike = without_signs(own.text) == without_signs(sibling.text)
    has_other_signs = own.text.count("!") != sibling.text.count("!")
    guess = "  and may have a wrong sign." if is_alike and has_other_signs else ""
    return f"It differs from its siblings, such as  {clipped(sibling.text, 60)}{guess}"


def edit_lines(matrix: RowMatrix, finding: Finding, key: int, outcome: str) -> Iterator[str]:
    """What may be wrong with a row, and what was proved. The gates of a stated rule mean nothing to its author."""
    assert finding.edit
    row = finding.edit.changes[key]
    guess = _guess(matrix, matrix.rows[key], row)
    if finding.siblings and finding.stands_out:
        yield f"It differs from its siblings ({cite(matrix, finding.siblings)}){f', and {guess}' if guess else ''}."
    elif guess and finding.stands_out:
        yield f"It {guess}."
    if finding.is_cure and not matrix.has_stated_gates:
        more = len(finding.edit.changes) - 1
        likewise = f", and {more:,} more likewise" if more else ""
        yield f"Proved: {outcome} if {cite(matrix, [key])} reads  {show_row(matrix, row)}{likewise}."


def _guess(matrix: RowMatrix, old: Row, new: Row) -> str:
    lost = [literal for literal in old.literals if literal not in new.literals]
    gained = [literal for literal in new.literals if literal not in old.literals]
    is_named = matrix.formula.names.keys() >= {abs(literal) for literal in (*lost, *gained)}
    if matrix.has_stated_gates and not (is_named and old.operator == new.operator):
        return ""
    if old.operator != new.operator:
        negated = f", with {show_literals(matrix, gained)}" if gained else ""
        return f"may need `{new.operator}` for `{old.operator}`{negated}"
    if lost and {-literal for literal in lost} == set(gained):
        return f"may have a wrong sign on {show_literals(matrix, [*map(abs, lost)])}"
    if matrix.has_stated_gates:
        lost, gained = [*map(abs, lost)], [*map(abs, gained)]
    if lost and gained:
        return f"may need {show_literals(matrix, gained)} for {show_literals(matrix, lost)}"
    if gained:
        return f"may lack {show_literals(matrix, gained)}"
    return f"may have {show_literals(matrix, lost)} by mistake" if lost else ""


def misplacement_lines(matrix: RowMatrix, misplacement: Misplacement) -> Iterator[str]:
    by_moves = defaultdict(list)
    for group in misplacement.groups:
        by_moves[group.moves].append(group)
    for moves, groups in [*by_moves.items()][:_MOST_GROUPS]:
        early = _show_block(matrix, [variable for group in groups for variable in group.variables])
        hint = max(groups, key=lambda group: group.weight).hints[0]
        late = _show_block(matrix, [*moves])
        if misplacement.is_likely:
            yield f"{early} may belong after ∀'s {late}: {_HINTS[hint]}."
        else:
            yield f"∃ chooses {early} before ∀'s {late}."
    more = len(by_moves) - _MOST_GROUPS
    likewise = f", and likewise at {counted(more, 'more block')}" if more > 0 else ""
    yield f"Proved: true if ∃ chooses after that{likewise}. That is right only if ∃ may know so much."


def _show_block(matrix: RowMatrix, variables: list[int]) -> str:
    """Variables by their values' names, with their line of the prefix."""
    formula, values = matrix.formula, matrix.outline.value_of
    names = listed(
        [*dict.fromkeys(values[each].name if each in values else formula.name(each) for each in variables)], 3
    )
    lines = [str(line.line) for line in formula.prefix_lines if not set(variables).isdisjoint(line.variables)]
    return f"{names} (line {listed(lines, 2)})" if lines and lines != ["0"] else names
