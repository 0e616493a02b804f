"""What the State screen says: the answer to "why?", and what follows once the user has judged its premises."""

from collections.abc import Iterator

from qbftui.game.inquiry import Ground, Inquiry
from qbftui.ui.styled_text import BAD, BOLD, CHOSEN, DIM, GOOD, KEY, Line, Piece
from qbftui.ui.widgets.why_pane import WhyRow
from solvers.checking.demand_text import show_demand
from solvers.checking.reasons import Fact, RuleInPlay
from solvers.formula import FORALL

ABOUT = (
    "This screen finds the mistake in an encoding from one game. Look through the State pane, step by step, for the"
    " first value that the real game would not have. The Why pane says which rule set it, and from which values.",
    "Press x on a wrong value, and then x on whichever of its reasons is wrong too. When all the reasons are right, say"
    " so: the mistake is then in that rule, or in a rule that is missing.",
    "In a table's title, → is the index that runs to the right, and ↑ the one that runs upwards. ● is true and"
    " · is false; ◉ and ○ are the same, and differ from the step before.",
)

ALL_RIGHT = "all right"
"""The value of the row with which the user confirms all the premises."""

_MOST_GATES = 3
_MOST_PREMISES = 40

_OPENINGS = {
    Ground.BROKEN: "The play breaks this rule:",
    Ground.ASSUMPTION: "∀ has broken this assumption:",
    Ground.ALL_KEPT: (
        "The play keeps every rule. If ∃ should have lost, look for a wrong value in the State pane. If there is none,"
        " the goal is too weak, or a rule against one of the moves is missing."
    ),
    Ground.UNFINISHED: "Nobody has won yet. Select a value to ask why it is so.",
    Ground.FORCED: "This forces it:",
    Ground.NEEDED: "Nothing earlier forces it, but this rule needs it:",
    Ground.CHOSEN: "Nothing earlier forces it: ∃ chose it.",
    Ground.MOVE_OF_FORALL: "∀ chose it.",
}


def question(inquiry: Inquiry) -> str:
    """Return the question that the Why pane answers."""
    if inquiry.subject:
        return f"Why is {inquiry.subject}?"
    return f"Why has {inquiry.winner.symbol} won?" if inquiry.winner else "Why?"


def answer_entries(inquiry: Inquiry) -> Iterator[WhyRow]:
    """Yield the rows of the Why pane. Each premise's row has its fact as value."""
    answer = inquiry.answer
    yield WhyRow([Piece(question(inquiry), BOLD)])
    yield WhyRow([Piece(_OPENINGS[answer.ground])])
    for rule in answer.rules:
        yield from _rule_entries(inquiry, rule, "because")
    if answer.unread:
        yield WhyRow([Piece("This is false here, but the output does not depend on it:")])
        yield from (WhyRow([Piece(f"  {_statements(inquiry, rule)[0]}")]) for rule in answer.unread)
    if answer.near_misses:
        yield WhyRow([Piece("These rules could have demanded another value:")])
    for rule in answer.near_misses:
        yield from _rule_entries(inquiry, rule, "let off by")
    if answer.motives:
        yield WhyRow([Piece("∃ needs this value for:")])
        yield from (WhyRow([Piece(f"  {_statements(inquiry, rule)[0]}")]) for rule in answer.motives[:_MOST_GATES])
    if inquiry.is_disputed and not inquiry.is_settled and answer.premises:
        yield WhyRow([Piece("  ✓ All these values are right", KEY)], ALL_RIGHT)


def _rule_entries(inquiry: Inquiry, rule: RuleInPlay, lead: str) -> Iterator[WhyRow]:
    """Yield the rows for a rule and its premises. `lead` is the word before the first premise."""
    first, *below = _statements(inquiry, rule)
    yield WhyRow([Piece(f"  {first}")])
    yield from (WhyRow([Piece(f"    {text}", DIM)]) for text in below[:_MOST_GATES])
    for number, fact in enumerate(rule.premises[:_MOST_PREMISES]):
        yield WhyRow([Piece(f"    {'and' if number else lead} ", DIM), *judged(inquiry, fact)], fact)
    if len(rule.premises) > _MOST_PREMISES:
        yield WhyRow([Piece(f"    and {len(rule.premises) - _MOST_PREMISES:,} more", DIM)])


def _statements(inquiry: Inquiry, rule: RuleInPlay) -> list[str]:
    """Return a line for each rule or gate that takes part, or for the bare constraint if none has a place."""
    system = inquiry.system
    placed = [demand for demand in rule.demands if system.rule_of(demand.clause)] or rule.demands[:1]
    lines: dict[str, str] = {}
    sections = set()
    for demand in placed:
        section = found.section if (found := system.rule_of(demand.clause)) else ""
        lines.setdefault(show_demand(system, demand, False), show_demand(system, demand, section not in sections))
        sections.add(section)
    return list(lines.values()) or ["its gate"]


def judged(inquiry: Inquiry, fact: Fact) -> Line:
    """Return a fact, marked if the user has called it right or wrong."""
    mark, style = {True: (" ✓", GOOD), False: (" ✗", f"bold {BAD}"), None: ("", BOLD)}[inquiry.is_right.get(fact)]
    return [Piece(f"{fact}{mark}", style)]


def finding(inquiry: Inquiry) -> Line:
    """Return where the mistake is, for a subject that is wrong although its premises are right."""
    headline, text = _finding(inquiry)
    return [Piece(f" {headline} ", f"{BAD} {CHOSEN}"), Piece(f" {text}")]


def _finding(inquiry: Inquiry) -> tuple[str, str]:
    """Return a headline and a sentence that say where the encoding's mistake is."""
    answer, name = inquiry.answer, inquiry.subject.name if inquiry.subject else ""
    places = (text.partition(":")[0] for rule in answer.rules for text in _statements(inquiry, rule))
    first, *others = [*dict.fromkeys(places)] or [""]
    where = f"{first}, or in a gate below it such as {others[0]}" if others else first
    match answer.ground:
        case Ground.MOVE_OF_FORALL:
            problem = f"If the real game forbids this {name}, the encoding must let ∃ win when ∀ plays it."
            return "∀'s move", f"{problem} If it is not ∀'s to choose, the prefix is wrong."
        case Ground.CHOSEN if answer.unread:
            place = _statements(inquiry, answer.unread[0])[0].partition(":")[0]
            return "No rule forbids it", f"The gate at {place} would, but it is not connected to the output."
        case Ground.CHOSEN:
            causes = [f"Unless {name} is ∃'s to choose, a rule that sets it here is missing"]
            causes += ["one that could have demanded another value is too weak"] * bool(answer.near_misses)
            causes += ["the rule for which ∃ needs this value is wrong"] * bool(answer.motives)
            return "No rule forbids it", f"{', or '.join(causes)}."
        case Ground.ASSUMPTION:
            return "Found", f"If ∀'s moves are legal in the real game, the mistake is at {where}."
        case Ground.BROKEN:
            return "Found", f"The real game breaks this rule. If ∃ should win this play, the mistake is at {where}."
    proviso = "" if inquiry.winner is FORALL else " If that rule only states the goal, try another value."
    return "Found", f"Right values lead to a wrong {name}. The mistake is at {where}.{proviso}"
