"""What `solve --scheduler` does, in order."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from time import perf_counter

import numpy as np

from submod_cli.arrays import Floats, Ints
from submod_cli.cluster.generation.loop import ColumnGeneration
from submod_cli.cluster.generation.master import MasterResult, target_not_reached
from submod_cli.cluster.shards.loading import load_shards
from submod_cli.cluster.shards.model import Model
from submod_cli.cluster.shards.plan import ALONE, plan_of
from submod_cli.cluster.transport.connection import connected
from submod_cli.cluster.transport.tasks import Tasks
from submod_cli.errors import InputError, UnsolvedError
from submod_cli.instance.load import captions, open_instance, parse_overrides, solver_options
from submod_cli.instance.named_files import named_files
from submod_cli.instance.request import Request, reading
from submod_cli.objectives.modular.objective import Modular
from submod_cli.objectives.objective import Assignment
from submod_cli.options import USERS_OF
from submod_cli.problem import Problem
from submod_cli.result import Result
from submod_cli.runtime.threads import available
from submod_cli.runtime.watch import TimeUp
from submod_cli.solvers.run.statistics import Statistics
from submod_cli.tidying import tidy


def solve_on_cluster(
    request: Request, address: str, started: float, spare: Callable[[Iterable[str]], None], assigns: bool = False
) -> tuple[Problem, Result]:
    """The result, and a problem with the chosen elements that can describe them. If it `assigns`, that problem also
    knows who goes where. `spare` is told the files that will be read.
    """
    instance = open_instance(request.instance, parse_overrides(request.settings), request.allow_python)
    options, plan = request.options(solver_options(instance)), plan_of(instance)
    if options.algorithm != "auto":
        raise InputError(
            f"{options.algorithm} cannot be spread over a cluster: it asks for gains one by one; use `auto`, or {ALONE}"
        )
    options.refuse(USERS_OF, "on a cluster")
    if assigns and (plan.shape or plan.tables[0].key not in ("sets", "points")):
        raise InputError(f"--assignments: this {instance.get('objective')['type']} objective has no clients to assign")
    named = named_files(request.instance, request.settings, folders=False) if request.instance != "-" else ()
    spare([*instance.reading.files, *named])

    with connected(address, min(options.threads or available(), max(1, len(plan.tables[0].files)))) as connection:
        tasks = Tasks(connection)
        stats = Statistics(Modular(np.zeros(0)), tasks.meter, started)
        with stats.phase("read"), reading(options, perf_counter()):
            model, shards = load_shards(tasks, plan, request.instance)
            outline = tasks.get(tasks.submit(Model.outline, model), "reading", shards)
            titles = captions(instance, tasks.get(tasks.submit(_metric, model), "reading"))
        generation, status = ColumnGeneration(tasks, model, outline, shards, options, stats, assigns), None
        try:
            generation.improve(_first_answer(generation))
        except (TimeUp, KeyboardInterrupt) as stop:
            if generation.best is None:
                raise
            status = "time-limit" if isinstance(stop, TimeUp) else "interrupted"
        problem, result = _outcome(generation, status)
    return problem, replace(result, instance=result.instance | titles)


def _metric(model: Model) -> str | None:
    """Only the workers know the one that the files name."""
    return next((term.metric for term in model.objective.terms if hasattr(term, "metric")), None)


def _first_answer(generation: ColumnGeneration) -> MasterResult:
    """Where the first columns miss a target, a first phase generates columns for the most value, until that reaches
    the target or its bound does not.
    """
    tasks, target, columns = generation.tasks, generation.outline.target, generation.first_columns()
    try:
        return generation.first_answer(columns)
    except UnsolvedError:
        if target is None or generation.has_all_columns:
            raise
    outline, has_rules = generation.outline.without_target(), generation.outline.constraints.stated.rules
    phase_one = replace(
        generation,
        model=tasks.submit(Model.without_target, generation.model, stays=True),
        outline=outline,
        options=replace(generation.options, gap=None if has_rules else 0.0),
        is_enough=lambda best: best.is_closed or not best.merit < target.least - outline.offset <= best.bound,
    )
    best = phase_one.improve(phase_one.first_answer(columns))
    generation.rounds = phase_one.rounds
    if best.merit < target.least - outline.offset:
        raise tasks.get(
            tasks.submit(target_not_reached, generation.model, columns=phase_one.columns, best=best), "bound"
        )
    return generation.first_answer(phase_one.columns, best.chosen)


class _Described(Modular):
    """All that the client knows of the objective: each chosen element's gain, and perhaps who goes where."""

    def __init__(self, gains: Floats, assignment: Assignment | None) -> None:
        super().__init__(gains)
        self.who = assignment

    def assignment(self, elements: Ints) -> Assignment | None:
        return self.who


def _outcome(generation: ColumnGeneration, status: str | None) -> tuple[Problem, Result]:
    """`status` says what has cut the run short."""
    best, tasks, columns, outline = generation.best, generation.tasks, generation.columns, generation.outline
    assert best is not None
    result, gains = best.result, np.zeros(columns.size)
    gains[columns.find(best.chosen)] = result.gains
    if (who := best.assignment) is not None:
        who = who._replace(
            sites=np.where(who.sites < 0, -1, np.searchsorted(columns.places, who.sites)).astype(np.int32)
        )
    figures = {"workers": tasks.workers, "shards": len(generation.shards), "rounds": generation.rounds}
    generation.stats.extras["cluster"] = figures | {"bytes": tasks.bytes, "core": columns.size}
    return outline.constraints.problem(columns, _Described(gains, who)), replace(
        result,
        status=result.status if status is None or (status, result.status) == ("time-limit", "optimal") else status,
        details=result.details | outline.out_of_reach,
        instance=result.instance | {"elements": outline.constraints.size, "rank": outline.constraints.rank},
        solver=generation.options.deciding() | result.solver,
        stats=tidy(generation.stats.to_dict()),
    )
