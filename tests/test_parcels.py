"""Coefficients of every kind give the same result when they go to disk, or to a worker with another ledger."""

import io
import pickle

import pytest
from exchanging import exchanged

from formc.directives.polynomials.following import Follower, briefing
from formc.options import Options
from formc.runtime.printing.printer import printer_for
from formc.session import Session

HEADER = "Off Statistics; S x,y,z,k,n,a,t(:4); CF f,g,r;\n"
# For each kind: its statement, and the coefficient of the kth term.
KINDS = {
    "one variable": ("PolyRatFun r;", "r(x^2-k*2^70,(x+mod_(k,5))*(3-2*x)^2)"),
    "three variables": ("PolyRatFun r;", "r(x*k-y^2*3^50+z,(y-x*mod_(k,3))*(z-x*y)^3)"),
    "not factorised": ("PolyRatFun r;", "r(x^700+y,(x^700+y)*(x^600-y*z+mod_(k,2)))*r(1,x^600-y*z)"),
    "series": ("PolyRatFun r(expand,x,2);", "r(y*z+k*x,x^mod_(k,4)*(2+x))"),
    "divergence": ("PolyRatFun r(divergence,x);", "r(1+x,x^mod_(k,4))*sign_(k)"),
    "polynomials": ("PolyFun r;", "r((x-k*y/3+1/z)^2)"),
    "any arguments": ("PolyFun r;", "(r(g(k)+t)*mod_(k,2)+r(x-t^3)*mod_(k,3))"),
    "bare symbols": ("PolyFun r;", "(r(x)*delta_(k,1)+r(y)*delta_(k,48)+r(z)*delta_(k,2)+r(x+y)*delta_(k,3))"),
    "modulus": ("Modulus 7;", "k/3"),
    "modulus and polynomials": ("Modulus 7; PolyFun r;", "r(k*x+y)"),
}
each_kind = pytest.mark.parametrize("kind", KINDS)


def finished(tmp_path, text, **options):
    (tmp_path / "case.frm").write_text(f"{HEADER}{text}\n.end\n")
    output = io.BytesIO()
    session = Session(Options(str(tmp_path / "case.frm"), quiet=True, tier="generic", **options), [output])
    assert session.execute() == 0, output.getvalue()
    return session, output.getvalue()


def terms(kind, first, last, step=1):
    return f"sum_(k,{first},{last},{step},f(mod_(k,47))*a^mod_(mod_(k,47),3)*{KINDS[kind][1]})"


@each_kind
def test_a_small_budget_changes_nothing(tmp_path, monkeypatch, kind):
    text = f"""{KINDS[kind][0]}
        L F = {terms(kind, 1, 120)};
        B a;
        .sort
        L G = F[a]*f(1) - F;
        .sort
        repeat id f(n?{{>40}}) = f(n-1) + 2*f(n-2);
        Print;"""
    _, roomy = finished(tmp_path, text)
    monkeypatch.setenv("FORMC_TEST_BLOCK_TERMS", "3")
    session, spilled = finished(tmp_path, text, memory=3000, temporary_folder=str(tmp_path))
    assert spilled == roomy
    assert session.budget.store.file.written > 0 or kind == "bare symbols"


def texts(session, expression):
    return printer_for(session.worker).term_texts(expression)


@each_kind
@pytest.mark.parametrize("memory", [0, 3000])
def test_ledgers_with_their_variables_in_other_orders_share_a_sum(tmp_path, kind, memory):
    sessions, collectors = [], []
    for number, first in enumerate(["r(x,1)*r(y,1)", "r(z,1)*r(z+y,1)", "r(y,1)*r(y+1,1)"], 1):
        first = first.replace(",1)", ")") if "PolyFun" in KINDS[kind][0] else first
        text = f"{KINDS[kind][0]} L First = {first};\n.sort\nL F = {terms(kind, number, 120, 3)};"
        session, _ = finished(tmp_path, text, memory=memory, temporary_folder=str(tmp_path))
        collector, share = session.area("polynomials").collector(None), session.catalogue.named("F").value
        collector.receive(share.terms_between(0, len(share), session.worker), session.worker)
        sessions.append(session)
        collectors.append(collector)
    results = exchanged(collectors, [session.worker for session in sessions])
    shares = [texts(sessions[owner], share) for owner, share in results.items()]
    whole, _ = finished(tmp_path, f"{KINDS[kind][0]} L F = {terms(kind, 1, 120)};")
    assert [text for share in shares for text in share] == texts(whole, whole.catalogue.named("F").value)
    assert all(shares) or kind == "bare symbols"


def test_a_follower_mirrors_the_leader(tmp_path):
    leader, _ = finished(
        tmp_path, "L E = g(1)+g(x);\nToPolynomial;\n.sort\nOn oldprfsign; PolyRatFun r; L F = r(z,y)*r(1,x);"
    )
    other, _ = finished(tmp_path, "")
    follower = Follower(other.environment)
    follower.take(pickle.loads(pickle.dumps(briefing(leader))))
    mine, theirs = other.environment.shared, leader.environment.shared
    assert other.environment.polyfun == leader.environment.polyfun != 0
    assert mine["ledger"].variables == theirs["ledger"].variables != ()
    assert mine["ledger"].field.has_old_sign
    assert mine["extrasymbols"].definitions == theirs["extrasymbols"].definitions != []
    assert follower.collector() is not None


@each_kind
def test_products_that_were_worked_out_ahead_can_arrive_again(tmp_path, kind):
    session, _ = finished(tmp_path, f"{KINDS[kind][0]} L F = {terms(kind, 1, 120)};")
    worker, source = session.worker, session.catalogue.named("F").value

    def four_times(works_ahead):
        collector = session.area("polynomials").collector(None)
        for _ in range(4):
            for piece in source.pieces(worker):
                collector.receive(piece, worker)
            while works_ahead and collector.work_ahead(worker):
                pass
        return texts(session, collector.finish(None, worker))

    assert four_times(True) == four_times(False) != []
