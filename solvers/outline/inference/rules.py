"""Gathering the clauses that no stated rule holds into rules: by comments, then by names, then by shape."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from solvers.formula import BinaryOptions, Formula, Outline, Rule, RuleKind
from solvers.outline.inference.comments import Heading, clause_headings
from solvers.outline.inference.pattern_text import Lettering
from solvers.outline.inference.patterns import Pattern, find_patterns
from solvers.outline.inference.roles import Roles
from solvers.outline.inference.shape import group_by_shape, shape_name
from solvers.outline.names import Names
from solvers.outline.statements import GATE_KINDS, JOINING, Statement, circuit_statements, is_small
from solvers.outline.wording.clauses import show_statement

_MOST_PATTERNS = 400
_RARE = 3
_FEW_GATES = 40
_MOST_SPELLED_OUT = 4
_RULE_KINDS = {"clause": RuleKind.CONSTRAINT, "at most one": RuleKind.AT_MOST_ONE, "output": RuleKind.OUTPUT}


class RuleFinder:
    def __init__(self, formula: Formula, names: Names, roles: Roles, tick: Callable[[], None]) -> None:
        self.formula = formula
        self.names = names
        self.roles = roles
        self.tick = tick
        self.values = Outline(values=roles.values)
        self.headings = clause_headings(formula)

    def rules(self) -> list[Rule]:
        named: list[Statement] = []
        nameless: list[Statement] = []
        has_name = {sign * variable for variable in self.names.family for sign in (1, -1)}
        for statement in self._statements():
            (nameless if has_name.isdisjoint(statement.literals) else named).append(statement)
        if any(rule.holds for rule in self.formula.stated.rules) and self._only_joins(named + nameless):
            return [replace(_rule(JOINING, named + nameless, ""), kind=RuleKind.JOINING)]
        if self.formula.domains:
            return list(self._by_scope(named + nameless))
        patterns = list(find_patterns(named, self.names, self.roles.values, self.tick))
        if len(patterns) > _MOST_PATTERNS:  # These names hold little structure.
            nameless += (each for pattern in patterns if len(pattern.statements) < _RARE for each in pattern.statements)
            patterns = [pattern for pattern in patterns if len(pattern.statements) >= _RARE]
        return [*self._by_names(patterns), *self._by_shape(nameless)]

    def _statements(self) -> Iterator[Statement]:
        """Each clause that is left, in exactly one statement."""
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
        """Whether there are some, and they read nothing but each other and whether the stated rules hold."""
        known = {abs(rule.holds) for rule in self.formula.stated.rules}
        known.update(each.literals[0] for each in statements if each.kind in GATE_KINDS)
        return bool(statements) and all(known.issuperset(map(abs, each.literals)) for each in statements)

    def _is_one_line(self, statement: Statement) -> bool:
        """An author writes a named variable's effect and frame apart, even where they add up to a gate."""
        if len({self.headings[index] for index in statement.clauses}) > 1:
            return False
        if statement.kind not in GATE_KINDS:
            return True
        output, *inputs = statement.literals
        return output not in self.names.family or statement.kind in ("xor", "ite") or self._is_code(inputs)

    def _is_code(self, literals: Sequence[int]) -> bool:
        """Whether they hold all the bits of some binary value."""
        variables = set(map(abs, literals))
        values = filter(None, map(self.values.value_of.get, variables))
        return any(isinstance(each.options, BinaryOptions) and variables.issuperset(each.variables) for each in values)

    def _by_heading(self, statements: Sequence[Statement]) -> dict[Heading, list[int]]:
        places: defaultdict[Heading, list[int]] = defaultdict(list)
        for place, statement in enumerate(statements):
            places[self.headings[statement.clauses[0]]].append(place)
        return places

    def _by_names(self, patterns: Sequence[Pattern]) -> Iterator[Rule]:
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
        """A statement that stands alone reads best as it is, unless it is long."""
        kind, literals = statements[0][:2]
        if len(statements) > 1 or len(literals) > _MOST_SPELLED_OUT or kind == "at most one":
            return ""
        return show_statement(self.formula, statements[0])

    def _by_shape(self, statements: list[Statement]) -> Iterator[Rule]:
        formula = self.formula
        named = {self.headings[index] for index in formula.stated.rule_of}
        for heading, places in self._by_heading(statements).items():
            members = [statements[place] for place in places]
            outputs = [each for each in members if each.kind == "output"]
            yield from (_rule(shape_name(formula, [each]), [each], "") for each in outputs)
            if not (members := [each for each in members if each.kind != "output"]):
                continue
            if heading.title and (len(members) <= _FEW_GATES if formula.circuit else is_small(formula)):
                groups = [members]
            elif is_small(formula):
                groups = [[statement] for statement in members]
            else:
                groups = group_by_shape(formula, members, self.tick)
            if heading.title and len(groups) == 1 and heading not in named and not self.names.families:
                yield replace(_rule(heading.title, members, heading.outer), text=_sample(formula, members))
            else:
                yield from (_rule(shape_name(formula, group), group, heading.path) for group in groups)

    def _by_scope(self, statements: list[Statement]) -> Iterator[Rule]:
        """A constraint problem has a rule for each set of variables that it constrains."""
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
    clauses = sorted([index for statement in statements for index in statement.clauses])
    gates = tuple([statement.literals[0] for statement in statements if statement.kind in GATE_KINDS])
    kinds = {_RULE_KINDS.get(kind, RuleKind.DEFINITION) for kind in {statement.kind for statement in statements}}
    return Rule(name, clauses, section, gates, kind=kinds.pop() if len(kinds) == 1 else RuleKind.CONSTRAINT)


def _sample(formula: Formula, statements: Sequence[Statement]) -> str:
    """What a rule with a comment for its name says, if that is one thing."""
    return shape_name(formula, statements) if len(statements) == 1 else ""
