"""The task of a proof puzzle: derive the empty clause, or the empty cube, by steps such as `resolve 3 5`."""

import re
from collections.abc import Iterable

from puzzles.puzzle import Puzzle
from qbftui.course.task import AnswerVerdict, Task, TaskFormula
from solvers.checking.proofs.by_hand import HandProof, IllegalStep
from solvers.engines.registry import find_engine
from solvers.formula import EXISTS, Formula, Outline
from solvers.notation.moves import IllegalMove, MoveParser
from solvers.runs.run import Limits
from solvers.text import quoted

_MOST_CLAUSES = 500
_SECONDS_FOR_THE_TRUTH = 2

_AND, _NOT = re.compile(r"[∧&]|(?<!\S)and(?!\S)"), re.compile(r"(?<!\S)not\s+")


class ProofTask(Task):
    """A proof has one step in each line. It is made of cubes if the formula is true."""

    unit = "step"

    def __init__(self, puzzle: Puzzle, formula: Formula) -> None:
        table = puzzle.task
        table.allow("answer", "long_distance")
        is_plain = not (formula.circuit or formula.domains) and all(formula.clauses)
        if not is_plain or not 1 <= len(formula.clauses) <= _MOST_CLAUSES:
            raise table.error("kind", f"a proof puzzle needs 1 to {_MOST_CLAUSES} clauses, none of them empty")
        self.model = TaskFormula(formula, Outline())
        self.uses_cubes = _truth_to_prove(puzzle, formula)
        self.allows_long_distance = bool(table.get("long_distance", bool))
        self.start, self.answer = "", "\n".join(table.texts("answer"))
        if self.answer:
            verdict = self.check(self.answer)
            if verdict.kind != "right":
                raise table.error("answer", f"the 'answer' is no proof. {verdict.words.rstrip('.')}")
            self.smallest = verdict.size

    def proof(self, steps: Iterable[str] = ()) -> HandProof:
        """Return the proof that these steps make. Raise `IllegalStep` at the first that is not allowed."""
        proof = HandProof(self.model.formula, self.uses_cubes, self.allows_long_distance)
        for step in steps:
            take_step(proof, step)
        return proof

    def check(self, text: str) -> AnswerVerdict:
        """Replay the steps of a proof, and judge whether they are legal and complete."""
        proof = self.proof()
        for number, step in enumerate(text.splitlines(), 1):
            try:
                take_step(proof, step)
            except IllegalStep as error:
                return AnswerVerdict("wrong", str(error), number, 1)
        if not proof.is_complete:
            return AnswerVerdict("wrong", f"these steps do not reach the empty {proof.noun}.")
        return AnswerVerdict("right", f"This proves the formula {str(self.uses_cubes).lower()}.", size=proof.length)

    def test(self, text: str, limits: Limits) -> AnswerVerdict:
        return self.check(text)


def _truth_to_prove(puzzle: Puzzle, formula: Formula) -> bool:
    """Return the formula's truth. Refuse a puzzle that states the other one, since nobody could solve it."""
    stated = puzzle.side is EXISTS if puzzle.side else puzzle.truth
    truth = find_engine("cegar").solve(formula, Limits(_SECONDS_FOR_THE_TRUTH)).truth
    if None not in (stated, truth) and stated != truth:
        raise puzzle.task.error("side", f"the formula is {str(truth).lower()}, so the stated side cannot prove a win")
    return bool(stated if truth is None else truth)


def take_step(proof: HandProof, text: str) -> None:
    """Make the step that a user has typed: `resolve 3 5`, `reduce 7`, `reduce 7 u` or `cube a -b`."""
    match text.split():
        case ["resolve", first, second]:
            proof.resolve(_number(first), _number(second))
        case ["reduce", number]:
            proof.reduce(_number(number))
        case ["reduce", number, name]:
            proof.reduce(_number(number), abs(_literals(proof, name.removesuffix("*"))[0]))
        case ["cube", *words]:
            proof.add_cube(_literals(proof, " ".join(word for word in words if word not in "∧&")))
        case _:
            cube = ", or cube a -b" * proof.uses_cubes
            raise IllegalStep(f"{quoted(text)} is no step. Type resolve 3 5, or reduce 7{cube}.")


def _number(word: str) -> int:
    if not (word.rstrip(",").isdecimal() and len(word) < 10):
        raise IllegalStep(f"{quoted(word)} is not the number of a line.")
    return int(word.rstrip(","))


def _literals(proof: HandProof, text: str) -> list[int]:
    """Parse typed literals. Raise `IllegalStep` if there are none, or if they cannot be read."""
    text = _AND.sub(" ", _NOT.sub("-", text))
    try:
        literals = MoveParser(proof.formula, ()).parse(text) if text.strip() else []
    except IllegalMove as error:
        raise IllegalStep(str(error)) from None
    if not literals:
        raise IllegalStep("name at least one variable, as in: a -b.")
    return literals


def rule_paragraphs(proof: HandProof) -> list[tuple[str, str]]:
    """Return the rules of the proof's calculus, each with its name."""
    noun, keeper, other = proof.noun, proof.keeper.symbol, proof.keeper.opponent.symbol
    cube = ("Start", "Add a cube: literals that, taken together, satisfy every clause.")
    resolve = f"Take two {noun}s with a variable of {keeper}, the pivot, in opposite signs. Join what is left."
    if proof.allows_long_distance:
        resolve += f" A variable of {other} may clash too if it comes after the pivot. It is then merged, as u*."
    else:
        sign = "∧" if proof.uses_cubes else "∨"
        resolve += f" So a {sign} x and ¬x {sign} b give a {sign} b. No other variable may clash."
    reduce = f"Drop a variable of {other} from a {noun} in which {keeper} sets nothing after it."
    goal = "The empty cube ⊤, which is always true." if proof.uses_cubes else "The empty clause ⊥, which is never true."
    return [("Goal", goal), *[cube] * proof.uses_cubes, ("Resolve", resolve), ("Reduce", reduce)]
