"""The Proof pane: the clauses of a proof by hand, each with how it was derived."""

from qbftui.ui.styled_text import BOLD, CHOSEN, DIM, FAINT, GOOD, LIT, PLAYER, Line, Piece, joined, spread
from qbftui.ui.widgets.pane import Pane
from solvers.checking.proofs.by_hand import HandProof, ProofLine


class ProofPane(Pane):
    """Lists the lines. A click on a literal that reduction is for runs the screen's action `reduce`."""

    heading = "Proof"
    keeps_cursor = True

    def __init__(self, proof: HandProof) -> None:
        super().__init__()
        self.show(proof)

    def show(self, proof: HandProof, picked: int | None = None) -> None:
        """Show a proof, in which the line with the number `picked` waits for a partner."""
        self.proof, self.picked = proof, picked
        self._needed = set(proof.needed()) if proof.is_complete else None

    def count(self) -> int:
        return len(self.proof.lines)

    def row(self, index: int) -> Line:
        number, line = index + 1, self.proof.lines[index]
        head = Piece(f"{number:>3} ", CHOSEN if number == self.picked else DIM)
        is_dead_end = self._needed is not None and number not in self._needed and not self._is_given(line)
        body = [Piece(self.proof.show(line), FAINT)] if is_dead_end else self._literals(number, line)
        origin = [Piece(" picked ", CHOSEN) if number == self.picked else Piece(f"{self.proof.origin(line)} ", DIM)]
        return spread([head, Piece(" "), *body], origin, self.scrollable_content_region.width)

    def _is_given(self, line: ProofLine) -> bool:
        return self.proof.uses_cubes and not line.is_cube

    def _literals(self, number: int, line: ProofLine) -> Line:
        """Return a line's literals, highlighting those that clash with the picked line."""
        proof = self.proof
        partner = proof.lines[self.picked - 1].literals if self.picked and not self._is_given(line) else frozenset()

        def piece(literal: int, text: str) -> Line:
            owner = proof.prefix.owner(literal)
            style = f"{PLAYER[owner]} {LIT if -literal in partner and number != self.picked else ''}"
            is_reducible = owner is not proof.keeper and not self.picked and not self._is_given(line)
            return [Piece(text, style, f"reduce({number}, {abs(literal)})" if is_reducible else "")]

        terms = joined((piece(*term) for term in proof.terms(line)), Piece(" ∧ " if line.is_cube else " ∨ ", DIM))
        return terms or [Piece(proof.show(line), f"{BOLD} {GOOD}")]
