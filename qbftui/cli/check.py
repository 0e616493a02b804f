"""`qbftui check`."""

import click

from qbftui.cli.common import formula_argument, max_size_option, open_formula
from qbftui.game.commentary import ending
from qbftui.game.moves import show_values
from qbftui.game.position import Position
from solvers.formats.certificates import load_certificate
from solvers.formula import EXISTS
from solvers.strategy.checker import find_flaw

_REJECTED = 3


@click.command("check")
@formula_argument
@click.argument("certificate", metavar="CERT")
@max_size_option
def command(source: str, certificate: str, size_limit: int) -> None:
    """Prove that an AIGER certificate wins. Exits 0 if it does, and 3 if it loses or is illegal."""
    formula = open_formula(source, size_limit)
    strategy = load_certificate(certificate, formula, size_limit)
    flaw = find_flaw(formula, strategy)
    if flaw is None:
        truth = str(strategy.player is EXISTS).lower()
        click.echo(f"winning: this strategy of {strategy.player.symbol} beats every play, so the formula is {truth}")
        return
    if flaw.play is None:
        click.echo(f"illegal: {flaw.message}")
    else:
        position = Position.start(formula)
        position.set_all(flaw.play)
        click.echo(f"losing: {flaw.message} with {show_values(formula, flaw.play, 20)}. {ending(position)}")
        click.echo(f"play: {' '.join(map(str, flaw.play))}")
    raise SystemExit(_REJECTED)
