"""Everyday claims as formulas: ∃ makes the claim, and ∀ looks for the counter-example."""

from dataclasses import replace
from itertools import combinations, pairwise
from random import Random

from puzzles.families.encoder import FALSE, Encoder, Encoding, require
from puzzles.families.random_models import two_cnf
from solvers.formula import EXISTS, FORALL, Clause, Formula, Outline, Rule

_ANIMALS = (
    *("ant", "bee", "cat", "dog", "eel", "fox", "gnu", "hen"),
    *("ibis", "jay", "koi", "lynx", "mole", "newt", "owl", "pig"),
)


def sorting(network: str = "12,34,13,24") -> Encoding:
    """The claim that a network of comparators, each a pair of wires from 1 to 9, sorts every row of bits."""
    pairs = network.split(",")
    require(all(len(p) == 2 and p.isdecimal() and "0" < p[0] < p[1] for p in pairs), "a comparator reads like 13.")
    encoder = Encoder()
    wires = encoder.variables(FORALL, (f"in{wire + 1}" for wire in range(int(max(pair[1] for pair in pairs)))))
    for step, pair in enumerate(pairs, 1):
        low, high = (int(digit) - 1 for digit in pair)
        encoder.rule(f"comparator {step} puts wires {pair[0]} and {pair[1]} in order")
        both = wires[low], wires[high]
        wires[low] = encoder.all_of(f"wire{pair[0]}/{step}", both)
        wires[high] = encoder.any_of(f"wire{pair[1]}/{step}", both)
    encoder.rule("the wires end up sorted, with the 0s first")
    for earlier, later in pairwise(wires):
        encoder.add(-earlier, later)
    return encoder.done()


def prime(number: int = 35, bits: int = 3) -> Encoding:
    """The claim that a number is not a product p × q of two numbers of so many bits."""
    require(0 < bits <= 32 and number < 1 << 2 * bits, "factors have from 1 to 32 bits, and must reach the number.")
    encoder = Encoder()
    p, q = (encoder.variables(FORALL, (f"{name}.{1 << b}" for b in reversed(range(bits))))[::-1] for name in "pq")
    encoder.number("p", p)
    encoder.number("q", q)
    total = [FALSE] * (2 * bits)
    for row in range(bits):
        encoder.rule(f"add p × {1 << row} if q has the bit worth {1 << row}")
        carry = FALSE
        for column in range(row, row + bits):
            label = f"{row + 1}.{1 << column}"
            term = encoder.all_of(f"term{label}", [p[column - row], q[row]])
            half = encoder.xor(f"half{label}", total[column], term)
            both = encoder.all_of(f"both{label}", [total[column], term])
            ripple = encoder.all_of(f"ripple{label}", [half, carry])
            total[column] = encoder.xor(f"sum{label}", half, carry)
            carry = encoder.any_of(f"carry{label}", [both, ripple])
        total[row + bits] = carry
    encoder.rule(f"p × q is not {number}")
    encoder.add(*(-bit if number >> place & 1 else bit for place, bit in enumerate(total)))
    return encoder.done()


def stalls(animals: int = 4, seed: int = 0) -> Encoding:
    """The claim that every animal gets a stall that it likes, whether ∀ makes it sleepy or not."""
    require(3 <= animals <= len(_ANIMALS), f"there are from 3 to {len(_ANIMALS)} animals.")
    rng, encoder = Random(seed), Encoder()
    moods = encoder.variables(FORALL, (f"{name}_sleepy" for name in _ANIMALS[:animals]))
    tenants: dict[int, list[int]] = {stall: [] for stall in range(1, animals + 1)}
    for name, mood in zip(_ANIMALS, moods, strict=False):
        likes = {literal: sorted(rng.sample(sorted(tenants), 2)) for literal in (mood, -mood)}
        places = {stall: encoder.variable(EXISTS, f"{name}@{stall}") for stall in sorted({*likes[mood], *likes[-mood]})}
        encoder.rule(f"the {name} gets a stall that it likes")
        for literal, liked in likes.items():
            encoder.add(-literal, *(places[stall] for stall in liked))
        for stall, place in places.items():
            tenants[stall].append(place)
    for stall, rivals in tenants.items():
        encoder.rule(f"stall {stall} holds one animal at most")
        for one, other in combinations(rivals, 2):
            encoder.add(-one, -other)
    return encoder.done()


def party(prefix: str = "e4,a2,e4", clauses: int = 10, seed: int = 0) -> Encoding:
    """Random 2-CNF as a guest list of animals: ∃ invites its own, and ∀'s come as they please."""
    formula = two_cnf(prefix, clauses, seed).formula
    require(len(formula.prefix.variables) <= len(_ANIMALS), f"there are only {len(_ANIMALS)} animals.")
    names = dict(zip(formula.prefix.variables, _ANIMALS, strict=False))
    guests = Formula(formula.prefix, list(dict.fromkeys(formula.clauses)), names)
    rules = tuple(Rule(_party_rule(guests, clause), [index]) for index, clause in enumerate(guests.clauses))
    return Encoding(replace(guests, stated=Outline(rules)))


def _party_rule(formula: Formula, clause: Clause) -> str:
    """Return a binary clause as a sentence about two guests."""
    first, second = sorted(clause)
    one, other = formula.name(first), formula.name(second)
    if first > 0:
        return f"{one} or {other} comes"
    return f"if {one} comes, so does {other}" if second > 0 else f"{one} and {other} never meet"
