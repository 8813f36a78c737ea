"""What `solve` does, in order. docs/auto.md tells the same in words, and `effort` says how much each step may do."""

import math
from functools import partial
from itertools import count
from typing import TYPE_CHECKING

from submod_cli.arrays import Ints
from submod_cli.options import Options
from submod_cli.problem import Problem
from submod_cli.result import Result
from submod_cli.runtime.threads import limited_to
from submod_cli.solvers import effort
from submod_cli.solvers.paper.opening import opening
from submod_cli.solvers.run.admission import require_matroid
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.focus import Focus
from submod_cli.solvers.verdict.description import faults_of
from submod_cli.solvers.verdict.verify import concluded
from submod_cli.wording import warn

if TYPE_CHECKING:
    from submod_cli.solvers.bounds.root import Root
    from submod_cli.solvers.search.searcher import Search


def solve(problem: Problem, options: Options, started: float | None = None) -> Result:
    """`started` is the `perf_counter()` from which time counts. Ctrl-C raises Interrupted, with the best answer."""
    with limited_to(options.threads):
        run = Run(problem, options, started)
        if run.serves_first and options.algorithm == "auto" and options.alternatives is None:
            from submod_cli.solvers.all_served import serve_then_save

            return concluded(run, partial(serve_then_save, solve=work, improve=improve), options.deciding())
        if options.alternatives is None:
            return concluded(run, work, options.deciding())
        from submod_cli.solvers.alternatives import with_alternatives

        return concluded(run, partial(with_alternatives, solve=work), options.deciding())


def work(run: Run) -> None:
    """Leave the best answer and bound in `run.incumbent`. Later steps are imported late: few small runs reach them."""
    algorithm, problem = run.options.algorithm, run.problem
    if problem.start is not None:
        _offer_start(run, problem.start)
    if algorithm == "auto" and run.objective.is_on_demand:
        from submod_cli.solvers.pairs.on_demand import solve_on_demand

        solve_on_demand(run, work, improve)
    elif algorithm == "stochastic-greedy":
        from submod_cli.solvers.greedy.stochastic import stochastic_greedy

        stochastic_greedy(run)
    elif problem.region is not None and algorithm in ("auto", "greedy"):
        _in_region(run)
    else:
        _on_matroid(run)


def _offer_start(run: Run, start: Ints) -> None:
    if faults := faults_of(run.problem, start):
        warn(f"the start is not feasible, so the answer may be worth less: {faults[0]}")
    else:
        run.incumbent.offer(start if run.problem.region else run.matroid.completed(start))


def _on_matroid(run: Run) -> None:
    algorithm, best = run.options.algorithm, run.incumbent
    require_matroid(run.problem, algorithm)
    survey = opening(run, exact=algorithm in ("greedy", "auto"))
    with run.clock.running():
        if algorithm == "auto":
            from submod_cli.solvers.paper.safety_net import last_resort, safety_net

            improve(run, *safety_net(run, survey))
            last_resort(run, survey)
        elif algorithm != "greedy":
            from submod_cli.solvers.paper.ene_nguyen import ene_nguyen

            answer = ene_nguyen(run, run.objective, survey)
            best.guarantee = answer.guarantee
            if run.problem.start is None:  # the paper's answer alone, even where greedy's was better
                best.selection, best.value = answer.base, answer.value


def _in_region(run: Run) -> None:
    from submod_cli.solvers.covering.kinds import is_set_cover
    from submod_cli.solvers.greedy.textbook import Textbook

    best, target, greedy = run.incumbent, run.problem.target, Textbook(run)
    greedy.solve()
    with run.clock.running():
        if best.value == -math.inf:
            from submod_cli.solvers.first_answer import meet_minimums, reach_target

            meet_minimums(run, greedy) if target is None else reach_target(run, target, work)
        if run.options.algorithm == "greedy" or best.is_settled:
            return
        if is_set_cover(run):
            from submod_cli.solvers.covering.cheapest import cheapest_cover

            cheapest_cover(run)
        else:
            focus = Focus(*run.objective.focus(best.selection), greedy.singles)
            improve(run, focus, [best.selection])


