"""Right answers by brute force. Nothing here uses the code under test, beyond reading a formula's fields."""


def order_of_play(formula):
    gates = formula.circuit.gates if formula.circuit else ()
    return [(player, v) for player, variables in formula.prefix.blocks for v in variables if v not in gates]


def matrix_holds(formula, literals):
    """Whether a whole play satisfies the clauses, or the circuit."""
    true = set(literals)
    if not formula.circuit:
        return all(true.intersection(clause) for clause in formula.clauses)
    for number, gate in formula.circuit.gates.items():
        values = [literal in true for literal in gate.inputs]
        if gate.kind == "ite":
            value = values[1] if values[0] else values[2]
        else:
            value = {"and": all(values), "or": any(values), "xor": sum(values) == 1}[gate.kind]
        true.add(number if value else -number)
    return formula.circuit.output in true


def truth_by_enumeration(formula, played=()):
    """The truth of a formula, after the literals `played`."""
    fixed = {abs(literal) for literal in played}
    order = [(player, v) for player, v in order_of_play(formula) if v not in fixed]

    def value(place, literals):
        if place == len(order):
            return matrix_holds(formula, literals)
        player, variable = order[place]
        outcomes = (value(place + 1, [*literals, literal]) for literal in (variable, -variable))
        return any(outcomes) if player == "exists" else all(outcomes)

    return value(0, list(played))


def beats_every_reply(formula, strategy):
    """Play the strategy against every sequence of replies, showing it only what has been played."""
    order = order_of_play(formula)

    def wins(place, literals):
        if place == len(order):
            return matrix_holds(formula, literals) == (strategy.player == "exists")
        player, variable = order[place]
        choices = strategy.play([variable], literals) if player == strategy.player else (variable, -variable)
        return all(wins(place + 1, [*literals, literal]) for literal in choices)

    return wins(0, [])
