import subprocess
import sys

import pytest

SIGNAL_WHILE_A_SOLVER_IS_FREED = """
import signal, sys, time, pysolvers
from qbftui.cli.interrupts import Expired, deadline, repeat_lost_interrupt
from solvers.sat import Sat

def free_and_interrupt(handle, free=pysolvers.minisat22_del):
    free(handle)
    print("freed", flush=True)
    sys.modules[deadline.__module__].monotonic = lambda: time.monotonic() + 600
    signal.raise_signal(getattr(signal, sys.argv[1]))

sys.unraisablehook = repeat_lost_interrupt
pysolvers.minisat22_del = free_and_interrupt
try:
    with deadline(600):
        Sat(lambda: None)
        for _ in range(3000):
            time.sleep(0.01)
except (Expired, KeyboardInterrupt) as interrupt:
    print(type(interrupt).__name__)
"""


@pytest.mark.parametrize(("name", "raised"), [("SIGALRM", "Expired"), ("SIGINT", "KeyboardInterrupt")])
def test_an_interrupt_while_a_solver_is_freed_arrives_quietly_and_nothing_is_freed_twice(name, raised):
    run = subprocess.run([sys.executable, "-c", SIGNAL_WHILE_A_SOLVER_IS_FREED, name], capture_output=True, text=True)
    assert (run.returncode, run.stdout.split(), run.stderr) == (0, ["freed", raised], "")
