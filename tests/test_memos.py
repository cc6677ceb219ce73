"""Rows of `id`s give the same when their results are remembered. A module that assigns remembers nothing."""

import io
import random
import re

import pytest

from formc.options import Options
from formc.session import Session

HEADER = """S x,y,k,m,n,ep,t(-3:4); V p,q; I mu,nu; CF f,g,h,P,num,den,r,s(symmetric),u(antisymmetric); F A,B; T W;
CTable,sparse,tab(1); Fill tab(1) = replace_(x,y);
"""
STATEMENTS = [
    "id f(n?,m?) = P(n,m+ep)*P(m-1,1-ep*n)/(n+1);",
    "repeat id P(n?pos_,x?) = P(n-1,x)*num(n-1+x);",
    "repeat id P(n?neg_,x?) = P(n+1,x)*den(n+x+7);",
    "repeat id g(n?{>1}) = g(n-1)*t - g(n-2)/t^2*y;",
    "repeat; id g(n?pos_) = g(n-1)*h(n); id h(n?)*h(m?) = h(n+m); endrepeat;",
    "id num(x?)*den(x?) = 1;",
    "id num(x?) = r(x,1);",
    "id den(x?) = r(1,x);",
    "id num(x?) = x;",
    "id once g(n?) = g(n+1) - s(n,1)*u(2,n) + A(n)*B;",
    "id g(0) = 1 + f(1,2); also f(n?,0) = i_*p.q^n;",
    "id h(n?) = d_(mu,nu)*g(n) + p(mu)*t^n;",
    "id W(mu?) = W(nu)*q(mu) + 2*W(p);",
    "id g(2) = replace_(x,y)*g(1) + count_(x,1);",
    "id h(1) = tab(1);",
    "id g(n?) = g(n) - g(n) + h(n) + g(1);",
    "if (count(x,1) > 2); id f(n?,m?) = g(n)*h(m) + g(m); id g(n?) = num(n+ep)^2; endif;",
    "repeat; id h(n?pos_) = h(n-1)*(1+y); id g(3) = h(2); if (count(y,1) > 2) id h(n?) = 0; endrepeat;",
    'if (count(g,1)) redefine seen "1";',
]
KINDS = ["", "", "PolyRatFun r;", "PolyRatFun r;", "PolyRatFun r(expand,ep,2);", "PolyRatFun r(divergence,ep);"]
RESTS = ["x^k", "x^k*(t^3+1/t^2)", "x^k*(B+A(1))", "x^k*(1+p(mu)+s(mu,1)+W(nu))", "x^k*r(k,ep+1)"]


def printed(tmp_path, text):
    (tmp_path / "case.frm").write_text(text)
    output = io.BytesIO()
    session = Session(Options(str(tmp_path / "case.frm"), quiet=True, tier="generic"), [output])
    session.worker.pause_interval = 50
    session.worker.hurry()
    assert session.execute() == 0, output.getvalue()
    return output.getvalue().decode()


@pytest.mark.parametrize("seed", range(60))
def test_remembered_rows(tmp_path, seed):
    draw = random.Random(seed)
    start = f"""#define seen "0"\nOff Statistics; {HEADER}{draw.choice(KINDS)}
        L F = sum_(k,1,14,{draw.choice(RESTS)})*(f(2,1)+f(0,0)*g(3)+g(2)*h(1)*g(1)+P(-2,ep)*h(2)+W(p)*g(0)+1);
        .sort
        """
    row = "\n".join(draw.choices(STATEMENTS, k=draw.randint(2, 6)))
    end = "\nPrint;\n.sort\n#message `seen'\n.end\n"
    assert printed(tmp_path, start + row + end) == printed(tmp_path, start + row + "\n$x = 1;" + end)


def test_a_row_runs_once_for_equal_functions(tmp_path):
    """Its 64 terms are then added up before they meet the rest."""
    text = f"""{HEADER}L F = sum_(k,1,1000,x^k)*f(1,1);
        .sort
        id f(n?,m?) = g(n)*g(n+1)*g(n+2)*g(n+3)*g(n+4)*g(n+5);
        id g(n?) = n*y + ep;
        .end
        """
    generated = int(re.findall(r"Generated terms = *(\d+)", printed(tmp_path, text))[-1])
    assert 7000 <= generated < 12000
