"""Statements reach other ranks whole, whether they go by number or not."""

import pickle
import random

from formc.parallel import recurring
from formc.parallel.recurring import Dispatch, Receiver, Sender
from formc.transpiler.ir.flow import Statement


def test_bodies_arrive_while_statements_recur_nest_and_are_forgotten(monkeypatch):
    monkeypatch.setattr(recurring, "_MOST_KEPT_TEXT", 60)
    chance, sender, receiver = random.Random(1), Sender(), Receiver()
    lasting = [Statement(["lasting", number], None, f"id {number}") for number in range(20)]

    def body(depth):
        blocks = [Statement([chance.random(), body(depth - 1)], None, "if") for _ in range(2 if depth else 0)]
        return (*blocks, *chance.choices(lasting, k=2))

    fresh_starts = 0
    for _ in range(200):
        sent = body(chance.randrange(3))
        arrived = pickle.loads(pickle.dumps(Dispatch(sent, sender)))
        assert receiver.body_of(arrived) == sent
        fresh_starts += arrived.starts_afresh
    assert 0 < fresh_starts < 200
