"""Random texts in the notation, and what they mean by the design, worked out with plain Python values.

A drawn expression is a pair: its text, fully bracketed, and a function from the moves to its value.
"""

import operator
from typing import NamedTuple

LOGIC = {
    ("&", "and", "∧"): operator.and_,
    ("|", "or", "∨"): operator.or_,
    ("^", "xor", "⊕", "!="): operator.ne,
    ("->", "implies", "→"): operator.le,
    ("<->", "iff", "↔", "=="): operator.eq,
}
ORDER = {"==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul}
DOMAINS = [None, None, None, range(4), range(-2, 1), range(3, 8), range(5, 6), (1, 2, 7), ("red", "green", "blue")]


class Move(NamedTuple):
    player: str
    name: str
    options: object
    block: int


class Drawer:
    """Draws expressions over some moves, and notes which of them each one reads."""

    def __init__(self, rng, moves):
        self.rng, self.moves, self.read, self.lets = rng, moves, [], []

    def named(self, kind):
        kinds = {type(None): bool, range: int}
        fitting = [m for m in self.moves if (kinds.get(type(m.options)) or type(m.options[0])) is kind]
        lets = [let for let in self.lets if let[0] is kind]
        if lets and self.rng.random() < 0.3:
            _, name, function, read = self.rng.choice(lets)
            self.read += read
            return name, function
        if fitting and self.rng.random() < 0.85:
            self.read.append(move := self.rng.choice(fitting))
            return move.name, lambda played: played[move.name]
        value = self.rng.choice({bool: [True, False], int: range(-3, 9), str: ["red", "green", "blue"]}[kind])
        return (f'"{value}"' if kind is str else f"({value})".lower()), lambda played: value

    def binary(self, sign, function, kind, depth):
        (left, one), (right, other) = self.draw(kind, depth), self.draw(kind, depth)
        return f"({left} {sign} {right})", lambda played: function(one(played), other(played))

    def draw(self, kind, depth):
        rng, depth = self.rng, depth - 1
        if depth < 0 or rng.random() < 0.15:
            return self.named(kind)
        if kind is str or rng.random() < 0.12:
            (test, holds), (then, one), (otherwise, other) = (self.draw(k, depth) for k in (bool, kind, kind))
            return f"(if {test} then {then} else {otherwise})", lambda p: one(p) if holds(p) else other(p)
        if rng.random() < 0.15:
            text, inner = self.draw(kind, depth)
            if kind is int:
                return f"(- {text})", lambda played: -inner(played)
            return f"({rng.choice(['!', 'not ', '¬'])}{text})", lambda played: not inner(played)
        if kind is int and rng.random() < 0.3:
            parts = [self.draw(bool, depth) for _ in range(rng.randint(0, 4))]
            return f"count({', '.join(text for text, _ in parts)})", lambda p: sum(part(p) for _, part in parts)
        if kind is int:
            return self.binary(*rng.choice(list(ARITHMETIC.items())), int, depth)
        if rng.random() < 0.4:
            return self.binary(*rng.choice(list(ORDER.items())), int, depth)
        colours = [move for move in self.moves if move.options == DOMAINS[-1]]
        if colours and rng.random() < 0.3:
            self.read.append(colour := rng.choice(colours))
            text, other = self.draw(str, depth)
            return f"({colour.name} == {text})", lambda played: played[colour.name] == other(played)
        signs, function = rng.choice(list(LOGIC.items()))
        return self.binary(rng.choice(signs), function, bool, depth)


class Game(NamedTuple):
    text: str
    moves: list
    duties: list
    """(block, whose, title, function), in the order in which they are judged."""

    def first_broken(self, played):
        return next(((whose, title) for _, whose, title, holds in self.duties if not holds(played)), ("forall", None))

    def winner(self, played=None, fixed=None):
        """With best play. `fixed` has a function for each move that is not free."""
        played, fixed = played or {}, fixed or {}
        if len(played) == len(self.moves):
            return "exists" if self.first_broken(played)[0] == "forall" else "forall"
        player, name, options, _ = self.moves[len(played)]
        choices = [fixed[name](played)] if name in fixed else options or (False, True)
        if any(self.winner({**played, name: choice}, fixed) == player for choice in choices):
            return player
        return "forall" if player == "exists" else "exists"


def random_game(rng, most_moves=4):
    moves, lines, duties = [], ["qbf 1"], []
    for index in range(rng.randint(1, most_moves)):
        player, options = rng.choice(["forall", "exists"]), rng.choice(DOMAINS)
        block = moves[-1].block + (moves[-1].player != player) if moves else 0
        moves.append(Move(player, f"m{index}", options, block))
        spelled = f"{options[0]}..{options[-1]}" if isinstance(options, range) else " ".join(map(str, options or ()))
        lines.append(f"{player} m{index}{f' in {spelled}' if options else ''}")
    drawer = Drawer(rng, moves)
    for index in range(rng.randint(1, 4)):
        drawer.moves, drawer.read = moves[: rng.randint(1, len(moves))], []
        kind = rng.choice([bool, bool, bool, bool, int, str])
        text, function = drawer.draw(kind, 3)
        innermost = max(drawer.read, key=lambda move: move.block, default=Move("forall", "", None, -1))
        if kind is not bool or rng.random() < 0.2:
            lines.append(f"let d{index} = {text}")
            drawer.lets.append((kind, f"d{index}", function, drawer.read))
            continue
        whose = "forall" if innermost.player == "forall" and rng.random() < 0.6 else "exists"
        lines.append(f'{"rule" if whose == "exists" else "assume"} "r{index}": {text}')
        duties.append((innermost.block, whose, f"r{index}", function))
    return Game("\n".join(lines), moves, sorted(duties, key=lambda duty: (duty[0], duty[1] == "exists")))


def moves_of(game, formula, literals):
    """A play of the formula's bits as the game's moves."""
    played = {}
    for _, name, options, _ in game.moves:
        bits = [formula.find_literal(f"{name}.{place}") in literals for place in range(3)]
        code = sum(bit << place for place, bit in enumerate(bits))
        played[name] = options[min(code, len(options) - 1)] if options else formula.find_literal(name) in literals
    return played
