"""Loading a formula in whichever format its content shows."""

import re
from contextlib import suppress
from dataclasses import replace

from solvers.errors import InputError, located
from solvers.files.encodings import Decoded
from solvers.files.input import DEFAULT_SIZE_LIMIT, Progress, Source, read_text, source_name, split_lines
from solvers.formats.qdimacs import read_qdimacs
from solvers.formula import Formula
from solvers.memory import collector_paused

_FIRST_STATEMENT = re.compile(r"^[^\S\n]*([^\s#].*)", re.MULTILINE)
# A first quantifier counts too, so that a missing `qbf 1` gets the notation's own error.
_NOTATION = re.compile(r"qbf(?:\s|$)(?!\s*=)|qbf[0-9]+\s*$|(?:forall|exists|∀|∃)\s+[^\s(=]")
_QDIMACS_HEADER = re.compile(r"^[ \t]*p[ \t]+cnf\b", re.IGNORECASE | re.MULTILINE)
_QCSP = re.compile(r"(?:qcsp|domain)\b", re.IGNORECASE)
_QCIR_HEADER = re.compile(r"\s*#\s*d?qcir", re.IGNORECASE)
_QCIR = re.compile(
    r"(?:exists|forall|free|depend|output|[^\s=]+\s*=\s*(?:and|or|xor|ite|exists|forall))\s*\(", re.IGNORECASE
)
_OTHER_FORMATS = {
    r"a[ai]g(?:\s+[0-9]+){5}": (
        "this is an AIGER circuit. Formulas in QAIGER are not read: convert it to QCIR or QDIMACS. "
        "A certificate goes after its formula, as in `qbftui check FORMULA CERT`."
    ),
    r"p\s+b?qrp\b": "this is a QRP proof, not a formula. `qbftui trace` opens it.",
}


def load_formula(source: Source, size_limit: int = DEFAULT_SIZE_LIMIT, progress: Progress | None = None) -> Formula:
    with suppress(MemoryError):  # Leaving the block frees what was read, which makes room for the message.
        return formula_in(read_text(source, size_limit), source_name(source), progress)
    raise InputError(located(source_name(source), None, "there is not enough memory to read this formula."))


def formula_in(file: Decoded, source: str, progress: Progress | None = None) -> Formula:
    """With a warning if a name may have come out wrong. Other comments can be in any encoding."""
    formula = parse_formula(file.text, source, progress)
    if not file.guessed:
        return formula
    values = (value.label for domain in formula.domains[:1] for value in domain.options)
    letters = {char for name in (*formula.names.values(), *values) for char in name if not char.isascii()}
    if line := next((number for number, text in file.guessed.items() if not letters.isdisjoint(text)), None):
        warning = "this is not UTF-8, and is read as Windows-1252. If names look wrong, save the file as UTF-8."
        return replace(formula, warnings=(*formula.warnings, located(source, line, warning)))
    return formula


def parse_formula(text: str, source: str = "formula", progress: Progress | None = None) -> Formula:
    lines = split_lines(text, progress)
    first = match[1] if (match := _FIRST_STATEMENT.search(text)) else ""
    for start, refusal in _OTHER_FORMATS.items():
        if re.match(start, first, re.IGNORECASE):
            raise InputError(located(source, None, refusal))
    # The rarer readers are imported when they are needed, which keeps `solve` quick to start.
    with collector_paused():
        if _NOTATION.match(first) and not _QDIMACS_HEADER.search(text):  # Or it is a title above that header.
            from solvers.notation.formula_text import read_notation

            return read_notation(text, source)
        if _QCSP.match(first):
            from solvers.formats.qcsp import read_qcsp

            return read_qcsp(lines, source)
        if _QCIR_HEADER.match(text) or _QCIR.match(first):
            from solvers.formats.qcir import read_qcir

            return _with_stated_outline(read_qcir(lines, source))
        return _with_stated_outline(read_qdimacs(text, source, progress))


def _with_stated_outline(formula: Formula) -> Formula:
    if not any(comment.text.startswith("qbftui:") for comment in formula.comments):
        return formula
    from solvers.outline.files.reader import with_outline_comments

    return with_outline_comments(formula)
