"""Messages between ranks, through mpi4py. Terms travel as packed buffers; only their description is pickled.

A message is an envelope and then, unless it fits inside, its bytes in chunks. Each thread has two tags for these.
No call blocks, and a lock keeps threads apart, so MPI need only offer THREAD_SERIALIZED.
"""

from __future__ import annotations

import atexit
import os
import pickle
import struct
import sys
from collections import Counter
from collections.abc import Sequence
from threading import Lock
from typing import Any

from formc.parallel.post import LEADER, Message
from formc.runtime.expressions.freight import decode, encode

_LENGTHS = struct.Struct("qq")  # of the description, and of the terms or -1
_LARGEST_ENCLOSED = 4096  # MPI delivers this much without waiting for the receiver
_CHUNK = int(os.environ.get("FORMC_TEST_CHUNK", 1 << 28))  # MPI counts in 32 bits


class Link:
    def __init__(self, mpi: Any) -> None:
        self._mpi = mpi
        self._world = mpi.COMM_WORLD.Dup()  # a script may use MPI itself
        self.rank: int = self._world.rank
        self.size: int = self._world.size
        self.ranks_on_node: int = self._world.Split_type(mpi.COMM_TYPE_SHARED).size
        self.allows_threads = mpi.Query_thread() >= mpi.THREAD_SERIALIZED
        self.bytes_sent: Counter[int] = Counter()  # by worker
        self.is_stuck = False  # some rank does not answer
        self._lock = Lock()
        self._status = mpi.Status()
        self._unfinished: list[Any] = []  # requests, which keep their buffers alive

    def send(self, receivers: Sequence[tuple[int, int]], message: Message) -> list[Any]:
        """To pairs of rank and thread. A long message only moves while the sender asks `has_sent` of the result."""
        description = pickle.dumps(message[:4], pickle.HIGHEST_PROTOCOL)
        terms = b"" if message.terms is None else encode(message.terms)
        envelope = _LENGTHS.pack(len(description), -1 if message.terms is None else len(terms))
        chunks = []
        if len(description) + len(terms) <= _LARGEST_ENCLOSED:
            envelope += description + terms
        else:
            chunks = _chunks(description) + _chunks(terms)
        requests = []
        with self._lock:
            self._unfinished = [request for request in self._unfinished if not request.Test()]
            for rank, thread in receivers:
                self._unfinished.append(self._world.Isend(envelope, rank, 2 * thread))
                requests += [self._world.Isend(chunk, rank, 2 * thread + 1) for chunk in chunks]
            self._unfinished += requests
            self.bytes_sent[message.sender] += len(receivers) * (_LENGTHS.size + len(description) + len(terms))
        return requests

    def has_sent(self, requests: list[Any]) -> bool:
        with self._lock:
            return not requests or self._mpi.Request.Testall(requests)

    def poll(self, thread: int) -> Message | None:
        with self._lock:
            if not self._world.Iprobe(tag=2 * thread, status=self._status):
                return None
            rank, envelope = self._status.source, bytearray(self._status.count)
            self._world.Recv(envelope, rank, 2 * thread)
        described, packed = _LENGTHS.unpack_from(envelope)
        contents = memoryview(envelope)[_LENGTHS.size :]
        if not contents:
            contents = memoryview(bytearray(described + max(packed, 0)))
            chunks = _chunks(contents[:described]) + _chunks(contents[described:])
            with self._lock:
                requests = [self._world.Irecv(chunk, rank, 2 * thread + 1) for chunk in chunks]
                self._unfinished += requests
            while not self.has_sent(requests):
                os.sched_yield()
        kind, sender, run, data = pickle.loads(contents[:described])
        return Message(kind, sender, run, data, None if packed < 0 else decode(contents[described:]))

    def dismiss(self) -> None:
        """At the end of the leader's process."""
        if self.is_stuck:
            sys.stdout.flush()
            os._exit(1)  # the launcher then ends the other ranks
        if not self._mpi.Is_finalized():
            self.send([(rank, 0) for rank in range(1, self.size)], Message("quit", LEADER, 0))


def _chunks(contents: Any) -> list[memoryview]:
    view = memoryview(contents)
    return [view[start : start + _CHUNK] for start in range(0, len(view), _CHUNK)]


def connect(rank: str, size: str | None) -> Link:
    """Join the job whose launcher gave this process that rank, of so many."""
    settings = _settings_for(size)
    os.environ.update(settings)
    try:
        import mpi4py

        mpi4py.rc.thread_level = "serialized"
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        reason = str(error).partition("\n")[0]
        raise _refusal(rank, f"MPI cannot be loaded ({reason}). Run: pip install 'formc[mpi]'") from None
    finally:
        for name in settings:
            del os.environ[name]
    if size not in (None, str(MPI.COMM_WORLD.size)):
        raise _refusal(rank, "this launcher belongs to another MPI library than the one that mpi4py has loaded")
    link = Link(MPI)
    if link.rank == 0:
        atexit.register(link.dismiss)
    return link


def _settings_for(size: str | None) -> dict[str, str]:
    """On one machine, UCX need not search for networks nor watch the heap for them, which is most of its start."""
    is_local = size is not None and os.environ.get("MPI_LOCALNRANKS") == size
    if not is_local or any(name.startswith("UCX_") for name in os.environ):
        return {}
    return {"UCX_TLS": "sm,self", "UCX_MEM_EVENTS": "n"}


def _refusal(rank: str, reason: str) -> SystemExit:
    return SystemExit(f"formc: {reason}" if rank == "0" else 0)
