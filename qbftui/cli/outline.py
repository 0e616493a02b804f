"""`qbftui outline`."""

import json
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

import click

from qbftui.cli.common import formula_argument, json_option, max_size_option, open_formula
from qbftui.cli.outline_option import outline_option, outlined
from solvers.files.output import write_whole
from solvers.formula import BinaryOptions, Family, Formula, Outline, Rule, Value
from solvers.outline.files.writer import write_outline
from solvers.outline.inference.finder import find_outline
from solvers.outline.wording.clauses import first_line, rule_rows, where
from solvers.text import counted, listed

_MOST_RULES = 60
_MOST_MOVES = 20
_WIDEST_NAME = 58
_MOST_OPTIONS = 9


@click.command("outline")
@formula_argument
@click.option("--all", "show_all", is_flag=True, help="List every rule and move, however many or alike.")
@click.option("-o", "--output", metavar="FILE", help="Also write it as an outline file, to edit for --outline.")
@outline_option
@json_option
@max_size_option
def command(
    source: str, show_all: bool, output: str | None, outline_file: str | None, as_json: bool, size_limit: int
) -> None:
    """Show a formula's rules, moves and helpers."""
    formula = outlined(open_formula(source, size_limit), outline_file)
    outline = find_outline(formula)
    if output:
        write_whole(output, write_outline(formula, outline))
    if output != "-":
        click.echo(json.dumps(_data(formula, outline)) if as_json else "\n".join(_lines(formula, outline, show_all)))


def _data(formula: Formula, outline: Outline) -> dict[str, Any]:
    """Return the outline as the data that `outline --json` prints."""
    return {
        "rules": [
            {
                "name": rule.name,
                "clauses": [index + 1 for index in rule.clauses],
                "section": rule.section,
                "line": first_line(formula, rule),
                "gates": rule.gates,
            }
            for rule in outline.rules
        ],
        "values": [{"name": value.name, "variables": value.variables} for value in outline.all_values],
        "helpers": sorted(outline.helpers),
        "names": dict(formula.names),
    }


def _lines(formula: Formula, outline: Outline, show_all: bool) -> Iterator[str]:
    """Yield the outline as lines of text: the formula's size, and then its moves, helpers and rules."""
    size = counted(len(formula.circuit.gates), "gate") if formula.circuit else counted(len(formula.clauses), "clause")
    yield f"{formula.source}: {size} in {counted(len(outline.rules), 'rule')}"
    if moves := list(_moves(formula, outline)):
        yield from ["", "Moves", *_cut(moves, None if show_all else _MOST_MOVES)]
    inputs = [variable for variable in formula.game_prefix.variables if variable in outline.helpers]
    if inputs:
        yield from ["", "Helpers", f"  {_families(formula, outline, inputs)}"]
    if rules := _rules(formula, outline.rules, show_all):
        yield from ["", "Rules", *_cut(rules, None if show_all else _MOST_RULES)]


def _cut(lines: list[str], most: int | None) -> list[str]:
    """Return the first `most` lines and a count of the rest, or all the lines if that saves nothing."""
    if most is None or len(lines) <= most + 1:
        return lines
    return [*lines[:most], f"  … and {len(lines) - most:,} more lines. --all lists them."]


def _moves(formula: Formula, outline: Outline) -> Iterator[str]:
    """Yield a line for each value, and one for each run of plain variables."""
    for player, variables in formula.game_prefix:
        firsts = (
            variable
            for variable in variables
            if variable not in outline.helpers
            and (variable not in outline.value_of or variable == outline.value_of[variable].variables[0])
        )
        for is_value, run in groupby(firsts, outline.value_of.__contains__):
            if is_value:
                yield from (f"  {player.symbol} {_value(outline.value_of[variable])}" for variable in run)
            else:
                yield f"  {player.symbol} {listed([formula.name(variable) for variable in run], 8)}"


def _value(value: Value) -> str:
    """Return a value with its options as text, such as `n in 0..3`."""
    options = value.options
    if isinstance(options, BinaryOptions) and isinstance(options.labels, range):
        return f"{value.name} in {options.labels[0]}..{options.labels[-1]}"
    labels = [option.label for option in options[: _MOST_OPTIONS + 1]]
    return f"{value.name} in {listed(labels, _MOST_OPTIONS, len(options))}"


def _families(formula: Formula, outline: Outline, variables: Sequence[int]) -> str:
    """Return a summary of variables by their families, such as `72 like X0_a1, won`."""
    families: defaultdict[Family | None, list[int]] = defaultdict(list)
    for variable in variables:
        if variable not in outline.spelled_by:
            families[outline.family_of.get(variable)].append(variable)
    words = [_value(value) for value in outline.helper_values]
    for family, members in families.items():
        if len(members) == 1:
            words.append(formula.name(members[0]))
        elif family and members[0] in formula.names:
            words.append(f"{len(members):,} like {formula.name(members[0])}")
        else:
            words.append(listed([formula.name(variable) for variable in members[:4]], 3, len(members)))
    return listed(words, 8)


def _rules(formula: Formula, rules: Iterable[Rule], show_all: bool) -> list[str]:
    """Return the lines that list rules. A section that repeats an earlier step's takes one line."""
    rows: list[tuple[str, int, str]] = []
    seen: dict[Hashable, str] = {}
    for title, section in groupby(rules, lambda rule: rule.section):
        members = list(section)
        start = where(formula, members[0])
        if title and len(members) > 1 and not show_all:
            model = seen.setdefault(tuple(_rule_shape(formula, rule) for rule in members), start)
            if model != start:
                rows.append((title, 0, f"{start}, like {model}"))
                continue
        if title:
            rows.append((title, 0, ""))
        for rule in members:
            indent = "  " * bool(title)
            rows.append((indent + rule.name, len(rule_rows(formula, rule)), where(formula, rule)))
            if show_all and rule.text not in ("", rule.name):
                rows.append((f"{indent}    {rule.text}", 0, ""))
    width = min(_WIDEST_NAME, max((len(name) for name, _, place in rows if place), default=0))
    lines = []
    for name, count, place in rows:
        shown = name if show_all or not place or len(name) <= width else f"{name[: width - 1]}…"
        lines.append(f"  {shown:<{width}} {f'×{count:,}' if count > 1 else '':>7}  {place}".rstrip())
    return lines


def _rule_shape(formula: Formula, rule: Rule) -> Hashable:
    """Return a key that is equal for one rule at all time steps: its pattern, or else its clauses' signs."""
    if rule.terms:
        return rule.terms, len(rule.clauses)
    return tuple(tuple(literal > 0 for literal in formula.clauses[index]) for index in rule.clauses)
