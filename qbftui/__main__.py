"""`python -m qbftui`."""

from qbftui.cli.main import main

main()
