"""How much the solvers may do, in one place.

Effort is counted in units of work, each about one entry read in a compiled loop, so the answer depends on no clock.
"""

from typing import NamedTuple

# Greedy

GRACE = 0.4  # seconds beyond the time limit in which greedy may still finish, since no answer is worth much before it


def greedy_patience(size: int) -> int:
    """Gains after which `auto` lets greedy take a nearly best element: exact lazy greedy can need n·k of them."""
    return 1_000_000 + 50 * size


# The paper's algorithm, where the number of random sets is the solver's choice

FIRST_SAMPLES = 16  # few, as the bound often proves the guarantee in hindsight
MOST_SAMPLES = 256  # the doubling ends here: more would hardly change the estimates
DOUBLING_WORK = 2e8  # no run with more samples is started once one has cost this much
SECOND_START_WORK = 5e7  # for all random sets where it is no safety net; each costs a few times what greedy did

# The paper's algorithm, elsewhere

REBUILDING_PASSES = 24  # over all elements, before the first phase turns to a dynamic base; most need only a few
WORTH_A_FOCUS = 1 << 20  # entries; on fewer, the exact gradient of the whole objective takes no time to speak of

# A turn of bounding, searching and branching


def turn(entries: int, size: int) -> float:
    """Linear in the input: steeply while that takes less than a second or so, and then gently."""
    return min(5e6 + 4e4 * entries, 2.5e8) + 60 * (entries + size)


GROWTH, LAST_GROWTH = 1.5, 8  # under a time limit, longer turns cool more slowly; after so many they stay as long
MOST_SEARCHES = 64  # side by side under a time limit, as each has a state of its own
WORTH_A_LANE = 200_000  # entries; on fewer, the first swaps are over sooner than a process starts
# Shares of a turn. Its two halves of bounding each take about as long as the search that runs beside them.
OPENING_SHARE = 0.12  # once, before any annealing: the relaxation has nothing to say until then
BOUND_SHARE, LATER_BOUND_SHARE = 0.66, 0.3  # after the first turn the bound has done most of its falling
OPENING_ROUNDING, ROUNDING = 0.5, 0.2  # on swaps from the rounded relaxation, for each unit of work on the bound
TRIAL_SHARE, FINAL_SHARE, MIXING_SHARE = 0.08, 0.24, 0.04  # for one annealing
NEGLIGIBLE = 1e-4  # of the value, cost or spend; where trials differ by less, longer runs find far less still
WARMING_SHARE = 0.3  # for a half, where the instance is too large for several styles
SOFT_SHARE, SOFT_RUNS = 0.2, 6  # for each annealing under a penalty, where serving everyone is hard
BRANCHING_SHARE = 0.4
STEP_OVERHEAD = 25_000  # Python's part of a step of the bound
SPELL, OVERTIME_SPELLS = 5e7, 8  # a bound that still falls quickly may take a second or two more
USUAL_OVERTIME = 2 * SPELL
WORTH_A_SPELL = 3e-4  # of the value or the cost, off the bound
STEPS_TO_STALL, WORTH_THOSE_STEPS = 50, 0.005  # of the gap; with less, a default run lets the bound rest
CLOSABLE = 0.004  # unless the gap is this small: the last digits of the multipliers may yet close it
SWEEPS_TO_ANNEAL = 300  # offers for each member; with fewer, heating does more harm than good
BRANCHING_WORK = 1.2e8  # at the least, as it is the smallest instances that it settles
PASSES_TO_BRANCH = 600  # over all elements; with work for fewer, a tree would hardly get beyond its root

# Regions

REPAIR_WORK = 3e7  # for a search that must first meet the minimums; an integer program takes over from there

# Integer programs. A round is HiGHS's work between two of its callbacks: a node, or a batch of cuts.

FEASIBLE_ROUNDS = 30  # after which any selection will do; by then the first linear program has been rounded
UNSOLVED_ROUNDS = 200_000  # after which a run that has no time limit gives up looking for one
MOST_TO_PRESOLVE = 5000  # variables; under a few long rows, presolve takes quadratic time and finds nothing
CLASH_ROUNDS = 3000  # for each part of a clash that is tried; a part that stays undecided is kept whole
CLASH_TESTS = 150  # in search of a smaller clash than one from which nothing can go

# Closing the gap on a core. HiGHS's work, in shares of a turn:

TINY_CORE_SHARE, TINY_CORE_WORK = 0.05, 8e6  # all that an ordinary run spares
OPENING_CORE_SHARE = 0.5  # before any annealing, which it may make needless; only beside rows
ROWS_CORE_SHARE = 1.0  # beside rows, swaps are weak and HiGHS is at its best
TIMED_CORE_SHARE, TIGHT_CORE_SHARE, TIGHT_CORE_GAP = 0.3, 2.0, 0.004  # under a time limit; more where the gap is small
GAP_CORE_SHARE, GAP_GROWTH = 4.0, 2.0  # under --gap; so the tries that were given up cost less than the last
UNASKED_CORE_TURN = 3e8  # the longest that counts by default: a larger core's linear program alone can take a minute
FIXING_COST = 100  # for each element
FEWEST_ROUNDS = 5  # with fewer, HiGHS would hardly get beyond the linear program
ROUNDS_TO_BRANCH, MOST_TO_CUT = 60, 0.05  # with fewer it has only cuts, and they seldom close a wider gap
NARROWINGS, NARROWING = 6, 0.3  # how often, and to what share, the slack is cut in search of a core that fits
MOST_ENTRIES_TO_PRESOLVE = 10_000  # a larger core is solved sooner without; fixing has done the most of it
MOST_SOLVES = 20  # of one core, each after a solution that held only within HiGHS's tolerances


