"""A game being played: it keeps the engine's process at work, and holds what that has found out so far."""

from collections.abc import Callable
from random import Random
from time import monotonic
from typing import Any

from qbftui.analysis.results import Judgement, Reply, StrategyReport
from qbftui.analysis.worker import STUDY, Failed, Finished, Job, Progress, Worker
from qbftui.game.game import Game
from qbftui.game.moves import IllegalMove
from qbftui.game.simple_play import greedy_move
from solvers.errors import EngineFailure

_REPLY, _FINISH, _JUDGE = "reply", "best_move", "judge"


class Session:
    """The front ends' one way to change a game. They call `poll` often, and draw whatever is here.

    With `analyse`, every position is also judged and studied, during the user's turn too.
    """

    def __init__(self, game: Game, analyse: bool = True) -> None:
        self.game = game
        self.worker = Worker(game.setup)
        self.paused = False
        self.judgement: Judgement | None = None
        self.report: StrategyReport | None = None
        self.counters: dict[str, int] = {}
        self.trouble = ""
        """What went wrong with the engine, until the user's next move."""
        self._analyse = analyse
        self._receivers: dict[str, Callable[[Any], None]] = {}
        self._busy_since = monotonic()
        self._retried = False

    @property
    def task(self) -> str | None:
        """The name of the job at hand."""
        names = [job.name for job in self.worker.jobs.values()]
        return next((name for name in names if name != STUDY), STUDY if names else None)

    @property
    def seconds_busy(self) -> float:
        return monotonic() - self._busy_since

    def resume(self) -> None:
        """Set the engine to work on the position as it now stands. Call it after any change to the game."""
        self.worker.jobs.clear()
        self.judgement = None
        game = self.game
        if game.to_move and not game.is_users_turn and not self.paused:
            self.ask(_REPLY, self._take_reply)
        elif self._analyse:
            self.ask(_JUDGE, self._take_judgement)
            self.ask(STUDY, self._take_report, self.report and self.report.edition)

    def ask(self, name: str, receiver: Callable[[Any], None], *arguments: Any) -> None:
        """Have the `Analyser` method `name` run in this position. `poll` hands its answers to `receiver`."""
        if any(job.name == name for job in self.worker.jobs.values()):
            return
        if self.task in (None, STUDY):
            self._busy_since, self.counters = monotonic(), {}
        self._receivers[name] = receiver
        self.worker.ask(name, self.game.assignment, *arguments)

    def play(self, *move: int | str) -> None:
        self._require_users_turn()
        self.game.play(*move)
        self.trouble = ""
        self.resume()

    def finish_block(self) -> None:
        """Have the engine make the rest of the user's move."""
        self._require_users_turn()
        self.ask(_FINISH, self._take_reply)

    def _require_users_turn(self) -> None:
        if not self.game.is_users_turn:
            raise IllegalMove("the game is over." if self.game.winner else "it is the opponent's turn.")

    def interrupt(self) -> None:
        """Stop all thinking. A move that is owed is guessed."""
        self._give_up("you stopped the engine")

    def _give_up(self, why: str) -> None:
        owed = any(job.name == _REPLY for job in self.worker.jobs.values())
        self.worker.stop()
        if owed:
            self.game.play(*greedy_move(self.game.position, Random(self.game.setup.seed)), note=f"a guess: {why}")
            self.resume()

    def poll(self, timeout: float = 0) -> bool:
        """Take in the engine's answers. Says whether there were any, beyond progress."""
        changed = False
        try:
            for job, answer in self.worker.answers(timeout):
                changed |= self._take(job, answer)
        except EngineFailure as failure:
            self._recover(str(failure))
            return True
        return changed

    def wait(self) -> None:
        """Block until the engine has nothing left to do."""
        while self.task:
            self.poll(timeout=1)

    def _take(self, job: Job, answer: Any) -> bool:
        if isinstance(answer, Progress):
            self.counters = answer.counters or self.counters
            return False
        if isinstance(answer, Failed):
            self.trouble = answer.message
            if job.name == _REPLY:
                self._give_up(answer.message)
        elif isinstance(answer, Finished):
            self._retried = False
        else:
            self._receivers[job.name](answer)
        return True

    def _recover(self, failure: str) -> None:
        """After a death the jobs get one new process. If that dies too, the game goes on without them."""
        self._retried = not self._retried
        self.trouble = f"{failure}; {'it was started again' if self._retried else 'the game goes on without it'}"
        if not self._retried:
            self._give_up(failure)
            return
        jobs = list(self.worker.jobs.values())
        self.worker.stop()
        for job in jobs:
            self.worker.ask(job.name, job.literals, *job.arguments)

    def _take_reply(self, reply: Reply) -> None:
        self._retried = False
        self.game.play(*reply.literals, note=reply.note)
        self.paused = self.game.side == "none" and self._analyse
        self.resume()

    def _take_judgement(self, judgement: Judgement) -> None:
        self.judgement = judgement
        if self.report and isinstance(self.game.setup.opponent, str) and self.report.player is not judgement.winner:
            self.report = None

    def _take_report(self, report: StrategyReport) -> None:
        if report.readings is None and self.report:
            report = report._replace(readings=self.report.readings)
        self.report = report if report.readings is not None else None

    def close(self) -> None:
        self.worker.stop()
