import pytest
from hypothesis import given

from solvers.engines.registry import find_engine
from solvers.errors import InputError
from solvers.formats.formulas import parse_formula
from solvers.outline.comments import gate_titles
from tests.support.formulas import qdimacs as parse
from tests.support.formulas import rngs


def random_netlist(rng):
    """Gates over a, b and the locally bound p, q, which are shared, negated and put under xor and ite."""
    wires, gates = ["a", "b", "p", "q"], {}
    for name in (f"g{number}" for number in range(rng.randint(1, 7))):
        kind = rng.choice(["and", "or", "xor", "ite", "exists", "forall", "exists", "forall"])
        arity = {"and": 2, "or": 2, "xor": 2, "ite": 3}.get(kind, 1)
        gates[name] = (
            kind,
            rng.choice("pqa"),
            [rng.choice(("", "-")) + rng.choice(wires[-4:] + wires) for _ in range(arity)],
        )
        wires.append(name)
    return [(rng.choice(["exists", "forall"]), name) for name in "abpq"], gates, rng.choice(("", "-")) + wires[-1]


def evaluate_directly(prefix, gates, output):
    def value(reference, known):
        if reference.startswith("-"):
            return not value(reference[1:], known)
        if reference not in gates:
            return known[reference]
        kind, bound, inputs = gates[reference]
        if kind in ("exists", "forall"):
            return (any if kind == "exists" else all)(value(inputs[0], known | {bound: bit}) for bit in (False, True))
        bits = [value(each, known) for each in inputs]
        return {"and": all(bits), "or": any(bits), "xor": bits[0] != bits[1], "ite": bits[1] if bits[0] else bits[-1]}[
            kind
        ]

    for place, (kind, name) in reversed(list(enumerate(prefix))):
        gates, output = gates | {f"q{place}": (kind, name, [output])}, f"q{place}"
    return value(output, {})


@given(rngs())
def test_circuits_with_quantifier_gates_agree_with_direct_evaluation(rng):
    for _ in range(4):
        prefix, gates, output = random_netlist(rng)
        lines = [
            f"{name} = {kind}({f'{bound}; ' * (len(inputs) == 1)}{', '.join(inputs)})"
            for name, (kind, bound, inputs) in gates.items()
        ]
        rng.shuffle(lines)
        text = "\n".join([*(f"{kind}({name})" for kind, name in prefix), f"output({output})", *lines])
        assert find_engine("circuit").solve(parse_formula(text)).truth == evaluate_directly(prefix, gates, output)


def test_a_circuit_100_000_gates_deep_loads():
    gates = (f"g{k} = and(g{k + 1}, a)" for k in range(100_000))
    formula = parse_formula("\n".join(["exists(a)", "output(g0)", *gates, "g100000 = or(a)"]))
    assert formula.circuit.output in formula.circuit.evaluate([formula.find_literal("a")])


def test_names_numbers_headings_and_lines_are_the_files_own():
    formula = parse("#QCIR-G14 / #VarName 7 : lamp / exists(7, door) / output(9) / # the rule / 9 = or(7, -door)")
    assert [formula.name(v) for v in formula.game_prefix.variables] == ["lamp", "door"]
    assert (formula.game_prefix.variables[0], formula.circuit.gates[9].line) == (7, 6)
    assert gate_titles(formula) == {9: "the rule"}


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("exists(a) / output(g) / g = nand(a)", "line 3: 'nand' is no gate"),
        ("exists(a) / output(g) / g = xor(a)", "line 3: xor takes 2 inputs"),
        ("exists(a) / forall(a) / output(a)", "line 2: 'a' is already declared on line 1"),
        ("exists(a) / output(g) / g = and(a,", r"line 3: .*'\)' is missing"),
        ("exists(a) / g = and(a)", "no 'output"),
        ("exists(a) / output(g) / g = and(g)", "line 3: .* cycle"),
    ],
)
def test_a_faulty_circuit_is_refused_with_its_line(text, complaint):
    with pytest.raises(InputError, match=complaint):
        parse(text)


def test_a_name_that_is_never_declared_is_free_with_a_warning():
    formula = parse("forall(a) / output(g) / g = xor(a, typo)")
    assert "line 3: typo" in formula.warnings[0]
    assert find_engine("auto").solve(formula).truth is False
