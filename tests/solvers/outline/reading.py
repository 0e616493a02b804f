"""Evaluating displayed text as a reader would, with the usual precedence. It shares no code with the wording."""

import operator
import re

_TOKEN = re.compile(r"[\w.]+(?:\[[^\]]*\])*|\S")
_LEVELS = [
    {"↔": operator.eq},
    {"→": operator.le},
    {"∨": operator.or_, "|": operator.or_},
    {"⊕": operator.xor},
    {"∧": operator.and_, "&": operator.and_},
    {"=": operator.eq, "≠": operator.ne, "<": operator.lt},
]


def evaluate(text, meanings):
    """`meanings` gives each name a truth value or a number."""
    tokens = [*_TOKEN.findall(text), ""][::-1]

    def after(word, level=0):
        assert tokens.pop() == word, text
        return expression(level)

    def expression(level=0):
        if level == len(_LEVELS):
            return primary()
        value = expression(level + 1)
        while tokens[-1] in _LEVELS[level]:
            sign = tokens.pop()
            value = _LEVELS[level][sign](value, expression(level + (sign != "→")))
        return value

    def primary():
        token = tokens.pop()
        if token == "¬":
            return not primary()
        if token == "if":
            test, then, otherwise = expression(), after("then"), after("else")
            return then if test else otherwise
        if token == "(":
            value = expression()
            assert tokens.pop() == ")", text
            return value
        return int(token) if token.isdecimal() else {"true": True, "false": False, "⊥": False, **meanings}[token]

    value = expression()
    assert tokens == [""], text
    return bool(value)
