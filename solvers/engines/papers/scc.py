"""scc: 2-CNF in linear time, by the strong components of the implication graph.

The formula is false exactly if (3(i)) an existential literal shares a component with its complement, (3(ii)) a
universal shares one with an earlier existential, or (3(iii)) a path joins two universal literals. The
components are marked true, false or contingent in reverse topological order, until one of those shows.

Source: Aspvall, Plass and Tarjan, "A linear-time algorithm for testing the truth of certain quantified Boolean
formulas" (1979).

Departure: step 1 skips a component that was marked through its dual. But if that one is true or contingent and
has a false or contingent successor, 3(iii) holds.
"""

from collections.abc import Collection, Sequence

from solvers.engines.backtracking.proof import Proof
from solvers.engines.engine import Engine
from solvers.engines.events import mention
from solvers.engines.papers.classes import outside_2cnf
from solvers.engines.result import Verdict
from solvers.engines.run import Run
from solvers.formula import EXISTS, FORALL, Clause, Formula, Prefix
from solvers.formula.implications import ImplicationGraph
from solvers.memory import collector_paused

UNMARKED, TRUE, FALSE, CONTINGENT = range(4)
_MARK_NAMES = {TRUE: "true", FALSE: "false", CONTINGENT: "contingent"}
_DUAL_MARK = {TRUE: FALSE, FALSE: TRUE, CONTINGENT: CONTINGENT}


def decide(formula: Formula, run: Run) -> Verdict:
    with collector_paused():
        # A tautology's edges are loops, which change nothing: only longer clauses need the normal form.
        as_written = max(map(len, formula.clauses), default=0) <= 2
        clauses = formula.clauses if as_written else formula.normal_clauses.values()
        return evaluate(formula.prefix, clauses, run).verdict(formula.prefix)


def evaluate_rest(prefix: Prefix, clauses: Collection[Clause], run: Run) -> Proof:
    """The 2-CNF base case of another algorithm."""
    run.counters["leaves"] += 1
    unused = set(prefix.variables).difference(abs(literal) for clause in clauses for literal in clause)
    proof = evaluate(prefix.without(unused), clauses, run.aside())
    if run.trace:
        tell = run.trace.solution if proof.winner is EXISTS else run.trace.conflict
        tell(note=f"only 2-CNF is left, and scc finds it {str(proof.winner is EXISTS).lower()}")
    return proof


def evaluate(prefix: Prefix, clauses: Collection[Clause], run: Run) -> Proof:
    run.counters.update(components=0, edges=2 * len(clauses))
    if not all(clauses):
        if run.trace:
            run.trace.conflict(note="a clause is empty")
        return Proof(FORALL)
    return _Marking(prefix, clauses, run).mark_all()


class _Marking:
    def __init__(self, prefix: Prefix, clauses: Collection[Clause], run: Run) -> None:
        self.run = run
        self.graph = ImplicationGraph(prefix.variables, clauses, run.tick)
        self.components = self.graph.components()
        self.marks = bytearray(len(self.components))
        self.is_universal = b"".join(bytes([player is FORALL]) * 2 * len(block) for player, block in prefix)
        self.strategy = Proof(EXISTS)

    def mark_all(self) -> Proof:
        for number in range(len(self.components)):
            self.run.tick()
            if refutation := self.process(number):
                self.run.counters["components"] = number + 1
                return refutation
        self.run.counters["components"] = len(self.components)
        if self.run.trace:
            self.run.trace.solution(note="every component is marked")
        return self.strategy

    def process(self, number: int) -> Proof | None:
        members, component_of, marks = self.components.members(number), self.components.of, self.marks
        successors = {component_of[target] for vertex in members for target in self.graph.successors(vertex)}
        successors.discard(number)
        all_successors_true = all(marks[successor] == TRUE for successor in successors)
        if marks[number]:  # Step 1
            return None if all_successors_true or marks[number] == FALSE else self.condition_iii()

        universals = [vertex for vertex in members if self.is_universal[vertex]]
        if len(universals) > (1 if all_successors_true else 0):  # Steps 2 and 3
            return self.condition_iii()
        if universals and min(members) < universals[0]:  # Step 4. Vertices are numbered in prefix order.
            return self.condition_ii(min(members), universals[0])
        mark = CONTINGENT if universals else TRUE if all_successors_true else FALSE

        dual = component_of[members[0] ^ 1]
        if dual == number:  # Step 5
            return self.condition_i(members[0])
        if mark != TRUE and any(component_of[t] == number for v in members for t in self.graph.successors(v ^ 1)):
            return self.condition_iii()  # Step 6
        marks[number], marks[dual] = mark, _DUAL_MARK[mark]
        self.commit(members, mark, universals)
        return None

    def commit(self, members: Sequence[int], mark: int, universals: list[int]) -> None:
        """∃ makes a true component true, a false one false, and a contingent one follow its universal."""
        literals = [self.graph.literal(vertex) for vertex in members if not self.is_universal[vertex]]
        leaders = [self.graph.literal(vertex) for vertex in universals]
        if leaders and literals:
            self.strategy.responses.append((leaders[0], tuple(literals)))
        played = literals if mark == TRUE else [-literal for literal in literals]
        self.strategy.plays += played
        if trace := self.run.trace:
            whole, name, dual = [*leaders, *literals], _MARK_NAMES[mark], _MARK_NAMES[_DUAL_MARK[mark]]
            note = f"component {mention(whole)} is marked {name}, and its dual {dual}"
            trace.remark("component", note, whole, mark=name)
            if leaders and literals:
                trace.rule(EXISTS, literals, mention(leaders))
                trace.rule(EXISTS, played, mention([-leaders[0]]))
            for literal in () if leaders else played:
                trace.infer(literal, "from the mark")

    def condition_i(self, vertex: int) -> Proof:
        self.stop("3(i)", "a literal and its complement imply each other", self.cycle(vertex, vertex ^ 1))
        return Proof(FORALL)

    def condition_ii(self, existential: int, universal: int) -> Proof:
        self.stop("3(ii)", "an existential must equal a later universal", self.cycle(existential, universal))
        earlier, later = self.graph.literal(existential), self.graph.literal(universal)
        return Proof(FORALL, [later], [(earlier, (-later,))])

    def condition_iii(self) -> Proof:
        universals = (vertex for vertex in range(self.graph.size) if self.is_universal[vertex])
        path = self.graph.path(universals, lambda vertex: bool(self.is_universal[vertex]))
        self.stop("3(iii)", "one universal implies another", path)
        return Proof(FORALL, [path[0], -path[-1]])

    def cycle(self, one: int, other: int) -> list[int]:
        if not self.run.trace:
            return []
        return self.graph.path([one], other.__eq__) + self.graph.path([other], one.__eq__)[1:]

    def stop(self, condition: str, meaning: str, path: list[int]) -> None:
        if trace := self.run.trace:
            note = f"condition {condition} holds: {mention(path, ' → ', 200)}"
            trace.remark("condition", note, path, condition=condition)
            trace.conflict(note=meaning)


ENGINE = Engine(
    name="scc",
    algorithm=decide,
    idea="marks the strong components of the implication graph",
    source="Aspvall, Plass and Tarjan 1979",
    accepts="2-CNF",
    bound="O(n + m)",
    refusal=outside_2cnf,
)
