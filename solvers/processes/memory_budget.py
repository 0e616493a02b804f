"""One limit on the memory of this process and of all that it has started, kept from outside their work."""

import mmap
import os
import subprocess
import sys
from contextlib import suppress
from typing import NamedTuple

from solvers.memory import resident_bytes
from solvers.processes.child import Child, kill_group


class MemoryBudget:
    """`limit` is in bytes, beyond what this process holds at the start."""

    def __init__(self, limit: int) -> None:
        self._most = resident_bytes() + limit
        self._strangers: set[int] = set()
        self.stopped_children: set[int] = set()

    def enforce(self) -> bool:
        """Stop our own children, the largest first, until the rest fits. False if even that is not enough.

        A race goes on without an engine. An outside solver is never killed here: a script around it might
        take its death for an answer.
        """
        sizes = self._descendants()
        room = self._most - resident_bytes()
        if sum(sizes.values()) > room:  # A closer look takes longer.
            sizes = {pid: _unshared_bytes(pid, size) for pid, size in sizes.items()}
        excess = sum(sizes.values()) - room
        for pid in sorted(Child.running.intersection(sizes), key=sizes.__getitem__, reverse=True):
            if excess <= 0:
                break
            self.stopped_children.add(pid)
            kill_group(pid)
            excess -= sizes[pid]
        return excess <= 0

    def _descendants(self) -> dict[int, int]:
        """The bytes that each holds."""
        table = _from_proc(self._strangers) if sys.platform == "linux" else _from_ps()
        family = [os.getpid()]
        for member in family:
            family += (pid for pid, process in table.items() if process.parent == member)
        self._strangers.update(table.keys() - family)
        return {pid: table[pid].size for pid in family[1:] if pid not in self.stopped_children}


def _unshared_bytes(pid: int, resident: int) -> int:
    """A fork shares its parent's pages until it writes to them, and those are counted already."""
    with suppress(OSError), open(f"/proc/{pid}/smaps_rollup") as figures:
        return 1024 * sum(int(line.split()[1]) for line in figures if line.startswith(("Private_C", "Private_D")))
    return resident


class _Process(NamedTuple):
    parent: int
    size: int


def _from_proc(strangers: set[int]) -> dict[int, _Process]:
    """Those known to be none of ours are not read again."""
    pids = {int(name) for name in os.listdir("/proc") if name.isdecimal()}
    strangers &= pids
    table = {}
    for pid in pids - strangers:
        with suppress(OSError, IndexError), open(f"/proc/{pid}/stat", "rb") as file:
            fields = file.read().rpartition(b")")[2].split()  # The fields after the program's name, from the third on.
            table[pid] = _Process(int(fields[1]), int(fields[21]) * mmap.PAGESIZE)
    return table


def _from_ps() -> dict[int, _Process]:
    with suppress(OSError, ValueError):
        listing = subprocess.run(["ps", "-A", "-o", "pid=,ppid=,rss="], capture_output=True, text=True).stdout
        rows = map(str.split, listing.splitlines())
        return {int(pid): _Process(int(parent), int(kibibytes) * 1024) for pid, parent, kibibytes in rows}
    return {}
