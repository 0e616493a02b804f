"""scc: 2-CNF in linear time, by the strong components of the implication graph.

The formula is false exactly if (3(i)) an existential literal shares a component with its complement, (3(ii)) a
universal shares one with an earlier existential, or (3(iii)) a path joins two universal literals. The
components are marked true, false or contingent in reverse topological order, until one of those shows. That is
the order in which Tarjan's algorithm finds them, so each is marked as it is found, as the paper's last lines suggest.

Source: Aspvall, Plass and Tarjan, "A linear-time algorithm for testing the truth of certain quantified Boolean
formulas" (1979).

Departure: step 1 skips a component that was marked through its dual. But if that one is true or contingent and
has a false or contingent successor, 3(iii) holds. Variables in no clause get no mark, and no search starts from a
vertex that is already false.
"""

from collections.abc import Collection, Iterator, Sequence

from solvers.engines.backtracking.proof import Proof
from solvers.engines.engine import Engine
from solvers.engines.papers.classes import outside_2cnf
from solvers.engines.result import Verdict
from solvers.formula import EXISTS, FORALL, Clause, Formula, Prefix
from solvers.formula.implications import ImplicationGraph
from solvers.memory import collector_paused
from solvers.runs.events import mention
from solvers.runs.run import Run

UNMARKED, TRUE, FALSE, CONTINGENT = range(4)
_MARK_NAMES = {TRUE: "true", FALSE: "false", CONTINGENT: "contingent"}
_DUAL_MARK = {TRUE: FALSE, FALSE: TRUE, CONTINGENT: CONTINGENT}


def decide(formula: Formula, run: Run) -> Verdict:
    """Decide a 2-CNF formula by the strong components of its implication graph."""
    with collector_paused():
        # A tautology's edges are loops, which change nothing: only longer clauses need the normal form.
        as_written = max(map(len, formula.clauses), default=0) <= 2
        clauses = formula.clauses if as_written else formula.normal_clauses.values()
        return evaluate(formula.prefix, clauses, run).verdict(formula.prefix)


def evaluate_rest(prefix: Prefix, clauses: Collection[Clause], run: Run) -> Proof:
    """Decide the 2-CNF that another algorithm has reached, and report it as one leaf of that run."""
    run.counters["leaves"] += 1
    proof = evaluate(prefix, clauses, run.aside())
    if run.trace:
        tell = run.trace.solution if proof.winner is EXISTS else run.trace.conflict
        tell(note=f"only 2-CNF is left, and scc finds it {str(proof.winner is EXISTS).lower()}")
    return proof


def evaluate(prefix: Prefix, clauses: Collection[Clause], run: Run) -> Proof:
    """Decide a 2-CNF by marking the strong components of its implication graph."""
    run.counters.update(components=0, edges=2 * len(clauses))
    if not all(clauses):
        if run.trace:
            run.trace.conflict(note="a clause is empty")
        return Proof(FORALL)
    return _Marking(prefix, clauses, run).mark_all()


