"""The exchange between workers, all in one thread."""

from formc.runtime.expressions.freight import decode, encode
from formc.runtime.expressions.ranges import choose_ranges


def exchanged(collectors, workers, bracketing=None):
    """The share of each collector, by its number, in the order of the shares. Every other one packs what it sends."""
    pairs = list(zip(collectors, workers, strict=True))
    samples = [(collector.sample(40, bracketing, worker), collector.held) for collector, worker in pairs]
    splitters, owners = choose_ranges(samples, workers[0])
    pieces = []
    for number, (collector, worker) in enumerate(pairs):
        for part, terms in collector.deal(splitters, owners.index(number), bracketing, worker):
            assert owners[part] != number
            pieces.append((owners[part], decode(encode(terms)) if number % 2 == 0 else terms))
    for owner, terms in pieces:
        collectors[owner].receive(terms, workers[owner])
    return {owner: collectors[owner].finish(bracketing, workers[owner]) for owner in owners}
