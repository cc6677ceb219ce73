"""The steps that all workers take together: dealing a batch, and sorting."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial
from itertools import pairwise
from typing import Any

from formc.parallel import tuning
from formc.parallel.member import Chore, Member
from formc.parallel.post import LEADER, Message
from formc.runtime.core.blocks import Terms
from formc.runtime.expressions.ranges import choose_ranges

_MOST_SAMPLES = 4096  # of all workers together
_FEWEST_SAMPLES = 64  # of each
# Pieces that wait for their receiver. A worker sends its table before it takes any, so that nobody waits for its terms.
# Runs may be larger than the memory, so those must not pile up at either end.
_LONGEST_BACKLOG = 4
_TOLERATED_IMBALANCE = 1.25


def _agree(
    member: Member, data: Any, terms: Any, decide: Callable[[list[Message]], tuple[Any, Any]], meanwhile: Chore = None
) -> Message:
    """Each says something, and the leader decides for all."""
    member.send(LEADER, "vote", data, terms)
    if member.number == LEADER:
        votes = [member.receive(("vote",), meanwhile) for _ in range(member.post.size)]
        member.tell_all("verdict", *decide(sorted(votes, key=lambda vote: vote.sender)))
    return member.receive(("verdict",), meanwhile)


def _exchange(
    member: Member,
    pieces: Iterable[tuple[int, Any]],
    take: Callable[[Any], None],
    is_spread: bool,
    meanwhile: Chore = None,
) -> None:
    """Send each piece to its worker, and take those of the others. Unless `is_spread`, only the leader gets any."""
    senders = len(member.others) if is_spread or member.number == LEADER else 0

    def take_piece(message: Message) -> None:
        nonlocal senders
        if message.terms is None:
            senders -= 1
        else:
            take(message.terms)

    for receiver, terms in pieces:
        member.start_sending(receiver, "piece", terms)
        if isinstance(terms, Terms):
            continue
        while message := member.poll(("piece",)):
            take_piece(message)
        while member.post.backlog(member.number, receiver) > _LONGEST_BACKLOG:
            if message := member.poll(("piece",), 0.001):
                take_piece(message)
    for receiver in member.others:
        if is_spread or receiver == LEADER:
            member.start_sending(receiver, "piece", None)
    while senders:
        take_piece(member.receive(("piece",), meanwhile))
    member.post.finish_sending(member.number)  # not sooner, or two workers would take their pieces in turn


def sort_together(member: Member, collector: Any, bracketing: Any, seconds: float) -> tuple[Any, list[int]]:
    """This worker's share of the result, on which it has worked so long, and the order of the workers' shares.

    A share is one range of keys. A short result is all the leader's.
    """
    worker, size = member.worker, member.post.size

    def choose(votes: list[Message]) -> tuple[list[int], Any]:
        if not _stays_spread(sum(vote.data[0] for vote in votes), sum(vote.data[1] for vote in votes)):
            return [LEADER], Terms()
        splitters, owners = choose_ranges([(vote.terms, vote.data[0]) for vote in votes], worker)
        return owners, splitters

    work_ahead = partial(collector.work_ahead, worker)
    member.generated += worker.generated
    held = collector.held
    sample = collector.sample(max(min(_MOST_SAMPLES // size, held // 128), _FEWEST_SAMPLES), bracketing, worker)
    verdict = _agree(member, (held, seconds), sample, choose, work_ahead)
    owners = verdict.data
    own = owners.index(member.number) if member.number in owners else len(owners)
    pieces = ((owners[part], terms) for part, terms in collector.deal(verdict.terms, own, bracketing, worker))
    _exchange(member, pieces, lambda terms: collector.receive(terms, worker), len(owners) > 1, work_ahead)
    return collector.finish(bracketing, worker), owners


def _stays_spread(terms: int, seconds: float) -> bool:
    """All workers then take part in the next module, which is likely to last about as long as this one."""
    if terms > tuning.MOST_GATHERED_TERMS:
        return True
    return terms >= tuning.FEWEST_SPREAD_TERMS and seconds >= tuning.SHORTEST_SPREAD_RUN


def deal_batch(member: Member, batch: Any) -> None:
    """Leave the batch with the terms that are this worker's to multiply out.

    Terms that can meet should be with one worker, or their products are made twice. Where that would leave one
    with most of the work, each gets an equal stretch of them, as neighbours meet more often than others.
    """
    worker, size = member.worker, member.post.size

    def choose(votes: list[Message]) -> tuple[Any, None]:
        return (owners_of_buckets([vote.data[1] for vote in votes]), [vote.data[0] for vote in votes]), None

    owners, counts = _agree(member, (batch.count, batch.weights(worker)), None, choose).data
    first = sum(counts[: member.number])
    bounds = [min(max(sum(counts) * part // size - first, 0), counts[member.number]) for part in range(size + 1)]
    parts = batch.deal(owners, [0 if owners else stop - start for start, stop in pairwise(bounds)], worker)
    take = partial(batch.take, w=worker)
    _exchange(member, ((other, parts[other]) for other in member.others if parts[other]), take, True)
    take(parts[member.number])


def owners_of_buckets(holdings: list[dict[int, int]]) -> dict[int, int]:
    """For the weights of each worker's buckets. Empty if no even split comes of it.

    The heaviest come first. Each stays where most of it is while there is room, or else goes to who has least.
    """
    weights: Counter[int] = Counter()
    holders: dict[int, int] = {}
    for number, holding in enumerate(holdings):
        weights.update(holding)
        for bucket, weight in holding.items():
            if weight > holdings[holders.setdefault(bucket, number)][bucket]:
                holders[bucket] = number
    fair, loads, owners = weights.total() / len(holdings), [0] * len(holdings), {}
    for bucket, weight in weights.most_common():
        owner = holders[bucket]
        if loads[owner] + weight > fair:
            owner = loads.index(min(loads))
        owners[bucket] = owner
        loads[owner] += weight
    return owners if max(loads) <= _TOLERATED_IMBALANCE * fair else {}