class _Marking:
    """The marking of an implication graph's strong components. Every vertex bears its component's mark."""

    def __init__(self, prefix: Prefix, clauses: Collection[Clause], run: Run) -> None:
        self.run = run
        self.variables = prefix.variables
        self.graph = ImplicationGraph(prefix.variables, clauses, run.tick)
        self.marks = bytearray(self.graph.size)
        self.is_universal = b"".join(bytes([player is FORALL]) * 2 * len(block) for player, block in prefix)
        self.strategy = Proof(EXISTS)

    def roots(self) -> Iterator[int]:
        """Yield the vertices to search from. Step 1 skips false ones, and all that matter are reached from these."""
        marks = self.marks
        return (vertex for vertex in self.graph.vertices_with_successors() if marks[vertex] != FALSE)

    def mark_all(self) -> Proof:
        """Mark each component as Tarjan's algorithm finds it, and return the winner's proof."""
        marks, is_universal, trace = self.marks, self.is_universal, self.run.trace
        first_edge, next_edge, targets = self.graph.first_edge, self.graph.next_edge, self.graph.targets
        refutation = None
        count = 0
        for members in self.graph.components_from(self.roots()):
            count += 1
            vertex = members[0]
            is_lone_existential = len(members) == 1 and not is_universal[vertex]
            edge = first_edge[vertex]
            while edge and marks[targets[edge]] == TRUE:
                edge = next_edge[edge]
            all_successors_true = not edge
            if is_lone_existential and all_successors_true and not marks[vertex]:
                # Steps 3 and 6 for the commonest component by far, which none of the conditions can stop.
                marks[vertex] = TRUE
                marks[vertex ^ 1] = FALSE
                if trace:
                    self.tell(members, TRUE)
            elif refutation := self.process(members):
                break
        self.run.counters["components"] = count
        if refutation:
            return refutation
        if trace:
            trace.solution(note="every component is marked")
        positive_marks = zip(self.variables, marks[::2], strict=True)
        self.strategy.plays += [variable for variable, mark in positive_marks if mark == TRUE]
        return self.strategy

    def process(self, members: Sequence[int]) -> Proof | None:
        """Steps 1 to 6 for one component. Returns how ∀ wins, if a condition stops the algorithm."""
        graph, marks = self.graph, self.marks
        if marks[members[0]] == FALSE:  # Step 1
            return None
        inside = set(members)
        successors = (target for vertex in members for target in graph.successors(vertex) if target not in inside)
        all_successors_true = all(marks[target] == TRUE for target in successors)
        if marks[members[0]]:  # Step 1, with the departure
            return None if all_successors_true else self.condition_iii()

        universals = [vertex for vertex in members if self.is_universal[vertex]]
        if not all_successors_true:  # Step 2
            if universals:
                return self.condition_iii()
            mark = FALSE
        elif len(universals) > 1:  # Step 3
            return self.condition_iii()
        elif not universals:
            mark = TRUE
        elif min(members) < universals[0]:  # Step 4. Vertices are numbered in prefix order.
            return self.condition_ii(min(members), universals[0])
        else:
            mark = CONTINGENT

        if members[0] ^ 1 in inside:  # Step 5
            return self.condition_i(members[0])
        after_dual = (target for vertex in members for target in graph.successors(vertex ^ 1))
        if mark != TRUE and not inside.isdisjoint(after_dual):  # Step 6
            return self.condition_iii()
        for vertex in members:
            marks[vertex] = mark
            marks[vertex ^ 1] = _DUAL_MARK[mark]
        if universals:
            self.follow(universals[0], members)
        self.tell(members, mark)
        return None

    def follow(self, universal: int, members: Sequence[int]) -> None:
        """Record that ∃ makes a contingent component false, unless ∀ makes its universal literal true."""
        if literals := [self.graph.literal(vertex) for vertex in members if vertex != universal]:
            self.strategy.responses.append((self.graph.literal(universal), tuple(literals)))
            self.strategy.plays += [-literal for literal in literals]

    def tell(self, members: Sequence[int], mark: int) -> None:
        """Report a component and its mark as events."""
        if not (trace := self.run.trace):
            return
        existentials = [self.graph.literal(vertex) for vertex in members if not self.is_universal[vertex]]
        universals = [self.graph.literal(vertex) for vertex in members if self.is_universal[vertex]]
        complements = [-literal for literal in existentials]
        whole = [*universals, *existentials]
        name, dual_name = _MARK_NAMES[mark], _MARK_NAMES[_DUAL_MARK[mark]]
        note = f"component {mention(whole)} is marked {name}, and its dual {dual_name}"
        trace.remark("component", note, whole, mark=name)
        if mark != CONTINGENT:
            for literal in existentials if mark == TRUE else complements:
                trace.infer(literal, "from the mark")
        elif existentials:
            trace.rule(EXISTS, existentials, mention(universals))
            trace.rule(EXISTS, complements, mention([-universals[0]]))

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
