"""Each encoding against a plain search of the game that it encodes."""

from itertools import product

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from puzzles.families import board_games, claims, grids, planning, random_models, switches
from puzzles.families.encoder import BadParameter
from qbftui import solve
from tests.support.formulas import rngs

few = settings(max_examples=40)
firsts = st.sampled_from("XO")
LINES = [(0, 1, 2), (3, 4, 5), (6, 7, 8), (0, 3, 6), (1, 4, 7), (2, 5, 8), (0, 4, 8), (2, 4, 6)]
OTHER = {"X": "O", "O": "X"}


def truth(family, *arguments):
    try:
        return solve(family(*arguments).formula, "cegar").truth
    except BadParameter:
        assume(False)


def x_wins(cells, player, turns, has_won):
    if has_won(cells, "X") or has_won(cells, "O") or not turns or "." not in cells:
        return has_won(cells, "X")
    after = (cells[:k] + player + cells[k + 1 :] for k, cell in enumerate(cells) if cell == ".")
    return (any if player == "X" else all)(x_wins(each, OTHER[player], turns - 1, has_won) for each in after)


def has_a_line(cells, mark):
    return any(all(cells[k] == mark for k in line) for line in LINES)


def has_a_path(cells, mark):
    own = {divmod(k, 3)[:: 1 if mark == "X" else -1] for k, cell in enumerate(cells) if cell == mark}
    reached = {point for point in own if point[0] == 0}
    for _ in own:
        reached |= {(r + a, c + b) for r, c in reached for a, b in product((-1, 0, 1), repeat=2) if a != b} & own
    return any(r == 2 for r, _ in reached)


def random_position(rng):
    cells = "".join(rng.sample([*"XO", *rng.choices("XO..", k=3), *"...."], 9))
    return cells, "/".join((cells[:3], cells[3:6], cells[6:]))


@few
@given(rngs(), firsts, st.integers(1, 6))
def test_tic_tac_toe(rng, first, turns):
    cells, position = random_position(rng)
    assert truth(board_games.tic_tac_toe, position, first, turns) == x_wins(cells, first, turns, has_a_line)


@few
@given(rngs(), firsts, st.integers(1, 6))
def test_hex(rng, first, turns):
    cells, position = random_position(rng)
    assert truth(board_games.hex_game, position, first, turns) == x_wins(cells, first, turns, has_a_path)


@few
@given(st.lists(st.integers(1, 3), min_size=1, max_size=3), firsts)
def test_nim(heaps, first):
    def mover_wins(heaps):
        return any(
            not mover_wins([*heaps[:k], less, *heaps[k + 1 :]]) for k, heap in enumerate(heaps) for less in range(heap)
        )

    assert truth(board_games.nim, ",".join(map(str, heaps)), first) == (mover_wins(heaps) == (first == "X"))


@few
@given(rngs(), firsts)
def test_geography(rng, first):
    def mover_wins(letter, unused):
        return any(not mover_wins(place[-1], unused - {place}) for place in unused if place[0] == letter)

    places = [rng.choice("abc") + middle + rng.choice("abc") for middle in "uvwxyz"]
    assert truth(board_games.geography, ",".join(places), places[0][0], first) == (
        mover_wins(places[0][0], set(places)) == (first == "X")
    )


@few
@given(st.text("ABC", min_size=1, max_size=3), st.integers(1, 7))
def test_hanoi(start, steps):
    states = [{start}]
    for _ in range(steps):
        moves = ((s, d, peg) for s in states[-1] for d in range(len(s)) for peg in "ABC")
        states.append({s[:d] + peg + s[d + 1 :] for s, d, peg in moves if peg != s[d] and not {peg, s[d]} & set(s[:d])})
    assert truth(planning.hanoi, start, steps) == any("C" * len(start) in reached for reached in states[1:])


