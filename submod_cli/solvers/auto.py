"""The default: the paper's algorithm as a safety net under greedy, then improvement and the tightest bound."""

from submod_cli.solvers.accuracy import Accuracy
from submod_cli.solvers.greedy import Survey, greedy
from submod_cli.solvers.run import Run


def auto(run: Run, survey: Survey) -> None:
    accuracy = Accuracy(run.options.epsilon)
    is_exact = run.options.gradient != "sampled" and run.objective.has_closed_form
    if run.is_optimal:
        _promise(run, accuracy.guarantee if is_exact or run.options.samples == "theory" else None)
        return
    from submod_cli.solvers.ene_nguyen import ene_nguyen

    with run.phase("greedy"):
        near, offset = run.objective.focus(survey.base)
    if near is not run.objective and is_exact and run.value >= accuracy.guarantee * run.bound:
        # Greedy's bound has already proven the guarantee, so the paper's algorithm can work on the cheaper objective.
        _promise(run, accuracy.guarantee)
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
