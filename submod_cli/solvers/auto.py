"""The default: the paper's algorithm as a safety net under greedy, then improvement and the tightest bound."""

from submod_cli.solvers.accuracy import Accuracy
from submod_cli.solvers.ene_nguyen import ene_nguyen, is_sampled
from submod_cli.solvers.greedy import Survey, greedy
from submod_cli.solvers.linearisation import bound_along
from submod_cli.solvers.run import Run


def auto(run: Run, survey: Survey) -> None:
    """Go on from greedy's `survey`."""
    accuracy = Accuracy(run.options.epsilon)
    near, offset = run.objective, 0.0
    if not run.is_optimal:
        with run.phase("greedy"):
            near, offset = run.objective.focus(survey.base)
    if run.value < accuracy.guarantee * run.bound:  # greedy's stale keys may be all that hides the proof
        bound_along(run, near, offset, survey.base, (1.0,))
    is_proven = run.value >= accuracy.guarantee * run.bound
    if is_proven and (run.options.samples == "theory" or not is_sampled(run)):
        _promise(run, accuracy.guarantee)
    if run.is_optimal:
        return

    if is_proven and near is not run.objective:  # no safety net is needed, so the cheaper objective will do
        answer = ene_nguyen(run, near, greedy(run, near, offset, slack=accuracy.slack, cutoff=accuracy.cutoff))
    else:
        answer = ene_nguyen(run, run.objective, survey)
        _promise(run, answer.guarantee)

    if not run.is_optimal:
        from submod_cli.solvers.improve import improve
        from submod_cli.solvers.search import Search

        improve(Search(run, near, offset, survey.singles), [survey.base, answer.base])


def _promise(run: Run, guarantee: float | None) -> None:
    """The answer is the best of all, so it has the best of their guarantees."""
    run.guarantee = max(run.guarantee or 0.0, guarantee or 0.0)
