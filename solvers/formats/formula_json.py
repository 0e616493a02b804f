"""A formula as plain JSON data, names, source lines and outline included, for the formats that carry one along."""

from dataclasses import replace
from typing import Any

from solvers.errors import InputError
from solvers.formula import EXISTS, FORALL, Circuit, Comment, Formula, Gate, Option, Outline, Prefix, PrefixLine, Value
from solvers.formula.formula import TypedText
from solvers.outline.comments import gate_titles
from solvers.text import printable
lazy from solvers.outline.files.reader import with_outline_lines
lazy from solvers.outline.files.writer import outline_lines

_LETTERS = {EXISTS: "e", FORALL: "a"}
_PLAYERS = {letter: player for player, letter in _LETTERS.items()}
_ARITIES = {"and": None, "or": None, "xor": 2, "ite": 3}


def formula_to_json(formula: Formula) -> dict[str, Any]:
    """Return a formula as data that `json.dumps` accepts."""
    data: dict[str, Any] = {
        "source": formula.source,
        "prefix": [[_LETTERS[player], variables] for player, variables in formula.game_prefix],
        "names": {str(variable): name for variable, name in formula.names.items()},
    }
    if circuit := formula.circuit:
        titles = gate_titles(formula)
        data["circuit"] = {
            "gates": [[number, *gate, titles.get(number, "")] for number, gate in circuit.gates.items()],
            "output": [circuit.output, circuit.output_line],
            "words": sorted(circuit.words),
        }
    else:
        data |= {"clauses": formula.clauses, "lines": list(formula.lines), "free": formula.free_variables}
    if formula.domains:
        data["domains"] = formula.domains
    if formula.comments:
        data["comments"] = list(formula.comments)
    if formula.prefix_lines:
        data["prefix_lines"] = list(formula.prefix_lines)
    if formula.typed:
        data["typed"] = formula.typed
    if formula.stated != Outline():
        data["outline"] = list(outline_lines(formula, formula.stated))
    return data


def formula_from_json(data: Any) -> Formula:
    """Rebuild a formula from its JSON data. Raise `ValueError`, with the cause, if the data is not one."""
    try:
        return _build(data)
    except (KeyError, TypeError, AttributeError) as error:
        raise ValueError(f"a field is missing or of the wrong type ({error})") from None
    except InputError as error:
        raise ValueError(str(error).removesuffix(".")) from None


def whole_numbers(values: Any) -> tuple[int, ...]:
    """Return a JSON list of integers as a tuple. Raise `ValueError` for anything else."""
    if not isinstance(values, list) or not all(type(value) is int for value in values):
        raise ValueError("expected a list of whole numbers")
    return tuple(values)


def _whole_number(value: Any) -> int:
    return whole_numbers([value])[0]


def _build(data: Any) -> Formula:
    """Build a formula from its JSON data, and check that prefix, clauses and domains agree."""
    prefix = Prefix((_PLAYERS[letter], whole_numbers(variables)) for letter, variables in data["prefix"])
    if "circuit" in data:
        formula = Formula.of_circuit(prefix, _circuit(data["circuit"], set(prefix.variables)))
    else:
        clauses = [whole_numbers(clause) for clause in data["clauses"]]
        lines, free = whole_numbers(data.get("lines", [])), whole_numbers(data.get("free", []))
        formula = Formula(prefix, clauses, lines=lines, free_variables=free)
    variables = formula.prefix.variables
    if len(set(variables)) < len(variables) or min(variables, default=1) < 1:
        raise ValueError("the prefix must list positive variables, each once")
    domains = tuple(
        Value(printable(name), whole_numbers(bits), tuple(Option(printable(v), whole_numbers(c)) for v, c in values))
        for name, bits, values in data.get("domains", [])
    )
    if domains and [variable for domain in domains for variable in domain.variables] != list(variables):
        raise ValueError("the domains must divide up the prefix")
    if unknown := {literal for clause in formula.clauses for literal in clause} - formula.prefix.depths.keys():
        raise ValueError(f"literal {min(unknown)} is in a clause but not in the prefix")
    names = {int(variable): printable(name) for variable, name in data.get("names", {}).items()}
    formula = replace(formula, names=names, domains=domains, source=printable(data.get("source", "formula")))
    typed = TypedText(*map(printable, data["typed"])) if "typed" in data else None
    return _with_outline(replace(formula, typed=typed), data)


def _with_outline(formula: Formula, data: Any) -> Formula:
    """Add the data's comments, prefix lines and stated outline to a formula. Any of them may be missing."""
    written = data["comments"] if "comments" in data else _titles_as_comments(data)
    comments = sorted(Comment(_whole_number(line), printable(text)) for line, text in written)
    lines = [PrefixLine(_whole_number(line), whole_numbers(each)) for line, each in data.get("prefix_lines", [])]
    if not all(variable > 0 and variable in formula.prefix.depths for each in lines for variable in each.variables):
        raise ValueError("a line of the prefix lists a variable that the prefix lacks")
    formula = replace(formula, comments=comments, prefix_lines=lines)
    if "outline" not in data:
        return formula
    return with_outline_lines(formula, enumerate(data["outline"], 1), "outline")


def _titles_as_comments(data: Any) -> list[tuple[int, str]]:
    """Return the gates' titles as comments, for data from the first release, which kept no others."""
    gates = data["circuit"]["gates"] if "circuit" in data else []
    return [(int(line) - 1, title) for *_, line, title in gates if title]


def _circuit(data: Any, known: set[int]) -> Circuit:
    """Build a circuit from its JSON data. A gate may read only the `known` variables and earlier gates."""
    gates = {}
    for number, kind, inputs, line, _ in data["gates"]:
        if not known.issuperset(map(abs, whole_numbers(inputs))) or _ARITIES[kind] not in (None, len(inputs)):
            raise ValueError(f"gate {number} has the wrong inputs")
        known.update(whole_numbers([number]))
        gates[number] = Gate(kind, tuple(inputs), int(line))
    output, output_line = whole_numbers(data["output"])
    return Circuit(gates, output, output_line, frozenset(whole_numbers(data.get("words", []))))
