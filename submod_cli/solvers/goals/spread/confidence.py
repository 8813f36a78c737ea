"""The statistics behind every claim about influence.

**One sample.** Fix a selection that reaches the share p of a group's weight. What it reaches in a sample of N trials is
a sum of independent terms in [0, 1] with the mean N·p, so the inequality of `bounds/hoeffding.py` holds, also with
stratified roots and with terms that are constants. It is tighter than the bounds of OPIM (Tang et al. 2018), which
are weakenings of it.

**Lower bounds** come from a sample that is drawn after the selection is fixed. Under `worst_group` only the sample of
the group that is truly the worst has to behave.

**Upper bounds** apply the inequality to one best selection S* of the true problem, which no sample affects. S* meets
the constraints, whichever they are, so a bound on the sample's optimum under them is one on what S* reaches in the
sample. Under `worst_group` the sample of every group has to behave, so the groups share the risk. Under a target, S* is
one cheapest selection that truly reaches it. S* then reaches `least_seen` in the sample, so a lower bound on the spend
for that lowered target is one on the true spend, and if it is out of reach then so is the target.

**A whole run.** Each sample is fresh, serves one bound, and has its size fixed before it is drawn; the size may depend
on all that came before, the clock included. The i-th sample for an upper bound may fail with the chance δ / (2i(i +
1)), and so may the i-th for a lower bound. Those sum to δ = 1 − confidence. So with that confidence, every bound that
the run would ever work out is true at once, and it does not matter which it reports, or whether the gap, the memory,
the time limit or Ctrl-C stops it. A sample that is cut short is thrown away, as large sets would be missing from it.

Nothing here depends on the simulations, which only steer the run and give `value`.
"""


class Risk:
    """Half of 1 − confidence, handed out to as many samples as may come."""

    def __init__(self, confidence: float) -> None:
        self.half, self.taken = (1 - confidence) / 2, 0

    @property
    def next(self) -> float:
        return self.half / ((self.taken + 1) * (self.taken + 2))

    def take(self) -> float:
        risk, self.taken = self.next, self.taken + 1
        return risk