class CoreLimits(NamedTuple):
    entries: float  # of the program
    read: float  # of the objective, in the rows of the elements that are not fixed out


def core_limits(work: float) -> CoreLimits:
    """Whatever the work, the program must fit in memory: HiGHS takes a kilobyte or so for each entry."""
    return CoreLimits(min(work / 1000, 3e6), min(work / 8, 2e8))


def highs_rounds(entries: int, rows: int, work: float) -> float:
    """How many this much work pays for, after the first linear program."""
    return (work - entries * min(2.5 * rows, 150 * rows**0.5)) / (2.5e5 + 350 * entries + 2000 * rows)


# Concave relaxations of log-det

MOST_TANGENTS = 100  # a climb that needs more is lost in rounding
FEWEST_TANGENTS = 10  # with work for fewer, a climb would hardly get below the bound of the gains
DEAREST_TANGENT = 1e8  # none of its factorizations can be interrupted, so each must be brief
MODEL_STEP = 8000  # Python's part of a step between two tangents
FEWEST_MODEL_STEPS = 100


def dense_work(flops: float, entries: float) -> float:
    """For products and factorizations by BLAS, and NumPy's passes over so many entries."""
    return 5e4 + flops / 100 + entries / 3


# Covering. All searches together count, on whatever threads


def cover(entries: int) -> float:
    """For the cheapest cover without a time limit: steeply up to two or three seconds of one core, and then gently."""
    return min(2e6 + 4e5 * entries, 2e9) + 60 * entries


REDUCING_SHARE = 0.03  # for one search for dominated sets or items, which can be quadratic
COVER_BOUND_SHARE = 0.5  # at most; only the largest instances need more than a few hundredths
SEARCHES = 4  # side by side, however many threads there are
FIRST_EPISODE = 1 / 64  # of the whole, for each search: short ones often suffice, and the next are twice as long
LONGEST_EPISODE = 1.0  # the hardest instances still gain from searches as long as a whole default run
EPISODE_SWEEPS = 40  # over the entries, without which a search has hardly begun; fewer run if that leaves too few
SLICE = 1.5e7  # for each search between two looks at the others' answers
COOLING_SLICE = 5 * SLICE  # annealings share no answers, and meet only to show their progress
STINT = 3e6  # for a search, before it hands its thread on
HASTY_SWEEPS = 4e4  # of search over what is left, before HiGHS may have it; that is far sooner from the optimum
SMALL_COVER, SMALL_COVER_WORK = 1500, 1e8  # entries that HiGHS is tried on in any run, as it mostly saves time
MIDDLING_COVER = 30_000  # and under a time limit, if the bound is near
PROOF_SHARE, UNASKED_PROOF_SHARE = 0.75, 0.25  # of the time that is left, with and without a gap to reach
SHORT_COOLING, LONG_COOLING = 0.3, 1.25  # of a turn, for each annealing of maximum coverage, whose units are quick
COOLING_TURN = 3e8  # the longest without a time limit: their cores do not grow with the input
MIXING_COOLING = 0.15  # of that, for each annealing among the sets of their answers
COOLING_SWEEPS = 30  # swaps for each seat, without which an annealing only does harm

# On a cluster

MOST_SHARDS = 4096  # more files share a shard: Dask spends about a millisecond on a task, and a round has a few a shard
FILES_OF_SETS = 1000  # for a shard, where each holds one set
WHOLE_CORE = 2000  # elements; a smaller instance is solved as on one machine, with no rounds
FIRST_LAYERS = 4  # disjoint answers of greedy in the first core; with only one, its multipliers would say nothing
SKETCH_SITES, SKETCH_CLIENTS = 8192, 4096  # for greedy on points, whose picks the rounds will mend
CORE_PAIRS = 400_000_000  # up to which the core's scores are stored, as every turn values many answers
NEAR_PAIRS = 2000  # for each candidate of a shard, up to which its scores above the floor are kept between rounds
NEAR_PROBES = 32  # candidates, by which that is judged
MOST_ROUNDS = 12  # of pricing, before the core is solved
ROUND_SHARE = 0.5  # of a turn, for the multipliers of one round
LOOSE = 0.02  # a gap on the core from which its relaxation is a poor guide to the elements that a search wants
MOST_CHASES, WORTH_A_CHASE = 4, 3e-4  # rounds for those, each with a turn; and what the last must have gained
LEAST_ROOM = 16  # in a layer, however few elements the answer has
WAY_BACK = 0.3  # seconds before the time limit at which a turn ends, so that its answer arrives in time
LAST_WORD = 10  # seconds for which a turn that is stopped may still hand in its answer


