"""A small game of placing marks, written down in as many styles as generators have."""

from itertools import combinations

from solvers.formats.formulas import parse_formula

STYLES = {
    "x3_b2": lambda stem, step, cell: f"{stem}{step}_{'abc'[cell // 2]}{cell % 2 + 1}",
    "x[3][2]": lambda stem, step, cell: f"{stem}[{step}][{cell}]",
    "x(2,t3)": lambda stem, step, cell: f"{stem}({cell},t{step})",
    "x2@3": lambda stem, step, cell: f"{stem}{cell}@{step}",
    "x.3.2": lambda stem, step, cell: f"{stem}.{step}.{cell}",
    "X1:a1": lambda stem, step, cell: f"{stem}{step}:{'abc'[cell // 2]}{cell % 2 + 1}",
    "x_A_B_3": lambda stem, step, cell: f"{stem}_{'ABC'[cell // 2]}_{'DE'[cell % 2]}_{step}",
    "xT3C2": lambda stem, step, cell: f"{stem}T{step}C{cell}",
    "xHall3": lambda stem, step, cell: f"{stem}{['Hall', 'Den', 'Loft', 'Yard', 'Shed', 'Barn'][cell]}{step}",
    "x_3_1_0": lambda stem, step, cell: f"{stem}_{step}_{cell // 2}_{cell % 2}",
    "is_x_hall_3": lambda stem, step, cell: f"is_{stem}_{['hall', 'den', 'loft', 'yard', 'shed', 'barn'][cell]}_{step}",
}
CELLS = range(6)
STEPS = range(1, 6)


class Marks:
    """∃ marks a cell at each step, and ∀ bars one. `sources` has, for each clause, its step and the line that made it.

    `slip` may change a clause, given its source, its cell and a way to name literals.
    """

    def __init__(self, style=None, comments=True, slip=None):
        self.style, self.slip = STYLES.get(style), slip
        self.numbers, self.prefix, self.body, self.sources = {}, [], [], []
        self.block("e", [("held", 0, cell) for cell in CELLS])
        for cell in CELLS:
            self.add(0, "start", cell, -self.held(0, cell))
        for step in STEPS:
            self.block("a", [("bar", step, bit) for bit in range(3)])
            self.block("e", [(stem, step, cell) for stem in ("shut", "put", "held") for cell in CELLS])
            if comments:
                self.body += ["c " + "=" * 30, f"c --- step {step} ---", "c " + "=" * 30]
            self.step(step)

    def block(self, letter, keys):
        for key in keys:
            self.numbers[key] = len(self.numbers) + 1
        self.prefix.append(f"{letter} {' '.join(str(self.numbers[key]) for key in keys)} 0")

    def held(self, step, cell):
        return self.numbers["held", step, cell]

    def variables(self, *stems):
        return {number for (stem, *_), number in self.numbers.items() if stem in stems}

    def add(self, step, line, cell, *literals):
        changed = self.slip and self.slip(self, step, line, cell, literals)
        self.sources.append((step, "slip" if changed else line))
        self.body.append(" ".join(map(str, (*(changed or literals), 0))))

    def step(self, step):
        puts = [self.numbers["put", step, cell] for cell in CELLS]
        self.add(step, "some", None, *puts)
        for a, b in combinations(puts, 2):
            self.add(step, "one", None, -a, -b)
        for cell, put in zip(CELLS, puts, strict=True):
            shut, before, after = self.numbers["shut", step, cell], self.held(step - 1, cell), self.held(step, cell)
            code = [self.numbers["bar", step, bit] * (1 if cell >> bit & 1 else -1) for bit in range(3)]
            self.add(step, "decode", cell, *(-bit for bit in code), shut)
            for bit in code:
                self.add(step, "decode", cell, -shut, bit)
            self.add(step, "open", cell, -put, -shut)
            self.add(step, "effect", cell, -put, after)
            self.add(step, "stay", cell, -before, after)
            self.add(step, "frame", cell, -after, before, put)

    def name(self, stem, step, index):
        return f"bar{step}_bit{index}" if stem == "bar" else self.style(stem, step, index)

    def text(self):
        names = [f"c VarName {number} : {self.name(*key)}" for key, number in self.numbers.items() if self.style]
        return "\n".join([*names, f"p cnf {len(self.numbers)} {len(self.sources)}", *self.prefix, *self.body])

    def formula(self):
        return parse_formula(self.text())
