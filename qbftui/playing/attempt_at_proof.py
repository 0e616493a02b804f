"""An attempt at a proof puzzle: its steps so far, and the strategy that the finished proof holds."""

from contextlib import suppress

from puzzles.pictures.picture import Picture
from puzzles.puzzle import Puzzle
from qbftui.course.proof_task import ProofTask, take_step
from qbftui.game.game import GameState
from qbftui.playing.attempt import Attempt
from qbftui.playing.draft import Draft
from qbftui.playing.request import Loaded, Request
from qbftui.playing.session import Session
from solvers.checking.proofs.by_hand import IllegalStep
from solvers.checking.proofs.phases import strategy_of
from solvers.errors import EngineFailure
from solvers.strategy.checker import find_flaw
from solvers.strategy.strategy import Strategy
from solvers.strategy_text.readable import read_strategy


class ProofAttempt(Attempt):
    """Steps are judged at once, in this process. An illegal step and an undo are free."""

    task: ProofTask

    def __init__(self, puzzle: Puzzle, task: ProofTask, picture: Picture | None) -> None:
        super().__init__(puzzle, task, picture)
        self.proof = task.proof()

    def resume(self, saved: Draft) -> None:
        super().resume(saved)
        self._replay(saved.text.splitlines())

    def restart(self) -> None:
        super().restart()
        self.proof = self.task.proof()

    def step(self, text: str) -> None:
        """Make a step, and score the proof if that completes it. Raise `IllegalStep` if it is not allowed."""
        take_step(self.proof, text)
        self.draft.text = "\n".join([*self.draft.text.splitlines(), " ".join(text.split())])
        self.save()
        if self.proof.is_complete:
            self.verdict = self.task.check(self.draft.text)
            self._score(self.verdict)

    def undo(self) -> None:
        """Take back the last step."""
        self._replay(self.draft.text.splitlines()[:-1])
        self.save()

    def _replay(self, steps: list[str]) -> None:
        """Start again with these steps, as far as they are legal. The puzzle's file may have changed."""
        self.proof = self.task.proof()
        with suppress(IllegalStep):
            for step in steps:
                take_step(self.proof, step)
        self.draft.text = "\n".join(steps[: len(self.proof.lines) - len(self.proof.formula.clauses)])
        self.verdict = self.task.check(self.draft.text) if self.proof.is_complete else None

    def strategy(self) -> Strategy:
        """Return the strategy that the complete proof holds, once the strategy checker has accepted it."""
        strategy = strategy_of(self.proof)
        if flaw := find_flaw(self.proof.formula, strategy):
            raise EngineFailure(f"the checker rejects the strategy of this proof: {flaw.message}.")
        return strategy

    def strategy_lines(self) -> list[str]:
        """Return that strategy as a line for each of the winner's variables."""
        readings = read_strategy(self.proof.formula, self.strategy(), lambda: None)
        lines = [line for each in readings for line in (each.headline(), *each.rule_lines())]
        return lines or [f"{self.proof.keeper.opponent.symbol} needs no move to win."]

    def game_against_strategy(self) -> Session:
        """Return a game in which the user holds the losing side, against the proof's strategy."""
        game = GameState(self.proof.formula, None, self.strategy(), propagate=False)
        return Session(Request(self.puzzle.address, game.side, propagate=False), Loaded(game, None, []))
