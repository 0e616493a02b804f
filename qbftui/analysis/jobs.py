"""What a front end can ask of the worker process. Each job is typed by its answers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

from qbftui.analysis.results import AssertionReport, Hint, Judgement, LosingMove, Reply, Reviewed, StrategyReport
from qbftui.game.moves import Move
from solvers.formula import Outline, Player
lazy from qbftui.analysis.analyser import Analyser
lazy from solvers.formats.assertions import Assertion


class Job[Answer]:
    """A question for the worker's `Analyser`. `run` yields its answers."""

    activity: ClassVar[str] = "thinking"
    """What the screen says while it runs."""
    is_background: ClassVar[bool] = False
    """Nobody waits for such a job: it gives way to any other, and then starts again."""

    def run(self, analyser: Analyser) -> Iterator[Answer]:
        raise NotImplementedError


class JudgePosition(Job[Judgement]):
    def run(self, analyser: Analyser) -> Iterator[Judgement]:
        yield analyser.judge()


class OpponentMove(Job[Reply]):
    def run(self, analyser: Analyser) -> Iterator[Reply]:
        yield analyser.reply()


class BestMove(Job[Reply]):
    def run(self, analyser: Analyser) -> Iterator[Reply]:
        yield analyser.best_move()


class SetHelpers(Job[Reply]):
    def run(self, analyser: Analyser) -> Iterator[Reply]:
        yield analyser.helper_values()


class FindOutline(Job[Outline]):
    activity = "finding the rules"

    def run(self, analyser: Analyser) -> Iterator[Outline]:
        yield analyser.outline()


class WriteStrategy(Job[str]):
    activity = "writing the strategy"

    def run(self, analyser: Analyser) -> Iterator[str]:
        yield analyser.strategy_text()


class FindHint(Job[Hint]):
    activity = "finding a hint"

    def run(self, analyser: Analyser) -> Iterator[Hint]:
        yield analyser.hint()


@dataclass(frozen=True)
class Explain(Job[list[str]]):
    activity = "explaining"
    from_start: bool

    def run(self, analyser: Analyser) -> Iterator[list[str]]:
        yield analyser.explain(self.from_start)


@dataclass(frozen=True)
class ShowBestPlay(Job[list[str]]):
    activity = "explaining"
    from_start: bool

    def run(self, analyser: Analyser) -> Iterator[list[str]]:
        yield analyser.best_play(self.from_start)


@dataclass(frozen=True)
class Review(Job[list[Reviewed]]):
    activity = "reviewing"
    moves: Sequence[Move]

    def run(self, analyser: Analyser) -> Iterator[list[Reviewed]]:
        yield analyser.review(self.moves)


@dataclass(frozen=True)
class FindLosingMove(Job[LosingMove]):
    activity = "looking for the losing move"
    moves: Sequence[Move]
    loser: Player

    def run(self, analyser: Analyser) -> Iterator[LosingMove]:
        yield analyser.losing_move(self.moves, self.loser)


@dataclass(frozen=True)
class CheckAssertions(Job[AssertionReport]):
    activity = "checking assertions"
    assertions: "Sequence[Assertion]"  # noqa: UP037 (without the quotes, dataclass would import it at once)

    def run(self, analyser: Analyser) -> Iterator[AssertionReport]:
        yield analyser.check_assertions(self.assertions)


@dataclass(frozen=True)
class ReadStrategy(Job[StrategyReport]):
    is_background = True
    known_edition: int | None

    def run(self, analyser: Analyser) -> Iterator[StrategyReport]:
        yield from analyser.read_strategy(self.known_edition)
