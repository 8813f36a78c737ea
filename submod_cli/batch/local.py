"""Jobs on processes of this machine."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue

from submod_cli.batch.job import Job, Outcome
from submod_cli.batch.waiting import Done, collect, outcome_of
from submod_cli.batch.worker import Worker
from submod_cli.runtime.threads import available


def run_locally(jobs: Sequence[Job], done: Done, at_once: int | None) -> None:
    """The workers share the cores. On Ctrl-C, the running jobs hand in their best answers so far."""
    count = min(len(jobs), at_once or max(1, available() // (jobs[0].flags.get("threads") or 1)))
    workers = [Worker(max(1, available() // count)) for _ in range(count)]
    idle: SimpleQueue[Worker] = SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def run(job: Job) -> Outcome:
        worker = idle.get()
        try:
            return worker.run(job)
        finally:
            idle.put(worker)

    threads = ThreadPoolExecutor(count)  # each only waits for a worker
    pending = {}
    try:
        for job in jobs:
            pending[threads.submit(run, job)] = job
        collect(pending, done)
    except KeyboardInterrupt:
        for worker in workers:
            worker.stop()
        for future, job in pending.items():
            if (outcome := outcome_of(future)).text is not None:
                done(job, outcome)
        raise
    finally:
        for worker in workers:
            worker.kill()
        threads.shutdown(cancel_futures=True)
        for worker in workers:
            worker.close()
