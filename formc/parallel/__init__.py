"""Threads and MPI. The *leader* runs the session; *followers* only run modules, when it asks. See docs/parallel.md.

A serial run imports this file and nothing below it.
"""

from __future__ import annotations

import os

from formc.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from formc.budget import Budget
    from formc.options import Options
    from formc.parallel.crew import Crew
    from formc.parallel.mpi import Link

# What launchers set: Hydra and srun with PMI-2; Open MPI; srun with PMIx, which tells no size.
_RANK_VARIABLES = ("PMI_RANK", "OMPI_COMM_WORLD_RANK", "PMIX_RANK")
_SIZE_VARIABLES = ("PMI_SIZE", "OMPI_COMM_WORLD_SIZE")

_link: Link | None = None  # MPI starts once in a process


def follow_if_launched() -> None:
    """Under a launcher of MPI, return only on rank 0. The others serve it until it ends, and raise SystemExit."""
    global _link
    rank = next(filter(None, map(os.environ.get, _RANK_VARIABLES)), None)
    size = next(filter(None, map(os.environ.get, _SIZE_VARIABLES)), None)
    if _link is not None or rank is None or size == "1":
        return
    from formc.parallel.mpi import connect

    _link = connect(rank, size)
    for name in (*_RANK_VARIABLES, *_SIZE_VARIABLES):  # a formc that #system starts is no rank of this job
        os.environ.pop(name, None)
    if _link.rank:
        from formc.parallel.follower import serve_leader

        serve_leader(_link)
        raise SystemExit(0)


def open_crew(options: Options) -> Crew | None:
    """None for a serial run. With `options.mpi` it begins with `follow_if_launched`."""
    if options.mpi:
        follow_if_launched()
    link = _link if options.mpi and _link is not None and _link.size > 1 else None
    if link is None and options.workers < 2:
        return None
    from formc.parallel.crew import Crew

    return Crew(options, link)


def worker_budget(options: Options) -> Budget:
    """`--memory` is for one machine, so its ranks and their threads divide it."""
    from formc.budget import Budget

    budget = Budget(options.memory, options.sort_folder or options.temporary_folder)
    if options.mpi and _link is not None and _link.ranks_on_node > 1:
        budget = budget.part(_link.ranks_on_node)
    return budget.share(options.workers) if options.workers > 1 else budget
