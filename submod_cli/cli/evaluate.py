"""`submod evaluate`."""

import sys

import click

from submod_cli.cli import flags
from submod_cli.cli.compiled import warn_if_slow
from submod_cli.instance.request import Request
from submod_cli.output import messages, rendering, summary
from submod_cli.output.destination import Destination, write_together
from submod_cli.output.progress import progress

MOST_NAMED = 50  # broken limits on standard error; the JSON has them all


@click.command("evaluate", short_help="Give the value of a selection, and check its limits.")
@flags.instance
@click.argument("selection", type=flags.FILE)
@flags.together(flags.settings, flags.allow_python, flags.output, flags.assignments, flags.quiet)
@click.pass_obj
def command(
    started: float,
    instance: str,
    selection: str,
    settings: tuple[str, ...],
    allow_python: bool,
    output: str | None,
    assignments: str | None,
    quiet: bool,
) -> None:
    """Give the value of SELECTION in INSTANCE, and say whether it is feasible.

    SELECTION is a result as JSON or CSV, one id a line, or the output of `submod relax`. Either file may be - for
    standard input. If it breaks a limit, each is named and the exit status is 3.

    \b
    Example:
      printf 'Alder\\nGorse\\nMarsh\\n' | submod evaluate instances/depots.yaml -
    """
    flags.one_standard_input(instance, selection)
    destination = Destination(output, "json")
    table = None if assignments is None else Destination(assignments, "csv")
    if table:
        table.avoid(destination)
    warn_if_slow()
    with progress(quiet):
        problem, _ = Request(instance, settings, allow_python, {}, selection).load(started)
        for each in filter(None, [destination, table]):
            each.spare([*problem.files, selection])
        from submod_cli.instance.assigned import details_in
        from submod_cli.instance.fractional import fractional_in, read_combination
        from submod_cli.output.assignments import assignments_csv
        from submod_cli.readers.kinds.read_subset import selection_in
        from submod_cli.readers.text.files import label, read_bytes
        from submod_cli.solvers.pipeline import evaluated

        content, name = read_bytes(selection), label(selection)
        if (point := fractional_in(content, name)) is None:
            elements = selection_in(content, name, problem.ids)
            verdict, problem = evaluated(problem, elements, details_in(content))
            rows = {table: assignments_csv(problem, elements)} if table else {}
        elif table:
            raise click.UsageError("--assignments needs a selection; `submod round` makes one of a fractional solution")
        else:
            from submod_cli.solvers.paper.fractional import evaluate_fractional

            verdict, rows = evaluate_fractional(problem, *read_combination(point, name, problem)), {}
    write_together({**rows, destination: rendering.as_json(verdict)})
    if messages.is_watched(quiet):
        summary.show(summary.of_evaluation({**verdict, "instance": problem.captions}))
    for violation in verdict["violations"][:MOST_NAMED]:
        messages.error(violation)
    if (others := len(verdict["violations"]) - MOST_NAMED) > 0:
        messages.error(f"and {others:,} more, which `violations` lists")
    if not verdict["feasible"]:
        sys.exit(messages.INFEASIBLE)
