"""Generators that the ranking was not fitted to. Keep it so: they tell how it does on other people's."""

from itertools import combinations

from benchmarks.planted.encoding import Encoding, Style, Wire, kinds, spelling

_CLIENTS = ("disk", "net", "screen", "sound")


def _called(wire: Wire) -> str:
    step, *rest = wire.indices
    things = [str(index) if wire.kind == "pick" else _CLIENTS[index] for index in rest]
    return f"{wire.kind}({','.join([*things, f't{step}'])})"


def arbiter() -> Encoding:
    """Urgent requests are served at once, others within a step. Names such as `waits(net,t3)`, and comments."""
    encoding = Encoding(Style(_called, has_comments=True, numbering="use"))
    pick, asks, grant, waits, warm = kinds("pick asks grant waits warm")
    clients, clause = range(len(_CLIENTS)), encoding.clause
    encoding.exists("start", (kind(0, each) for kind in (waits, warm) for each in clients))
    encoding.heading = "reset"
    for client in clients:
        clause("nobody waits", -waits(0, client))
        clause("all is cold", -warm(0, client))
    for t in encoding.steps(range(1, 7)):
        bits = [pick(t, 0), pick(t, 1)]
        encoding.forall("request", bits)
        encoding.exists("decoded", (asks(t, each) for each in clients))
        encoding.exists("grant", (grant(t, each) for each in clients))
        encoding.exists("state", (kind(t, each) for kind in (waits, warm) for each in clients))
        encoding.heading = f"t={t} request"
        for client in clients:
            clause("asks", asks(t, client), [-bit for bit in spelling(bits, client)])
            for bit in spelling(bits, client):
                clause("asks only", -asks(t, client), bit)
        encoding.heading = f"t={t} arbitration"
        for one, other in combinations(clients, 2):
            clause("one grant", -grant(t, one), -grant(t, other))
        clause("urgent", -asks(t, 0), grant(t, 0))
        for client in clients:
            clause("no spurious grant", -grant(t, client), asks(t, client), waits(t - 1, client))
            clause("deadline", -waits(t - 1, client), -waits(t, client))
        encoding.heading = f"t={t} bookkeeping"
        for client in clients:
            clause("starts waiting", -asks(t, client), grant(t, client), waits(t, client))
            clause("keeps waiting", -waits(t - 1, client), grant(t, client), waits(t, client))
            clause("is served", -grant(t, client), -waits(t, client))
            clause("waits only", -waits(t, client), waits(t - 1, client), asks(t, client))
            clause("warms", -grant(t, client), warm(t, client))
            clause("stays warm", -warm(t - 1, client), warm(t, client))
            clause("warms only", -warm(t, client), warm(t - 1, client), grant(t, client))
    encoding.heading = "some device was used"
    clause("goal", [warm(6, each) for each in clients])
    return encoding


def _suffixed(wire: Wire) -> str:
    return "_".join([wire.kind, *map(str, reversed(wire.indices))])


def switching() -> Encoding:
    """Shannon's game: secure a path before it is cut. A circuit with names such as `safe_4_3`, step last."""
    encoding = Encoding(Style(_suffixed, has_comments=False))
    bit, names, takes, safe, cut, via, joined, wins = kinds("bit names takes safe cut via joined wins")
    edges = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (0, 4), (4, 1), (4, 2)]
    numbers, nodes, gate = range(len(edges)), range(5), encoding.gate
    for edge in numbers:
        gate(safe(0, edge), "or")
        gate(cut(0, edge), "or")
    for t in encoding.steps(range(1, 5)):
        for side, quantify in enumerate((encoding.exists, encoding.forall)[: 2 if t < 4 else 1]):
            bits = [bit(t, side, place) for place in range(3)]
            quantify("move", bits)
            own, rival = (safe, cut) if side == 0 else (cut, safe)
            for edge in numbers:
                gate(names(t, side, edge), "and", spelling(bits, edge))
                gate(takes(t, side, edge), "and", names(t, side, edge), -rival(t - 1 + side, edge))
                gate(own(t, edge), "or", own(t - 1, edge), takes(t, side, edge))
    for node in nodes:
        gate(joined(0, node), "and" if node == 0 else "or")
    for hops in encoding.steps(range(1, 5)):
        for node in nodes:
            ways = [(edge, sum(edges[edge]) - node) for edge in numbers if node in edges[edge]]
            for edge, other in ways:
                gate(via(hops, node, edge), "and", joined(hops - 1, other), safe(4, edge))
            gate(joined(hops, node), "or", joined(hops - 1, node), [via(hops, node, edge) for edge, _ in ways])
    gate(wins(4), "and", joined(4, 3))
    return encoding
