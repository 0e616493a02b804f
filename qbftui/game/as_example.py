"""A game that was played by hand, written as an example play that `check --plays` can test again."""

from collections.abc import Collection, Iterable, Mapping
from itertools import groupby

from solvers.checking.plays.writer import Play
from solvers.checking.reasons import Fact
from solvers.formula import EXISTS, Formula, Outline, Player
from solvers.notation.moves import MoveParser
from solvers.notation.printer import show_name


def as_example(
    formula: Formula, outline: Outline, literals: Collection[int], is_right: Mapping[Fact, bool], winner: Player
) -> Play:
    """Return a play with the moves among these literals, the user's judgements as expectations, and this winner.

    Helpers are left out, so that the play still means the same once the encoding is mended. ∀'s helpers pick the
    cell that a lifted encoding's state speaks of, so they become the condition of each expectation.
    """
    prefix, play = formula.game_prefix, Play()
    played = [literal for literal in literals if literal in prefix.depths]
    state = outline.helpers | _judged_state(formula, outline, is_right)
    moves = [each for each in played if abs(each) not in state]
    for depth, turn in groupby(sorted(moves, key=prefix.depth), key=prefix.depth):
        add_turn = play.exists if prefix.blocks[depth].player is EXISTS else play.forall
        add_turn(_typed(formula, outline, list(turn)))
    cell = [each for each in played if abs(each) in outline.helpers and each in prefix.universals]
    judged = {fact: right for fact, right in is_right.items() if {*moves, *cell}.isdisjoint(fact.literals)}
    for fact, right in judged.items():
        if cell or (len(fact.literals) > 1 and not right):
            if right or len(fact.literals) == 1:
                claim = _conjunction(formula, outline, [each if right else -each for each in fact.literals])
            else:
                claim = f"!({_conjunction(formula, outline, fact.literals)})"
            play.expect_that(f"{_conjunction(formula, outline, cell)} -> {claim}" if cell else claim)
        else:
            play.expect(_typed(formula, outline, [each if right else -each for each in fact.literals]))
    return play.winner(winner)


def _judged_state(formula: Formula, outline: Outline, facts: Iterable[Fact]) -> set[int]:
    """Return ∃'s plain variables that the user has judged, with their families.

    To judge one is to say that the real game determines it. A missing rule can make such state look like a move.
    """
    judged = {abs(literal) for fact in facts for literal in fact.literals} - outline.value_of.keys()
    related = judged.union(*(outline.family_of[each].members for each in judged if each in outline.family_of))
    return {each for each in related - outline.value_of.keys() if formula.prefix.is_existential(each)}


def _typed(formula: Formula, outline: Outline, literals: list[int]) -> list[str]:
    """Return literals as words that read back as the same: `coat=heavy`, `-rain`, or failing that a number."""
    parser, true = MoveParser(formula, outline.values), set(literals)
    words = []
    for literal in literals:
        value = outline.value_of.get(abs(literal))
        option = value.option(true) if value else None
        name = f"{'-' * (literal < 0)}{formula.name(literal)}"
        if value and option and true.issuperset(value.move(option)) and _is_one_word(value.name + option.label):
            words.append(f"{value.name}={option.label}")
        else:
            words.append(name if _is_one_word(name) and parser.literal(name) == literal else str(literal))
    return list(dict.fromkeys(words))


def _is_one_word(text: str) -> bool:
    return len(text.split()) == 1 and not text.startswith("#") and not {*text} & {*'="`'}


def _conjunction(formula: Formula, outline: Outline, literals: Collection[int]) -> str:
    """Return literals as an expression, in which all the bits of a number read as `position == 4`."""
    terms = []
    for literal in literals:
        value = outline.spelled_by.get(abs(literal))
        option = value.option(literals) if value else None
        if value and option and option.label.isdecimal() and not value.is_one_hot:
            terms.append(f"{show_name(value.name)} == {option.label}")
        else:
            terms.append(f"{'!' * (literal < 0)}{show_name(formula.name(literal))}")
    return " & ".join(dict.fromkeys(terms))
