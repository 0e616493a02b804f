"""Gathering the clauses that no stated rule holds into rules: by comments, then by names, then by shape."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from solvers.formula import BinaryOptions, Formula, Rule, RuleKind
from solvers.outline.comments import Heading, clause_headings
from solvers.outline.inference.cones import group_by_cone
from solvers.outline.inference.pattern_text import Lettering
from solvers.outline.inference.patterns import Pattern, find_patterns
from solvers.outline.inference.roles import Roles
from solvers.outline.inference.shape import group_by_shape, shape_name
from solvers.outline.names import Names
from solvers.outline.statements import GATE_KINDS, JOINING, Statement, circuit_statements, is_small
from solvers.outline.wording.clauses import show_gate, show_statement

_MOST_PATTERNS = 400
_RARE = 3
_FEW_GATES = 40
_MOST_GATES_IN_CONES = 20_000
_MOST_CONES = 80
_LONGEST_NAME = 100
_MOST_SPELLED_OUT = 4
_RULE_KINDS = {"clause": RuleKind.CONSTRAINT, "at most one": RuleKind.AT_MOST_ONE, "output": RuleKind.OUTPUT}


class RuleFinder:
    """Groups the clauses that no stated rule holds into rules."""

    def __init__(self, formula: Formula, names: Names, roles: Roles, tick: Callable[[], None]) -> None:
        self.formula = formula
        self.names = names
        self.roles = roles
        self.tick = tick
        self.outline = roles.outline
        self.headings = clause_headings(formula)

    def rules(self) -> list[Rule]:
        """Return the rules that were found."""
        named: list[Statement] = []
        nameless: list[Statement] = []
        has_name = {sign * variable for variable in self.names.family for sign in (1, -1)}
        has_own_name = {literal for literal in has_name if self.names.is_own(abs(literal))}
        for statement in self._statements():
            telling = has_own_name if statement.kind in GATE_KINDS else has_name
            (nameless if telling.isdisjoint(statement.literals) else named).append(statement)
        if any(rule.holds for rule in self.formula.stated.rules) and self._only_joins(named + nameless):
            return [replace(_rule(JOINING, named + nameless, ""), kind=RuleKind.JOINING)]
        if self.formula.domains:
            return list(self._by_scope(named + nameless))
        patterns = list(find_patterns(named, self.names, self.outline.values, self.tick))
        if len(patterns) > _MOST_PATTERNS:  # These names hold little structure.
            nameless += (each for pattern in patterns if len(pattern.statements) < _RARE for each in pattern.statements)
            patterns = [pattern for pattern in patterns if len(pattern.statements) >= _RARE]
        return [*self._by_names(patterns), *self._by_shape(nameless)]

    def _statements(self) -> Iterator[Statement]:
        """Yield statements that hold each remaining clause exactly once."""
        formula = self.formula
        taken = set(formula.stated.rule_of)
        for statement in circuit_statements(formula) if formula.circuit else self.roles.statements:
            self.tick()
            if taken.isdisjoint(statement.clauses) and (formula.circuit or self._is_one_line(statement)):
                taken.update(statement.clauses)
                yield statement
        for index, clause in enumerate(formula.clauses):
            if index not in taken:
                yield Statement("clause", clause, (index,))

    def _only_joins(self, statements: Sequence[Statement]) -> bool:
        """Return whether these statements read nothing but each other and whether the stated rules hold."""
        known = {abs(rule.holds) for rule in self.formula.stated.rules}
        known.update(each.literals[0] for each in statements if each.kind in GATE_KINDS)
        return bool(statements) and all(known.issuperset(map(abs, each.literals)) for each in statements)

    def _is_one_line(self, statement: Statement) -> bool:
        """Return whether a statement is likely to come from one line of the generator.

        An author writes a named variable's effect and frame apart, even where they add up to a gate.
        """
        if len({self.headings[index] for index in statement.clauses}) > 1:
            return False
        if statement.kind not in GATE_KINDS:
            return True
        output, *inputs = statement.literals
        return not self.names.is_own(output) or statement.kind in ("xor", "ite") or self._is_code(inputs)

    def _is_code(self, literals: Sequence[int]) -> bool:
        """Return whether these literals hold all the bits of some binary value."""
        variables = set(map(abs, literals))
        values = filter(None, map(self.outline.value_of.get, variables))
        return any(isinstance(each.options, BinaryOptions) and variables.issuperset(each.variables) for each in values)

    def _by_heading(self, statements: Sequence[Statement]) -> dict[Heading, list[int]]:
        places: defaultdict[Heading, list[int]] = defaultdict(list)
        for place, statement in enumerate(statements):
            places[self.headings[statement.clauses[0]]].append(place)
        return places

    def _by_names(self, patterns: Sequence[Pattern]) -> Iterator[Rule]:
        """Yield a rule for each pattern of names, split further where its statements lie in several sections."""
        lettering = Lettering()
        for pattern in patterns:
            sections = self._by_heading(pattern.statements)
            for heading, rows in sections.items():
                for part in pattern.part(rows).split(self.tick) if len(sections) > 1 else [pattern]:
                    self.tick()
                    reading, terms = lettering.general(part)
                    name = self._spelled_out(part.statements) or lettering.name(part)
                    yield replace(_rule(name, part.statements, heading.path), pattern=reading, terms=terms)

    def _spelled_out(self, statements: Sequence[Statement]) -> str:
        """Return a short statement that stands alone as its own name, and otherwise nothing."""
        kind, literals = statements[0][:2]
        if len(statements) > 1 or len(literals) > _MOST_SPELLED_OUT or kind == "at most one":
            return ""
        return show_statement(self.formula, statements[0])

    def _by_shape(self, statements: list[Statement]) -> Iterator[Rule]:
        """Yield the rules of nameless statements. A few under a comment are one rule, with that for its name."""
        formula = self.formula
        stated = {self.headings[index] for index in formula.stated.rule_of}
        has_patterns = any(map(self.names.is_own, self.names.family))
        for heading, places in self._by_heading(statements).items():
            members = [statements[place] for place in places]
            outputs = [each for each in members if each.kind == "output"]
            yield from (_rule(shape_name(formula, [each]), [each], "") for each in outputs)
            if not (members := [each for each in members if each.kind != "output"]):
                continue
            is_few = len(members) <= _FEW_GATES and all(each.kind in GATE_KINDS for each in members)
            if heading.title and (is_few or is_small(formula)):
                rules = [_rule(shape_name(formula, members), members, heading.path)]
            else:
                rules = list(self._by_structure(members, heading.path))
            if heading.title and len(rules) == 1 and heading not in stated and not has_patterns:
                rules = [replace(rules[0], name=heading.title, section=heading.outer, text=self._meaning(members))]
            yield from rules

    def _by_structure(self, statements: list[Statement], section: str) -> Iterator[Rule]:
        """Yield rules of gates that form like expressions, if there are few enough, and else of like statements."""
        formula = self.formula
        if is_small(formula):
            yield from (_rule(shape_name(formula, [each]), [each], section) for each in statements)
            return
        gates = [each for each in statements if each.kind in GATE_KINDS]
        cones = group_by_cone(formula, self.outline, gates, self.tick) if 0 < len(gates) <= _MOST_GATES_IN_CONES else []
        if 0 < len(cones) <= _MOST_CONES and any(len(_roots(cone)) < len(cone) for cone in cones):
            yield from (_rule(self._cone_name(cone), cone, section) for cone in cones)
            statements = [each for each in statements if each.kind not in GATE_KINDS]
        for group in group_by_shape(formula, statements, self.tick):
            yield _rule(shape_name(formula, group), group, section)

    def _cone_name(self, gates: Sequence[Statement]) -> str:
        """Name a group of like expressions by the first of them."""
        roots = _roots(gates)
        text = show_gate(self.formula, self.outline, roots[0].literals[0])
        text = text if len(text) <= _LONGEST_NAME else f"{text[:_LONGEST_NAME].rpartition(' ')[0]} …"
        return f"gates like {text}" if len(roots) > 1 else text

    def _meaning(self, statements: Sequence[Statement]) -> str:
        """Return what a rule that is named by a comment says, if that is one clause or one expression."""
        if statements[0].kind not in GATE_KINDS:
            return shape_name(self.formula, statements) if len(statements) == 1 else ""
        roots = _roots(statements)
        return self._cone_name(roots) if len(roots) == 1 else ""

    def _by_scope(self, statements: list[Statement]) -> Iterator[Rule]:
        """Yield a rule for each set of variables that a constraint problem constrains."""
        formula = self.formula
        scopes: defaultdict[tuple[Heading, tuple[str, ...]], list[Statement]] = defaultdict(list)
        for statement in statements:
            self.tick()
            scope = tuple(sorted(Counter(map(formula.move_name, statement.literals))))
            scopes[self.headings[statement.clauses[0]], scope].append(statement)
        for (heading, scope), members in scopes.items():
            name = (
                formula.show_clause(members[0].literals) if len(members) == 1 else f"constraint on {', '.join(scope)}"
            )
            yield _rule(name, members, heading.path)


def _rule(name: str, statements: Sequence[Statement], section: str) -> Rule:
    """Return a rule that holds the clauses and gates of these statements."""
    clauses = sorted([index for statement in statements for index in statement.clauses])
    in_order = sorted(statements, key=lambda statement: statement.clauses[0])
    gates = tuple([statement.literals[0] for statement in in_order if statement.kind in GATE_KINDS])
    kinds = {_RULE_KINDS.get(kind, RuleKind.DEFINITION) for kind in {statement.kind for statement in statements}}
    return Rule(name, clauses, section, gates, kind=kinds.pop() if len(kinds) == 1 else RuleKind.CONSTRAINT)


def _roots(statements: Sequence[Statement]) -> list[Statement]:
    """Return the statements that are not gates which others among them read."""
    read = {abs(literal) for each in statements if each.kind in GATE_KINDS for literal in each.literals[1:]}
    return [each for each in statements if each.kind not in GATE_KINDS or each.literals[0] not in read]
