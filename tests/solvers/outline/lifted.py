"""A small lifted encoding, written as generators of circuits write them: in numbers, with comments.

Two players mark the cells of a row of four in turn. ∀ then picks a `position`, and only that cell's history is checked.
∃ wins by owning cell 0 at the end.
"""

from solvers.formats.formulas import parse_formula
from solvers.formula import Gate

MOVES = [[1, 2], [3, 4], [5, 6]]
POSITION = [7, 8]
STATES = [[9, 10], [11, 12], [13, 14], [15, 16]]
"""At each step, whether the cell is occupied, and whether it is ∀'s."""


class Lifted:
    def __init__(self, mistake=None):
        self.gates, self.titles = {}, {}
        rules = []
        for step, (move, before, after) in enumerate(zip(MOVES, STATES, STATES[1:], strict=False)):
            self.title(f"Move {step + 1} is made here")
            here = self.gate("and", self.equal(move, POSITION), -before[0])
            self.title(f"Move {step + 1} marks the cell")
            is_theirs = step == 1 or mistake == "colour"
            rules.append(self.gate("or", -here, self.gate("and", after[0], after[1] if is_theirs else -after[1])))
            self.title(f"Move {step + 1} leaves other cells alone")
            if mistake != "frame" or step != 2:
                rules.append(self.gate("or", here, self.equal(before, after)))
        self.title("Goal")
        owned = self.gate("and", STATES[-1][0], -STATES[-1][1])
        rules.append(self.gate("or", -self.gate("and", *(-bit for bit in POSITION)), owned))
        self.title("All together")
        self.output = self.gate("and", -STATES[0][0], *rules)

    def title(self, text):
        self.titles[17 + len(self.gates)] = text

    def gate(self, kind, *inputs):
        self.gates[number := 17 + len(self.gates)] = kind, inputs
        return number

    def equal(self, one, other):
        pairs = zip(one, other, strict=True)
        return self.gate("and", *(self.gate("and", self.gate("or", -a, b), self.gate("or", a, -b)) for a, b in pairs))

    def qcir(self):
        lines = ["# Move variables:", "exists(1, 2)", "forall(3, 4)", "exists(5, 6)"]
        lines += ["# Forall position variables:", "forall(7, 8)", "# Cell variables:"]
        lines += [*(f"exists({a}, {b})" for a, b in STATES), f"output({self.output})"]
        for number, (kind, inputs) in self.gates.items():
            lines += [f"# {self.titles[number]}"] if number in self.titles else []
            lines.append(f"{number} = {kind}({', '.join(map(str, inputs))})")
        return parse_formula("\n".join(lines))

    def qdimacs(self):
        clauses = [row for number, gate in self.gates.items() for row in Gate(*gate).definition(number)]
        lines = [f"p cnf {self.output} {len(clauses) + 1}", "e 1 2 0", "a 3 4 0", "e 5 6 0", "a 7 8 0"]
        rows = [["e", *range(9, self.output + 1)], *clauses, [self.output]]
        return parse_formula("\n".join([*lines, *(" ".join(map(str, [*row, 0])) for row in rows)]))
