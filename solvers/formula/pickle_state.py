"""Sending a formula to another process."""

from functools import cached_property
from typing import Any


class PickledWithoutCaches:
    """A mixin that leaves `cached_property` values out of a pickle.

    They are quicker to compute again than to send. One may also be filled while another thread pickles.
    """

    def __getstate__(self) -> dict[str, Any]:
        state = dict(vars(self))
        return {name: value for name, value in state.items() if not _is_cached(type(self), name)}


def _is_cached(kind: type, name: str) -> bool:
    return isinstance(getattr(kind, name, None), cached_property)
