"""The function that draws each family. It takes the family's encoding and its parameters."""

from collections.abc import Callable

from puzzles.drawings import claims, games, halved_plans, plans
from puzzles.drawings.parts import Data

DRAWINGS: dict[str, Callable[..., Data]] = {
    "squaring": plans.squaring,
    "hanoi": plans.hanoi,
    "hanoi-squaring": halved_plans.hanoi_squaring,
    "blocks": plans.blocks,
    "corridor": plans.corridor,
    "maze": plans.maze,
    "tic-tac-toe": games.tic_tac_toe,
    "hex": games.hex_game,
    "nim": games.nim,
    "chomp": games.chomp,
    "geography": games.geography,
    "equality": claims.equality,
    "parity": claims.parity,
    "kbkf": claims.kbkf,
    "sorting": claims.sorting,
    "prime": claims.prime,
    "stalls": claims.stalls,
    "party": claims.party,
    "lights": claims.lights,
}