def round_turn(entries: int, size: int, multipliers: int) -> float:
    """With work for some hundred steps, however many the multipliers: ones that are far off waste a whole round."""
    return max(turn(entries, size), 6000 * multipliers)


def layers(room: int) -> int:
    """Heaviest independent sets that a round brings in. A few hundred elements cost no more than the round itself."""
    return max(4, 500 // room)


def worth_a_round(scale: float, gap: float) -> float:
    """What another round must promise to take off the bound, where the core alone leaves this gap."""
    return 1e-3 * scale + 0.05 * gap


# Pairs on demand. `points` is the number of sites or of clients, whichever is larger.

DEPTH = 4  # a search knows each client's pairs up to this member of the answer; good answers rarely serve it worse
SHALLOW_DEPTHS = 2.2, 2, 1.7  # will do for the bound, whose multipliers end up between the nearest member and the next
STREAMED_DEPTH = 2.5  # for the rows that are kept between passes
MOST_PROBES = 192  # rows from which the size of a core is estimated
BYTES_PER_PAIR = 100  # of the machine's memory, for the largest core that --gap may grow to

SKETCHES, LATE_SKETCHES = 12, 1  # further rounds at the most; and wider ones, where passes are too long
SKETCH_DEPTH = 3
CROWD_FOR_BRIEF_SKETCHES = 200  # clients for each member; with more, two rounds do more than one that is twice as wide
WORTH_A_SKETCH = 0.01  # of the value, the cost or the spend; the bound guides better than further rounds would
MOST_PRICED = 100  # sites for each member, where neighbouring ones are nearly alike
SKETCH_LAYERS = 16  # sites in the core of a round for each member, at the most
CELLS_PROBED, WIDEST_SKETCH = 4, 8  # by each client; and the factor by which later rounds may probe more
MOST_STAND_INS = 2000  # clients by which sites that are no clients are sorted into cells

WORTH_A_POLL = 4  # times as many clients as a miniature would have
BIDS_TO_BLEND = 4  # of the miniature's, for each client; prices that are smooth prove more

LONGEST_PASS = 1e11  # without a time limit or a gap, a bound that needs a longer one is left out
STREAMED_PASSES = 6  # the fewest that a turn takes where their pairs are not kept
PASS_SHARE = 0.5  # of the time that is left
WIDE_SHARE = 0.25  # of a turn, for a spell of the bound on a shallow core; two of them run beside the search
OPENING_SPELLS = 2  # before that search
WIDE_OVERTIME = 4  # and at the most after it, while each takes a tenth off the gap
WORTH_OVERTIME = 0.005  # the least gap for that
HEAD_START_SHARE, HEAD_START_STEPS, HEAD_START_SITES = 0.7, 80, 40  # of a turn, if it is fewer steps; sites per member
FIRST_THINNING, THINNING = 8, 6  # sites for each member in the first sample that warms the bound up, and its growth
NARROW_SHARE = 0.6  # of a turn, for the search on a narrow core
NARROW_LAYERS = 16  # of bases under the prices, in a narrow core
ILLUSION = 0.2  # of the gap: a core that overrates its best answer by more is made anew


def polled_clients(room: int) -> int:
    """In a miniature. With some hundreds for each member, its best sites are within a few tenths of a percent."""
    return 10_000 + 300 * room


def polled_sites(room: int) -> int:
    return 2_000 + 150 * room


def core_pairs(points: int) -> int:
    """In a core of all sites. Each takes 12 bytes, and twice that while the core is put together."""
    return min(1000 * points, 45_000_000 + 50 * points)


def whole_pairs(narrow: int, points: int) -> float:
    """In a core of all sites that the search works on too, given those of a narrow one."""
    return 0.7 * narrow + 60 * points


def narrow_pairs(points: int) -> int:
    """In a core to search on."""
    return 4_000_000 + min(150 * points, 10_000_000 + 30 * points)


def sketch_pairs(points: int) -> int:
    return 1_000_000 + 70 * points


def ranking_pairs(points: int, hurry: bool) -> int:
    """In a stage of the ranking."""
    return (1_000_000 if hurry else 10_000_000) + 3 * points


def seconds_to_conclude(valuing: float, chosen: int, points: int) -> float:
    """For the last offer and the ranking, each about as long as valuing a selection, and for the ranking's stages."""
    return 2 * valuing + 5e-8 * min(chosen * points, ranking_pairs(points, hurry=True) * chosen.bit_length() / 2)


def sketch_work(points: int) -> float:
    """For the pass that finds promising sites, and again for their rows."""
    return 1e4 * points


def sketch_swaps(pairs: int) -> float:
    return 1e5 + 5 * pairs


def core_turn(points: int) -> float:
    """Fewer pairs than in a matrix stand for as hard a problem, so a turn grows with the points."""
    return 4.6e7 * float(points ** (1 / 3))


# The result

COSTLY_RANKING = 2e8  # for one gain of each chosen element; a run that is cut short then leaves them unranked
