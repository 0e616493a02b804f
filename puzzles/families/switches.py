"""Implications that switches turn on and off: once the switches are set, a 2-CNF is left."""

import re
from random import Random

from puzzles.families.encoder import Encoder, Encoding, require
from solvers.formula import EXISTS, FORALL

_SWITCH = "s"
_NAMES = {
    _SWITCH: tuple(f"switch{number}" for number in range(1, 10)),
    "e": ("bell", "fan", "horn", "lamp", "pump", "tap", "vent", "oven"),
    "a": ("rain", "wind", "fog"),
}


def switches(order: str = "s3,e4", owner: str = "forall", fixed: int = 2, seed: int = 0) -> Encoding:
    """Random arrows between ∃'s devices (e) and ∀'s weather (a). Each switch (s) picks one of two more arrows."""
    require(bool(re.fullmatch(r"[sea]\d(?:,[sea]\d)*", order)), "write the order as blocks, such as s3,a1,e4.")
    require(owner in (EXISTS, FORALL), "the switches' owner is exists or forall.")
    encoder, rng = Encoder(), Random(seed)
    players = {_SWITCH: EXISTS if owner == EXISTS else FORALL, "e": EXISTS, "a": FORALL}
    made: dict[str, list[int]] = {letter: [] for letter in _NAMES}
    for letter, size in re.findall(r"([sea])(\d)", order):
        names = _NAMES[letter][len(made[letter]) :][: int(size)]
        require(len(names) == int(size), f"there can be {len(_NAMES[letter])} of the kind {letter} at most.")
        made[letter] += encoder.variables(players[letter], names)
    literals = [literal for variable in made["e"] + made["a"] for literal in (variable, -variable)]
    arrows = [(a, b) for a in literals for b in literals if abs(a) < abs(b) and {abs(a), abs(b)} & {*made["e"]}]
    positions = [literal for switch in made[_SWITCH] for literal in (switch, -switch)]
    require(fixed + len(positions) <= len(arrows), "there are too few devices for so many arrows.")

    def show(literal: int) -> str:
        return f"{'¬' if literal < 0 else ''}{encoder.names[abs(literal)]}"

    for place, (start, end) in enumerate(rng.sample(arrows, fixed + len(positions))):
        if start < 0 and end < 0:
            start, end = -end, -start
        if place < fixed:
            encoder.rule(f"always: {show(start)} → {show(end)}")
            encoder.add(-start, end)
        else:
            position = positions[place - fixed]
            encoder.rule(f"{'on' if position > 0 else 'off'}: {show(start)} → {show(end)}")
            encoder.add(-position, -start, end)
    return encoder.done()
