"""The $-variables that a parallel module assigns, and what `ModuleOption` makes of the workers' values."""

from __future__ import annotations

from typing import Any, NamedTuple

from formc.runtime.parallel.mirroring import as_ratio, assignments, dollar_state, set_dollar_state, weighted_sum


class Assigned(NamedTuple):
    place: int  # in the module's input, of the latest stretch that assigned it
    latest: tuple[Any, ...]  # its state after that stretch
    initial: bytes | None
    final: bytes
    seen: set[bytes]  # the numbers that it was after any stretch


class Tally:
    """What one worker has assigned during one run."""

    def __init__(self, chain: Any) -> None:
        self._environment = environment = chain.environment
        self._counts = {number: assignments(environment, number) for number in chain.assigned}
        self._initial = {number: environment.dollar(number) for number in chain.assigned}
        self._latest: dict[int, tuple[int, tuple[Any, ...]]] = {}
        self._seen: dict[int, set[bytes]] = {number: set() for number in chain.assigned}

    def note(self, place: int) -> None:
        """After the stretch of input that starts at this place."""
        for number, count in self._counts.items():
            self._counts[number] = assignments(self._environment, number)
            if self._counts[number] == count:
                continue
            state = dollar_state(self._environment, number)
            if place >= self._latest.get(number, (0,))[0]:
                self._latest[number] = (place, state)
            if as_ratio(state[0]):
                self._seen[number].add(state[0])

    def report(self) -> dict[int, Assigned]:
        return {
            number: Assigned(place, state, self._initial[number], self._environment.dollar(number), self._seen[number])
            for number, (place, state) in self._latest.items()
        }


def combine(options: dict[int, str], own: dict[int, Assigned], others: list[dict[int, Assigned]], worker: Any) -> None:
    """Give the leader's variables the values that one worker would have left."""
    from fractions import Fraction

    environment = worker.environment
    for number, option in options.items():
        theirs = [report[number] for report in others if number in report]
        if not theirs:
            continue
        everyone = [*theirs, own[number]] if number in own else theirs
        numbers = [value for assigned in everyone for value in assigned.seen]
        if option == "sum" and not any(assigned.latest[1] for assigned in everyone):
            summands = [(1, environment.dollar(number))]
            summands += [pair for assigned in theirs for pair in ((1, assigned.final), (-1, assigned.initial))]
            environment.set_dollar(number, weighted_sum([pair for pair in summands if pair[1]], worker))
        elif option in ("maximum", "minimum") and numbers:
            numbers.sort(key=lambda value: Fraction(*as_ratio(value)))
            environment.set_dollar(number, numbers[-1 if option == "maximum" else 0])
        else:
            set_dollar_state(environment, number, max(everyone, key=lambda assigned: assigned.place).latest)
