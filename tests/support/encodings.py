"""Small random encodings as people write them: with indexed names, comments, values, steps and assumptions.

They come as text in four forms, and have few enough variables for `tests.support.oracle`. A statement of the
generator is written at every step, and now and then one copy is damaged, so that there is something to find.
"""

from typing import NamedTuple

from hypothesis import strategies as st

from solvers.formats.formulas import parse_formula
from solvers.formula import Formula
from tests.solvers.notation.meaning import Game, random_game
from tests.support.formulas import rngs

FORMS = ("clauses", "circuit", "tseitin", "notation")
NAME_STYLES = ("{stem}{step}_b{index}", "{stem}({index},{step})", "{stem}[{step}][{index}]", "{stem}_t{step}_{index}")
HEADINGS = ("frame axioms", "moves at step {step}", "Goal:", "---- effects ----", "Time step {step} :", "initial state")


class Sample(NamedTuple):
    """An encoding's text, and the formula read from it. `game` is the independent meaning of one in the notation."""

    form: str
    text: str
    formula: Formula
    game: Game | None = None

    def __repr__(self):
        return f"Sample({self.form}):\n{self.text}"


class Board:
    """The variables of a game of a few steps: at each, the bits of a move and of the state that follows it."""

    def __init__(self, rng, most_variables, name_styles):
        style = rng.choice(name_styles)
        move_stem, state_stem = rng.choice([("m", "on"), ("move", "board"), ("x", "X"), ("act", "aux")])
        widths = {move_stem: rng.randint(1, 2), state_stem: rng.randint(0, 2)}
        first_step, stride = rng.choice([0, 0, 1]), rng.choice([1, 1, 2])
        self.steps = rng.randint(1, max(1, min(4, most_variables // sum(widths.values()))))
        self.numbers, self.names, self.blocks = {}, {}, []
        mover = rng.choice("ea")
        for step in range(self.steps):
            for stem, width in widths.items():
                block = [len(self.numbers) + 1 + index for index in range(width)]
                for index, number in enumerate(block):
                    self.numbers[stem, index, step] = number
                    self.names[number] = style.format(stem=stem, index=index, step=first_step + stride * step)
                if block:
                    self.blocks.append((mover if stem == move_stem else "e", block))
            mover = rng.choice("eaaae") if rng.random() < 0.3 else "ea"[mover == "e"]
        self.fluents = sorted({key[:2] for key in self.numbers})
        share_named = rng.choice([1, 1, 1, 0.6, 0])
        self.names = {number: name for number, name in self.names.items() if rng.random() < share_named}

    def statement(self, rng):
        """Return the lists of literals that one line of a generator writes, each with its step."""
        fluents = [self.fluents[-1], *rng.choices(self.fluents, k=rng.choice([0, 1, 1, 2, 2, 2, 3]))]
        terms = [(rng.choice((1, -1)), fluent, rng.choice((0, 0, 1))) for fluent in fluents]
        steps = range(self.steps) if len(terms) > 1 else [rng.choice((0, self.steps - 1))]
        rows = []
        for step in steps:
            row = [sign * self.numbers.get((*fluent, step - back), 0) for sign, fluent, back in terms]
            if all(row):
                rows.append((step, _damaged(rng, row) if rng.random() < 0.1 else row))
        return rows

    def one_of_many(self, rng):
        """Return the clauses that let exactly one variable of one of ∃'s blocks be true, if there is such a block."""
        blocks = [block for player, block in self.blocks if player == "e" and len(block) > 1]
        block = rng.choice(blocks) if blocks else None
        return [(0, block), (0, [-number for number in block])] if block else []


def _damaged(rng, row):
    return [-row[0], *row[1:]] if rng.random() < 0.6 else row[1:] or row


def _sections(rng, board, most):
    """Return headings, each with its lists of literals. They go statement by statement, or step by step."""
    statements = [(rng.choice(HEADINGS), board.statement(rng)) for _ in range(rng.randint(1, most))]
    if rng.random() < 0.3:
        statements.append(("exactly one move", board.one_of_many(rng)))
    if rng.random() < 0.5:
        sections = [(heading.format(step=0), [row for _, row in rows]) for heading, rows in statements]
    else:
        sections = [
            (heading.format(step=step), [row for at, row in rows if at == step])
            for step in range(board.steps)
            for heading, rows in statements
        ]
    has_comments = rng.random() < 0.75
    return [(heading if has_comments else "", rows) for heading, rows in sections if rows]


def _qdimacs(rng, board, blocks, sections):
    naming = rng.choice(["c VarName {} : {}", "c {} {}"])
    lines = [naming.format(number, name) for number, name in board.names.items()]
    largest = max(number for _, block in blocks for number in block)
    lines.append(f"p cnf {largest} {sum(len(rows) for _, rows in sections)}")
    lines += [" ".join(map(str, [player, *block, 0])) for player, block in blocks]
    for heading, rows in sections:
        lines += [f"c {heading}"] if heading else []
        lines += [" ".join(map(str, [*row, 0])) for row in rows]
    return "\n".join(lines) + "\n"


def _gates(rng, board, most_gates):
    """Return headings, each with its gates as (output, kind, inputs). The last gate is the output."""
    sections, unread, number = [], [], len(board.numbers)
    for heading, rows in _sections(rng, board, 3):
        kind, gates = rng.choice(["or", "or", "or", "and", "xor", "ite"]), []
        for row in rows[: len(board.numbers) + most_gates - 1 - number]:
            inputs = [*row, rng.choice((1, -1)) * unread.pop()] if unread and rng.random() < 0.3 else row
            fits = len(inputs) == {"xor": 2, "ite": 3}.get(kind, len(inputs))
            number += 1
            gates.append((number, kind if fits else "or", inputs))
            unread.append(number)
        sections += [(heading, gates)] if gates else []
    conjuncts = [gate for gate in unread if rng.random() < 0.9] or [1]
    return [*sections, ("Final gate", [(number + 1, "and" if rng.random() < 0.85 else "or", conjuncts)])]


def _qcir(board, sections):
    def word(literal):
        default = str(abs(literal)) if not board.names else f"g{abs(literal)}"
        return ("-" if literal < 0 else "") + board.names.get(abs(literal), default)

    quantifiers = {"e": "exists", "a": "forall"}
    lines = ["#QCIR-G14", *(f"{quantifiers[player]}({', '.join(map(word, block))})" for player, block in board.blocks)]
    lines.append(f"output({word(sections[-1][1][-1][0])})")
    for heading, gates in sections:
        lines += [f"# {heading}"] if heading else []
        lines += [f"{word(output)} = {kind}({', '.join(map(word, inputs))})" for output, kind, inputs in gates]
    return "\n".join(lines) + "\n"


def _tseitin_clauses(output, kind, inputs):
    if kind in ("and", "or"):
        sign = 1 if kind == "and" else -1
        return [
            *([sign * each, -sign * output] for each in inputs),
            [*(-sign * each for each in inputs), sign * output],
        ]
    test, then, otherwise = inputs if kind == "ite" else (inputs[0], -inputs[1], inputs[1])
    return [[-test, -then, output], [-test, then, -output], [test, -otherwise, output], [test, otherwise, -output]]


def random_encoding(rng, form=None, most_variables=9):
    """Return a `Sample` in one of the `FORMS`. Tseitin clauses have up to three variables more than asked for."""
    form = form or rng.choice(FORMS)
    if form == "notation":
        game = random_game(rng, 3)
        return Sample(form, game.text, parse_formula(game.text), game)
    if form == "clauses":
        board = Board(rng, most_variables, NAME_STYLES)
        text = _qdimacs(rng, board, board.blocks, _sections(rng, board, rng.choice([3, 5, 12])))
    elif form == "circuit":
        board = Board(rng, most_variables, NAME_STYLES[::3])
        text = _qcir(board, _gates(rng, board, 12))
    else:
        board = Board(rng, most_variables - 4, NAME_STYLES)
        sections = _gates(rng, board, 7)
        outputs = [gate[0] for _, gates in sections for gate in gates]
        clauses = [(title, [row for gate in gates for row in _tseitin_clauses(*gate)]) for title, gates in sections]
        text = _qdimacs(rng, board, [*board.blocks, ("e", outputs)], [*clauses, ("", [[outputs[-1]]])])
    return Sample(form, text, parse_formula(text))


def random_assumption(rng, sample, most=2):
    """Return some moves as they are typed after `--assume`, and the literals that they stand for.

    They may be either player's, and of any block. A value of the notation is given by its option.
    """
    formula, words, literals = sample.formula, [], []
    if sample.game:
        for _, name, options, _ in rng.sample(sample.game.moves, rng.randint(0, min(most, len(sample.game.moves)))):
            code = rng.randrange(len(options) if options else 2)
            words.append(f"{name}={options[code] if options else code}")
            bits = [
                formula.find_literal(f"{name}.{place}" if options else name) for place in range(3 if options else 1)
            ]
            literals += [bit if code >> place & 1 else -bit for place, bit in enumerate(bits) if bit]
        return " ".join(words), literals
    variables = formula.game_prefix.variables
    for variable in rng.sample(variables, rng.randint(0, min(most, len(variables)))):
        literals.append(rng.choice((variable, -variable)))
        words.append(("" if literals[-1] > 0 else "-") + formula.names.get(variable, str(variable)))
    return " ".join(words), literals


def encodings(forms=FORMS, most_variables=9):
    """A Hypothesis strategy for `Sample`s."""
    return st.builds(random_encoding, rngs(), st.sampled_from(forms), st.just(most_variables))
