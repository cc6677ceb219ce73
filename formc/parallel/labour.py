"""One worker's part in generating the terms of one expression: its own input, and what it gives and is given."""

from __future__ import annotations

import math
import time
from collections import deque
from collections.abc import Callable
from typing import Any

from formc.parallel import tuning
from formc.parallel.collective import deal_batch
from formc.parallel.dollars import Tally
from formc.parallel.inputs import Brackets, Input, Jobs, Portion, given_terms
from formc.parallel.member import Member
from formc.parallel.post import LEADER, Message
from formc.runtime.core.environment import runtime_class
from formc.runtime.parallel.mirroring import loaded_functions
from formc.runtime.parallel.outbox import Outbox


class Labour:
    """Use it in a `with` statement. `kept` is the source under Keep Brackets."""

    def __init__(self, member: Member, module: Any, kept: Any = None) -> None:
        self.member, self.module, self.worker = member, module, member.worker
        self.inputs: deque[Input] = deque()
        self.tally = Tally(module.chain)
        self.on_pause: Callable[[float, bool], None] | None = None  # the leader's; with the time, and any urgency
        self.seconds = 0.0  # of the processor, without the waits
        self._kept = kept
        self._current: Input | None = None
        self._takers: list[int] = []
        self._gifts = 0
        self._dealt: set[int] = set()  # the ids of the batches that need not wait again
        self._outbox: Any = None
        self._is_giving = False
        self._is_attending = False
        self._last_gift = self._started = self._opened = self._paused = time.perf_counter()

    def __enter__(self) -> Labour:
        worker = self.worker
        worker.has_colleagues = self._kept is None and not self.module.chain.assigned
        if worker.has_colleagues:
            self.module.add_gates()
        worker.pause_interval = tuning.FIRST_INTERVAL
        self.member.packing_seconds *= tuning.FADING
        worker.hurry()
        worker.listeners.append(self._listen)
        worker.environment.shared["ask for help"] = lambda: self._attend(is_urgent=True)
        self.member.handlers["wanted"] = self._on_wanted
        return self

    def __exit__(self, *_: object) -> None:
        worker = self.worker
        self._take_back()
        worker.has_colleagues, worker.pause_interval = False, tuning.SERIAL_INTERVAL
        worker.listeners.remove(self._listen)
        self.on_pause = None
        del worker.environment.shared["ask for help"], self.member.handlers["wanted"]

    # Working

    def work(self) -> Any:
        """Until nothing is left, or a large batch waits to be dealt; returns that batch."""
        started = time.thread_time()
        while True:
            while self.inputs:
                self._run(self.inputs.popleft())
            batch = self.module.flush(self._must_wait)
            if not self._take_back():
                self.seconds += time.thread_time() - started
                return batch

    def cooperate(self, batch: Any, has_reported: bool = False) -> None:
        """After `work`: help the others, until all are done."""
        holding = self.module.chain.holding[::-1]
        while True:
            if not has_reported:
                self._takers.clear()
                self.member.send(LEADER, "idle", (self._gifts, None if batch is None else holding.index(batch)))
            message, has_reported = self._next_order(), False
            if message.kind == "gift":
                self._accept(message)
            elif message.data is None:
                self.worker.has_colleagues = False
                return
            else:
                self._dealt.add(id(holding[message.data]))
                deal_batch(self.member, holding[message.data])
            batch = self.work()

    def _next_order(self) -> Message:
        collector, timeout = self.module.ending.following, 0.0
        while not (message := self.member.poll(("gift", "stage"), timeout)):
            if not timeout and not collector.work_ahead(self.worker):
                timeout = tuning.BEFORE_ASKING_ANOTHER
            if self.on_pause:
                self.on_pause(time.perf_counter(), False)
        return message

    def _run(self, source: Input) -> None:
        self._current, self.worker.input_number = source, source.range.start
        self._started = self._opened = time.perf_counter()
        self._attend()
        self.module.ending.following.expect_jump()
        source.run(self.module)
        self._current = None
        self.tally.note(source.offset + source.range.start)
        self._take_back()

    def _must_wait(self, step: Any) -> bool:
        return (
            getattr(step, "products", 0) >= tuning.FEWEST_BATCH_PRODUCTS
            and id(step) not in self._dealt
            and not self.worker.environment.polyfun
        )

    def _accept(self, gift: Message) -> None:
        portion, functions, has_dummies = gift.data
        take_discoveries(self.worker.environment, functions, has_dummies)
        self._gifts += 1
        self._last_gift = time.perf_counter()
        self.worker.pause_interval = min(self.worker.pause_interval, tuning.FIRST_INTERVAL)
        if portion.kind == "jobs":
            self.inputs.append(Jobs(gift.terms, self._own_outbox()))
        elif portion.kind == "brackets":
            self.inputs.append(Brackets(self._kept, portion.start, portion.stop))
        else:
            self.inputs.append(given_terms(portion, gift.terms, self.member))

    # Giving

    def _on_wanted(self, message: Message) -> None:
        self._takers += [taker for taker in message.data if taker not in self._takers]

    def _listen(self, step: object) -> None:
        now, worker = time.perf_counter(), self.worker
        factor = min(self._between_pauses(now) / max(now - self._paused, 1e-9), 2)
        worker.pause_interval = max(
            tuning.SHORTEST_INTERVAL, min(int(worker.pause_interval * factor), tuning.LONGEST_INTERVAL)
        )
        self._paused = now
        self._attend()

    def _between_pauses(self, now: float) -> float:
        """Pauses then cost as much as a late answer does, if the next request takes as long as the last has."""
        if self._takers or tuning.IS_FORCED:
            return tuning.BETWEEN_PAUSES
        balanced = math.sqrt((now - self._last_gift) * tuning.COST_OF_PAUSE)
        return min(max(balanced, tuning.BETWEEN_PAUSES), tuning.MOST_BETWEEN_PAUSES)

    def _attend(self, is_urgent: bool = False) -> None:
        if self._is_attending or (self._is_giving and self._outbox.is_busy):
            return
        self._is_attending = True  # cutting an input may pause too
        try:
            now = time.perf_counter()
            if self.on_pause:
                self.on_pause(now, is_urgent)
            self.member.poll()
            if self._is_giving and len(self._outbox):
                self._empty_outbox(now)
            elif self._takers and (is_urgent or self._is_worth_giving(now)):
                self._serve_takers(now, is_urgent)
        finally:
            self._is_attending = False

    def _is_worth_giving(self, now: float) -> bool:
        """To pack the value of a PolyFun can take longer than all the statements do."""
        if self._current is None or not self.worker.environment.polyfun or tuning.IS_FORCED:
            return True
        done = self.worker.input_number - self._current.range.start
        return now - self._started > done * tuning.WORK_PER_PACKING * self.member.packing_seconds

    def _serve_takers(self, now: float, is_urgent: bool) -> None:
        while self._takers and (cut := self._cut(now)):
            self._give(self._takers.pop(0), *cut)
        if self._is_giving and not (self._takers and self._outbox.is_open):
            self._take_back()  # nothing has gone in
        if self._is_giving or not (self._takers and self.worker.has_colleagues):
            return
        if is_urgent or now - self._opened > tuning.BETWEEN_OPENINGS:
            self._own_outbox().open(len(self._takers))
            self._is_giving, self._opened = True, now

    def _cut(self, now: float) -> tuple[Portion, Any] | None:
        """A taker's part of the input that has not been started, if that is worth the journey."""
        source = self._current
        if source is None:
            return None
        done = self.worker.input_number - source.range.start
        left = source.range.stop - source.range.start - max(done, 1)
        count = min(
            (left + 1) // (len(self._takers) + 1) or left,
            self.worker.allowance // 4 // source.bytes_per_term() + 1,
            tuning.MOST_GIVEN_TERMS,
        )
        if count < 1 or (done > 1 and count * (now - self._started) / done < tuning.SMALLEST_GIFT):
            return None
        started = time.thread_time()
        cut = source.cut(count, self.worker)
        if self.worker.environment.polyfun and count >= tuning.FEWEST_TIMED_TERMS:
            self.member.packing_seconds = (time.thread_time() - started) / count
        return cut

    def _empty_outbox(self, now: float) -> None:
        outbox = self._outbox
        if outbox.is_open and now - self._opened <= tuning.LONGEST_OPENING:
            return
        self._is_giving, self._opened = False, now
        jobs = Jobs(outbox.close(), outbox)
        while jobs.range.stop and self._takers:
            count = -(-jobs.range.stop // len(self._takers))
            self._give(self._takers.pop(0), *jobs.cut(count, self.worker))

    def _take_back(self) -> bool:
        """What is in the outbox when the stack has unwound becomes an input, to be shared like any other."""
        if self._is_giving:
            self._is_giving = False
            if jobs := self._outbox.close():
                self.inputs.append(Jobs(jobs, self._outbox))
        return bool(self.inputs)

    def _give(self, taker: int, portion: Portion, terms: Any) -> None:
        environment = self.worker.environment
        self.member.send(taker, "gift", (portion, loaded_functions(environment), environment.has_dummies), terms)
        self.member.send(LEADER, "gave", taker)
        self._last_gift = time.perf_counter()

    def _own_outbox(self) -> Any:
        if self._outbox is None:
            kind = runtime_class("parallel.parcels", "ParcelOutbox") if self.worker.environment.polyfun else Outbox
            self._outbox = kind(self.module.entries(), self.worker)
        return self._outbox


def take_discoveries(environment: Any, functions: tuple[int, ...], has_dummies: bool) -> None:
    """What another worker's terms may hold: functions that evaluate, and dummy indices."""
    environment.has_dummies |= has_dummies
    for rank in functions:
        environment.function_code(rank)
