"""What the public functions take for a formula."""

from solvers.errors import InputError
from solvers.formula import Formula
lazy from qbftui.api.model import Model

type Given = Formula | Model


def as_formula(given: Given) -> Formula:
    """Return a formula as it is, or a model's formula. Anything else raises a clear error."""
    if isinstance(given, Formula):
        return given
    if isinstance(given, Model):
        return given.formula()
    raise InputError(f"expected a formula or a Model, not {type(given).__name__}. Use qbftui.load or qbftui.loads.")
