"""Outlines stated in a file of their own or in a formula's comments, as `docs/outline.md` defines them."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from solvers.errors import InputError, located
from solvers.files.input import Source, read_text, source_name
from solvers.formula import Formula, Outline, Player, Rule, Value
from solvers.outline.files.references import Mistake, References, Word, split_words
from solvers.outline.files.rule_lines import RuleMaker
from solvers.outline.files.value_lines import ValueMaker
from solvers.text import counted, quoted

VERSION = 1
MARK = "qbftui:"
"""What a comment starts with that is a line of an outline."""

_KEYWORDS = "name, number, choice, value, option, helpers, moves, section or rule"
_OF_A_RULE = ("says", "origin", "holds", "duty", "defines")


def with_outline_file(formula: Formula, path: Source) -> Formula:
    """Return the formula with what this file states. Where the formula stated something else, the file wins."""
    text = read_text(path).certain(source_name(path))
    return with_outline_lines(formula, enumerate(text.split("\n"), 1), source_name(path))


def with_outline_comments(formula: Formula) -> Formula:
    """Return the formula with what its own comments state.

    A mistake there is only a warning, as the verdict is the same.
    """
    lines = [(line, text.removeprefix(MARK)) for line, text in formula.comments if text.startswith(MARK)]
    if not any(text.lower().split()[:1] == ["outline"] for _, text in lines):
        return formula
    formula = replace(formula, comments=[each for each in formula.comments if not each.text.startswith(MARK)])
    try:
        return with_outline_lines(formula, lines, formula.source)
    except InputError as error:
        return replace(formula, warnings=(*formula.warnings, f"{error} The outline in the comments is left out."))


def with_outline_lines(formula: Formula, lines: Iterable[tuple[int, str]], source: str) -> Formula:
    """Return the formula with what these numbered lines state. A mistake raises an error with its line."""
    reader = _OutlineReader(formula)
    line = None
    try:
        for line, text in lines:
            if words := split_words(text):
                reader.take(line, words[0], words[1:])
        line = reader.values.unfinished_line()
        return reader.finish()
    except Mistake as mistake:
        raise InputError(located(source, line, str(mistake))) from None


class _OutlineReader:
    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self.names = dict(formula.names)
        self.references = References(formula)
        self.values = ValueMaker(formula)
        self.rule_maker = RuleMaker(formula)
        self.rules: list[Rule] = []
        self.section = ""
        self.helpers: set[int] = set()
        self.moves: set[int] = set()
        self.has_version = False
        self.renamed: dict[str, int] = {}

    def take(self, line: int, first: Word, words: list[Word]) -> None:
        """Read one line, by its first word."""
        keyword = first.text.lower()
        if not self.has_version:
            self.take_version(keyword, words)
        elif keyword == "name":
            self.take_name(words)
        elif keyword in ("number", "choice", "value", "option"):
            self.values.take(line, keyword, *_sides(keyword, words), self.current_references())
        elif keyword in ("helpers", "moves"):
            variables = self.current_references().variables(words)
            into, out_of = (self.helpers, self.moves) if keyword == "helpers" else (self.moves, self.helpers)
            into.update(variables)
            out_of.difference_update(variables)
        elif keyword == "section":
            self.section = _title(words)
        elif keyword == "rule":
            title, selection = _sides(keyword, words)
            rule = self.rule_maker.rule(line, title.text, selection, self.current_references())
            self.rules.append(replace(rule, section=self.section))
        elif keyword in _OF_A_RULE and self.rules:
            self.rules[-1] = replace(self.rules[-1], **self.detail(keyword, words))
        elif keyword in _OF_A_RULE:
            raise Mistake(f"'{keyword}' belongs below a rule.")
        else:
            raise Mistake(f"{quoted(first.text)} is no keyword. Start with {_KEYWORDS}.")

    def take_version(self, keyword: str, words: list[Word]) -> None:
        """Read the first line, which must be `outline` and a version."""
        texts = [word.text for word in words]
        if keyword != "outline":
            raise Mistake(f"an outline starts with 'outline {VERSION}'.")
        if texts[:1] != [str(VERSION)]:
            raise Mistake(f"this qbftui reads 'outline {VERSION}', not {quoted(' '.join([keyword, *texts[:1]]))}.")
        count = len(self.formula.clauses)
        if texts[1:] and texts[1:3] != ["for", str(count)]:
            raise Mistake(
                f"this outline is {quoted(' '.join(texts[1:]))}, and the formula has {counted(count, 'clause')}."
            )
        self.has_version = True

    def take_name(self, words: list[Word]) -> None:
        """Read a `name` line."""
        name, (variable, *others) = _sides("name", words)
        number = self.references.literal(variable)
        if others or number < 0 or not name.text.strip():
            raise Mistake("a name is for one variable, as in 'name rain = 7'.")
        known = self.references.formula
        owner = self.renamed.get(name.text) or known.find_literal(name.text)
        if owner and owner != number and self.names.get(owner, known.name(owner)) == name.text:
            raise Mistake(f"{quoted(name.text)} is already the name of variable {owner}.")
        self.names[number] = name.text
        self.renamed[name.text] = number

    def current_references(self) -> References:
        """Return references that know the names given so far."""
        if self.renamed:
            self.references = References(replace(self.formula, names=dict(self.names)))
            self.renamed.clear()
        return self.references

    def detail(self, keyword: str, words: list[Word]) -> dict[str, Any]:
        """Read a line that adds a detail to the rule above it, and return the fields that it sets."""
        if keyword == "defines":
            return {"gates": self.rule_maker.defined(self.current_references().variables(words))}
        if keyword in ("says", "origin"):
            return {"text" if keyword == "says" else "origin": _title(words)}
        if keyword == "holds" and len(words) == 1:
            return {"holds": self.current_references().literal(words[0])}
        if keyword == "duty" and len(words) == 1 and words[0].is_keyword(*Player):
            return {"duty": Player(words[0].text.lower())}
        raise Mistake("'holds' takes one literal." if keyword == "holds" else "a duty is 'exists' or 'forall'.")

    def finish(self) -> Formula:
        """Return the formula with the names and the outline that were read. Raise `Mistake` if they are incomplete."""
        values = self.values.finish()
        if not self.has_version:
            raise Mistake(f"this is empty. An outline starts with 'outline {VERSION}'.")
        stated = Outline(tuple(self.rules), values, frozenset(self.helpers), moves=frozenset(self.moves))
        return replace(self.formula, names=self.names, stated=_over(stated, self.formula.stated))


def _sides(keyword: str, words: list[Word]) -> tuple[Word, list[Word]]:
    """Split a line's words at the `=`."""
    place = next((place for place, word in enumerate(words) if word.is_keyword("=")), 0)
    if not place or (place == len(words) - 1 and keyword != "option"):
        raise Mistake(f"expected '{keyword} NAME = …', with something on each side of the '='.")
    name = words[0] if place == 1 else Word(_title(words[:place]), in_quotes=True)
    return name, words[place + 1 :]


def _title(words: list[Word]) -> str:
    return " ".join(word.text for word in words)


def _over(new: Outline, old: Outline) -> Outline:
    """Merge two outlines: all of the new one, and what it does not contradict of the old."""
    spoken_of = new.helpers | new.moves | new.value_of.keys()
    names = {value.name for value in new.values}

    def stands(value: Value) -> bool:
        return spoken_of.isdisjoint(value.variables) and value.name not in names

    rules = [rule for rule in old.rules if new.rule_of.keys().isdisjoint(rule.clauses)]
    values = (*filter(stands, old.values), *new.values)
    helpers, moves = new.helpers | (old.helpers - spoken_of), new.moves | (old.moves - spoken_of)
    return Outline((*rules, *new.rules), values, helpers, old.definitions, moves)
