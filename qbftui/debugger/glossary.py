"""What a student needs to read a trace: the idea of each engine, and the meaning of each term."""

import re

from solvers.engines.registry import ENGINE_NAMES, find_engine

_QCDCL = (
    "QCDCL decides variables in the order of the prefix, and sets those that a clause forces. From each conflict it"
    " learns a clause by resolution, and from each solution a cube, and then jumps back. The empty clause ⊥ proves the"
    " formula false, and the empty cube ⊤ proves it true."
)
_PROOF = (
    "Each step derives a clause or a cube from earlier ones, by resolution and reduction. The empty clause ⊥ proves the"
    " formula false, and the empty cube ⊤ proves it true."
)
_INTRODUCTIONS = {
    "qcdcl-textbook": _QCDCL,
    "qcdcl": "QCDCL learns a clause from each conflict and a cube from each solution, until one is empty. This variant"
    " ignores the order of the prefix until resolution shows that it matters, and then learns a dependency."
    " qcdcl-textbook keeps the order.",
    "qdpll": "QDPLL tries the variables in the order of the prefix, and sets forced and pure literals at once. When a"
    " player loses a branch, it backtracks and tries that player's other value. It learns nothing.",
    "cegar": "Each block has a SAT solver that proposes a whole move, the candidate. If the inner blocks find a"
    " counter-move, the block is refined: it learns which clauses the next candidate must treat differently. A player"
    " with no candidate left has lost.",
    "circuit": "Each block has a SAT solver that proposes a whole move, the candidate. If the inner blocks find a"
    " counter-move, the block is refined by a condition on the circuit's gates. A player with no candidate left has"
    " lost.",
    "expansion": "The player to move picks a candidate that beats all the counter-moves met so far. Each new"
    " counter-move adds a copy of the formula in which it is played. A candidate with no counter-move wins, and a"
    " player with no candidate has lost.",
    "bdd": "The clauses are joined into binary decision diagrams. Then the variables are eliminated from the innermost"
    " block outwards, until only true or false is left.",
    "proof": _PROOF,
    "depqbf": _PROOF,
}

# Each term, the pattern by which it is found on the screen, and its meaning.
_TERMS = (
    ("asserting", r"asserting|backjump", "A learned clause or cube that forces a value at an earlier level."),
    ("backjump", r"backjump", "Undo decisions, back to the level at which the learned clause or cube forces a value."),
    ("backtrack", r"backtrack|back to depth", "Undo the latest decisions, so that another value can be tried."),
    ("block", r"\bblock", "Neighbouring variables of the prefix that one player sets. Block 1 is the outermost."),
    ("candidate", r"candidate", "A whole move that nothing learned so far rules out."),
    ("clause", r"clause", "An OR of literals. ∃ must make one of them true."),
    ("component", r"component", "Literals that all imply each other, and so must be equal."),
    ("conflict", r"conflict|is lost", "A position that ∀ wins, usually because ∃ can no longer satisfy some clause."),
    ("counter-move", r"counter-move", "A reply that beats the candidate."),
    ("cube", r"cube", "An AND of literals under which ∃ wins. ∀ must make one of them false."),
    ("decision", r"decid|decision|tries", "A value that the solver chooses, and may take back."),
    ("dependency", r"depend", "An earlier variable of the opponent's that must be set before this one."),
    ("diagram", r"diagram", "A binary decision diagram: a graph that stores a Boolean function."),
    ("expansion", r"expan[ds]", "Replacing a quantifier by copies of the formula, one for each move tried."),
    ("forced", r"forced", "Set by unit propagation: with the other value, its player would lose a clause or cube."),
    ("learned", r"learn", "Resolved from a conflict and its reasons: the latest first, unless that gives a tautology."),
    ("level", r"level|depth", "The number of decisions on the trail. Level 0 is before the first."),
    ("literal", r"literal", "A variable x, or its negation ¬x."),
    ("merged", r"merge|long-distance", "Held in both signs after a long-distance resolution, whose pivot comes first."),
    ("pivot", r"pivot|resol|learn", "The variable that two parents hold in opposite signs, and resolution removes."),
    ("pure literal", r"\bpure", "Its variable occurs with one sign only, so its player's best value is plain."),
    ("reduction", r"reduc|learn", "Dropping a ∀ literal after a clause's last ∃ literal, or the reverse in a cube."),
    ("refinement", r"refin", "A constraint that rules out the candidate, and all that fail for the same reason."),
    ("resolution", r"resol|learn", "From x ∨ A and ¬x ∨ B, derive A ∨ B."),
    ("restart", r"restart", "Undo all decisions, and keep what was learned."),
    (
        "rule for ∃ or ∀",
        r"rule for",
        "A move of that player's strategy, and when to play it. Earlier rules go first.",
    ),
    ("solution", r"solution", "A position that ∃ wins, usually because every clause is satisfied."),
    ("trail", r"trail", "The values that are set now, in the order in which they were set."),
    ("unchecked", r"unchecked", "Beyond the textbook's rules, and no engine could judge it in time."),
    ("unsound", r"unsound", "Not justified by what came before."),
    ("⊥", r"⊥", "The empty clause. Nothing satisfies it, so deriving it proves the formula false."),
    ("⊤", r"⊤", "The empty cube. It always holds, so deriving it proves the formula true."),
)


def introduction(engine: str) -> str:
    """Return a few sentences on how an engine works, or "" for a solver that is not built in."""
    if engine in _INTRODUCTIONS or engine not in ENGINE_NAMES:
        return _INTRODUCTIONS.get(engine, "")
    found = find_engine(engine)
    return f"{engine}: {found.idea}" + (f" ({found.source})." if found.source else ".")


def terms_in(text: str) -> dict[str, str]:
    """Return the meaning of each term that a text uses, or that those meanings use in turn."""

    def used_in(text: str) -> dict[str, str]:
        return {term: meaning for term, pattern, meaning in _TERMS if re.search(pattern, text, re.IGNORECASE)}

    return used_in(" ".join([text, *used_in(text).values()]))
