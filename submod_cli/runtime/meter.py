"""The counters of a run, and the heartbeat of its compiled loops."""

from time import perf_counter

from submod_cli.runtime.watch import checkpoint


class Meter:
    """Loops add to the counters themselves, and call `tick` once a round."""

    def __init__(self) -> None:
        self.oracle_calls = 0
        self.matroid_operations = 0
        self.begin("")

    def begin(self, task: str) -> None:
        """Name the work that follows. Its loop keeps `done`, the share that is finished, up to date."""
        self.task = task
        self.done = 0.0
        self.stride = 1
        self.countdown = 1
        self.polled_at = perf_counter()

    def tick(self) -> None:
        """Pass a checkpoint about once a millisecond, whether a round takes nanoseconds or seconds."""
        self.countdown -= 1
        if self.countdown <= 0:
            self.poll()

    def poll(self) -> None:
        now = perf_counter()
        if now - self.polled_at > 0.02:
            self.stride = 1
        elif now - self.polled_at < 0.001 and self.stride < 2048:
            self.stride *= 2
        self.polled_at = now
        self.countdown = self.stride
        checkpoint(self.task, self.done)
