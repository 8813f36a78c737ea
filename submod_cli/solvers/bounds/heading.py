"""Where the volume algorithm goes next: along a running mean of slopes, as far as the box of the multipliers allows."""

import numpy as np

from submod_cli.arrays import Floats


class Heading:
    """A step is `aim`, `ahead` and `turn`. Lengths are in the dual's metric, less the multipliers that are stuck."""

    def __init__(self, slope: Floats) -> None:
        self.direction = np.array(slope, np.float64)
        self.metric = np.empty(len(slope))

    def aim(self, centre: Floats, metric: Floats, lower: Floats, upper: Floats) -> float:
        """Find which multipliers can move from this centre, and return the squared length of the direction."""
        norm = 0.0
        for i in range(len(centre)):  # masks are combined, as a branch on them would be a toss-up
            fall = self.direction[i]
            is_free = ((fall > 0) & (centre[i] > lower[i])) | ((fall <= 0) & (centre[i] < upper[i]))
            self.metric[i] = weight = is_free * metric[i]
            norm += weight * fall * fall
        return norm

    def ahead(self, centre: Floats, step: float, lower: Floats, upper: Floats) -> Floats:
        trial = np.empty(len(centre))
        for i in range(len(centre)):
            trial[i] = min(max(centre[i] - step * self.direction[i], lower[i]), upper[i])
        return np.asarray(trial)

    def turn(self, slope: Floats, most: float) -> tuple[float, float]:
        """Blend in a new slope, by the share from `most` / 10 to `most` that makes the direction shortest.

        Returns that share, and how much less steeply L falls along the old direction under the new slope.
        """
        spread = lead = 0.0
        for i in range(len(slope)):
            change = slope[i] - self.direction[i]
            spread += self.metric[i] * change * change
            lead -= self.metric[i] * change * self.direction[i]
        blend = min(max(lead / spread, most / 10), most) if spread > 1e-200 else most
        for i in range(len(slope)):
            self.direction[i] += blend * (slope[i] - self.direction[i])
        return blend, lead
