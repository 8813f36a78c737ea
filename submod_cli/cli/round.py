"""`submod round`."""

from typing import Any

import click

from submod_cli.cli import flags
from submod_cli.cli.answer import answer
from submod_cli.instance.request import Request, reading
from submod_cli.options import Options
from submod_cli.output.destination import Destination
from submod_cli.problem import Problem
from submod_cli.result import Result


@click.command("round", short_help="Round a fractional solution to a selection.")
@flags.instance
@click.argument("fractional", type=flags.FILE)
@flags.together(flags.seed, flags.time_limit, flags.minimal, flags.threads, flags.settings, flags.allow_python)
@flags.together(flags.output, flags.result_format, flags.quiet)
@click.pass_obj
def command(
    started: float,
    /,
    instance: str,
    fractional: str,
    settings: tuple[str, ...],
    allow_python: bool,
    output: str | None,
    form: str,
    quiet: bool,
    **solver: Any,
) -> None:
    """Turn FRACTIONAL, a convex combination of independent sets of INSTANCE, into a result by swap rounding.

    FRACTIONAL is what `submod relax` writes, or your own JSON of that form. Either file may be - for standard input.

    \b
    Example:
      submod relax instances/backbone.yaml | submod round instances/backbone.yaml - --seed 7
    """
    flags.one_standard_input(instance, fractional)
    destination = Destination(output, form)
    destination.spare([fractional])
    request = Request(instance, settings, allow_python, solver, fractional)

    def work(problem: Problem, options: Options) -> Result:
        from submod_cli.instance.fractional import read_bases
        from submod_cli.readers.text.files import label
        from submod_cli.readers.text.yaml_json import read_json
        from submod_cli.solvers.paper.fractional import Combination, round_fractional

        def read() -> Combination:
            with reading(options, started):
                return read_bases(read_json(fractional), label(fractional), problem)

        return round_fractional(problem, read, options, started)

    answer(request, work, started=started, destination=destination, form=form, quiet=quiet)
