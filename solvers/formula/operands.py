"""Bracketing names that are themselves expressions, such as the title of an untitled rule."""

import re

_INNERMOST_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_CONNECTIVE = re.compile(r"[&|^∧∨⊕→←↔]|->|<-|=>|\s(?:and|or|xor|then|implies|iff)\s")
_COMPARISON = re.compile(r"[<>=≠≤≥]|\sin\s")


def operand(name: str) -> str:
    """Return a name as it must be written beside ∧, ∨ or →: `a`, but `(a & b)`."""
    return f"({name})" if _has_outermost(_CONNECTIVE, name) else name


def atom(name: str) -> str:
    """Return a name as it must be written after ¬ or before =, where even `n < 3` needs brackets."""
    return f"({name})" if _has_outermost(_COMPARISON, name) else operand(name)


def _has_outermost(operator: re.Pattern[str], text: str) -> bool:
    """Return whether an operator occurs in a text outside all brackets."""
    while operator.search(text):
        text, removed = _INNERMOST_BRACKETS.subn("_", text)
        if not removed:
            return True
    return False
