"""A small QBF solver with ten bugs that can be switched on: `python solver.py BUG FILE`, where BUG may be `none`.

It simplifies the formula, and then searches with unit propagation, pure literals and a cache. It imports nothing
from the project, and prints its verdict and first move as QDIMACS asks.
"""

import sys
from collections.abc import Iterable

BUGS = {
    "early-unit": "a unit clause is propagated although a ∀ literal two or more blocks earlier is open",
    "pure-long": "clauses of over four literals are overlooked in the test for pure literals",
    "tautology": "universal reduction comes before tautologies are removed",
    "repeat": "only the first occurrence of a false literal is removed from a clause",
    "free-inner": "free variables are put into the innermost block",
    "cache": "the cache ignores the signs of ∀'s literals",
    "stale-move": "the printed move keeps the first value tried for a variable that is not the first",
    "short-int": "variable numbers are held in 16 signed bits",
    "blocked": "blocked clauses are removed without regard to the prefix",
    "equivalence": "of two equivalent ∃ variables, the one with the lower number is kept",
}

Clauses = list[list[int]]


class SmallSolver:
    def __init__(self, bug: str, text: str) -> None:
        self.bug = bug
        self.depth: dict[int, int] = {}
        """For each variable its block. ∃ has the even ones."""
        self.clauses: Clauses = []
        self.cache: dict[frozenset[frozenset[int]], bool] = {}
        depth = 0
        for words in map(str.split, text.splitlines()):
            if words and words[0] in "ae":
                depth += depth % 2 != (words[0] == "a")
                self.depth.update(dict.fromkeys(map(self.number, words[1:-1]), depth))
            elif words and words[0] not in "cp":
                self.clauses.append([*map(self.number, words[:-1])])
        for literal in (literal for clause in self.clauses for literal in clause):
            self.depth.setdefault(abs(literal), depth + depth % 2 if bug == "free-inner" else 0)

    def number(self, word: str) -> int:
        return (int(word) + 2**15) % 2**16 - 2**15 if self.bug == "short-int" else int(word)

    def level(self, literal: int) -> int:
        return self.depth[abs(literal)]

    def is_universal(self, literal: int) -> bool:
        return self.level(literal) % 2 == 1

    def reduce(self, clause: list[int]) -> list[int]:
        last = max((self.level(literal) for literal in clause if not self.is_universal(literal)), default=-1)
        return [literal for literal in clause if self.level(literal) <= last]

    def tidy(self, clauses: Iterable[list[int]]) -> Clauses:
        clauses = map(self.reduce, clauses) if self.bug == "tautology" else clauses
        kept = [clause for clause in clauses if not any(-literal in clause for literal in clause)]
        return kept if self.bug == "repeat" else [[*dict.fromkeys(clause)] for clause in kept]

    def substitute_equivalence(self, clauses: Clauses) -> Clauses:
        pairs = {frozenset(clause) for clause in clauses if len(set(clause)) == 2}
        for one, other in (sorted(pair, key=abs) for pair in sorted(pairs, key=sorted)):
            if frozenset((-one, -other)) in pairs and not self.is_universal(one) and not self.is_universal(other):
                kept, gone = (one, other) if self.bug == "equivalence" else sorted((one, other), key=self.level)
                if self.level(gone) > 0:
                    new = {gone: -kept, -gone: kept}
                    return self.tidy([new.get(literal, literal) for literal in clause] for clause in clauses)
        return clauses

    def is_blocked(self, clause: list[int], literal: int, clauses: Clauses) -> bool:
        if self.is_universal(literal) or self.level(literal) == 0:
            return False
        limit = sys.maxsize if self.bug == "blocked" else self.level(literal)
        outer = {-each for each in clause if each != literal and self.level(each) <= limit}
        return all(not outer.isdisjoint(other) for other in clauses if -literal in other)

    def simplified(self) -> Clauses:
        clauses = self.substitute_equivalence(self.tidy(self.clauses))
        for clause in [*clauses]:
            if any(self.is_blocked(clause, literal, clauses) for literal in clause):
                clauses.remove(clause)
        return clauses

    def assign(self, clauses: Clauses, literal: int) -> Clauses:
        left = [[*clause] for clause in clauses if literal not in clause]
        for clause in left:
            if -literal in clause:
                clause.remove(-literal)
        return left

    def implied(self, clauses: Clauses) -> int:
        """Return a unit or pure literal, or 0."""
        for clause in map(self.reduce, clauses):
            own = [literal for literal in clause if not self.is_universal(literal)]
            gaps = [self.level(own[0]) - self.level(literal) for literal in clause if self.is_universal(literal)]
            if len(own) == 1 and (not gaps or (self.bug == "early-unit" and min(gaps) > 1)):
                return own[0]
        seen = {literal for clause in clauses if self.bug != "pure-long" or len(clause) <= 4 for literal in clause}
        pure = min((literal for literal in seen if -literal not in seen), default=0)
        return -pure if pure and self.is_universal(pure) else pure

    def search(self, clauses: Clauses) -> bool:
        if not clauses or not all(map(self.reduce, clauses)):
            return not clauses
        if literal := self.implied(clauses):
            return self.search(self.assign(clauses, literal))
        is_signless = self.is_universal if self.bug == "cache" else lambda literal: False
        key = frozenset(frozenset(abs(each) if is_signless(each) else each for each in clause) for clause in clauses)
        if key not in self.cache:
            variable = min({abs(literal) for clause in clauses for literal in clause}, key=self.level)
            outcomes = (self.search(self.assign(clauses, literal)) for literal in (-variable, variable))
            self.cache[key] = all(outcomes) if self.is_universal(variable) else any(outcomes)
        return self.cache[key]

    def solve(self) -> tuple[bool, list[int]]:
        """Return the truth, and ∃'s opening move if it has one and wins."""
        clauses, move = self.simplified(), list[int]()
        truth = self.search(clauses)
        for variable in (variable for variable, depth in self.depth.items() if truth and depth == 0):
            literal = -variable if self.search(self.assign(clauses, -variable)) else variable
            clauses = self.assign(clauses, literal)
            move.append(-variable if self.bug == "stale-move" and move else literal)
        return truth, move


if __name__ == "__main__":
    with open(sys.argv[2], encoding="utf-8") as file:
        truth, move = SmallSolver(sys.argv[1], file.read()).solve()
    print(f"s cnf {int(truth)}", *(f"V {literal} 0" for literal in move), sep="\n")
    sys.exit(10 if truth else 20)
