"""Games that the first player wins."""

from itertools import combinations, product

from benchmarks.planted.encoding import Encoding, Style, kinds, spelling


def nim() -> Encoding:
    """Clauses, step by step, with names such as `has3_1_2` and comments."""
    encoding = Encoding(Style(lambda wire: wire.kind + "_".join(map(str, wire.indices)), has_comments=True))
    has, take, reply, foul = kinds("has take reply foul")
    stones = [(heap, height) for heap, size in enumerate((2, 3, 3)) for height in range(size)]
    clause = encoding.clause
    encoding.exists("start", [*(has(0, *stone) for stone in stones), foul(0)])
    encoding.heading = "all stones are there at first"
    for stone in stones:
        clause("start", has(0, *stone))
    clause("no foul yet", -foul(0))
    for t in encoding.steps(range(1, 9)):
        if t % 2:
            encoding.exists("my move", (take(t, *stone) for stone in stones))
            encoding.heading = f"my move {t}"
            clause("some move", foul(t - 1), [take(t, *stone) for stone in stones])
            for one, other in combinations(stones, 2):
                clause("one move", -take(t, *one), -take(t, *other))
            for stone in stones:
                clause("legal", -take(t, *stone), has(t - 1, *stone))
            clause("no new foul", -foul(t), foul(t - 1))
        else:
            bits = [reply(t, bit) for bit in range(3)]
            encoding.forall("reply", bits)
            encoding.exists("decoded", (take(t, *stone) for stone in stones))
            encoding.heading = f"your move {t}"
            for code, stone in enumerate(stones):
                clause("decode", [-bit for bit in spelling(bits, code)], take(t, *stone))
                for bit in spelling(bits, code):
                    clause("only decode", -take(t, *stone), bit)
                clause("foul", -foul(t), foul(t - 1), -take(t, *stone), -has(t - 1, *stone))
        encoding.exists("state", [*(has(t, *stone) for stone in stones), foul(t)])
        encoding.heading = f"the heaps after move {t}"
        clause("foul stays", -foul(t - 1), foul(t))
        for heap, height in stones:
            takers = [take(t, heap, below) for below in range(height + 1)]
            for taker in takers:
                clause("taken", -taker, -has(t, heap, height))
            clause("no new stone", -has(t, heap, height), has(t - 1, heap, height))
            clause("stone stays", -has(t - 1, heap, height), has(t, heap, height), takers)
    encoding.heading = "you run out of moves"
    clause("goal", foul(8))
    return encoding


def pursuit() -> Encoding:
    """Encode a cop and a robber on a graph. Clauses, step by step, with comments and no names."""
    encoding = Encoding(Style(None, has_comments=True, merges_blocks=True))
    cop, robber, way, meet, caught = kinds("cop robber way meet caught")
    edges = [(0, 1), (1, 2), (2, 3), (2, 4), (3, 4), (3, 5), (4, 6), (1, 7), (7, 8)]
    nodes = range(9)
    near = [[node, *(b if a == node else a for a, b in edges if node in (a, b))] for node in nodes]
    clause = encoding.clause
    encoding.exists("start", [*(kind(0, node) for kind in (cop, robber) for node in nodes), caught(0)])
    encoding.heading = "Initial position"
    for node in nodes:
        clause("cop starts", cop(0, node) if node == 0 else -cop(0, node))
        clause("robber starts", robber(0, node) if node == 3 else -robber(0, node))
    clause("free at first", -caught(0))
    for t in encoding.steps(range(1, 5)):
        bits = [way(t, 0), way(t, 1)]
        encoding.forall("way", bits)
        encoding.exists("robber", (robber(t, node) for node in nodes))
        encoding.exists("cop", (cop(t, node) for node in nodes))
        encoding.exists("capture", [*(meet(t, node) for node in nodes), caught(t)])
        encoding.heading = f"Round {t}: the robber runs"
        for node, code in product(nodes, range(4)):
            target = near[node][code % len(near[node])]
            clause("run", -robber(t - 1, node), [-bit for bit in spelling(bits, code)], robber(t, target))
        for one, other in combinations(nodes, 2):
            clause("one robber", -robber(t, one), -robber(t, other))
        encoding.heading = f"Round {t}: the cop follows"
        clause("some cop", [cop(t, node) for node in nodes])
        for one, other in combinations(nodes, 2):
            clause("one cop", -cop(t, one), -cop(t, other))
        for node in nodes:
            clause("walk", -cop(t, node), [cop(t - 1, source) for source in near[node]])
        encoding.heading = f"Round {t}: capture"
        for node in nodes:
            clause("meet needs cop", -meet(t, node), cop(t, node))
            clause("meet needs robber", -meet(t, node), robber(t, node))
            clause("meet", -cop(t, node), -robber(t, node), meet(t, node))
        clause("caught", -caught(t), caught(t - 1), [meet(t, node) for node in nodes])
    encoding.heading = "Goal"
    clause("goal", caught(4))
    return encoding


