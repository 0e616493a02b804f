"""Random formulas with quantifiers anywhere, a direct evaluator, and a printer for each spelling.

A formula is a name, or a tuple of an operator and its operands. A quantifier's operands are its names and its body.
"""

from itertools import product

NAMES = ("a", "b", "c")
BINARY = ("iff", "implies", "or", "xor", "and")
"""From the loosest to the tightest."""


def _spelling(signs, brackets, after_names, subscript=""):
    operators = dict(zip(("forall", "exists", "not", *BINARY), signs.split(), strict=True))
    return operators | {"brackets": brackets, "after names": after_names, "subscript": subscript}


SPELLINGS = {
    "words": _spelling("forall exists not iff implies or xor and", ["()"], ["", ":", ","]),
    "capitals": _spelling("FORALL EXISTS NOT IFF IMPLIES OR XOR AND", ["()", "[]"], [".", ":"], "_1"),
    "ascii": _spelling("forall exists ! <-> -> | ^ &", ["()"], ["", ".", ":"], "1"),
    "doubled": _spelling("forall exists ~ <=> => || ^ &&", ["()", "[]"], ["", "."], "[1]"),
    "symbols": _spelling("∀ ∃ ¬ ↔ → ∨ ⊕ ∧", ["()", "[]"], ["", ".", ",", ":"], "₁"),
    "arrows": _spelling("∀ ∃ - ⇔ ⇒ \\/ ⊕ /\\", ["()", "{}"], ["", "."], "'"),
    "latex": _spelling(
        r"\forall \exists \neg \leftrightarrow \to \lor \oplus \wedge",
        ["()", (r"\left(", r"\right)"), (r"\big[", r"\big]")],
        [r"\,", r".\;", r" \colon", ""],
        "_{1}",
    ),
}


def random_nested(rng, depth=4, quantifiers=True, operators=(*BINARY, "not", "if", "two of")):
    if depth == 0 or rng.random() < 0.1:
        return rng.choice(NAMES)
    if quantifiers and rng.random() < 0.3:
        names = tuple(rng.choices(NAMES, k=rng.choice([1, 1, 2])))
        return rng.choice(["forall", "exists"]), names, random_nested(rng, depth - 1, quantifiers, operators)
    operator = rng.choice(operators)
    count, below = {"not": (1, depth - 1), "if": (3, depth // 2), "two of": (3, depth // 2)}.get(
        operator, (2, depth - 1)
    )
    return operator, *(random_nested(rng, below, quantifiers, operators) for _ in range(count))


def holds(formula, values):
    if isinstance(formula, str):
        return values[formula]
    operator, *operands = formula
    if operator in ("forall", "exists"):
        names, body = operands
        settings = product([False, True], repeat=len(names))
        outcomes = (holds(body, values | dict(zip(names, each, strict=True))) for each in settings)
        return all(outcomes) if operator == "forall" else any(outcomes)
    a, b, c = [*(holds(operand, values) for operand in operands), None, None][:3]
    meanings = {"not": not a, "and": a and b, "or": a or b, "xor": a != b, "iff": a == b, "implies": not a or b}
    return (meanings | {"if": b if a else c, "two of": [a, b, c].count(True) >= 2})[operator]


def truth(formula):
    """Free names are existential."""
    return holds(("exists", NAMES, formula), {})


def written(formula, spelling, rng, needs=0, is_last=True):
    """With brackets only where precedence `needs` them, and at random."""
    if isinstance(formula, str):
        return formula + spelling["subscript"]
    operator, *operands = formula
    reaches_right = operator in ("forall", "exists", "if")
    strength = BINARY.index(operator) if operator in BINARY else len(BINARY)
    if rng.random() < 0.15 or strength < needs or (reaches_right and not is_last):
        opening, closing = rng.choice(spelling["brackets"])
        return f"{opening}{written(formula, spelling, rng)}{closing}"
    if operator in ("forall", "exists"):
        names = rng.choice([" ", ", "]).join(name + spelling["subscript"] for name in operands[0])
        body = written(operands[1], spelling, rng)
        return f"{spelling[operator]} {names}{rng.choice(spelling['after names'])} {body}"
    if operator in ("if", "two of"):
        a, b, c = (f"({written(operand, spelling, rng)})" for operand in operands)
        return f"if {a} then {b} else {c}" if operator == "if" else f"(count({a}, {b}, {c}) >= 2)"
    if operator == "not":
        return f"{spelling['not']} {written(operands[0], spelling, rng, strength, is_last)}"
    left = written(operands[0], spelling, rng, strength + (operator == "implies"), False)
    right = written(operands[1], spelling, rng, strength + (operator != "implies"), is_last)
    return f"{left} {spelling[operator]} {right}"


def in_smtlib(formula, rng):
    if isinstance(formula, str):
        return formula
    operator, *operands = formula
    if operator in ("forall", "exists"):
        variables = " ".join(f"({name} Bool)" for name in dict.fromkeys(operands[0]))
        return f"({operator} ({variables}) {in_smtlib(operands[1], rng)})"
    parts = [in_smtlib(operand, rng) for operand in operands]
    name = {"iff": "=", "implies": "=>", "if": "ite", "two of": "majority", "xor": rng.choice(["xor", "distinct"])}
    if len(parts) == 2 and rng.random() < 0.3:  # The bindings are parallel, and shadow the variables.
        return f"(let ((b {parts[0]}) (a {parts[1]})) ({name.get(operator, operator)} b a))"
    return f"({name.get(operator, operator)} {' '.join(parts)})"
