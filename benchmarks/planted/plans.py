"""Plans and designs that must work whatever the facts turn out to be."""

from itertools import combinations, product

from benchmarks.planted.encoding import Encoding, Style, Wire, kinds, spelling


def _bracketed(wire: Wire) -> str:
    return wire.kind + "".join(f"[{index}]" for index in wire.indices)


def blind_robot() -> Encoding:
    """It must touch two corners from any start. Clauses, rule by rule, with names such as `at[3][0][2]` only."""
    encoding = Encoding(Style(_bracketed, has_comments=False, numbering="kind", merges_blocks=True))
    at, go, start, seen = kinds("at go start seen")
    cells, ways, last = list(product(range(3), range(3))), [(0, 1), (1, 0), (0, -1), (-1, 0)], 6
    corners, steps, clause = [(0, 0), (0, 2)], range(1, last + 1), encoding.clause
    bits = [start(place) for place in range(3)]
    encoding.exists("plan", (go(t, way) for t in steps for way in range(4)))
    encoding.forall("start", bits)
    for t in encoding.steps(range(last + 1)):
        encoding.exists("place", (at(t, *cell) for cell in cells))
        encoding.exists("memory", (seen(t, corner) for corner in range(2)))
    for code, cell in enumerate(cells[1:]):
        clause("start", [-bit for bit in spelling(bits, code)], at(0, *cell))
    for corner in range(2):
        clause("nothing seen", -seen(0, corner))
    for t in encoding.steps(steps):
        clause("some action", [go(t, way) for way in range(4)])
        for one, other in combinations(range(4), 2):
            clause("one action", -go(t, one), -go(t, other))
    for t in encoding.steps(range(last + 1)):
        for here, there in combinations(cells, 2):
            clause("one place", -at(t, *here), -at(t, *there))
    for t in encoding.steps(steps):
        for (x, y), (way, (right, up)) in product(cells, enumerate(ways)):
            if (x + right, y + up) in cells:
                clause("move", -at(t - 1, x, y), -go(t, way), at(t, x + right, y + up))
            else:
                clause("bump", -at(t - 1, x, y), -go(t, way), at(t, x, y))
    for t in encoding.steps(steps):
        for corner, cell in enumerate(corners):
            clause("sees", -at(t, *cell), seen(t, corner))
            clause("remembers", -seen(t - 1, corner), seen(t, corner))
            clause("sees only", -seen(t, corner), seen(t - 1, corner), at(t, *cell))
    for corner in range(2):
        clause("goal", seen(last, corner))
    return encoding


def bombs() -> Encoding:
    """Dunk every parcel, in toilets that clog. Clauses, rule by rule, with comments and no names."""
    encoding = Encoding(Style(None, has_comments=True, numbering="kind"))
    dunk, flush, armed, clogged, bomb, blocked = kinds("dunk flush armed clogged bomb blocked")
    parcels, toilets, last = range(5), range(2), 6
    steps, clause = range(1, last + 1), encoding.clause
    for t in encoding.steps(steps):
        encoding.exists("plan", [*(dunk(t, *pair) for pair in product(parcels, toilets)), flush(t, 0), flush(t, 1)])
    encoding.forall("facts", [*map(bomb, parcels), *map(blocked, toilets)])
    for t in encoding.steps(range(last + 1)):
        encoding.exists("state", [*(armed(t, each) for each in parcels), *(clogged(t, each) for each in toilets)])
    encoding.heading = "--- initial state ---"
    for state, fact, things in (armed, bomb, parcels), (clogged, blocked, toilets):
        for thing in things:
            clause("fact holds", -fact(thing), state(0, thing))
            clause("only facts hold", fact(thing), -state(0, thing))
    encoding.heading = "--- preconditions ---"
    for t in encoding.steps(steps):
        for parcel, toilet in product(parcels, toilets):
            clause("not clogged", -dunk(t, parcel, toilet), -clogged(t - 1, toilet))
    encoding.heading = "--- effects ---"
    for t in encoding.steps(steps):
        for toilet in toilets:
            clause("clears", -flush(t, toilet), -clogged(t, toilet))
            for parcel in parcels:
                clause("disarms", -dunk(t, parcel, toilet), -armed(t, parcel))
                clause("clogs", -dunk(t, parcel, toilet), clogged(t, toilet))
    encoding.heading = "--- frame axioms ---"
    for t in encoding.steps(steps):
        for parcel in parcels:
            clause("stays armed", -armed(t - 1, parcel), armed(t, parcel), [dunk(t, parcel, each) for each in toilets])
            clause("stays safe", armed(t - 1, parcel), -armed(t, parcel))
        for toilet in toilets:
            dunks = [dunk(t, each, toilet) for each in parcels]
            clause("stays clogged", -clogged(t - 1, toilet), clogged(t, toilet), flush(t, toilet))
            clause("stays clear", clogged(t - 1, toilet), -clogged(t, toilet), dunks)
    encoding.heading = "--- mutexes ---"
    for t in encoding.steps(steps):
        for toilet, (one, other) in product(toilets, combinations(parcels, 2)):
            clause("one parcel", -dunk(t, one, toilet), -dunk(t, other, toilet))
    encoding.heading = "--- goal ---"
    for parcel in parcels:
        clause("goal", -armed(last, parcel))
    return encoding


def _lettered(wire: Wire) -> str:
    return "_".join([wire.kind, *(f"{letter}{index}" for letter, index in zip("tij", wire.indices, strict=False))])


def sorting_network() -> Encoding:
    """Five comparators sort four wires. A circuit with names such as `low_t3_i0_j2`, and no comments."""
    encoding = Encoding(Style(_lettered, has_comments=False))
    use, wire, low, high, swap, moved, both, single = kinds("use wire low high swap moved both single")
    ordered, everything = kinds("ordered everything")
    wires, steps, gate = range(4), range(1, 6), encoding.gate
    pairs = list(combinations(wires, 2))
    encoding.exists("network", (use(t, *pair) for t in steps for pair in pairs))
    encoding.forall("input", (wire(0, each) for each in wires))
    for t in encoding.steps(steps):
        for i, j in pairs:
            gate(swap(t, i, j), "and", use(t, i, j), wire(t - 1, i), -wire(t - 1, j))
        for i in wires:
            gate(low(t, i), "or", [swap(t, i, j) for j in wires if j > i])
            gate(high(t, i), "or", [swap(t, j, i) for j in wires if j < i])
            gate(moved(t, i), "and", wire(t - 1, i), -low(t, i))
            gate(wire(t, i), "or", moved(t, i), high(t, i))
        for one, other in combinations(range(len(pairs)), 2):
            gate(both(t, one, other), "and", use(t, *pairs[one]), use(t, *pairs[other]))
        gate(single(t), "and", [-both(t, *two) for two in combinations(range(len(pairs)), 2)])
    for i in wires[:-1]:
        gate(ordered(5, i), "or", -wire(5, i), wire(5, i + 1))
    gate(everything(), "and", [single(t) for t in steps], [ordered(5, i) for i in wires[:-1]])
    return encoding
