"""Collectors that exchange their terms by range make, together, what one collector makes."""

import io
import pickle
import random

import pytest
from exchanging import exchanged

from formc.budget import Budget
from formc.options import Options
from formc.parallel.collective import owners_of_buckets
from formc.runtime.core.blocks import Terms
from formc.runtime.expressions.collector import PlainCollector
from formc.runtime.expressions.expression import Expression
from formc.runtime.expressions.freight import decode, encode
from formc.runtime.expressions.ranges import choose_ranges
from formc.runtime.expressions.writer import ExpressionWriter
from formc.runtime.printing.printer import printer_for
from formc.session import Session

PROGRAM = """Off Statistics; S x,y,z; CF f; V p; On {mode};
L A = (x+y/3+z^-1+f(x-y)+2^70*p.p)^6;
L B = -(x+y/3+z^-1)^6 + (1+x+f(1,-300))^9/7^30;
L C = (1+y+z)^12;
L Sum = A+B+C;
.sort
Skip A,B,C;
{brackets}
.end
"""


@pytest.fixture(params=["LowFirst;", "HighFirst;B x,f;", "PowerFirst;AB y;"])
def session(request, tmp_path):
    mode, brackets = request.param.split(";", 1)
    (tmp_path / "case.frm").write_text(PROGRAM.format(mode=mode, brackets=brackets))
    session = Session(Options(str(tmp_path / "case.frm"), quiet=True, tier="generic"), [io.BytesIO()])
    assert session.execute() == 0
    return session


@pytest.fixture(params=[0, 20_000], ids=["roomy", "spilling"])
def worker(request, session, tmp_path, monkeypatch):
    monkeypatch.setenv("FORMC_TEST_BLOCK_TERMS", "37")
    Budget(request.param, str(tmp_path)).equip(session.worker)
    return session.worker


def value(session, name):
    return session.catalogue.named(name).value


def texts(expression, worker):
    return printer_for(worker).term_texts(expression)


def filled_collectors(session, worker, count, rng):
    """Stretches of all lengths, at random, so that there are streaks as well as tables."""
    collectors = [PlainCollector() for _ in range(count)]
    for source in (value(session, name) for name in "ABC"):
        start = 0
        while start < len(source):
            stop = start + rng.choice([1, 5, 60])
            rng.choice(collectors).receive(decode(encode(source.terms_between(start, stop, worker))), worker)
            start = stop
    return collectors


def shares_of(session, worker, count):
    bracketing = value(session, "Sum").bracketing
    collectors = filled_collectors(session, worker, count, random.Random(count))
    return list(exchanged(collectors, [worker] * count, bracketing).values())


@pytest.mark.parametrize("count", [1, 2, 5])
def test_shares_are_the_sum_in_order(session, worker, count):
    shares, whole = shares_of(session, worker, count), value(session, "Sum")
    assert [text for share in shares for text in texts(share, worker)] == texts(whole, worker)
    assert all(0.2 < len(share) * count / len(whole) < 2 for share in shares)


def holding(whole, stretches, worker):
    """A table with these stretches of the terms, which arrive in no order."""
    collector = PlainCollector()
    positions = [position for start, stop in stretches for position in range(start, stop)]
    random.Random(1).shuffle(positions)
    for position in positions:
        collector.receive(whole.terms_between(position, position + 1, worker), worker)
    return collector


def test_each_range_goes_to_the_worker_that_has_it(session):
    whole, worker = value(session, "Sum"), session.worker
    third = len(whole) // 3
    collectors = [holding(whole, [(part * third, (part + 1) * third)], worker) for part in (2, 0, 1)]
    samples = [(each.sample(40, whole.bracketing, worker), each.held) for each in collectors]
    assert choose_ranges(samples, worker)[1] == [1, 2, 0]


