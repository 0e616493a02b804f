"""The families by name."""

from collections.abc import Callable

from puzzles.families import (
    board_games,
    claims,
    crafted,
    grids,
    halved_plans,
    planning,
    random_models,
    switches,
    tournament,
)
from puzzles.families.encoder import Encoding

FAMILIES: dict[str, Callable[..., Encoding]] = {
    "model-a": random_models.model_a,
    "model-b": random_models.model_b,
    "2cnf": random_models.two_cnf,
    "one-two": random_models.one_two,
    "qcsp": random_models.qcsp,
    "chain": planning.chain,
    "squaring": planning.squaring,
    "hanoi": planning.hanoi,
    "blocks": planning.blocks,
    "hanoi-squaring": halved_plans.hanoi_squaring,
    "blocks-squaring": halved_plans.blocks_squaring,
    "corridor": planning.corridor,
    "maze": grids.maze,
    "tic-tac-toe": board_games.tic_tac_toe,
    "hex": board_games.hex_game,
    "nim": board_games.nim,
    "chomp": board_games.chomp,
    "geography": board_games.geography,
    "equality": crafted.equality,
    "parity": crafted.parity,
    "kbkf": crafted.kbkf,
    "one-two-tight": crafted.one_two_tight,
    "tournament": tournament.tournament,
    "sorting": claims.sorting,
    "prime": claims.prime,
    "stalls": claims.stalls,
    "party": claims.party,
    "lights": grids.lights,
    "switches": switches.switches,
}
