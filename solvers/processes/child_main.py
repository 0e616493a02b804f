"""Where a `Child` starts."""

import os

from solvers.processes.child import Parent

if __name__ == "__main__":
    Parent().serve()
    os._exit(0)  # An orderly exit would wait on the thread that reads from the parent.
