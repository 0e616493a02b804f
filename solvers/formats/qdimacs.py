"""QDIMACS and plain DIMACS. The reader forgives what has one meaning, and warns where it had to guess."""

import re
from array import array
from collections.abc import Iterable, Iterator
from itertools import chain, filterfalse

from solvers.errors import InputError, located
from solvers.files.input import Progress, comment_lines, split_chunks
from solvers.formats.names import take_names
from solvers.formats.plain_clauses import end_of_plain_clauses, read_plain_clauses
from solvers.formats.qdimacs_prefix import PrefixReader
from solvers.formula import EXISTS, FORALL, Clause, Comment, Formula, Player, Prefix
from solvers.text import counted, listed, printable, quoted
lazy from solvers.formats.headerless import doubt_about

_PLAYERS = {"e": EXISTS, "a": FORALL}
_NUMBER = re.compile(r"[-+]?\d{1,18}")
_HEADER = re.compile(r"p\s+cnf\s+(\d{1,18})\s+(\d{1,18})(?:\s+0)?(?:\s+c(?:\s.*)?)?", re.IGNORECASE)
_TRAILING_COMMENT = re.compile(r"\s(?:[cC](?:\s|$)|#|//)")
_BLOCK_OF_DIGITS = re.compile(r"[ae] [0-9 ]* 0")
_ODD_NUMBER = re.compile(r" (?:0.|[0-9]{19})")
_BLANK_LINES = re.compile(r"\s*\n")
_TITLE_LINES = 5


class NotQdimacs(InputError):
    """The text does not start like QDIMACS, or has nothing but comments."""


def read_qdimacs(text: str, source: str, progress: Progress | None = None) -> Formula:
    """Read a formula in QDIMACS or plain DIMACS."""
    reader, line = _QdimacsReader(source), 1
    for chunk in split_chunks(text, progress):
        line = reader.take_chunk(f"{chunk}\n", line)
    return reader.finish()


def write_qdimacs(formula: Formula, comments: Iterable[str] = ()) -> str:
    """Return a formula as standard QDIMACS, with its names in comments that the reader takes back.

    All comments stand above the header, where every solver accepts them. They may hold any text.
    """
    return "".join(f"{line}\n" for line in _written_lines(formula, comments))


def _written_lines(formula: Formula, comments: Iterable[str]) -> Iterator[str]:
    """Yield the lines of a QDIMACS file: comments, names, header, prefix and clauses."""
    for comment in comments:
        yield from comment_lines("c", comment)
    for variable in formula.prefix.variables:
        if variable in formula.names:
            yield f"c VarName {variable} : {printable(formula.names[variable])}"
    yield f"p cnf {formula.largest_variable} {len(formula.clauses)}"
    for player, variables in formula.prefix:
        yield " ".join(["e" if player is EXISTS else "a", *map(str, variables), "0"])
    for clause in formula.clauses:
        yield " ".join([*map(str, clause), "0"])


