"""The entry point of a `Child`. Its argument is the parent's process id."""

import os
import sys

from solvers.processes.child import Parent

if __name__ == "__main__":
    Parent(int(sys.argv[1])).serve()
    os._exit(0)  # An orderly exit could wait on the thread that reads from the parent.
