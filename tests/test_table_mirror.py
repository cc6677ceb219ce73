"""A follower's tables stay equal to the leader's, whatever is done to those."""

import pickle
import random

from formc.runtime.algebra.formulas import evaluate
from formc.runtime.core.environment import Environment
from formc.runtime.core.worker import Worker
from formc.runtime.expressions.module import Module
from formc.runtime.tables import mirror
from formc.runtime.tables.table import install, new_table
from formc.transpiler.compiler import Compiler
from formc.transpiler.source import Location, SourceStatement

HERE = Location("t.frm", 1)


class Pair:
    def __init__(self):
        self.leader, self.follower = Worker(Environment()), Worker(Environment())
        self.compiler = Compiler(lambda fault: None)
        self.compiler.checks_order = False
        self.seen = {}
        self.compile("Symbols x,n")
        self.declaration = self.compile("Table sparse,t(1,n?)").action
        self.renew()

    def compile(self, text):
        directive = self.compiler.add(SourceStatement(text, HERE))
        for declaration in self.compiler.take_declarations():
            self.leader.environment.declare(declaration)
            self.follower.environment.declare(declaration)
        assert not self.compiler.failures
        return directive

    def renew(self):
        self.table = new_table(self.declaration.shape, self.leader)
        install(self.declaration.rank, self.table, self.leader.environment)

    def fill(self, table, index, text):
        table.take(self.compile(f"Fill t({index}) = {text}").action, self.leader)

    def send(self):
        news = pickle.loads(pickle.dumps(mirror.table_news(self.leader.environment, self.seen)))
        mirror.take_table_news(self.follower, news)
        return news

    def values(self, text):
        return [evaluate(self.compiler.formula(text, HERE), worker) for worker in (self.leader, self.follower)]

    def run_on_follower(self, statement, text):
        self.compile(statement)
        Module(self.compiler.finish_module(HERE), self.follower).run(self.compiler.formula(text, HERE), 0)
        mirror.take_table_report(self.leader.environment, mirror.table_report(self.follower.environment))


def test_random_changes_arrive():
    rng, pair = random.Random(1), Pair()
    for round_ in range(300):
        choice = rng.random()
        if choice < 0.7:
            pair.fill(pair.table, rng.randrange(6), f"{round_}*n+x")
        elif choice < 0.8:
            pair.table.fill((rng.randrange(6),), None, None, pair.leader)
        elif choice < 0.9:
            pair.table.spare = pair.table.spare or new_table(pair.table.shape, pair.leader)
            pair.fill(pair.table.spare, rng.randrange(6), f"{round_}")
        else:
            rng.choice([pair.table.clear, pair.renew])()
        if rng.random() < 0.5:
            pair.send()
            assert pair.send() == {}
            first, second = pair.values("sum_(x,0,5,t(x,2)*n^x)")
            assert first == second
            spares = [table.spare for table in (pair.table, pair.follower.environment.evaluator(pair.declaration.rank))]
            first, second = (spare and (spare.positions, spare.contents) for spare in spares)
            assert first == second


def test_a_removed_table_is_gone():
    pair = Pair()
    pair.fill(pair.table, 1, "5")
    pair.send()
    install(pair.declaration.rank, None, pair.leader.environment)
    assert pair.send() == {pair.declaration.rank: None}
    assert pair.follower.environment.evaluator(pair.declaration.rank) is None


def test_what_the_follower_misses_and_wants_comes_back():
    pair = Pair()
    pair.table.fill((1,), None, None, pair.leader)
    pair.table.fill((2,), None, None, pair.leader)
    pair.send()
    pair.run_on_follower("TestUse t", "t(2,x)")
    assert pair.table.wanted() == [(2,)] and not pair.table.is_awaited
    pair.run_on_follower("Multiply 2", "t(3,x)")
    assert pair.table.is_awaited
