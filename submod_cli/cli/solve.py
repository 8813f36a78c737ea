"""`submod solve`."""

from dataclasses import replace
from typing import Any

import click

from submod_cli.cli import flags
from submod_cli.cli.answer import Spare, answer
from submod_cli.instance.request import Request, reading
from submod_cli.options import Options
from submod_cli.output.destination import Destination
from submod_cli.problem import Problem
from submod_cli.result import Result


@click.command("solve", short_help="Find the best selection, and prove how good it is.")
@flags.instance
@flags.together(
    flags.algorithm, flags.epsilon, flags.seed, flags.gradient, flags.samples, flags.steps, flags.first_phase
)
@flags.together(flags.time_limit, flags.gap)
@click.option("--start", type=flags.FILE, metavar="SELECTION", help="Start from this selection, and say what changed.")
@click.option("--moves", type=int, metavar="COUNT", help="With --start: choose at most so many that are not in it.")
@click.option("--alternatives", type=int, metavar="COUNT", help="Find up to so many other good answers.")
@click.option("--differ", metavar="AMOUNT", help="How many of its elements each of them has anew. Default 10%.")
@click.option("--scheduler", metavar="ADDRESS", help="Solve on this Dask cluster; `local` starts one on this machine.")
@flags.together(flags.minimal, flags.threads, flags.settings, flags.allow_python)
@flags.together(flags.output, flags.assignments, flags.rows, flags.result_format, flags.quiet)
@click.pass_obj
def command(
    started: float,
    /,
    instance: str,
    settings: tuple[str, ...],
    allow_python: bool,
    start: str | None,
    scheduler: str | None,
    output: str | None,
    assignments: str | None,
    rows: str | None,
    form: str,
    quiet: bool,
    **solver: Any,
) -> None:
    """Solve INSTANCE, a YAML or JSON file (- for standard input).

    The result has the selection, its value, and a proven bound on the optimum. With --time-limit, `auto` goes on
    improving until the time is up or the optimum is proven. Ctrl-C writes the best answer so far.

    \b
    Examples:
      submod solve instances/depots.yaml
      submod solve instances/depots.yaml --set constraint.total=4 --format csv -o depots.csv
    """

    def work(problem: Problem, options: Options) -> Result:
        from submod_cli.solvers.pipeline import solve

        if start is not None:
            from submod_cli.instance.assigned import details_in
            from submod_cli.readers.kinds.read_subset import selection_in
            from submod_cli.readers.text.files import label, read_bytes

            with reading(options, started):
                elements = selection_in(content := read_bytes(start), label(start), problem.ids)
                problem = replace(problem.recalling(elements, details_in(content)), start=elements)
        return solve(problem, options, started)

    def on_cluster(spare: Spare) -> tuple[Problem, Result]:
        from submod_cli.cluster.solving import solve_on_cluster

        return solve_on_cluster(request, str(scheduler), started, spare, assigns=assignments is not None)

    flags.one_standard_input(instance, start or "")
    if solver["moves"] is not None and start is None:
        raise click.UsageError("--moves counts what is not in the start, so it needs --start")
    if scheduler is not None and (start is not None or rows is not None or solver["alternatives"] is not None):
        raise click.UsageError("--start, --alternatives and --rows need the instance on one machine, not --scheduler")
    if rows is not None:
        from submod_cli.output.rows import suffix_of_rows

        suffix_of_rows(rows)
    destination, table = Destination(output, form), None if assignments is None else Destination(assignments, "csv")
    chosen_rows = None if rows is None else Destination(rows)
    for each in filter(None, [destination, table, chosen_rows]):
        each.spare(filter(None, [start]))
    request, remote = (
        Request(instance, settings, allow_python, solver, start),
        None if scheduler is None else on_cluster,
    )
    answer(
        request,
        work,
        started=started,
        destination=destination,
        form=form,
        quiet=quiet,
        assignments=table,
        rows=chosen_rows,
        remote=remote,
    )
