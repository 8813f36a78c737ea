"""What `auto` does on facility location whose pairs are too many to store. docs/large.md has the method."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from submod_cli.arrays import Floats, Ints, mask_of, positions
from submod_cli.runtime import capacity
from submod_cli.runtime.watch import time_left
from submod_cli.solvers.bounds.lagrangian import Lagrangian
from submod_cli.solvers.pairs.core import PairCore
from submod_cli.solvers.pairs.first_solution import draw_solution
from submod_cli.solvers.pairs.nearest import DualStart
from submod_cli.solvers.pairs.ranking import seconds_to_rank
from submod_cli.solvers.pairs.sampled import SampledInstance
from submod_cli.solvers.pairs.sketch import sketch_gains, sketch_round
from submod_cli.solvers.pairs.source import AllSites, PairSource, SomeSites
from submod_cli.solvers.pairs.statistical import RandomClients
from submod_cli.solvers.pairs.streamed import StreamedCore
from submod_cli.solvers.paper.accuracy import Accuracy
from submod_cli.solvers.primal_dual import PrimalDual
from submod_cli.solvers.run.clipped import Clipped
from submod_cli.solvers.run.context import Run
from submod_cli.solvers.run.plan import IterativePlan, Step, execute
from submod_cli.solvers.run.subproblem import Subproblem
from submod_cli.solvers.search import guided
from submod_cli.solvers.search.searcher import Search


class Params:
    """`points` is the number of sites or of clients, whichever is larger. Shares are of an iteration's work."""

    most_sketches = 12
    # Of the bound, whose multipliers end up between the nearest member and the next; and where rows are streamed.
    shallow_depths, streamed_depth = (2.2, 2, 1.7), 2.5
    most_in_passes, time_for_passes = 3e11, 0.8  # work in a default run; or the share of the time that is left
    # The fewest that must fit where their pairs are not kept. An iteration takes about six, unless a limit cuts it off.
    timed_passes, untimed_passes = 2.5, 4
    dear_pass, fair_gap = 1e10, 0.03  # within that gap, a default run ends its steps if so much work takes no tenth off
    sample_share = 0.55  # of that time and of a core's pairs, for a sample of the clients where no whole pass fits
    bound_share, search_share = 0.25, 0.6  # for a slice of the bound, of which two run beside the search
    search_layers = 16  # bases under the prices, in a core to search on
    first_thinning, thinning = 8, 6  # sites for each member in the first sample of the warm start, and its growth
    few_steps, few_sites = 110, 40  # in an iteration, and for each member, up to which steps first price all sites

    @staticmethod
    def bound_pairs(points: int) -> int:
        """In a core of all sites. Each takes 12 bytes, and up to twice that while the core is put together."""
        return min(1000 * points, 45_000_000 + 50 * points)

    @staticmethod
    def search_pairs(points: int) -> int:
        return 4_000_000 + min(150 * points, 10_000_000 + 30 * points)

    @staticmethod
    def shared_pairs(search_pairs: int, points: int) -> float:
        """In a core of all sites that the search works on too."""
        return 0.7 * search_pairs + 60 * points

    @staticmethod
    def work(points: int) -> float:
        """Fewer pairs than in a matrix stand for as hard a problem. This is about 2 s for 100,000 points."""
        return 4.6e7 * float(points ** (1 / 3))


