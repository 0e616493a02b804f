"""Possessive quantifiers and atomic groups match wrongly on Python 3.11.0 to 3.11.4, so no source may hold one."""

import ast
import re

import pytest

from tests.support.outside import ROOT

ESCAPE_OR_CLASS = re.compile(r"\\.|\[\^?\]?(?:\\.|[^]\\])*\]", re.DOTALL)
FORBIDDEN = re.compile(r"\(\?>|(?:[*+?]|\{[0-9,]+\})\+")


def forbidden_in(source):
    """The lines with one in a raw string, or in any string that is handed to `re`."""
    tree, lines = ast.parse(source), source.encode().splitlines()
    strings = [node for node in ast.walk(tree) if isinstance(node, ast.Constant | ast.JoinedStr)]
    patterns = [
        node for node in strings if re.match(rb"(?i)[fb]?r[fb]?['\"]", lines[node.lineno - 1][node.col_offset :])
    ]
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and getattr(getattr(node.func, "value", None), "id", "") == "re":
            patterns += node.args[:1]
    return sorted({node.lineno for node in patterns if FORBIDDEN.search(ESCAPE_OR_CLASS.sub("x", text_of(node)))})


def text_of(node):
    if isinstance(node, ast.Constant):
        return node.value.decode("latin-1") if isinstance(node.value, bytes) else str(node.value)
    return "".join(map(text_of, ast.iter_child_nodes(node))) or "x"


@pytest.mark.parametrize("folder", ["qbftui", "puzzles", "solvers", "benchmarks", "tools"])
def test_no_source_has_a_possessive_quantifier_or_an_atomic_group(folder):
    sources = {path: path.read_text(encoding="utf-8") for path in (ROOT / folder).rglob("*.py")}
    assert sources
    suspects = {path: source for path, source in sources.items() if FORBIDDEN.search(source)}
    assert [f"{path}:{line}" for path, source in suspects.items() for line in forbidden_in(source)] == []


@pytest.mark.parametrize("code", ['r"a*+"', 'rb"(?>a)"', 'rf"{A}++"', 're.match("(?:a)?+", t)', 'r"[ab]{1,2}+"'])
def test_the_search_finds_each_form(code):
    assert forbidden_in(code) == [1]


@pytest.mark.parametrize("code", [r'r"\++"', 'r"[*+]+"', '"C++"', 'rf"{A}+"', r'r"\(?>"'])
def test_the_search_passes_what_only_looks_like_one(code):
    assert forbidden_in(code) == []