class _QdimacsReader:
    def __init__(self, source: str) -> None:
        self.source = source
        self.warnings: list[str] = []
        self.comments: list[tuple[int, str]] = []
        self.trailing_comments: list[Comment] = []  # These name no variable.
        self.titles: list[tuple[int, str]] = []
        self.header: tuple[int, int] | None = None
        self.header_line = 0
        self.prefix = PrefixReader(source)
        self.clauses: list[Clause] = []
        self.lines = array("L")
        self.pending: list[int] = []  # A clause that still waits for its 0.
        self.pending_line = 0
        self.largest_in_clauses = 0
        self.ended = False

    def take_chunk(self, chunk: str, number: int) -> int:
        """Read a chunk of whole lines that starts at line `number`, and return the number of the next line."""
        start = 0
        while start < len(chunk):
            between_clauses = self.clauses and not (self.pending or self.ended)
            if between_clauses and (end := end_of_plain_clauses(chunk, start)) > start:
                clauses, largest = read_plain_clauses(chunk[start:end])
                self.clauses += clauses
                self.lines.extend(range(number, number + len(clauses)))
                self.largest_in_clauses = max(self.largest_in_clauses, largest)
                start, number = end, number + len(clauses)
                continue
            end = chunk.index("\n", start) + 1
            if line := chunk[start:end].strip():
                self.take_line(line, number)
            elif more_blank_lines := _BLANK_LINES.match(chunk, end):
                end, number = more_blank_lines.end(), number + more_blank_lines[0].count("\n")
            start, number = end, number + 1
        return number

    def error(self, line: int | None, message: str) -> InputError:
        return InputError(located(self.source, line, message))

    def warn(self, line: int | None, message: str) -> None:
        self.warnings.append(located(self.source, line, message))

    @property
    def started(self) -> bool:
        return bool(self.header or self.prefix.blocks or self.clauses or self.pending)

    def take_line(self, line: str, number: int) -> None:
        """Read one line of any kind: a comment, the header, a quantifier block or clauses."""
        if line[0] in "cC#" or line.startswith("//"):
            self.comments.append((number, line[2 if line[0] == "/" else 1 :].strip()))
            return
        if self.ended:
            if line != "0":
                raise self.error(number, "this follows the % that ends the formula. Remove the % or this.")
            return
        if self.header and _BLOCK_OF_DIGITS.fullmatch(line) and not _ODD_NUMBER.search(line):
            self.take_plain_block(line, number)
            return
        content, *comment = _TRAILING_COMMENT.split(line, 1)
        self.trailing_comments += (Comment(number, text.strip()) for text in comment)
        keyword, *words = content.lower().split()
        numeric = all(map(_NUMBER.fullmatch, words))
        if keyword == "p" and (self.started or any(word.endswith("cnf") for word in words[:1])):
            self.take_header(line, number)
        elif keyword == "d" and numeric:
            if not self.header and not self.prefix.blocks:
                raise self.unsure(number, "this line deletes a clause, as a DRAT or QRAT proof does")
            raise self.error(number, "a 'd' line belongs to DQBF, which is another logic. Only QBF is read.")
        elif not self.started and not (numeric and (keyword in _PLAYERS or _NUMBER.fullmatch(keyword))):
            self.titles.append((number, line))
            if len(self.titles) > _TITLE_LINES:
                raise self.not_a_formula()
        elif self.titles and not self.header:
            raise self.not_a_formula()
        elif keyword in _PLAYERS:
            self.start_block(_PLAYERS[keyword], number)
            self.take_numbers(words, number)
        elif keyword == "%":
            self.ended = True
        else:
            self.take_clause_line(content.split(), number)

    def take_clause_line(self, words: list[str], number: int) -> None:
        """Read a line of clauses. Without a header, refuse one that looks like a step of a proof."""
        clauses_before = len(self.clauses)
        self.take_numbers(words, number)
        if self.header:
            return
        if len(self.clauses) + bool(self.pending) > clauses_before + 1:
            raise self.unsure(number, "this line goes on after a 0, as a step of a proof does")
        if self.pending and not self.prefix.blocks:
            raise self.unsure(number, "this line does not end in 0")

    def unsure(self, number: int | None, reason: str) -> InputError:
        """Return the error for a file without a header that may not be a formula."""
        advice = "If it is a formula, add 'p cnf <variables> <clauses>' at the top. `qbftui trace` opens QRP proofs."
        return self.error(number, f"there is no 'p cnf' header, and {reason}. {advice}")

    def not_a_formula(self) -> InputError:
        number, line = self.titles[0]
        advice = "Expected 'p cnf <variables> <clauses>', or a formula such as 'forall x exists y (x | y)'."
        return NotQdimacs(located(self.source, number, f"{quoted(line)} is not QDIMACS. {advice}"))

    def take_header(self, line: str, number: int) -> None:
        """Read the `p cnf` line."""
        if self.header:
            raise self.error(number, f"a second header; the first is on line {self.header_line}. Keep one.")
        if not (match := _HEADER.fullmatch(line)):
            raise self.error(number, f"the header {quoted(line)} should read 'p cnf <variables> <clauses>'.")
        if self.clauses or self.pending:
            raise self.error(number, "the header comes after clauses. Move it to the top.")
        self.header, self.header_line = (int(match[1]), int(match[2])), number
        for title_line, title in self.titles:
            self.warn(title_line, f"skipped {quoted(title)} above the header. Start a comment with 'c'.")

    def start_block(self, player: Player, number: int) -> None:
        """Begin a quantifier line. Raise an error if it comes after a clause."""
        if self.clauses or self.pending:
            raise self.error(number, "a quantifier line after the first clause. Move it above the clauses.")
        if self.prefix.open_line:
            self.warn(self.prefix.open_line, "this quantifier line lacks its final 0.")
        self.prefix.start_line(player, number)

    def take_plain_block(self, line: str, number: int) -> None:
        """Read a well-formed quantifier line in bulk."""
        keyword, *words, _ = line.split()
        self.start_block(_PLAYERS[keyword], number)
        self.prefix.take_all([*map(int, words)], number)
        self.prefix.take(0, number)

    def take_numbers(self, words: list[str], number: int) -> None:
        """Add literals to the open quantifier block or clause, which a 0 ends."""
        for word in words:
            if not _NUMBER.fullmatch(word):
                raise self.error(number, f"{quoted(word)} is not a literal. Use whole numbers, ending in 0.")
            literal = int(word)
            if self.prefix.open_line:
                self.prefix.take(literal, number)
                continue
            if not self.pending:
                self.pending_line = number
            if literal:
                self.pending.append(literal)
                self.largest_in_clauses = max(self.largest_in_clauses, abs(literal))
            else:
                self.end_clause()

    def end_clause(self) -> None:
        self.clauses.append(tuple(self.pending))
        self.lines.append(self.pending_line)
        self.pending.clear()

    def finish(self) -> Formula:
        """Check that the file is complete, and build its formula."""
        if not self.started:
            if self.titles:
                raise self.not_a_formula()
            problem = "the file is empty, but for comments." if self.comments else "the file is empty."
            raise NotQdimacs(located(self.source, None, problem))
        if self.prefix.open_line:
            raise self.error(self.prefix.open_line, "the file ends inside this block. Is it cut off?")
        if self.pending:
            self.finish_last_clause()
        if not self.header and (doubt := doubt_about(self.source, bool(self.prefix.blocks), self.clauses)):
            raise self.unsure(None, doubt)
        quantified, free = self.prefix.quantified, self.free_variables()
        variables = quantified.keys() | free if free else quantified.keys()
        self.check_header(max(variables, default=0))
        if free and quantified:
            self.warn_of_free(free)
        names, comments = take_names(self.comments, variables, variables)
        return Formula(
            Prefix([(EXISTS, free), *self.prefix.blocks]),
            self.clauses,
            names,
            source=self.source,
            lines=self.lines,
            free_variables=tuple(free) if quantified else (),
            declared_variables=self.header[0] if self.header else 0,
            warnings=tuple(self.warnings),
            comments=sorted(comments + self.trailing_comments),
            prefix_lines=self.prefix.lines(),
        )

    def free_variables(self) -> list[int]:
        """Return the variables that are in a clause but not in the prefix, in order."""
        quantified = self.prefix.quantified
        used = map(abs, chain.from_iterable(self.clauses))
        if self.largest_in_clauses > 2 * len(quantified):
            return sorted(set(used).difference(quantified))
        gaps = set(filterfalse(quantified.__contains__, range(1, self.largest_in_clauses + 1)))
        return sorted(gaps.intersection(used)) if gaps else []  # Few numbers, mostly none, are left to look for.

    def finish_last_clause(self) -> None:
        """Accept a last clause that lacks its 0 with a warning, unless the header shows that the file is cut off."""
        if self.header and len(self.clauses) + 1 < self.header[1]:
            place = f"clause {len(self.clauses) + 1:,} of {self.header[1]:,}"
            raise self.error(self.pending_line, f"the file ends inside {place}. Is it cut off?")
        self.warn(self.pending_line, "the last clause lacks its final 0. It is read as it stands.")
        self.end_clause()

    def check_header(self, largest: int) -> None:
        """Compare the header's counts with what was read."""
        if not self.header:
            self.warn(None, "there is no 'p cnf' header, so nothing shows whether the file is whole.")
            return
        variables, clauses = self.header
        if clauses != len(self.clauses):
            message = f"the header says {counted(clauses, 'clause')}, but the file has {len(self.clauses):,}."
            self.warn(self.header_line, f"{message} It may be cut off." if len(self.clauses) < clauses else message)
        if largest > variables:
            message = f"the header says {counted(variables, 'variable')}, but the file uses {largest}."
            self.warn(self.header_line, message)

    def warn_of_free(self, free: list[int]) -> None:
        """Warn of the unquantified variables, at the first clause that has one."""
        unbound = set(free)
        first = next(i for i, clause in enumerate(self.clauses) if not unbound.isdisjoint(map(abs, clause)))
        numbers = listed([str(variable) for variable in free])
        subject = f"variable {numbers} is" if len(free) == 1 else f"variables {numbers} are"
        self.warn(self.lines[first], f"{subject} free (in no block), so existential and outermost.")
