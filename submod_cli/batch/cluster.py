"""Jobs on a Dask cluster. Its workers read the instances at the same paths, and send the results back."""

import logging
from collections.abc import Sequence
from contextlib import closing

from submod_cli.batch.job import Job, Outcome
from submod_cli.batch.waiting import Done, collect
from submod_cli.batch.worker import Worker
from submod_cli.errors import InputError
from submod_cli.output import messages


def run_on_cluster(jobs: Sequence[Job], done: Done, address: str) -> None:
    """Dask gives the jobs of a worker that dies to the others."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask; install submod with its `cluster` extra") from None
    logging.disable()  # what matters of the log that Dask keeps comes back as failed jobs
    try:
        client = Client(address, set_as_default=False)
    except ValueError as error:
        raise InputError(f"--scheduler: expected an address such as tcp://host:8786, found {address!r}") from error
    except OSError as error:
        raise OSError(f"no Dask scheduler answers at {address}") from error
    with client:
        if not client.nthreads():
            messages.warn(f"the scheduler at {address} has no workers yet; waiting for some")
        executor = client.get_executor(pure=False)
        collect({executor.submit(run_apart, job): job for job in jobs}, done)


def run_apart(job: Job) -> Outcome:
    """A job takes one thread of a Dask worker, but runs in a process of its own: a crash must not spread."""
    with closing(Worker(threads=1)) as worker:
        return worker.run(job)
