"""The $-variables that a parallel module assigns, and what `ModuleOption` makes of the workers' values."""

from __future__ import annotations

from typing import Any, NamedTuple

from formc.runtime.parallel.mirroring import as_ratio, assignments, dollar_state, set_dollar_state, weighted_sum


class Assigned(NamedTuple):
    place: int  # in the module's input, of the latest stretch that assigned it
    latest: tuple[Any, ...]  # its state after that stretch
    initial: bytes | None
    final: bytes


class Tally:
    """What one worker has assigned during one run."""

    def __init__(self, chain: Any) -> None:
        self._environment = environment = chain.environment
        self._counts = {number: assignments(environment, number) for number in chain.assigned}
        self._initial = {number: environment.dollar(number) for number in chain.assigned}
        self._latest: dict[int, tuple[int, tuple[Any, ...]]] = {}

    def note(self, place: int) -> None:
        """After the stretch of input that starts at this place."""
        for number, count in self._counts.items():
            self._counts[number] = assignments(self._environment, number)
            if self._counts[number] != count and place >= self._latest.get(number, (0,))[0]:
                self._latest[number] = (place, dollar_state(self._environment, number))

    def report(self) -> dict[int, Assigned]:
        return {
            number: Assigned(place, state, self._initial[number], self._environment.dollar(number))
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
        ratios = [as_ratio(assigned.final) for assigned in everyone]
        if option == "sum" and not any(assigned.latest[1] for assigned in everyone):
            summands = [(1, environment.dollar(number))]
            summands += [pair for assigned in theirs for pair in ((1, assigned.final), (-1, assigned.initial))]
            environment.set_dollar(number, weighted_sum([pair for pair in summands if pair[1]], worker))
        elif option in ("maximum", "minimum") and all(ratios):
            values = {Fraction(*ratio): assigned.final for ratio, assigned in zip(ratios, everyone, strict=True)}
            environment.set_dollar(number, values[max(values) if option == "maximum" else min(values)])
        else:
            set_dollar_state(environment, number, max(everyone, key=lambda assigned: assigned.place).latest)
