"""Workers that get their kernels from the leader."""

import pickle

import pytest

from formc.options import Options
from formc.runtime.core.environment import Environment
from formc.runtime.core.worker import Worker
from formc.runtime.expressions.module import Module
from formc.tiers import Tiers
from formc.tiers.following import Follower
from formc.transpiler.compiler import Compiler
from formc.transpiler.preprocessor import Sources
from formc.transpiler.source import Location, SourceStatement

PLACE = Location("program.frm", 1)
COUNTDOWN = "repeat id f(n?pos_,m?) = f(n-1,m+2)"


class Program:
    def __init__(self, *statements):
        self.compiler = Compiler(pytest.fail)
        for text in ("S n,m", "CF f,g", *statements):
            self.compiler.add(SourceStatement(text, PLACE))
        self.body = self.compiler.finish_module(PLACE)
        self.declarations = self.compiler.take_declarations()

    def link(self):
        environment = Environment()
        for declaration in self.declarations:
            environment.declare(declaration)
        module = Module(pickle.loads(pickle.dumps(self.body)), Worker(environment))
        assert not module.errors
        return module

    def terms_left(self, module, formula):
        return len(module.run(self.compiler.formula(formula, PLACE), 0))


def leader(**options):
    return Tiers(Options("-", **options), None, Sources("-"))


def sent(news):
    return pickle.loads(pickle.dumps(news))


def test_a_follower_attaches_in_mid_module_and_gets_each_batch_once():
    program, tiers, follower = Program(COUNTDOWN), leader(tier="compiled"), Follower(Options("-"))
    assert tiers.news(0) is None
    tiers.equip(program.link())
    news = tiers.news(0)
    assert len(news.batches) == 1
    assert tiers.news(news.seen) is None

    module = program.link()
    listeners = list(module.chain.worker.listeners)
    follower.equip(module)
    follower.take(sent(news))
    assert follower.kernels_attached == 0
    assert program.terms_left(module, "f(300000,0) - f(0,600000)") == 0
    follower.finish(module)
    assert follower.kernels_attached == 1
    assert module.chain.worker.listeners == listeners

    tiers.equip(program.link())
    assert tiers.news(news.seen).batches == ()
    tiers.close()


def test_late_news_of_an_earlier_module_is_dropped():
    program, tiers, follower = Program(COUNTDOWN), leader(tier="compiled"), Follower(Options("-"))
    tiers.equip(module := program.link())
    follower.take(news := tiers.news(0))
    tiers.finish(module)
    follower.take(tiers.news(news.seen))
    follower.equip(program.link())
    assert follower.kernels_attached == 0
    tiers.close()


def test_a_generic_follower_attaches_nothing():
    program, tiers, follower = Program(COUNTDOWN), leader(tier="compiled"), Follower(Options("-", tier="generic"))
    tiers.equip(program.link())
    follower.take(tiers.news(0))
    follower.equip(program.link())
    assert follower.kernels_attached == 0
    tiers.close()


def test_the_leader_learns_what_was_hot_on_a_follower_alone():
    program, tiers, follower = Program(COUNTDOWN, "id g(n?) = n"), leader(train=True), Follower(Options("-"))
    tiers.equip(own := program.link())
    follower.equip(module := program.link())
    assert program.terms_left(module, "f(1000,0)") == 1
    follower.finish(module)
    tiers.merge(sent(follower.report()))
    tiers.finish(own)
    assert [unit.statement for unit in tiers.hot_units()] == list(program.body[0].action.body)
