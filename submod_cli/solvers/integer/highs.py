"""HiGHS on a program. It works in a thread of its own, so that the deadline, Ctrl-C and the progress bar get in."""

import math
from collections.abc import Callable
from threading import Event
from typing import Any

import numpy as np

from submod_cli.arrays import Floats
from submod_cli.runtime import stragglers
from submod_cli.runtime.watch import time_left
from submod_cli.solvers.integer.digits import in_digits
from submod_cli.solvers.integer.program import Program
from submod_cli.solvers.integer.scaling import Scaled
from submod_cli.solvers.run.context import Run


class Params:
    poll = 0.01  # seconds between checkpoints
    parting = 0.1  # seconds to wait for HiGHS once it is told to stop: it does not listen within a linear program
    zeal = 3  # a bound that has come half of the way earns 2³ times the rounds


HUGE = 1e15  # HiGHS refuses a row whose bound is infinite on the wrong side

# For a proof within so many rounds: HiGHS counts none in strong branching, nor in heuristics that solve programs.
COUNTED: dict[str, Any] = {
    "mip_pscost_minreliable": 0,
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}


class Highs:
    """However `maximise` ends, `values` has the best solution so far, if any, and no solution is worth over `bound`.

    Its work is counted in rounds: the times that it has asked whether to go on. They depend on no clock.
    """

    def __init__(self, run: Run, program: Program, resolution: float) -> None:
        """`resolution` is the least difference in the objective that matters."""
        self.run = run
        self.size, exact = len(program.gains), in_digits(program)
        self.is_integer = exact.is_integer
        self.scaled = Scaled(exact, resolution)
        self.values: Floats | None = None
        self.worth = -math.inf  # of `values`
        self.rounds = 0
        self.is_finished = False
        self._bound = math.inf
        self._cutoff, self._gap = -math.inf, 0.0
        self._is_stopped = False
        self._reduced_costs: Floats | None = None

    @property
    def bound(self) -> float:
        return max(self._bound, self._cutoff, self.worth + self._gap) + self.scaled.allowance

    def maximise(
        self,
        cutoff: float = -math.inf,
        gap: float = 0.0,
        rounds: float = math.inf,
        patience: float = math.inf,
        distance: float = 0.0,
        start: Floats | None = None,
        **options: Any,
    ) -> None:
        """Look for solutions above `cutoff`, until none can be `gap` better than the best, for at most so many
        `rounds`, or as many as `patience` once there is a solution. The rounds grow as the bound comes nearer
        than `distance`, which is how far above the cutoff it was known to be.
        `start` has values for the first variables, which HiGHS may complete to a solution.
        """
        self.run.meter.poll()
        self._cutoff, self._gap = cutoff, gap
        scaled = self.scaled
        solver = self._loaded(
            objective_bound=scaled.cost_of(cutoff),
            mip_abs_gap=gap / scaled.unit,
            time_limit=max(0.0, time_left()) + Params.poll,
            **options,
        )

        def on_round(event: Any) -> None:
            self.rounds += 1
            self._bound = scaled.worth_of(event.data_out.mip_dual_bound)
            left = max(self._bound - max(cutoff, self.worth + gap), 1e-6 * distance)
            allowed = rounds * (distance / left) ** Params.zeal if left < distance else rounds
            allowed = allowed if self.values is None else min(allowed, patience)
            if self._is_stopped or self.rounds > allowed:
                event.interrupt()

        if start is not None:
            solver.setSolution(len(start), np.arange(len(start), dtype=np.int32), start - scaled.lower[: len(start)])
        solver.cbMipInterrupt.subscribe(on_round)
        solver.cbMipImprovingSolution.subscribe(lambda event: self._found(event.data_out.mip_solution))
        self._wait_for(solver, self._conclude)
        self.run.meter.poll()

    def relax(self) -> Floats | None:
        """Solve the linear relaxation for `values` and `bound`. Returns the size of each reduced cost, if it can."""
        solver = self._loaded(solve_relaxation=True, presolve="off", time_limit=max(0.0, time_left()) + Params.poll)
        self._wait_for(solver, self._conclude_relaxation)
        self.run.meter.poll()
        return self._reduced_costs

    def _loaded(self, **options: Any) -> Any:
        import highspy

        scaled, solver = self.scaled, highspy.Highs()
        usual = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_find_analytic_centre": False}
        for name, value in (usual | options).items():
            solver.setOptionValue(name, value)  # an older HiGHS passes over a name that it does not know
        matrix, count = scaled.matrix, len(scaled.costs) + 1  # a last, idle integer: even an empty program is a MIP
        solver.passModel(
            *(count, matrix.height, len(matrix.columns)),
            *(int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize), 0.0),
            *(np.append(scaled.costs, 0), np.zeros(count), np.append(scaled.upper, 1)),
            *(np.minimum(scaled.least, HUGE), np.maximum(scaled.most, -HUGE)),
            *(matrix.starts.astype(np.int32), matrix.columns, matrix.filled()),
            np.append(self.is_integer, True).astype(np.int32),
        )
        return solver

    def _wait_for(self, solver: Any, conclude: Callable[[Any], None]) -> None:
        done, errors = Event(), list[Exception]()

        def work() -> None:
            try:
                solver.run()
                conclude(solver)
                solver.clear()
            except Exception as error:
                errors.append(error)
            finally:
                done.set()

        stragglers.start(work)
        try:
            while not done.wait(Params.poll):
                self.run.meter.poll()
        finally:
            self._is_stopped = True
            done.wait(Params.parting)
        if errors:
            raise errors[0]

    def _conclude(self, solver: Any) -> None:
        status, solution = solver.getModelStatus().name, solver.getSolution()
        if solution.value_valid and status != "kInfeasible":
            self._found(solution.col_value)
        is_infeasible = status == "kInfeasible" and self.values is None  # beside a solution, that is numerical trouble
        self.is_finished = is_infeasible or status == "kOptimal"
        if is_infeasible:
            self._bound = -math.inf
        elif status in ("kOptimal", "kInterrupt", "kTimeLimit", "kSolutionLimit"):
            self._bound = self.scaled.worth_of(solver.getInfo().mip_dual_bound)
        else:  # numerical trouble
            self._bound = math.inf

    def _conclude_relaxation(self, solver: Any) -> None:
        if solver.getModelStatus().name == "kOptimal":
            solution = solver.getSolution()
            self._found(solution.col_value)
            self._bound, self._reduced_costs = self.worth, np.abs(solution.col_dual)[: self.size]

    def _found(self, solution: Any) -> None:
        scaled = np.array(solution)[:-1]
        worth = self.scaled.worth_of(float((self.scaled.costs * scaled).sum()))
        if worth > self.worth:
            self.worth, self.values = worth, self.scaled.values_of(scaled)[: self.size]
