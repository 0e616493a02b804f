"""Whole numbers as gates. Each result has as many bits as it can need, so nothing overflows."""

from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from solvers.notation.gates import FALSE, TRUE, ExpressionTooLarge, Gates
from solvers.notation.limits import MOST_BITS


class Number(NamedTuple):
    """A whole number: `offset` plus the binary number in `bits`, lowest first, which is at most `most`."""

    offset: int
    bits: tuple[int, ...] = ()
    most: int = 0

    @property
    def weighted(self) -> list[tuple[int, int]]:
        """Each bit's literal, after its weight."""
        return [(1 << place, bit) for place, bit in enumerate(self.bits)]


def count(gates: Gates, literals: Sequence[int]) -> Number:
    """Return the number of these literals that are true."""
    return _total(gates, 0, [(1, literal) for literal in literals], len(literals))


def add(gates: Gates, one: Number, other: Number) -> Number:
    return _total(gates, one.offset + other.offset, one.weighted + other.weighted, one.most + other.most)


def negate(number: Number) -> Number:
    all_ones = (1 << len(number.bits)) - 1
    return Number(-number.offset - all_ones, tuple(-bit for bit in number.bits), all_ones)


def multiply(gates: Gates, one: Number, other: Number) -> Number:
    """Return the product of two numbers. For the offsets a and b, (a + x)(b + y) = ab + xy + ay + bx."""
    _check_size((abs(one.offset) + one.most) * (abs(other.offset) + other.most))
    products = [(w * v, gates.all_of((x, y))) for w, x in one.weighted for v, y in other.weighted]
    product = _total(gates, one.offset * other.offset, products, one.most * other.most)
    for factor, number in ((one.offset, other), (other.offset, one)):
        scaled = _total(gates, 0, [(abs(factor) * w, bit) for w, bit in number.weighted], abs(factor) * number.most)
        product = add(gates, product, scaled if factor >= 0 else negate(scaled))
    return product


def choose(gates: Gates, condition: int, then: Number, otherwise: Number) -> Number:
    """Return the number that is `then` if the condition holds, and else `otherwise`."""
    offset = min(then.offset, otherwise.offset)
    bits = (gates.choose(condition, *pair) for pair in _aligned(gates, then, otherwise))
    return Number(offset, tuple(bits), max(then.offset + then.most, otherwise.offset + otherwise.most) - offset)


def equal(gates: Gates, one: Number, other: Number) -> int:
    """Return a literal that is true when two numbers are equal."""
    if one.offset + one.most < other.offset or other.offset + other.most < one.offset:
        return FALSE
    return gates.all_of([-gates.xor(*pair) for pair in _aligned(gates, one, other)])


def less(gates: Gates, one: Number, other: Number) -> int:
    """Return a literal that is true when one number is less than another."""
    if one.offset + one.most < other.offset:
        return TRUE
    if other.offset + other.most <= one.offset:
        return FALSE
    is_less = FALSE
    for mine, theirs in _aligned(gates, one, other):  # The highest bit in which they differ has the last word.
        is_less = _majority(gates, -mine, theirs, is_less)
    return is_less


def bits_above(gates: Gates, number: Number, base: int, width: int) -> tuple[int, ...]:
    """Return the lowest `width` bits of `number - base`."""
    shift = (number.offset - base) % (1 << width)
    return _sum_bits(gates, [*number.weighted, (shift, TRUE)], width)


def _aligned(gates: Gates, one: Number, other: Number) -> Iterable[tuple[int, int]]:
    """Return the bits of two numbers in pairs, lowest first, with both counted from the lower offset."""
    base = min(one.offset, other.offset)
    width = (max(one.offset + one.most, other.offset + other.most) - base).bit_length()
    return zip(bits_above(gates, one, base, width), bits_above(gates, other, base, width), strict=True)


def _total(gates: Gates, offset: int, weighted: Iterable[tuple[int, int]], most: int) -> Number:
    """Return `offset` plus the sum of the true literals' weights, given that the sum is at most `most`."""
    _check_size(max(abs(offset), abs(offset + most)))
    return Number(offset, _sum_bits(gates, weighted, most.bit_length()), most)


def _sum_bits(gates: Gates, weighted: Iterable[tuple[int, int]], width: int) -> tuple[int, ...]:
    """Return the lowest `width` bits of the sum of the true literals' weights, computed by adders."""
    columns: list[deque[int]] = [deque() for _ in range(width + 1)]
    for weight, literal in weighted:
        while weight and literal != FALSE and (place := (weight & -weight).bit_length() - 1) < width:
            columns[place].append(literal)
            weight &= weight - 1
    for place, column in enumerate(columns[:width]):
        while len(column) > 1:
            a, b = column.popleft(), column.popleft()
            c = column.popleft() if column else FALSE
            column.append(gates.xor(gates.xor(a, b), c))
            columns[place + 1].append(_majority(gates, a, b, c))
    return tuple(column[0] if column else FALSE for column in columns[:width])


def _majority(gates: Gates, *three: int) -> int:
    """Return a literal that is true when at least two of three literals are."""
    a, b, c = sorted(three, key=lambda literal: abs(literal) != TRUE)
    if abs(a) == TRUE:
        return gates.any_of((b, c)) if a == TRUE else gates.all_of((b, c))
    return gates.choose(gates.xor(a, b), c, a)


def _check_size(number: int) -> None:
    if number.bit_length() > MOST_BITS:
        raise ExpressionTooLarge(f"this can be a number over the limit of {MOST_BITS} bits.")