class OnDemand(IterativePlan):
    """Sketch a good solution, and then bound and search on the deepest core of all sites that there is room for."""

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.source = source = PairSource(run)
        self.bound_pairs, self.search_pairs = Params.bound_pairs(source.points), Params.search_pairs(source.points)
        self.work = Params.work(source.points)
        self.dual_start: DualStart | None = None  # where the bound has got to
        self.relaxation: Lagrangian | None = None  # while the bound has a core of its own
        self.core: PairCore  # that one

    def construct(self) -> None:
        run = self.run
        with run.stats.phase("sketch"):
            if run.incumbent.best is None:
                draw_solution(self.source)
        run.incumbent.prove(run.goal.trivial_bound(run.objective))
        if len(run.matroid.usable) == len(run.include):  # there is nothing to choose
            run.incumbent.tighten(run.incumbent.merit)
        if run.problem.side_constraints is None:  # the paper's algorithm does not run
            run.incumbent.guarantee_if_proven = Accuracy(run.options.epsilon).guarantee

    def opening(self) -> Iterator[Step]:
        """A drawn solution is worth so little that the first step may have all the time."""
        source = self.source
        yield self._first_sketch
        self.reserve = 2 * source.seconds_to_value + seconds_to_rank(len(self.run.incumbent.selection), source.points)
        for _ in range(Params.most_sketches):
            if self.is_rough:
                yield self._sketch_again

    def iteration(self, number: int, work: float) -> Iterator[Step]:
        if self.relaxation is None:
            if number:
                self._deepen()
            yield partial(self._build_core, number, work)
        if (relaxation := self.relaxation) is not None:
            for _ in range(2):
                yield partial(self._bound, relaxation, work)
                yield partial(self._round, relaxation, work)
            yield partial(self._search, relaxation, number, work)
            yield partial(self._extend, relaxation, work)

    def _first_sketch(self) -> None:
        with self.run.stats.phase("sketch"):
            sample = SampledInstance.of(self.source)
        self.is_rough = sample is None and sketch_gains(self.source, is_first=True)
        if sample is not None:
            with sample.running() as inner:
                execute(plan := OnDemand(inner))
            self.dual_start = plan.dual_start and sample.interpolated(plan.dual_start)

    def _sketch_again(self) -> None:
        self.is_rough = sketch_gains(self.source, is_first=False)

    def _build_core(self, number: int, work: float) -> None:
        """Build the restricted problem with every site and each client's pairs within its radius. If it is exact near
        the incumbent, solve it; otherwise use it only for the Lagrangian bound.
        """
        run, source, usable = self.run, self.source, self.run.matroid.usable
        with run.stats.phase("bound"):
            radii, length, is_deep = self._deepest_radii()
        is_stored = is_deep or length * len(usable) <= self.bound_pairs
        passes = self._affordable_passes(radii, length)
        streamed_passes = Params.timed_passes if run.options.time_limit else Params.untimed_passes
        if passes < (1 if is_stored else streamed_passes):
            if number == 0 and passes >= 1:
                self._bound_by_one_pass()
                if self.dual_start is None:  # one pass proves little from a cold start
                    self._bound_by_sample(radii, length, self._affordable_passes(radii, length))
            elif number == 0:
                self._bound_by_sample(radii, length, passes)
            width = min(2.0 ** min(number + 1, 3), time_left() / 2 / source.seconds_to_sketch)
            sketch_round(source, max(0.5, width))
            return
        with run.stats.phase("bound"):
            start = self.dual_start or source.nearest.dual_start()
            if is_stored:
                core = PairCore.of(source.objective, source.passes, usable, radii, start)
            else:
                radii = source.radii(Params.streamed_depth)
                length = source.row_length(usable, radii)
                core = StreamedCore(source.objective, source.passes, radii, start, length, self.bound_pairs)
        if is_deep and (run.problem.target is None or core.offset == 0):
            if work < Params.few_steps * core.entries and core.size <= Params.few_sites * run.solution_size:
                self._unrestricted_start(core, work)
                work /= 2
            with AllSites(source, core).running() as inner:
                if inner.incumbent.best is not None:
                    execute(PrimalDual.of(inner, self._clipped(core), [run.incumbent.selection], work))
            return
        clipped = self._clipped(core, core.offset)
        if source.passes.prunes and self.dual_start is None:
            self._warm_start(core, clipped, work)
        self.core, self.relaxation = core, run.goal.relaxation(run, clipped, run.incumbent.selection)

    def _clipped(self, core: PairCore, offset: float = 0.0) -> Clipped:
        """Of a core of all sites, in which those that are excluded have no pairs."""
        clipped = self.source.clipped(core, offset)
        if not core.is_on_demand:
            clipped.row_length = clipped.objective.entries / max(1, len(self.run.matroid.usable))
        return clipped

    def _deepest_radii(self) -> tuple[Floats, float, bool]:
        """The radii whose pairs fit, or else the least; the length of a row; and whether they will do for a search."""
        source, usable = self.source, self.run.matroid.usable
        radii = deepest = source.radii()
        clients, savings, rows = source.probe(usable, deepest)
        length = len(clients) / rows
        if length * len(usable) <= min(self.bound_pairs, Params.shared_pairs(self.search_pairs, source.points)):
            return radii, length, True
        for depth in Params.shallow_depths:
            radii = source.radii(depth)
            length = int(np.count_nonzero(savings > (deepest - radii)[clients])) / rows
            if length * len(usable) <= self.bound_pairs:
                break
        return radii, length, False

    def _deepen(self) -> None:
        """What is left of a gap that was asked for may be owed to the cores, so they grow as far as memory allows."""
        if self.run.options.gap is not None and 200 * self.bound_pairs < capacity.memory():
            self.bound_pairs, self.search_pairs = 2 * self.bound_pairs, 2 * self.search_pairs
            self.source.depth += 1

    def _affordable_passes(self, radii: Floats, length: float) -> float:
        """How many passes over all sites there is time for. Under a limit, the clock alone decides: a run that has as
        long as the default one takes must not do without what that has.
        """
        run, source = self.run, self.source
        if run.options.time_limit:
            with run.stats.phase("bound"):
                return Params.time_for_passes * time_left() / source.passes.seconds(run.matroid.usable, radii)
        pass_work = source.row_cost(length) * source.passes.measured_rows(len(run.matroid.usable))
        return math.inf if run.options.gap is not None else Params.most_in_passes / pass_work

    def _bound_by_one_pass(self) -> None:
        run, source = self.run, self.source
        with run.stats.phase("bound"):
            radii, start = source.radii(Params.streamed_depth), self.dual_start or source.nearest.dual_start()
            core = StreamedCore(source.objective, source.passes, radii, start, 1.0, 0)
        run.goal.relaxation(run, source.clipped(core, core.offset), run.incumbent.selection)

    def _bound_by_sample(self, radii: Floats, length: float, passes: float) -> None:
        """Of as many clients as leave time and room for a core of all sites."""
        sites = len(self.run.matroid.usable)
        in_time = passes * self.source.passes.measured_rows(sites) / sites
        share = Params.sample_share * min(in_time, self.bound_pairs / max(1.0, length * sites))
        with self.run.stats.phase("bound"):
            sample = RandomClients.of(self.source, radii, share)
        if sample is not None:
            sample.bound(self.work)

    def _warm_start(self, core: PairCore, clipped: Clipped, work: float) -> None:
        """Where neighbouring sites are nearly alike, a heaviest base heaps up in one spot and a step mends only that.
        Among fewer sites, steps mend more and cost less. So the multipliers come from ever larger samples of them.
        """
        run, usable, selection = self.run, self.run.matroid.usable, self.run.incumbent.selection
        order, count = usable[np.argsort(run.random.uniforms(len(usable)))], Params.first_thinning * run.solution_size
        while count < len(usable) / 2 and 3 * count * clipped.row_length < self.bound_pairs:
            if run.options.time_limit and not core.is_on_demand:  # a sample proves nothing, and may be the last step
                run.goal.relaxation(run, clipped, selection)
            exclude = positions(~mask_of(np.append(selection, order[:count]), core.size))
            inner = Subproblem(run, replace(run.problem, exclude=exclude), replace(run.options, gap=None)).run
            inner.incumbent.submit(selection)
            self._bound(relaxation := inner.goal.relaxation(inner, clipped, selection), work)
            core.dual_start = core.dual_start_at(relaxation.descent.multipliers)
            count *= Params.thinning

    def _unrestricted_start(self, core: PairCore, work: float) -> None:
        """Where members are many, a restricted set saves little and misleads the few steps that there is work for.
        These get a whole iteration's.
        """
        run = self.run
        relaxation = run.goal.relaxation(run, self._clipped(core, core.offset), run.incumbent.selection)
        relaxation.descent.restricts = False
        self._bound(relaxation, work / Params.bound_share)
        core.dual_start = core.dual_start_at(relaxation.descent.multipliers)

    def _bound(self, relaxation: Lagrangian, work: float) -> None:
        """A slice of the bound's steps."""
        descent, passes, work = relaxation.descent, self.source.passes, Params.bound_share * work
        with self.run.stats.phase("bound"):
            until = descent.work + passes.work + work
            while descent.work + passes.work < until and not relaxation.is_spent:
                gap, before = relaxation.gap, passes.work
                relaxation.descend(work)
                if passes.work - before > Params.dear_pass and not self.run.is_open_ended:
                    relaxation.has_stalled |= 0.9 * gap < relaxation.gap < Params.fair_gap * self.run.incumbent.scale

    def _round(self, relaxation: Lagrangian, work: float) -> None:
        """A better incumbent makes for better steps."""
        core, sites = self._search_core(relaxation, layers=1)
        with SomeSites(self.source, core, sites).running() as inner:
            start = inner.rounded(relaxation.descent.primal)
            Search(inner, self.source.clipped(core)).descend(
                start, inner.matroid.usable, Params.search_share * work / 10
            )

    def _search(self, relaxation: Lagrangian, number: int, work: float) -> None:
        """On a deep core of the sites that the relaxation likes: guided by that, or every other time by its own."""
        core, sites = self._search_core(relaxation, Params.search_layers)
        selection, bound, work = (
            self.run.incumbent.selection,
            partial(self._bound, relaxation, work),
            Params.search_share * work,
        )
        with SomeSites(self.source, core, sites).running() as inner:
            if inner.incumbent.best is not None and number % 2:
                execute(PrimalDual.of(inner, self.source.clipped(core), [selection], work))
            elif inner.incumbent.best is not None:
                search = Search(inner, self.source.clipped(core))
                search.descend(selection, inner.matroid.usable, work / 10)
                guided.anneal(search, relaxation.descent, work, bound, bound)

    def _extend(self, relaxation: Lagrangian, work: float) -> None:
        """A few more slices of the bound, while each takes a tenth off a gap of over half a percent."""
        gap = math.inf
        for _ in range(4):
            if 0.005 * self.run.incumbent.scale < relaxation.gap <= 0.9 * gap:
                gap = relaxation.gap
                self._bound(relaxation, work)
        if relaxation.descent.has_converged:
            self.relaxation = None
            del self.core

    def _search_core(self, relaxation: Lagrangian, layers: int) -> tuple[PairCore, Ints]:
        """A core of the sites that the relaxation uses, and of so many of the heaviest bases under its prices."""
        descent, wide, source = relaxation.descent, self.core, self.source
        with self.run.stats.phase("improve"):
            self.dual_start = wide.dual_start_at(descent.multipliers)._replace(order=source.nearest.dual_start().order)
            used = positions(descent.primal > 1e-3)
            wished = [
                used[np.argsort(-descent.primal[used])],
                *(descent.layers(2**i) for i in range(layers.bit_length())),
            ]
            return source.core_among(np.concatenate(wished), self.search_pairs, self.dual_start)
