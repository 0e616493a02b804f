"""The outline: a formula's rules above its clauses, and its values above its bits. It never changes a verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from solvers.formula.circuit import Gate
from solvers.formula.families import TIME, Family, Loop
from solvers.formula.pickle_state import PickledWithoutCaches
from solvers.formula.prefix import EXISTS, Player
from solvers.formula.value import Value


class RuleKind(Enum):
    """What a rule consists of."""

    CONSTRAINT = auto()
    """Any clauses or gates that have no kind below."""
    DEFINITION = auto()
    """Gates, or the clauses that define some variables as gates."""
    AT_MOST_ONE = auto()
    """A clause against each pair of some variables."""
    OUTPUT = auto()
    """The demand that a circuit's output is true."""
    JOINING = auto()
    """The gates that only join a circuit's stated rules into its output."""


@dataclass(frozen=True)
class Rule:
    """Clauses that say one thing: a rule that the author stated, or one line of their generator."""

    name: str
    """A title such as `stay dry`, or a pattern such as `mo4[c] ∧ X3[c] → O4[c]`."""
    clauses: Sequence[int]
    """Indices into the formula's clauses. In a circuit, those that define `gates`."""
    section: str = ""
    """The heading that it shares with its neighbours, if any."""
    gates: tuple[int, ...] = ()
    """The gates of a circuit, or the variables that these clauses define."""
    text: str = ""
    """What it says, in the notation, where `name` is only a title."""
    holds: int = 0
    """For a stated rule of a circuit, the literal that is true when the rule is kept."""
    duty: Player = EXISTS
    """Who loses by breaking it."""
    origin: str = ""
    """Where it was stated, if that is not the formula's own file: `game.py, line 12`."""
    terms: tuple[str, ...] = field(default=(), compare=False)
    """Its literals with every index abstracted, such as `¬X[t-1,c]`. A gate's kind and output come first."""
    pattern: str = field(default="", compare=False)
    """Its reading with every index abstracted. The same line of a generator has it at every step."""
    kind: RuleKind = field(default=RuleKind.CONSTRAINT, compare=False)

    @property
    def is_named_in_text(self) -> bool:
        """Whether its text is its name, or defines it."""
        return self.text == self.name or self.text.startswith(f"{self.name} = ")


@dataclass(frozen=True)
class Outline(PickledWithoutCaches):
    """The structure of an encoding: its rules, values, helper variables and families of names.

    A whole outline's rules hold every clause once. A stated one may leave out any part, which is then guessed.
    """

    rules: tuple[Rule, ...] = ()
    values: tuple[Value, ...] = ()
    helpers: frozenset[int] = frozenset()
    """The variables that are no moves to a person: they follow from the moves, or only check them."""
    definitions: Mapping[int, Gate] = field(default_factory=dict)
    """The helpers that gates or clauses define, each after its inputs. A negative key defines the negation.

    Where the clauses hold only one direction of a gate, following the gate is always ∃'s best choice.
    """
    moves: frozenset[int] = frozenset()
    """The variables that are stated to be moves of their own: no helpers, and in no guessed value."""
    families: tuple[Family, ...] = field(default=(), compare=False)
    """The families of indexed names."""
    one_way: Mapping[int, int] = field(default_factory=dict, compare=False)
    """For each definition of which the clauses hold only one direction, 1 if its output implies, and else -1."""
    helper_values: tuple[Value, ...] = field(default=(), compare=False)
    """The numbers that helpers spell. Nobody is asked for them, but they can be shown and named."""
    comparisons: Mapping[int, tuple[tuple[int, int], ...]] = field(default_factory=dict, compare=False)
    """For each gate literal that compares variables, the pairs that are all equal exactly when it is true."""

    @property
    def all_values(self) -> tuple[Value, ...]:
        """The values that are moves, and then those that helpers spell."""
        return *self.values, *self.helper_values

    @cached_property
    def spelled_by(self) -> dict[int, Value]:
        """The value that each variable is part of, whether it is a move or a helper."""
        return {variable: value for value in self.all_values for variable in value.variables}

    @cached_property
    def family_of(self) -> dict[int, Family]:
        """The family of each variable whose name says more than a number."""
        return {variable: family for family in self.families for variable in family.members}

    @cached_property
    def time(self) -> Loop:
        """The loop over the steps of the game or plan. It has no variables if the names show no steps."""
        return Loop.over(self.families, TIME)

    @cached_property
    def rule_of(self) -> dict[int, Rule]:
        """The rule that each clause belongs to, by the clause's index."""
        return {index: rule for rule in self.rules for index in rule.clauses}

    @cached_property
    def value_of(self) -> dict[int, Value]:
        """The value that each variable helps to encode, among the values that are moves."""
        return {variable: value for value in self.values for variable in value.variables}
