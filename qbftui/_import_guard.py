"""Protection against a user's own `solvers.py` or `puzzles.py` being imported in place of our packages."""

import os
import sys
from importlib.machinery import PathFinder

_ROOT = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
_PACKAGES = ("solvers", "puzzles")


def guard_imports() -> None:
    """Keep the command from importing from the current folder, and raise an error if our packages are hidden."""
    if _is_the_command():
        sys.path[:] = [entry for entry in sys.path if not _is_current_folder(entry)]
    for name in _PACKAGES:
        found = _file_of(name)
        if found and os.path.dirname(os.path.realpath(found)) != os.path.realpath(os.path.join(_ROOT, name)):
            message = f"{found} hides the package '{name}', which is part of qbftui. Rename it, or move it elsewhere."
            raise ImportError(message, name=name, path=found)


def _is_the_command() -> bool:
    program = sys.argv[0] if sys.argv else ""
    if program == "-m":  # Python has not yet found the module's file, and only its own arguments name it.
        return sys.orig_argv[-len(sys.argv)].endswith("qbftui")
    return os.path.basename(program) in ("qbftui", "qbftui.exe", "qbftui-script.py")


def _is_current_folder(entry: str) -> bool:
    """Return whether an entry of `sys.path` is the current folder, unless that is our own or Python's."""
    try:
        needed = (_ROOT, os.path.realpath(os.path.dirname(os.__file__)))
        return os.path.samefile(entry or os.curdir, os.curdir) and os.path.realpath(entry) not in needed
    except OSError:
        return False


def _file_of(name: str) -> str | None:
    if name in sys.modules:
        return getattr(sys.modules[name], "__file__", None)
    spec = PathFinder.find_spec(name)
    return spec.origin if spec else None
