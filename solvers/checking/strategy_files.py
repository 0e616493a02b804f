"""A strategy in a file, as AIGER or as text. The content tells which."""

import re

from solvers.checking.strategies import judge_text
from solvers.errors import InputError, located
from solvers.files.encodings import decode
from solvers.files.input import DEFAULT_SIZE_LIMIT, Source, read_bytes, source_name
from solvers.formats.certificates import certificate_in
from solvers.formula import Formula
from solvers.notation.scope import FormulaScope
from solvers.outline.inference.finder import find_outline
from solvers.runs.run import Limits
from solvers.strategy.strategy import Strategy
from solvers.strategy_text.compiler import propose
from solvers.strategy_text.parser import StrategyText, parse_strategy

_AIGER = re.compile(r"\s*a[ai]g(?:\s+[^\s=]|\s*$)", re.IGNORECASE)
_PROOF = re.compile(rb"\s*p b?qrp ")


def read_strategy_file(
    source: Source, formula: Formula, size_limit: int = DEFAULT_SIZE_LIMIT
) -> Strategy | StrategyText:
    """Read a file as an AIGER certificate or as a text strategy."""
    data, name = read_bytes(source, size_limit), source_name(source)
    if data.startswith(b"aig ") and not data.startswith(b"aig ="):
        return certificate_in(data, formula, name)
    if _PROOF.match(data):
        raise InputError(located(name, None, "this is a proof. `qbftui trace --certificate` writes its strategy."))
    text = decode(data).text
    return certificate_in(data, formula, name) if _AIGER.match(text) else parse_strategy(text, name)


def load_strategy(source: Source, formula: Formula, size_limit: int = DEFAULT_SIZE_LIMIT) -> Strategy:
    """Read a strategy to play against, and fill in what a text leaves out. It is not checked."""
    written = read_strategy_file(source, formula, size_limit)
    if isinstance(written, Strategy):
        return written
    scope = FormulaScope(formula, find_outline(formula))
    proposal = propose(scope, written)
    if not proposal.omitted and not proposal.risks:
        return proposal.strategy
    judgement = judge_text(scope, written, Limits())
    if not judgement.strategy:
        line = judgement.place.line if judgement.place else None
        raise InputError(located(written.source, line, f"this strategy cannot be played: {judgement.message}."))
    return judgement.strategy
