"""What the public functions take for a formula."""

from typing import TYPE_CHECKING

from solvers.errors import InputError
from solvers.formula import Formula

if TYPE_CHECKING:
    from qbftui.api.model import Model

type Given = Formula | Model


def as_formula(given: Given) -> Formula:
    """Return a formula as it is, or a model's formula. Anything else raises a clear error."""
    if isinstance(given, Formula):
        return given
    from qbftui.api.model import Model  # Loading and solving do without the notation.

    if isinstance(given, Model):
        return given.formula()
    raise InputError(f"expected a formula or a Model, not {type(given).__name__}. Use qbftui.load or qbftui.loads.")
