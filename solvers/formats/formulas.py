"""Loads a formula, telling its format from its content.

The rarer readers are imported only when they are needed, which keeps `solve` quick to start.
"""

import re
from contextlib import suppress
from dataclasses import replace

from solvers.errors import InputError, located
from solvers.files.encodings import Decoded, decode
from solvers.files.input import DEFAULT_SIZE_LIMIT, Progress, Source, read_bytes, source_name, split_lines
from solvers.formats.qdimacs import NotQdimacs, read_qdimacs
from solvers.formula import Formula
from solvers.memory import collector_paused
lazy from solvers.formats.qaiger import read_qaiger
lazy from solvers.formats.qcir import read_qcir
lazy from solvers.formats.qcsp import read_qcsp
lazy from solvers.formats.smtlib import read_smtlib
lazy from solvers.notation.formula_text import read_notation
lazy from solvers.notation.typed import looks_typed, read_typed
lazy from solvers.outline.comment_names import with_comment_names
lazy from solvers.outline.files.reader import with_outline_comments

_FIRST_STATEMENT = re.compile(r"^[^\S\n]*([^\s#].*)", re.MULTILINE)
_NOTATION = re.compile(r"qbf(?:\s|$)(?!\s*=)|qbf[0-9]+\s*$")
_QDIMACS_HEADER = re.compile(r"^[ \t]*p[ \t]+cnf\b", re.IGNORECASE | re.MULTILINE)
_QCSP = re.compile(r"(?:qcsp|domain)\b", re.IGNORECASE)
_QCIR_HEADER = re.compile(r"\s*#\s*d?qcir", re.IGNORECASE)
_QCIR = re.compile(
    r"(?:exists|forall|free|depend|output|[^\s=]+\s*=\s*(?:and|or|xor|ite|exists|forall))\s*\(", re.IGNORECASE
)
_AIGER = re.compile(r"a[ai]g(?:\s+[0-9]+){5}", re.IGNORECASE)
_QRP = re.compile(r"p\s+b?qrp\b", re.IGNORECASE)
_SMTLIB = re.compile(r"^[ \t]*\(\s*(?:assert\s*[\s(]|(?:set|declare|define|check)-[a-z]+[\s)])", re.MULTILINE)
_NOT_UTF8 = "is not UTF-8, and was read as Windows-1252"


def load_formula(source: Source, size_limit: int = DEFAULT_SIZE_LIMIT, progress: Progress | None = None) -> Formula:
    """Read a formula from a file, or from standard input if `source` is `-`."""
    with suppress(MemoryError):  # Leaving the block frees what was read, which makes room for the message.
        return read_formula(read_bytes(source, size_limit), source_name(source), progress)
    raise InputError(located(source_name(source), None, "there is not enough memory to read this formula."))


def read_formula(data: bytes, source: str, progress: Progress | None = None) -> Formula:
    """Read a formula from the unpacked content of a file."""
    if re.match(rb"aig(?: [0-9]+){5}", data):
        return read_qaiger(data, source)
    file = decode(data)
    del data  # A large file should not be held twice while it is parsed.
    return formula_in(file, source, progress)


def formula_in(file: Decoded, source: str, progress: Progress | None = None) -> Formula:
    """Parse a decoded file, and say so if a name or an error is on a line whose encoding had to be guessed."""
    try:
        formula = parse_formula(file.text, source, progress)
    except InputError as error:
        line = re.match(r", line ([0-9]+)", str(error).removeprefix(source))
        if line and int(line[1]) in file.guessed:
            raise InputError(f"{error} This line {_NOT_UTF8}. Save the file as UTF-8.") from None
        raise
    if not file.guessed:
        return formula
    values = (value.label for domain in formula.domains[:1] for value in domain.options)
    letters = {char for name in (*formula.names.values(), *values) for char in name if not char.isascii()}
    if first := next((number for number, text in file.guessed.items() if not letters.isdisjoint(text)), None):
        warning = f"this {_NOT_UTF8}. If names look wrong, save the file as UTF-8."
        return replace(formula, warnings=(*formula.warnings, located(source, first, warning)))
    return formula


def parse_formula(text: str, source: str = "formula", progress: Progress | None = None) -> Formula:
    """Parse a formula in any of the text formats."""
    first = match[1] if (match := _FIRST_STATEMENT.search(text)) else ""
    if _QRP.match(first):
        raise InputError(located(source, None, "this is a QRP proof, not a formula. `qbftui trace` opens it."))
    with collector_paused():
        if _AIGER.match(first):
            return read_qaiger(text.encode(errors="replace"), source)
        if _NOTATION.match(first) and not _QDIMACS_HEADER.search(text):  # Or it is a title above that header.
            return read_notation(text, source)
        if _QCSP.match(first):
            return read_qcsp(split_lines(text, progress), source)
        if _QCIR_HEADER.match(text) or _QCIR.match(first):
            return _with_comments_read(read_qcir(split_lines(text, progress), source))
        try:
            return _with_comments_read(read_qdimacs(text, source, progress))
        except NotQdimacs:
            if _QDIMACS_HEADER.search(text) or not is_formula_text(text):
                raise
        return _read_expressions(text, source)


def is_formula_text(text: str) -> bool:
    """Return whether a text looks like a typed formula or an SMT-LIB script."""
    return bool(_SMTLIB.search(text)) or looks_typed(text)


def _read_expressions(text: str, source: str) -> Formula:
    return read_smtlib(text, source) if _SMTLIB.search(text) else read_typed(text, source)


def _with_comments_read(formula: Formula) -> Formula:
    """Add the names that comments give to groups of variables, and the outline that `qbftui:` comments state."""
    if not formula.comments:
        return formula
    formula = with_comment_names(formula)
    if not any(comment.text.startswith("qbftui:") for comment in formula.comments):
        return formula
    return with_outline_comments(formula)
