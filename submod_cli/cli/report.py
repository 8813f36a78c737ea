"""`submod report`."""

import click

from submod_cli.cli import flags
from submod_cli.output.destination import Destination


@click.command("report", short_help="Draw results as one self-contained HTML page.")
@click.argument("results", nargs=-1, required=True, type=flags.FILE, metavar="RESULT...")
@flags.output
def command(results: tuple[str, ...], output: str | None) -> None:
    """Report on a RESULT in JSON (- for standard input), or compare several.

    The page has the value against the bound, the gains, the quotas and the phases, and a map if the instance has
    coordinates and can still be read. It needs no network and no other file.

    \b
    Examples:
      submod solve instances/depots.yaml | submod report - -o depots.html
      submod report results/*.json -o comparison.html
    """
    from submod_cli.output.report.page import page
    from submod_cli.output.report.saved import read_result

    flags.one_standard_input(*results)
    destination = Destination(output)
    destination.spare(results)
    saved = [read_result(path) for path in results]
    destination.spare(filter(None, (each.instance_file for each in saved)))
    destination.write(page(saved))
