"""Eleven stones. The players take one to four in turn, and the last stone wins. This encoder has one mistake."""

from itertools import combinations, product

STONES, TURNS, TAKES = 11, 5, (1, 2, 3, 4)
numbers, prefix, matrix = {}, [], []


def variable(name):
    return lambda *indices: numbers.setdefault(name + "".join(f"[{i}]" for i in indices), len(numbers) + 1)


def line(*words):
    return " ".join(map(str, [*words, 0]))


def clause(*literals):
    matrix.append(line(*literals))


left, take, reply = variable("left"), variable("take"), variable("reply")
counts = range(STONES + 1)

prefix.append(line("e", *(left(0, n) for n in counts)))
matrix.append("c the full pile")
for n in counts:
    clause(left(0, n) if n == STONES else -left(0, n))
for t in range(1, TURNS + 1):
    if t % 2 == 0:
        low, high = reply(t, 0), reply(t, 1)
        prefix.append(line("a", low, high))
        matrix.append(f"c your move {t}")
        for k, bits in zip(TAKES, [(low, high), (-low, high), (low, -high), (-low, -high)], strict=True):
            clause(*bits, take(t, k))
    prefix.append(line("e", *(take(t, k) for k in TAKES), *(left(t, n) for n in counts)))
    matrix.append(f"c move {t} takes one amount")
    clause(*(take(t, k) for k in TAKES))
    for k, other in combinations(TAKES, 2):
        clause(-take(t, k), -take(t, other))
    matrix.append(f"c the pile after move {t}")
    for n, k in product(counts, TAKES):
        clause(-left(t - 1, n), take(t, k), left(t, max(0, n - k)))
    for n, other in combinations(counts, 2):
        clause(-left(t, n), -left(t, other))
matrix.append("c I take the last stone")
clause(-left(TURNS - 1, 0))
clause(left(TURNS, 0))

print(*(f"c {number} {name}" for name, number in numbers.items()), sep="\n")
print("p cnf", len(numbers), sum(not row.startswith("c") for row in matrix))
print(*prefix, *matrix, sep="\n")