def improve(run: Run, focus: Focus, starts: list[Ints], first_turn: float | None = None) -> None:
    """Swaps from each start, and then a turn of bounding, searching and branching. The relaxation behind the bound says
    where to search, and the best value says how far to step. Under a time limit, ever longer turns follow.
    """
    if run.incumbent.is_settled:
        return
    from submod_cli.solvers.search.searcher import Search

    search, work = Search(run, focus), first_turn or effort.turn(focus.objective.entries, focus.objective.size)
    root = _open(run, search, starts, work)
    if root is not None and not (run.incumbent.is_settled or run.is_enough()):
        _take_turns(run, search, root, work)


def _open(run: Run, search: "Search", starts: list[Ints], work: float) -> "Root | None":
    """The swaps from each start, and the bound's first steps: after them, or beside them where they take long."""
    from submod_cli.solvers.bounds.root import Root
    from submod_cli.solvers.bounds.spend_root import SpendRoot
    from submod_cli.solvers.search import guided
    from submod_cli.solvers.search.attempts import Attempt, side_by_side

    best, focus, root = run.incumbent, search.focus, None
    descents = [
        Attempt(start, run.matroid.usable, work / (30 if focus.has_swaps else 4), None)
        for start in (starts if run.problem.start is None else [best.selection, *starts])
    ]

    def bound() -> None:
        nonlocal root
        root = (Root if run.problem.target is None else SpendRoot)(run, focus, starts[0])
        guided.bound_and_round(search, root, effort.OPENING_SHARE * work, effort.OPENING_ROUNDING)

    if len(starts) > 1 and focus.has_swaps and focus.objective.entries >= effort.WORTH_A_LANE:
        side_by_side(search, descents, bound)
        return root
    for descent in descents:
        search.anneal(*descent)
    if not (best.is_settled or run.is_enough()):
        bound()
    return root


def _take_turns(run: Run, search: "Search", root: "Root", work: float) -> None:
    from submod_cli.solvers.bounds.branching import Branching
    from submod_cli.solvers.integer.closing import finish_proof
    from submod_cli.solvers.search import guided

    finish_proof(run, root, work, None)
    tree = Branching(root)

    def bound(bounding: float) -> None:
        guided.bound_and_round(search, root, bounding, effort.ROUNDING)

    def bound_and_branch(bounding: float, branching: float) -> None:
        bound(bounding)
        root.overtime()
        tree.take_turn(branching)

    for turn in count() if run.options.time_limit or run.options.gap is not None else range(1):
        if turn in (2, 5):
            root.volume.revive()
        bounding = (effort.LATER_BOUND_SHARE if turn else effort.BOUND_SHARE) * work
        branching = tree.usable(max(effort.BRANCHING_SHARE * work, effort.BRANCHING_WORK))
        # This core's work, in halves as equal as they can be.
        early = min(bounding, (bounding + max(branching, effort.USUAL_OVERTIME)) / 2)
        first, then = partial(bound, early), partial(bound_and_branch, bounding - early, branching)
        guided.anneal(search, root.volume, work, first, then)
        _specialists(run, root, work)
        finish_proof(run, root, work, turn)
        if run.incumbent.is_settled or run.is_enough():
            return
        work *= effort.GROWTH if turn < effort.LAST_GROWTH else 1


def _specialists(run: Run, root: "Root", work: float) -> None:
    """Methods that suit one kind of objective."""
    from submod_cli.solvers.covering.kinds import sole_limit

    if not run.incumbent.is_settled and sole_limit(run):
        from submod_cli.solvers.covering.most import cover_most

        cover_most(run, root.estimate(), work)
    if run.serves_first:
        from submod_cli.solvers.search.soft_service import anneal_softly

        anneal_softly(run, root, work)
    if run.problem.objective_type == "log-det":
        from submod_cli.solvers.bounds.concave.tightening import tighten

        tighten(run, work)
