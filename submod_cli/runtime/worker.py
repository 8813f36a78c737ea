"""A compiled loop that can run beside others. worker.pyx is this class without the GIL."""

MASK = 0xFFFFFFFFFFFFFFFF


class Worker:
    """A subclass declares `step`, and all that it calls, `noexcept nogil`, and adds what it reads to `work`."""

    def __init__(self, seed: int) -> None:
        self.state = seed
        self.work = 0

    def advance(self, work: float) -> bool:
        """Take steps for this much work. False if none is left to take."""
        until = self.work + work
        while self.work < until:
            if not self.step():
                return False
        return True

    def step(self) -> bool:
        raise NotImplementedError

    def below(self, count: int) -> int:
        """One of range(count), from the high bits of Knuth's linear congruential generator."""
        self.state = (self.state * 6364136223846793005 + 1442695040888963407) & MASK
        return (self.state >> 32) * int(count) >> 32
