"""One limit on the memory of this process and all its descendants together."""

from contextlib import suppress

import psutil

from solvers.memory import resident_bytes
from solvers.processes.child import Child, kill_group


class MemoryBudget:
    """Allows `limit` bytes beyond what this process holds when the budget is created."""

    def __init__(self, limit: int) -> None:
        self._most = resident_bytes() + limit
        self.stopped_children: set[int] = set()

    def enforce(self) -> bool:
        """Kill our own workers, the largest first, until the rest fits. Return False if that is not enough.

        A race goes on without an engine. An outside solver is never killed here, because a script around it might
        take its death for an answer.
        """
        room = self._most - resident_bytes()
        sizes = self.descendant_sizes()
        if sum(sizes.values()) > room:
            sizes = self.descendant_sizes(exclude_shared=True)
        excess = sum(sizes.values()) - room
        for pid in sorted(Child.running.intersection(sizes), key=sizes.__getitem__, reverse=True):
            if excess <= 0:
                break
            self.stopped_children.add(pid)
            kill_group(pid)
            excess -= sizes[pid]
        return excess <= 0

    def descendant_sizes(self, exclude_shared: bool = False) -> dict[int, int]:
        """Return the resident bytes of each live descendant, by process id.

        A fork shares its parent's pages until it writes to them. Leaving those out is exact, but slower.
        """
        sizes = {}
        for process in psutil.Process().children(recursive=True):
            if process.pid not in self.stopped_children:
                with suppress(psutil.Error):  # It has ended, or the system gives only the rough figure.
                    sizes[process.pid] = process.memory_info().rss
                    if exclude_shared:
                        sizes[process.pid] = process.memory_full_info().uss
        return sizes
