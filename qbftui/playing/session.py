"""A game in progress. Both front ends change it through a `Session` alone, so both score and save it alike."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any
from uuid import uuid4

from qbftui.analysis import jobs
from qbftui.analysis.results import AssertionReport, Hint, Judgement, LosingMove, Reply, Reviewed, StrategyReport
from qbftui.analysis.worker import Worker
from qbftui.course.quiz import Quiz
from qbftui.game.game import Reserve
from qbftui.game.moves import Author, IllegalMove
from qbftui.game.outlines import is_small, outline_for_play
from qbftui.game.position import Literals
from qbftui.playing import saved_game
from qbftui.playing.request import Loaded, Request, load_game
from qbftui.playing.score import Score
from qbftui.playing.store import Medal, SavedGame, Store
from qbftui.sources import Opened
from solvers.errors import InputError
from solvers.files.input import Progress
from solvers.files.output import check_outputs, write_whole
from solvers.formula import Outline
lazy from qbftui.game.simple_play import greedy_move
lazy from qbftui.playing.daily import share_line
lazy from qbftui.playing.results import game_lines

_MOST_CLAUSES_OUTLINED_AT_ONCE = 2_000
_MOST_STATED_CLAUSES_OUTLINED_AT_ONCE = 5_000


class Session:
    """A game with its engine, score and saved state. A front end calls `start`, and then `worker.poll` often."""

    def __init__(self, request: Request, loaded: Loaded) -> None:
        self.request = request
        self.game, self.puzzle, self.assertions, self.picture = loaded
        formula = self.game.formula
        most = _MOST_STATED_CLAUSES_OUTLINED_AT_ONCE if formula.stated.rules else _MOST_CLAUSES_OUTLINED_AT_ONCE
        self.outline = outline_for_play(formula) if len(formula.clauses) <= most else None
        """A large formula's comes later, from the worker."""
        self.game.position.outline = self.outline or self.game.position.outline
        self.is_played_on_picture = self.picture is not None and not is_small(formula)
        """Whether the user plays the game in the picture, and not the clauses of a small formula."""
        is_by_hand = self.is_played_on_picture or (self.puzzle and self.puzzle.by_hand)
        self.game.set_reserve(Reserve.EVERY_MOVE if is_by_hand else Reserve.ONE_MOVE)
        self.worker = Worker(replace(self.game.setup, outline=self.outline))
        self.score = Score(self.puzzle, Quiz(self.puzzle.predictions if self.puzzle else ()))
        self.medal = Medal.NONE
        """What the game earned when it ended."""
        self.key = uuid4().hex
        self.paused = False
        self.judgement: Judgement | None = None
        self.report: StrategyReport | None = None
        self.is_assisted = self.is_assistance_free if request.assist is None else request.assist
        """Whether outcomes and the live verdict are shown."""
        self.sets_helpers = True
        """Whether the engine ends the user's move once only helpers are left."""
        self.asks_first = False
        """Whether the game waits until the puzzle's questions are answered. A script may answer them at any time."""
        self._was_asked_for_strategy = False
        self._file_stamps = request.file_stamps()
        self._store: Store | None = None
        self._analyses = False
        self._hints: list[str] = []

    # Opening

    @staticmethod
    def open(request: Request, progress: Progress | None = None, opened: Opened | None = None) -> Session:
        return Session(request, load_game(request, progress, opened))

    @staticmethod
    def resumed(data: Any, progress: Progress | None = None) -> tuple[Session, int]:
        """Open a saved game. Return its session, and how many of its moves are no longer legal."""
        saved = saved_game.from_json(data)
        try:
            session = Session.open(saved.request, progress, saved.opened)
        except TypeError, ValueError, AttributeError:
            raise saved_game.damaged() from None
        if saved.helped:
            session.score.note_slip("this game had an undo, help or a guessed move before you left it")
        return session, len(saved.moves) - saved_game.replay(session.game, saved.moves)

    def reloaded(self, progress: Progress | None = None) -> tuple[Session, int]:
        """Read the game's files again and replay its moves. Return the new session, and how many moves were kept."""
        if self.request.is_piped:
            raise InputError("this formula did not come from a file, so it cannot be read again.")
        return self._carried_over(Session.open(self._request_now(), progress))

    def with_outline_file(self, path: str, progress: Progress | None = None) -> Session:
        opened = Opened(self.game.formula, self.game.position.board)
        fresh = Session.open(replace(self._request_now(), outline=path), progress, opened)
        return self._carried_over(fresh)[0]

    def on_the_other_side(self, progress: Progress | None = None) -> Session:
        """Return a new game of the same formula, in which the user holds the opponent's side."""
        assert self.game.user
        request = replace(self._request_now(), side=self.game.user.opponent.value)
        return Session.open(request, progress, Opened(self.game.formula, self.game.position.board))

    def take_over(self, saved: SavedGame, lost: int, store: Store) -> str:
        """Replace the saved game that this session resumes, unless `lost` of its moves were illegal. Return a warning.

        The game is kept under a new key, so that two copies of the program do not overwrite each other's moves.
        """
        if lost:
            return f"The file has changed: the last {lost} of your moves are no longer legal."
        store.save_game(self.key, saved.title, saved.data)
        store.forget_game(saved.key)
        return ""

    def _carried_over(self, fresh: Session) -> tuple[Session, int]:
        """Give a new session this one's score and moves. Return it, and how many moves were still legal."""
        fresh.puzzle = fresh.puzzle or self.puzzle
        fresh.score, fresh.key, fresh.is_assisted = self.score, self.key, self.is_assisted
        return fresh, saved_game.replay(fresh.game, saved_game.named_moves(self.game))

    def _request_now(self) -> Request:
        return replace(self.request, side=self.game.side, propagate=self.game.propagate)

    @property
    def title(self) -> str:
        return self.puzzle.title if self.puzzle else os.path.basename(self.game.formula.source)

    @property
    def quiz(self) -> Quiz:
        return self.score.quiz

    @property
    def is_asking(self) -> bool:
        """Whether a question is open, and the game waits for its answer. A resumed game is under way already."""
        return self.asks_first and self.quiz.question is not None and not self.game.moves

    @property
    def share_line(self) -> str:
        """The line with which a win of a daily puzzle is shared, or nothing after any other game."""
        return share_line(self._store, self.puzzle) if self._store and self.puzzle and self.medal else ""

    @property
    def files_have_changed(self) -> bool:
        return self.request.file_stamps() not in (self._file_stamps, [])

    def start(self, store: Store | None, analyse: bool) -> None:
        """Begin the game. Without a store nothing is saved. With `analyse`, the user's positions are judged too."""
        self._analyses = analyse
        self.read_progress(store)
        if reason := self.help_at_start:
            self.note_help(reason)
        self._game_changed()

    def read_progress(self, store: Store | None) -> None:
        """Look up whether the puzzle's star is already earned, or already lost."""
        self._store = store
        if store and self.puzzle and not self.puzzle.is_lesson and store.has_seen_answer(self.puzzle.address):
            self.score.note_help("you had help with this puzzle in an earlier game")

    def close(self) -> None:
        self.worker.close()

    def unfinished_game(self) -> SavedGame | None:
        """Return the latest other game of this puzzle that the user left unfinished."""
        if not (self._store and self.puzzle):
            return None
        others = (saved for saved in self._store.saved_games() if saved.key != self.key)
        return next((saved for saved in others if saved_game.source_of(saved.data) == self.puzzle.address), None)

    # Moves

    @property
    def awaits_user(self) -> bool:
        game = self.game
        is_automatic = self.sets_helpers and game.propagate and game.position.has_only_helpers_left
        return game.is_users_turn and not is_automatic and not self.is_asking

    def play(self, *move: int | str) -> None:
        self._require_users_turn()
        self.game.play(*move)
        self.worker.trouble = ""
        self._game_changed()

    def finish_block(self) -> None:
        """Have the engine make the rest of the user's move."""
        self._require_users_turn()
        self.note_help("the engine moved for you")
        self._ask(jobs.BestMove(), partial(self._take_move, Author.ENGINE))

    def undo(self) -> None:
        if not self.game.undo():
            raise IllegalMove("there is nothing to undo.")
        self._went_back()

    def redo(self) -> None:
        if not self.game.redo():
            raise IllegalMove("there is nothing to redo.")
        self._went_back()

    def rewind(self, count: int, play: Literals = ()) -> None:
        """Go back to where `count` moves had been made, and from there follow `play`."""
        self.game.rewind(count)
        self.game.replay([play])
        self._went_back()

    def retry(self, count: int) -> None:
        """Go back to the move that lost the game. Unlike an undo, this does not cost the star."""
        self.game.rewind(count)
        self.game.forget_undone()
        self._game_changed()

    def restart(self) -> None:
        """Take back all moves, and begin a new attempt at the star."""
        self.game.rewind(0)
        self.game.forget_undone()
        self.score.restart()
        if self.puzzle and self.puzzle.is_lesson:  # Help that stayed on the screen would come free.
            self._was_asked_for_strategy = False
            self.is_assisted &= self.is_assistance_free
        self.paused = self.game.side == "none"
        self._game_changed()

    def predict(self, number: int) -> None:
        """Answer the open question by the number of a choice."""
        self.quiz.answer(number)
        self.medal = self.score.medal(self.game)
        self._save()
        if self.asks_first:
            self._set_to_work()

    def set_propagation(self, on: bool) -> None:
        self.game.propagate = on
        if self._store:
            self._store.set_setting("propagate", "on" if on else "off")
        self._game_changed()

    def go_on(self) -> None:
        """Let an engine that plays both sides make its next move."""
        self.paused = False
        self._set_to_work()

    def reconsider(self) -> None:
        """Restart the jobs on the user's turn, since a new outline may change who sets the helpers."""
        if self.game.is_users_turn:
            self._set_to_work()

    def interrupt(self) -> None:
        """Stop all thinking. A move that is owed is guessed."""
        self.worker.give_up("you stopped the engine")

    def _require_users_turn(self) -> None:
        if not self.game.is_users_turn:
            raise IllegalMove("the game is over." if self.game.winner else "it is the opponent's turn.")

    def _went_back(self) -> None:
        self.score.note_slip("you took a move back")
        self.paused = self.game.side == "none"
        self._game_changed()

    # Help, and what it costs

    @property
    def is_assistance_free(self) -> bool:
        return not self.puzzle or self.puzzle.assist

    @property
    def help_at_start(self) -> str:
        """The way in which the options of this game show the puzzle's answer, if they do."""
        if not self.score.is_puzzles_side(self.game) and self.game.side != "both":
            return "you watched the engine play your side"
        return "you turned assistance on" if self.is_assisted and not self.is_assistance_free else ""

    @property
    def _seeks_star(self) -> bool:
        """Whether this is a puzzle whose star the user has neither earned nor lost for good."""
        if not (self._store and self.puzzle) or self.score.lost_for_good:
            return False
        return self._store.medals().get(self.puzzle.address) is not Medal.CLEAN

    @property
    def undo_costs_star(self) -> bool:
        return self._seeks_star and self.score.is_puzzles_side(self.game) and not self.score.why_no_star(self.game)

    @property
    def help_costs_star(self) -> bool:
        return self.undo_costs_star if self.puzzle and self.puzzle.is_lesson else self._seeks_star

    def note_help(self, reason: str) -> None:
        """Record that the user was shown how to win the puzzle. `reason` is what a win without the star will say."""
        if not self.puzzle or self.score.lost_for_good:
            return
        self.score.note_help(reason)
        if self._store and self.score.lost_for_good:
            self._store.note_answer_seen(self.puzzle.address)

    def hint(self, receive: Callable[[str, bool], object]) -> None:
        """Ask for the next stage of the hint. `receive` gets its text, and whether there are more stages."""

        def tell_next() -> None:
            receive(self._hints.pop(0), bool(self._hints))

        def take(hint: Hint) -> None:
            puzzle = self.puzzle
            is_on_track = puzzle and puzzle.hint and hint.proven and puzzle.side in (None, self.game.to_move)
            self._hints = [puzzle.hint, *hint.stages] if puzzle and is_on_track else [*hint.stages]
            tell_next()

        self.note_help("you took a hint")
        if self._hints:
            tell_next()
        else:
            self._ask(jobs.FindHint(), take)

    def set_assisted(self, on: bool) -> None:
        self.is_assisted = on
        if on and not self.is_assistance_free:
            self.note_help("you turned assistance on")

    @property
    def hides_strategy(self) -> bool:
        """Whether the strategy is hidden until the user asks for it.

        Even the opponent's strategy tells who can win. A puzzle's own answer is hidden with assistance too.
        """
        is_own = self.report is not None and self.game.is_users(self.report.player)
        return not self._was_asked_for_strategy and (not self.is_assisted or (is_own and self.puzzle is not None))

    def show_strategy(self) -> None:
        self.note_help("you looked at the strategy")
        self._was_asked_for_strategy = True

    def save_strategy(self, path: str, receive: Callable[[str], object]) -> None:
        """Write the winner's strategy to a file as text. `receive` gets the path once it is written."""

        def write(text: str) -> None:
            try:
                write_whole(path, text)
            except InputError as error:
                self.worker.trouble = str(error)
            else:
                receive(path)

        check_outputs(path)
        self.note_help("you saved the strategy")
        self._ask(jobs.WriteStrategy(), write)

    def explain(self, receive: Callable[[list[str]], object]) -> None:
        """Explain the position, or once the game is over the whole formula. A puzzle gets a line of best play."""
        self.note_help("you were shown the best play")
        job = jobs.ShowBestPlay if self.puzzle else jobs.Explain
        self._ask(job(from_start=bool(self.game.winner) or not self.game.moves), receive)

    @property
    def is_lost_puzzle(self) -> bool:
        game = self.game
        return bool(self.puzzle and game.user and game.winner is game.user.opponent)

    def find_losing_move(self, receive: Callable[[LosingMove], object]) -> None:
        """Find the user's move that lost the game. This is free, since it does not tell how to win."""
        assert self.game.user
        self._ask(jobs.FindLosingMove(tuple(self.game.moves), self.game.user), receive)

    def review(self, receive: Callable[[list[Reviewed]], object]) -> None:
        self.note_help("you read the review")
        self._ask(jobs.Review(tuple(self.game.moves)), receive)

    def check_assertions(self, receive: Callable[[AssertionReport], object]) -> None:
        """Check the request's assertions, and pass the report to `receive`. The opponent waits for that."""

        def take(report: AssertionReport) -> None:
            receive(report)
            self._set_to_work()

        self.note_help("you had assertions checked")
        self.worker.forget_jobs()
        self._ask(jobs.CheckAssertions(self.assertions), take, lambda why: self._set_to_work())

    # After each change

    def _game_changed(self) -> None:
        """Update the medal, save the game, and start the jobs for the new position."""
        self._hints = []
        self.medal = self.score.medal(self.game)
        self._save()
        self._set_to_work()

    def _save(self) -> None:
        """Store an unfinished game, or replace a finished one by its medal."""
        if not self._store:
            return
        game = self.game
        if self.puzzle and self.medal:
            self._store.award(self.puzzle.address, self.medal, game_lines(game))
        is_helped = self.score.is_helped or any(move.note for move in game.moves)
        is_open = game.has_user_moved and not game.winner
        if is_open and (data := saved_game.to_json(self._request_now(), game, self.puzzle, is_helped)):
            self._store.save_game(self.key, self.title, data)
        else:
            self._store.forget_game(self.key)

    def _set_to_work(self) -> None:
        """Cancel the pending jobs, and start those for this position: helpers, the opponent's move, or analysis."""
        self.worker.forget_jobs()
        self.judgement = None
        game = self.game
        if not self.outline:
            self._ask(jobs.FindOutline(), self._take_outline)
        if game.is_users_turn and not self.awaits_user and not self.is_asking:
            self._ask(jobs.SetHelpers(), partial(self._take_move, Author.AUTOMATIC), self._play_greedy_move)
        elif game.to_move and not game.is_users_turn and not self.paused and not self.is_asking:
            self._ask(jobs.OpponentMove(), partial(self._take_move, Author.PLAYER), self._play_greedy_move)
        elif self._analyses:
            self._ask(jobs.JudgePosition(), self._take_judgement)
            self._ask(jobs.ReadStrategy(self.report.edition if self.report else None), self._take_report)

    def _ask[Answer](
        self,
        job: jobs.Job[Answer],
        receive: Callable[[Answer], object],
        fall_back: Callable[[str], object] | None = None,
    ) -> None:
        self.worker.ask(job, self.game.assignment, receive, fall_back)

    def _play_greedy_move(self, why: str) -> None:
        move = greedy_move(self.game.position, Random(self.game.setup.seed))
        author = Author.AUTOMATIC if self.game.is_users_turn else Author.PLAYER
        self._take_move(author, Reply(move, f"a guess: {why}"))

    def _take_move(self, author: Author, reply: Reply) -> None:
        """Play a move that the engine has sent."""
        self.game.play(*reply.literals, note=reply.note, author=author)
        self.paused = self.game.side == "none" and self._analyses
        self._game_changed()

    def _take_outline(self, outline: Outline) -> None:
        """Adopt the outline that the worker has found, and update the game if that changes what is forced."""
        self.outline = self.game.position.outline = outline
        self.worker.setup = replace(self.worker.setup, outline=outline)
        before = self.game.assignment
        self.game.set_reserve(self.game.reserve)  # Only now is it known which variables are moves.
        if self.game.assignment != before:
            self._game_changed()
        elif not self.awaits_user:
            self.reconsider()

    def _take_judgement(self, judgement: Judgement) -> None:
        self.judgement = judgement
        if self.report and isinstance(self.game.setup.opponent, str) and self.report.player is not judgement.winner:
            self.report = None

    def _take_report(self, report: StrategyReport) -> None:
        if report.readings is None and self.report:
            report = report._replace(readings=self.report.readings)
        self.report = report if report.readings is not None else None
