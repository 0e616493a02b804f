"""Formulas made to be large, or never to be solved."""

from itertools import combinations
from pathlib import Path

from puzzles.families.random_models import model_a
from solvers.formats.qdimacs import write_qdimacs
from solvers.formula import EXISTS, FORALL, Formula, Prefix


def pigeonhole(holes: int = 14) -> Formula:
    """Build a pigeonhole formula after one idle move of ∀. No engine here refutes it in time."""
    pigeons = [range(2 + pigeon * holes, 2 + (pigeon + 1) * holes) for pigeon in range(holes + 1)]
    clauses = [tuple(places) for places in pigeons]
    clauses += ((-one, -other) for hole in zip(*pigeons, strict=True) for one, other in combinations(hole, 2))
    return Formula(Prefix([(FORALL, [1]), *((EXISTS, places) for places in pigeons)]), clauses)


def large(clauses: int) -> Formula:
    """Build a random 3-CNF with four clauses per variable."""
    return model_a(f"e{clauses // 50},a{clauses // 200},e{clauses * 9 // 40}", clauses).formula


def saved(formula: Formula, folder: str) -> Path:
    path = Path(folder, f"{len(formula.clauses)}.qdimacs")
    path.write_text(write_qdimacs(formula))
    return path