def domineering() -> Encoding:
    """Return a circuit of bare numbers, with comments."""
    encoding = Encoding(Style(None, has_comments=True))
    bit, chosen, laid, legal, full, good = kinds("bit chosen laid legal full good")
    cells = list(product(range(3), range(4)))
    across = [((y, x), (y, x + 1)) for y, x in cells if x < 3]
    down = [((y, x), (y + 1, x)) for y, x in cells if y < 2]
    gate = encoding.gate
    encoding.heading = "Empty board:"
    for cell in cells:
        gate(full(0, *cell), "or")
    for t in encoding.steps(range(1, 7)):
        dominoes = across if t % 2 else down
        bits = [bit(t, place) for place in range(4 if t % 2 else 3)]
        (encoding.exists if t % 2 else encoding.forall)("move", bits)
        encoding.heading = f"Move {t}, decoded:"
        for code in range(len(dominoes)):
            gate(chosen(t, code), "and", spelling(bits, code))
        encoding.heading = f"Move {t} needs two free cells:"
        for code, (one, other) in enumerate(dominoes):
            gate(laid(t, code), "and", chosen(t, code), -full(t - 1, *one), -full(t - 1, *other))
        gate(legal(t), "or", [laid(t, code) for code in range(len(dominoes))])
        encoding.heading = f"Board after move {t}:"
        for cell in cells if t < 6 else ():
            covering = [laid(t, code) for code, domino in enumerate(dominoes) if cell in domino]
            gate(full(t, *cell), "or", full(t - 1, *cell), covering)
    encoding.heading = "Who cannot move loses:"
    gate(good(6), "or", -legal(6))
    for t in encoding.steps(range(5, 0, -1)):
        gate(good(t), "and" if t % 2 else "or", legal(t) if t % 2 else -legal(t), good(t + 1))
    return encoding


def trominoes() -> Encoding:
    """Encode a game in which the first player makes an L of three cells on 4×4. Clauses with comments, and no names."""
    encoding = Encoding(Style(None, has_comments=True, numbering="use", merges_blocks=True))
    put, code, black, white, shape = kinds("put code black white shape")
    cells, clause = range(16), encoding.clause
    squares = [{cell, cell + 1, cell + 4, cell + 5} for cell in range(11) if cell % 4 < 3]
    shapes = [three for square in squares for three in combinations(sorted(square), 3)]
    encoding.exists("start", (kind(0, cell) for kind in (black, white) for cell in cells))
    encoding.heading = "empty board"
    for cell in cells:
        clause("no black", -black(0, cell))
        clause("no white", -white(0, cell))
    for t in encoding.steps(range(1, 6)):
        if t % 2:
            encoding.exists("move", (put(t, cell) for cell in cells))
            encoding.heading = f"Black's choice in ply {t}"
            for one, other in combinations(cells, 2):
                clause("one stone", -put(t, one), -put(t, other))
            encoding.heading = f"Black's stone in ply {t}"
            for cell in cells:
                clause("free", -put(t, cell), -white(t - 1, cell))
                clause("placed", -put(t, cell), black(t, cell))
                clause("only placed", -black(t, cell), black(t - 1, cell), put(t, cell))
                clause("no new white", -white(t, cell), white(t - 1, cell))
        else:
            bits = [code(t, place) for place in range(4)]
            encoding.forall("reply", bits)
            encoding.heading = f"White's stone in ply {t}"
            for cell in cells:
                clause("reply", [-bit for bit in spelling(bits, cell)], black(t - 1, cell), white(t, cell))
                clause("no new black", -black(t, cell), black(t - 1, cell))
        encoding.exists("board", (kind(t, cell) for kind in (black, white) for cell in cells))
        encoding.heading = f"stones stay in ply {t}"
        for cell in cells:
            clause("black stays", -black(t - 1, cell), black(t, cell))
            clause("white stays", -white(t - 1, cell), white(t, cell))
            clause("one colour", -black(t, cell), -white(t, cell))
    encoding.exists("shapes", (shape(5, number) for number in range(len(shapes))))
    encoding.heading = "Black has an L"
    clause("some shape", [shape(5, number) for number in range(len(shapes))])
    for (number, three), place in product(enumerate(shapes), range(3)):
        clause("shape", -shape(5, number), black(5, three[place]))
    return encoding
