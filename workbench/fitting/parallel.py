"""Independent tasks on the local cores or on a Dask cluster, with the same results either way."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from threadpoolctl import threadpool_limits

from workbench.core.errors import InputError

_Result = TypeVar("_Result")
_CONNECT_SECONDS = 10


def _alone(task: Callable[[], _Result]) -> _Result:
    """On its own copy of its inputs and on one thread, a task gives the same bits anywhere."""
    with threadpool_limits(1):
        return deepcopy(task)()


@dataclass(frozen=True)
class Workers:
    jobs: int | None = 1  # local processes; None for one per core
    client: Any = None  # of a Dask cluster, which then does all the work

    def run(self, tasks: Sequence[Callable[[], _Result]]) -> list[_Result]:
        """The results, in the order of the tasks."""
        if self.client is not None:
            futures = [self.client.submit(partial(_alone, task), pure=False) for task in tasks]
            return list(self.client.gather(futures))
        import joblib

        jobs = self.jobs or joblib.cpu_count()
        if jobs == 1 or len(tasks) == 1:
            return [_alone(task) for task in tasks]
        pool = joblib.Parallel(jobs, max_nbytes=None)
        return list(pool(joblib.delayed(_alone)(task) for task in tasks))


@contextmanager
def open_workers(jobs: int | None, scheduler: str | None) -> Iterator[Workers]:
    if jobs is not None and jobs < 1:
        raise InputError(f"cannot work with {jobs} jobs", remedy="Give 1 or more")
    if scheduler is None:
        yield Workers(jobs)
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "a scheduler needs Dask", remedy="Install eos-workbench with its [cluster] extra"
        ) from None
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise InputError(
            f"no Dask scheduler answers at {scheduler!r}",
            remedy="Give the address that 'dask scheduler' printed, such as tcp://127.0.0.1:8786",
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=6 * _CONNECT_SECONDS)
        except TimeoutError:
            raise InputError(
                f"the scheduler at {scheduler!r} has no worker", remedy="Start one: dask worker"
            ) from None
        yield Workers(client=client)
