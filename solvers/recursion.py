"""Recursion on a stack of our own, which Python's recursion limit does not bind."""

from collections.abc import Callable, Generator
from typing import Any, cast

type Recursion[T] = Generator[Any, Any, T]
"""A recursive function that calls itself, or another such, as `result = yield function(...)`."""


def recurse[T](call: Recursion[T], tick: Callable[[], None] = lambda: None) -> T:
    """Run a generator that yields its recursive calls, and return its result. `tick` is called at every step."""
    stack: list[Recursion[Any]] = [call]
    result = None
    while stack:
        tick()
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as returned:
            stack.pop()
            result = returned.value
    return cast(T, result)
