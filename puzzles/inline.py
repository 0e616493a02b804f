"""A formula that is written into a manifest: `prefix = "forall a exists x y"` and `clauses = ["a -x", …]`."""

import re
from collections.abc import Mapping
from dataclasses import replace

from puzzles.toml_reader import TomlTable
from solvers.formula import EXISTS, FORALL, Clause, Formula, Option, Outline, Player, Prefix, Rule, Value
from solvers.text import quoted

QUANTIFIERS = {"exists": EXISTS, "∃": EXISTS, "forall": FORALL, "∀": FORALL}
_HEADING = "# "
_OR_SIGNS = ("∨", "|")


def inline_formula(entry: TomlTable) -> Formula:
    """Read the formula that a manifest entry writes out in `prefix` and `clauses`.

    From version 2 on, an item such as `"# stay dry"` names the rule that the next clauses make up.
    """
    prefix, numbers = _read_prefix(entry)

    def literal(word: str) -> int:
        if (name := word[1:] if word[0] in "-¬" else word) not in numbers:
            raise entry.error("clauses", f"{quoted(name)} is in a clause but not in the prefix")
        return numbers[name] if name == word else -numbers[name]

    clauses: list[Clause] = []
    rules: dict[str, list[int]] = {}
    rule: list[int] = []
    for text in entry.texts("clauses"):
        if entry.version > 1 and text.startswith(_HEADING):
            rule = rules.setdefault(text.removeprefix(_HEADING).strip(), [])
        else:
            rule.append(len(clauses))
            clauses.append(tuple(literal(word) for word in text.split() if word in numbers or word not in _OR_SIGNS))
    stated = Outline(tuple(Rule(name, indices) for name, indices in rules.items() if name and indices))
    if entry.version > 1:
        values = _read_values(entry, prefix, numbers)
        in_values = {variable for value in values for variable in value.variables}
        stated = replace(stated, values=values, moves=frozenset(numbers.values()) - in_values)
    return Formula(prefix, clauses, {number: name for name, number in numbers.items()}, stated=stated)


def _read_values(entry: TomlTable, prefix: Prefix, numbers: Mapping[str, int]) -> tuple[Value, ...]:
    """Read an entry's `values`. The name `hub` groups `hub_red`, `hub_green`, … or `hub@1`, `hub@2`, …."""
    values = []
    taken: set[int] = set()
    for name in entry.texts("values"):
        labelled = ((re.fullmatch(rf"{re.escape(name)}[_@.](.+)", word), number) for word, number in numbers.items())
        labels = {number: match[1] for match, number in labelled if match}
        if len(labels) < 2 or len(set(map(prefix.depth, labels))) > 1 or not taken.isdisjoint(labels):
            wanted = "two or more variables of one block that are named after it, and are in no other value"
            raise entry.error("values", f"the value {quoted(name)} needs {wanted}")
        taken.update(labels)
        options = (Option(label, tuple(v if v == chosen else -v for v in labels)) for chosen, label in labels.items())
        values.append(Value(name, tuple(labels), tuple(options)))
    return tuple(values)


def _read_prefix(entry: TomlTable) -> tuple[Prefix, dict[str, int]]:
    """Parse an entry's `prefix`. Return it, and the number given to each variable's name."""
    numbers: dict[str, int] = {}
    blocks: list[tuple[Player, list[int]]] = []
    for word in re.sub("([∃∀])", r" \1 ", entry.text("prefix")).split():
        if word.lower() in QUANTIFIERS:
            blocks.append((QUANTIFIERS[word.lower()], []))
        elif not blocks or word in numbers:
            raise entry.error("prefix", f"{quoted(word)} must stand once in the prefix, after exists or forall")
        else:
            numbers[word] = len(numbers) + 1
            blocks[-1][1].append(numbers[word])
    return Prefix(blocks), numbers
