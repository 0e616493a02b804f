"""What a game leaves in the store."""

from qbftui.playing.sitting import Sitting
from qbftui.playing.store import Medal, Store


def keep(sitting: Sitting, store: Store) -> None:
    """Call it after every move: it saves an unfinished game, and swaps a finished one for its medal."""
    game = sitting.game
    if sitting.puzzle and sitting.is_solved:
        store.award(sitting.puzzle.address, Medal.CLEAN if sitting.is_clean else Medal.WON)
    has_begun = any(game.is_users(move.player) for move in game.moves)
    if has_begun and not game.winner and (data := sitting.saved()):
        store.save_game(sitting.key, sitting.title, data)
    else:
        store.forget_game(sitting.key)