def test_tables_draw_the_same_of_the_terms_that_they_have_in_common(session):
    whole, worker = value(session, "Sum"), session.worker
    middle = len(whole) // 2
    collectors = [holding(whole, order, worker) for order in ([(0, 2 * middle)], [(middle, 2 * middle), (0, middle)])]
    drawn = [PlainCollector() for _ in collectors]
    for collector, forms in zip(collectors, drawn, strict=True):
        forms.receive(collector.sample(40, None, worker), worker)
    first, second = (texts(forms.finish(None, worker), worker) for forms in drawn)
    assert first == second and 10 < len(first) < 160


def test_long_terms_are_packed_whether_or_not_they_are_mostly_digits(tmp_path):
    text = "S x,k; CF f,g; L F = sum_(k,1,70,f(mod_(k,3),(x+k)^(20*mod_(k,3)),(k+1)^(k*40))+g(1,...,200,k));\n.end\n"
    (tmp_path / "case.frm").write_text(text)
    session = Session(Options(str(tmp_path / "case.frm"), quiet=True, tier="generic"), [io.BytesIO()])
    assert session.execute() == 0
    whole, worker = value(session, "F"), session.worker
    writer = ExpressionWriter(None, worker)
    writer.add(decode(encode(whole.terms_between(0, len(whole), worker))))
    assert texts(writer.finish(), worker) == texts(whole, worker)


def brackets_of(expression, worker):
    return encode(decode(expression.outline(worker)[3]))


def test_views_have_the_terms_and_brackets_of_the_whole(session, worker):
    shares, whole = shares_of(session, worker, 3), value(session, "Sum")
    outlines = pickle.loads(pickle.dumps([share.outline(worker) for share in shares]))
    remote, local = Expression(), Expression()
    remote.adopt_view(outlines, lambda share, number: shares[share].piece(number, worker))
    remote.bracketing = whole.bracketing
    local.adopt_shares(shares, worker)
    for view in remote, local:
        assert texts(view, worker) == texts(whole, worker)
        assert brackets_of(view, worker) == brackets_of(whole, worker)
        assert encode(view.terms_between(33, 301, worker)) == encode(whole.terms_between(33, 301, worker))


def test_pieces_written_in_order_are_the_expression_again(session, worker):
    whole = value(session, "Sum")
    writer = ExpressionWriter(whole.bracketing, worker)
    for piece in whole.pieces(worker):
        writer.add(piece)
    copy = writer.finish()
    assert texts(copy, worker) == texts(whole, worker)
    assert copy.weight() == whole.weight()


@pytest.mark.parametrize("is_encoded", [False, True])
def test_long_runs_travel_whole_and_meet_stray_terms(session, worker, is_encoded):
    whole, bracketing = value(session, "Sum"), value(session, "Sum").bracketing
    dealer, receiver, reference = PlainCollector(), PlainCollector(), PlainCollector()
    dealer.begin(bracketing, worker)
    receiver.begin(bracketing, worker)
    dealer.receive(whole.terms_between(0, len(whole), worker), worker)
    pieces = [piece for _, piece in dealer.deal(Terms(), 1, bracketing, worker)]
    assert not any(isinstance(piece, Terms) for piece in pieces)
    strays = [whole.terms_between(start, start + 2, worker) for start in (222, 36, 110, len(whole) - 1)]
    for piece in pieces:
        receiver.receive(decode(encode(piece)) if is_encoded else piece, worker)
    for piece in strays:
        receiver.receive(decode(encode(piece)), worker)
    for piece in [*strays, *whole.pieces(worker)]:
        reference.receive(piece, worker)
    results = [texts(collector.finish(bracketing, worker), worker) for collector in (receiver, reference)]
    assert results[0] == results[1] != texts(whole, worker)
    assert len(results[0]) == len(whole)


def test_buckets_stay_where_they_are_unless_that_is_uneven():
    apart = [{0: 5, 1: 4, 4: 1}, {2: 5, 3: 3, 4: 2}]
    assert owners_of_buckets(apart) == {0: 0, 1: 0, 2: 1, 3: 1, 4: 1}
    assert sorted(owners_of_buckets([{}, dict.fromkeys(range(6), 7), {}]).values()) == [0, 0, 1, 1, 2, 2]
    assert owners_of_buckets([{0: 9}, {0: 9, 1: 1}]) == {}
