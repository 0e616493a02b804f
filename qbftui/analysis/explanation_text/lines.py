"""An explanation as it is printed: sections with a heading each, and their content indented."""

from collections.abc import Collection, Iterator

from qbftui.analysis.explanation_text.clauses import clause_sections, strategy_sections
from qbftui.analysis.explanation_text.layout import Section, section
from qbftui.analysis.explanation_text.plays import play_sections
from qbftui.analysis.explanation_text.suspects import hint_sections, slack_lines, suspect_sections
from solvers.explaining.explanation import Analysis, is_read_by_clause, is_small_game
from solvers.formula import Formula, Outline
from solvers.outline.wording.plays import show_values

_MOST_LINES = 40
_MOST_SLIPS = 2
_VERDICTS = {True: "is true: ∃ wins", False: "is false: ∀ wins", None: "could not be solved in time"}


def explanation_lines(
    formula: Formula,
    explanation: Analysis,
    played: Collection[int] = (),
    *,
    is_assumed: bool = False,
    by_clause: bool = False,
) -> list[str]:
    """Return the lines that `explain` prints. `played` are the moves of a position, or those that were assumed."""
    subject = "This position" if played else formula.source
    if played and is_assumed:
        values = show_values(formula, Outline(values=explanation.outline.all_values), played, len(played))
        subject = f"With {values} fixed, {formula.source}"
    sections = [[f"{subject} {_VERDICTS[explanation.truth]}."]]
    by_clause = by_clause or is_read_by_clause(formula) or bool(explanation.truth and is_small_game(formula))
    if explanation.slips:
        slips = (f"line {slip.line}: {slip.message}" if slip.line else slip.message for slip in explanation.slips)
        sections.append(section("Possible slips", slips, None if by_clause else _MOST_SLIPS))
    if by_clause:
        sections += _by_clause(formula, explanation, played)
    elif explanation.truth is not None:
        advice = [] if played and not is_assumed else _advice(explanation)
        sections += _by_rule(formula, explanation, _MOST_LINES - len(_joined([*sections, *advice])))
        sections += advice
    sections += [[f"One check failed, which is a bug in qbftui: {error}"] for error in explanation.errors[:1]]
    return _joined(sections)


def _advice(explanation: Analysis) -> list[Section]:
    """Return a closing section on how to prove where the mistake is, unless strong evidence already shows that."""
    diagnosis = explanation.diagnosis
    if not diagnosis or diagnosis.has_strong_evidence or (not explanation.truth and len(diagnosis.suspects()) == 1):
        return []
    side, verdict = ("forall", "false") if explanation.truth else ("exists", "true")
    lines = [
        f"qbftui play FILE --as {side}      play to win, then press i and object to the first wrong value",
        "qbftui check FILE --plays PLAYS   test it on plays of the real game; see `qbftui check --help`",
    ]
    if explanation.is_cut_short:
        lines.append("Some checks ran out of time or memory. A longer --timeout may find more.")
    doubt = "" if explanation.truth else "That order is a guess. "
    return [section(f"{doubt}If it should be {verdict}, let your own plays find the mistake", lines)]


def _joined(sections: list[Section]) -> list[str]:
    """Return the lines of these sections, with a blank line between them."""
    return [line for each in sections for line in ("", *each)][1:]


def _by_clause(formula: Formula, explanation: Analysis, played: Collection[int]) -> Iterator[Section]:
    """Yield the sections for a formula that is explained by its clauses."""
    diagnosis = explanation.diagnosis
    if diagnosis and not explanation.truth:
        yield from hint_sections(diagnosis)
    yield from clause_sections(formula, explanation, played)
    if diagnosis and explanation.truth and not is_read_by_clause(formula) and (slack := [*slack_lines(diagnosis)]):
        yield section("What is slack, in case it should be false", slack)


def _by_rule(formula: Formula, explanation: Analysis, room: int) -> list[Section]:
    """Return the sections for a formula that is explained by its rules, in about `room` lines."""
    if not (diagnosis := explanation.diagnosis):
        return [["There was no time to find out why. Try `explain` with a longer --timeout."]]
    if not explanation.truth:
        sections = [*suspect_sections(diagnosis)]
    elif slack := [*slack_lines(diagnosis)]:
        sections = [section("What is slack, in case it should be false", slack)]
    else:
        sections = [["No slack was found."]]
    sections += play_sections(diagnosis, bool(explanation.truth), room - len(_joined(sections)) - 1)
    if is_small_game(formula) and explanation.strategy:
        plan = next(strategy_sections(formula, explanation))
        sections += [plan] if len(_joined([*sections, plan])) < room else []
    return sections
