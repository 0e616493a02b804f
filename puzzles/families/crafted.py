"""Families from proof complexity and from the papers: hard for solvers, or tight for a bound."""

from puzzles.families.encoder import FALSE, Encoder, Encoding, require
from solvers.formula import EXISTS, FORALL


def equality(size: int = 3) -> Encoding:
    """Beyersdorff, Blinkhorn and Hinde's equality formulas: ∀ wins only by copying all of ∃'s bits."""
    return parity(width=1, rows=size)


def parity(width: int = 3, rows: int = 1) -> Encoding:
    """QParity, several rows at once: ∀ wins only by naming the parity of each row of ∃'s bits."""
    require(width > 0 and rows > 0, "there must be a row, and a bit in it.")
    encoder = Encoder()
    labels = [f"{row}.{k}" if width > 1 else str(row) for row in range(1, rows + 1) for k in range(1, width + 1)]
    bits = iter(encoder.variables(EXISTS, (f"bit{label}" for label in labels)))
    claims = encoder.variables(FORALL, (f"{'odd' if width > 1 else 'copy'}{row}" for row in range(1, rows + 1)))
    mistakes = []
    for row, claim in enumerate(claims, 1):
        total = FALSE
        encoder.rule(f"whether row {row} has an odd number of 1s")
        for k in range(1, width + 1):
            total = encoder.xor(f"sum{row}.{k}", total, next(bits))
        mistakes.append(encoder.helper(f"wrong{row}"))
        encoder.rule(f"whether ∀ has row {row} wrong")
        encoder.add(total, claim, -mistakes[-1])
        encoder.add(-total, -claim, -mistakes[-1])
    encoder.rule("∀ has some row wrong")
    encoder.add(*mistakes)
    return encoder.done()


def kbkf(size: int = 3) -> Encoding:
    """Kleine Büning, Karpinski and Flögel's formulas, whose Q-resolution refutations are exponential."""
    require(size > 0, "the size is at least 1.")
    encoder = Encoder()
    doors, guards = [], []
    for level in range(1, size + 1):
        doors.append(encoder.variables(EXISTS, (f"left{level}", f"right{level}")))
        guards.append(encoder.variable(FORALL, f"guard{level}"))
    alarms = encoder.variables(EXISTS, (f"alarm{level}" for level in range(1, size + 1)))
    encoder.rule("a door of floor 1 is shut")
    encoder.add(*(-door for door in doors[0]))
    for level, ((left, right), guard, ahead) in enumerate(zip(doors, guards, [*doors[1:], alarms], strict=True), 1):
        next_duty = f"a door of floor {level + 1} is shut" if level < size else "an alarm is off"
        encoder.rule(f"if guard {level} is at a shut door, {next_duty}")
        encoder.add(left, guard, *(-each for each in ahead))
        encoder.add(right, -guard, *(-each for each in ahead))
    encoder.rule("every alarm is on, wherever its guard is")
    for guard, alarm in zip(guards, alarms, strict=True):
        encoder.add(guard, alarm)
        encoder.add(-guard, alarm)
    return encoder.done()


def one_two_tight(pairs: int = 3) -> Encoding:
    """(uᵢ ∨ a ∨ b)(¬uᵢ ∨ ¬a ∨ ¬b) for each i: `one-two` needs all of its √2^m leaves."""
    encoder = Encoder()
    universals = encoder.variables(FORALL, (f"u{i}" for i in range(1, pairs + 1)))
    a, b = encoder.variables(EXISTS, "ab")
    for universal in universals:
        encoder.rule("while some u is 0, a or b is 1")
        encoder.add(universal, a, b)
        encoder.rule("while some u is 1, a or b is 0")
        encoder.add(-universal, -a, -b)
    return encoder.done()
