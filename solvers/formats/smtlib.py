"""Reads the Boolean part of SMT-LIB 2. The formula is the conjunction of the script's assertions.

Declared constants are existential and outermost. Terms become expressions of the notation, which compiles them.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from solvers.errors import InputError, located
from solvers.formula import Formula
from solvers.notation.errors import NotationError, Place, closest
from solvers.notation.expression import Expression, apply
from solvers.notation.limits import MOST_GATES
from solvers.notation.typed import formula_of
from solvers.recursion import Recursion, recurse
from solvers.text import counted, printable, quoted

_TOKEN = re.compile(r';.*|\n|[()]|\|[^|]*\||"[^"]*"|[^\s()|";]+|\S')
_IGNORED = ("set-logic", "set-info", "set-option", "echo")
_LEAST_OPERANDS = {"not": 1, "ite": 3, "and": 0, "or": 0, "xor": 1, "=>": 2, "implies": 2, "=": 2, "distinct": 2}
_ONLY_BOOL = "Only Bool is read, not bit-vectors, integers or other theories. Bit-blast the formula to Bool first."


class _Node(NamedTuple):
    """An S-expression: a `symbol`, or else a list of `items`."""

    place: Place
    symbol: str
    items: list[_Node]

    def error(self, problem: str, suggestion: str = "") -> NotationError:
        return NotationError(self.place, problem, suggestion)


def read_smtlib(text: str, source: str) -> Formula:
    """Read a script up to its first `check-sat`."""
    script = _Script(MOST_GATES + len(text))
    commands = _s_expressions(text, source)
    for command in commands:
        if command.items[:1] and command.items[0].symbol in ("check-sat", "exit"):
            break
        script.run(command)
    if not script.assertions:
        raise InputError(located(source, None, "this SMT-LIB script asserts nothing. Is the file cut off?"))
    formula = formula_of(apply("&", *script.assertions), script.declared, source, len(text))
    later = next((each for each in commands if each.items[:1] and each.items[0].symbol == "assert"), None)
    warnings = [located(source, later.place.line, "what follows the first check-sat is ignored.")] if later else []
    return replace(formula, warnings=tuple(warnings))


def _s_expressions(text: str, source: str) -> Iterator[_Node]:
    """Yield the S-expressions at the top level of a text."""
    line, line_start = 1, 0
    unclosed: list[_Node] = []
    for match in _TOKEN.finditer(text):
        token, place = match[0], Place(source, line, match.start() - line_start + 1)
        if "\n" in token:
            line, line_start = line + token.count("\n"), match.start() + token.rindex("\n") + 1
        if token == "(":
            unclosed.append(_Node(place, "", []))
        elif token in ("|", '"') or (token == ")" and not unclosed):
            raise NotationError(place, f"this {token} has no partner.")
        elif token != "\n" and token[0] != ";":
            node = unclosed.pop() if token == ")" else _Node(place, printable(token.strip("|") or token), [])
            if unclosed:
                unclosed[-1].items.append(node)
            else:
                yield node
    if unclosed:
        raise unclosed[0].error("this '(' is never closed. Is the file cut off?")


class _Script:
    """The declarations, definitions and assertions of a script so far."""

    def __init__(self, most_terms: int) -> None:
        self.declared: dict[str, Place] = {}
        self.assertions: list[Expression] = []
        self._constants: dict[str, Expression] = {}
        self._functions: dict[str, tuple[list[_Node], _Node]] = {}
        self._terms_left = most_terms

    def run(self, command: _Node) -> None:
        """Carry out one command."""
        keyword = command.items[0].symbol if command.items else command.symbol
        match keyword, command.items[1:]:
            case "assert", [term]:
                self.assertions.append(recurse(self._term(term, {})))
            case ("declare-const", [name, sort]) | ("declare-fun", [name, _Node(_, "", []), sort]):
                self._introduce(name, sort)
                self.declared[name.symbol] = name.place
                self._constants[name.symbol] = Expression("name", atom=name.symbol, place=name.place)
            case "declare-fun", [name, _, _]:
                raise name.error(f"{quoted(name.symbol)} is an uninterpreted function. Only Bool constants are read.")
            case "define-fun", [name, parameters, sort, body]:
                self._introduce(name, sort)
                if parameters.items:
                    self._functions[name.symbol] = _sorted_variables(parameters), body
                else:
                    self._constants[name.symbol] = recurse(self._term(body, {}))
            case _ if keyword not in _IGNORED and not keyword.startswith("get-"):
                known = "assert, declare-const, declare-fun and define-fun, over Bool, with their usual arguments"
                raise command.error(f"this {quoted(keyword)} command cannot be read. Only these are: {known}.")

    def _introduce(self, name: _Node, sort: _Node) -> None:
        """Check that a name being declared or defined is new, and has the sort Bool."""
        _require_bool(name, sort)
        if name.symbol in self._constants or name.symbol in self._functions:
            raise name.error(f"{quoted(name.symbol)} is already declared. Rename one.")

    def _term(self, node: _Node, scope: dict[str, Expression]) -> Recursion[Expression]:
        """Translate a term. `scope` holds the local names, and is as it was when this returns."""
        self._terms_left -= 1
        if self._terms_left < 0:
            raise node.error(f"expanding define-fun takes this over the limit of {MOST_GATES:,} terms.")
        if not node.items:
            return self._symbol(node, scope)
        head, *arguments = node.items
        operands: list[Expression] = []
        match head.symbol, arguments:
            case "!", [term, *_]:
                return (yield self._term(term, scope))  # type: ignore[no-any-return]
            case "let", [bindings, body]:
                values = {}
                for name, term in _pairs(bindings):
                    values[name.symbol] = yield self._term(term, scope)
                return (yield self._within(values, body, scope))  # type: ignore[no-any-return]
            case "forall" | "exists", [variables, body]:
                operands += (Expression("name", atom=v.symbol, place=v.place) for v in _sorted_variables(variables))
                uses = {str(variable.atom): replace(variable, binder=variable) for variable in operands}
                return Expression(head.symbol, (*operands, (yield self._within(uses, body, scope))), place=node.place)
        if head.symbol not in _LEAST_OPERANDS and head.symbol not in self._functions:
            raise head.error(f"{quoted(head.symbol or '(…)')} is not a Boolean operator. {_ONLY_BOOL}")
        for argument in arguments:
            operands.append((yield self._term(argument, scope)))
        if head.symbol not in self._functions:
            return _operation(head, operands)
        parameters, body = self._functions[head.symbol]
        if len(parameters) != len(operands):
            raise head.error(f"{quoted(head.symbol)} takes {counted(len(parameters), 'argument')}.")
        values = {parameter.symbol: operand for parameter, operand in zip(parameters, operands, strict=True)}
        return (yield self._term(body, values))  # type: ignore[no-any-return]

    def _within(self, names: dict[str, Expression], body: _Node, scope: dict[str, Expression]) -> Recursion[Expression]:
        """Translate a term with more local names."""
        shadowed = {name: scope[name] for name in names if name in scope}
        scope.update(names)
        result: Expression = yield self._term(body, scope)
        for name in names:
            del scope[name]
        scope.update(shadowed)
        return result

    def _symbol(self, node: _Node, scope: dict[str, Expression]) -> Expression:
        """Return the expression for a local name, a constant, `true` or `false`, or raise an error."""
        if known := scope.get(node.symbol) or self._constants.get(node.symbol):
            return replace(known, place=node.place) if known.operator == "name" else known
        if node.symbol in ("true", "false"):
            return Expression("truth", atom=node.symbol == "true", place=node.place)
        if re.match(r'[0-9#"]', node.symbol):
            raise node.error(f"{quoted(node.symbol)} is not true or false. {_ONLY_BOOL}")
        meant = closest(node.symbol, [*scope, *self._constants])
        raise node.error(f"{quoted(node.symbol or '()')} is not declared.", meant)


def _operation(head: _Node, operands: Sequence[Expression]) -> Expression:
    """Return one of SMT-LIB's Boolean operators applied to its operands."""

    def applied(operator: str, *parts: Expression) -> Expression:
        result = apply(operator, *parts)
        return result if result in parts else replace(result, place=head.place)

    least, is_fixed = _LEAST_OPERANDS[head.symbol], head.symbol in ("not", "ite")
    if len(operands) < least or (is_fixed and len(operands) > least):
        raise head.error(f"{quoted(head.symbol)} takes {'' if is_fixed else 'at least '}{counted(least, 'argument')}.")
    match head.symbol:
        case "xor":
            return reduce(lambda left, right: applied("^", left, right), operands)
        case "=>" | "implies":
            return reduce(lambda right, left: applied("->", left, right), reversed(operands))
        case "=":
            return applied("&", *(applied("<->", *pair) for pair in pairwise(operands)))
        case "distinct":  # No three truth values are distinct.
            return applied("^", *operands) if len(operands) == 2 else applied("|")
    return applied({"not": "!", "ite": "if", "and": "&", "or": "|"}[head.symbol], *operands)


def _pairs(node: _Node) -> list[list[_Node]]:
    """Return the items of a list such as `((a Bool) (b Bool))`."""
    if not node.items or not all(len(pair.items) == 2 and pair.items[0].symbol for pair in node.items):
        raise node.error("expected a list of pairs that each start with a name, such as ((a Bool) (b Bool)).")
    return [pair.items for pair in node.items]


def _sorted_variables(node: _Node) -> list[_Node]:
    """Return the names in a list of variables with their sorts, which must all be Bool."""
    for name, sort in _pairs(node):
        _require_bool(name, sort)
    return [name for name, _ in _pairs(node)]


def _require_bool(name: _Node, sort: _Node) -> None:
    """Raise an error unless `name` is a symbol and `sort` is Bool."""
    if not name.symbol:
        raise name.error("expected a name here.")
    if sort.symbol != "Bool":
        written = sort.symbol or f"({' '.join(item.symbol or '…' for item in sort.items[:4])})"
        raise sort.error(f"{quoted(name.symbol)} has the sort {quoted(written)}. {_ONLY_BOOL}")