def test_blocks_needs_exactly_the_three_moves_of_the_sussman_anomaly():
    assert [truth(planning.blocks, "AC,B", "CBA", steps) for steps in (2, 3)] == [False, True]


@few
@given(st.integers(0, 15), st.integers(0, 3))
def test_squaring_reaches_as_far_as_its_steps(goal, levels):
    assert truth(planning.squaring, 4, levels, goal) == (goal <= 2**levels)


@few
@given(st.integers(1, 4), st.integers(1, 4), st.integers(0, 5))
def test_corridor(rooms, goal, steps):
    def end(room, plan):
        return end(min(max(room + plan[0], 1), rooms), plan[1:]) if plan else room

    plans = product((1, -1), repeat=steps)
    assert truth(planning.corridor, rooms, goal, steps) == any(
        all(end(r + 1, plan) == goal for r in range(rooms)) for plan in plans
    )


def test_prime_and_sorting():
    assert [n for n in range(64) if not truth(claims.prime, n, 3)] == sorted(
        {p * q for p in range(8) for q in range(8)}
    )
    assert (truth(claims.sorting, "12,34,13,24,23"), truth(claims.sorting, "12,34,13,24")) == (True, False)


def test_the_random_models_have_their_shapes():
    def universal_counts(encoding):
        return {len(encoding.formula.prefix.universals.intersection(clause)) for clause in encoding.formula.clauses}

    assert universal_counts(random_models.model_a("e4,a8,e4", 200, 4)) == {0, 1, 2}
    assert universal_counts(random_models.model_b("a5,e3,a5,e3", 200, 4, 2)) == {2}
    assert universal_counts(random_models.two_cnf(clauses=200)) == {0, 1}
    assert random_models.model_a(seed=1) != random_models.model_a(seed=2)


@few
@given(st.lists(st.integers(1, 3), min_size=1, max_size=3), firsts)
def test_chomp(rows, first):
    def mover_wins(rows):
        bites = ((r, c) for r, length in enumerate(rows) for c in range(length) if r or c)
        return any(not mover_wins([*rows[:r], *(min(length, c) for length in rows[r:])]) for r, c in bites)

    rows.sort(reverse=True)
    assert truth(board_games.chomp, ",".join(map(str, rows)), first) == (mover_wins(rows) == (first == "X"))


@few
@given(rngs(), st.integers(0, 4))
def test_maze(rng, steps):
    signs = "".join(rng.sample("G....#", 6))
    rooms = {divmod(k, 3) for k, sign in enumerate(signs) if sign != "#"}
    ways = ((0, 1), (0, -1), (1, 0), (-1, 0))
    beliefs = {frozenset(rooms)}
    for _ in range(steps):
        beliefs = {
            frozenset((r + a, c + b) if (r + a, c + b) in rooms else (r, c) for r, c in belief)
            for belief in beliefs
            for a, b in ways
        }
    assert truth(grids.maze, f"{signs[:3]}/{signs[3:]}", steps) == ({divmod(signs.index("G"), 3)} in beliefs)


@few
@given(st.text(".*", min_size=6, max_size=6))
def test_lights(lamps):
    squares = [divmod(k, 3) for k in range(6)]

    def switched(presses):
        near = (
            [p for p, (a, b) in zip(presses, squares, strict=True) if abs(a - r) + abs(b - c) < 2] for r, c in squares
        )
        return "".join(".*"[sum(each) % 2] for each in near)

    assert truth(grids.lights, f"{lamps[:3]}/{lamps[3:]}") == (lamps in map(switched, product((0, 1), repeat=6)))


def test_each_setting_of_the_switches_leaves_one_arrow_of_each():
    formula = switches.switches("s3,a1,e3", "exists", fixed=2, seed=1).formula
    left = [formula.restrict(setting).clauses for setting in product((1, -1), (2, -2), (3, -3))]
    assert {(len(clauses), *set(map(len, clauses))) for clauses in left} == {(5, 2)}
