"""Where a job's work runs: on this machine's cores, or on a Dask cluster."""

from collections.abc import Iterator
from contextlib import contextmanager

from tierod.core.extras import require
from tierod.core.progress import Mapper
from tierod.core.threads import in_order, threads


@contextmanager
def workers(scheduler: str | None = None) -> Iterator[Mapper]:
    if scheduler is None:
        with threads() as mapper:
            yield mapper
        return
    require("cluster", "distributed")
    from tierod.jobs.cluster import Cluster

    with Cluster(scheduler) as cluster:
        yield lambda function, items: in_order(
            cluster.submitter(function), items, 2 * cluster.slots
        )
