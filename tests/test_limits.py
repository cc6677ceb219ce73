"""Powers and coefficients at the limits of 2^31 and 2^63: each is exact, or is refused at once."""

import io
import re

import pytest

from formc.options import Options
from formc.session import Session

TOP = 2**31 - 1
HEADER = "Off Statistics; S x,y,z,n,m,d,j#=3; V p,q; I mu,nu; CF f,g,r; F A; T W;\n"


def outcome(tmp_path, text):
    (tmp_path / "case.frm").write_text(f"{HEADER}{text}\nPrint;\n.end\n")
    output = io.BytesIO()
    code = Session(Options(str(tmp_path / "case.frm"), quiet=True, tier="generic"), [output]).execute()
    return code, re.sub(r"[\s\\]", "", output.getvalue().decode())


EXACT = [
    (f"L F = x^{TOP - 1}; Multiply x;", f"x^{TOP}"),
    (f"L F = x^-{TOP}*p.q^-{TOP}; id x^n?*p.q^m? = f(-n,n*m)/x^n;", f"f({TOP},{TOP**2})*x^{TOP}"),
    (f"L F = x^{TOP}; id x^2 = y;", f"x*y^{TOP // 2}"),
    (f"L F = j^{TOP}*i_^-{TOP};", "i_*j"),
    (
        f"L F = x^{TOP}*y^{TOP}*z^{TOP}; Multiply f(1)*count_(x,{TOP},y,{TOP},z,{TOP}); DropSymbols;",
        f"{3 * TOP**2}*f(1)",
    ),
    (
        f"L F = f({2**28 - 1}); id f(n?) = g(n*n*n*x+n*n*y+n+1);",
        f"g({2**28}+{(2**28 - 1) ** 2}*y+{(2**28 - 1) ** 3}*x)",
    ),
    (f"L F = f({2**27}); id f(n?) = g(256*n*n*x-1,-512*n*n+x,n*n*256);", f"g(-1+{2**62}*x,-{2**63}+x,{2**62})"),
    (f"L F = f({TOP},{TOP})*f({TOP}); Stuffle f+; id f(n?,m?,x?) = 0; id f({TOP},n?) = 0;", f"f({2 * TOP},{TOP})"),
    (f"L F = f(0,{TOP}); Transform f,tosumnotation(1,last);", f"f({TOP + 1})"),
    (f"L F = f({TOP},{TOP},{TOP}); Transform f,encode(1,last):base=65536;", f"f({TOP * (2**32 + 2**16 + 1)})"),
    (f"L F = {2**62 - 1}*x + x + {2**62}*y - y - {2**63}*z + z;", f"-{2**63 - 1}*z+{2**62 - 1}*y+{2**62}*x"),
    (f"L F = sum_(n,{TOP - 1},{TOP},n) + sum_(n,-{TOP},{TOP},{TOP},n^2);", f"{2 * TOP - 1 + 2 * TOP**2}"),
    (
        f"L F = mod_(-{2**63},{TOP}) + binom_({TOP},2) + abs_(-{2**62});",
        f"{-(2**63) % TOP + TOP * (TOP - 1) // 2 + 2**62}",
    ),
    (f"PolyRatFun r; L F = r(x^{TOP - 1},y)*r(x*y,1);", f"r(x^{TOP},1)"),
    (f"PolyRatFun r; L F = r(1,x^{TOP - 1})*r(1,x);", f"r(1,x^{TOP})"),
    (f"L F = gcd_(x^{TOP}*y,x^{TOP - 1}*z);", f"x^{TOP - 1}"),
    ("L F = (-1)^(2^64+1)*x + (-1)^(2^31)*y + 1^(2^70);", "1+y-x"),
    ("L F = g_(1,6_)^70*g_(1,p,q); Trace4,1;", f"{2**71}*p.q"),
    ("L F = g_(1,mu,p,mu)*g_(1,q)*(g_(1,nu,nu))^0*(g_(1,p,q)+g_(1,q,p))^2; Trace4,1;", "-32*p.q^3"),
]


@pytest.mark.parametrize(("text", "value"), EXACT)
def test_exact(tmp_path, text, value):
    assert outcome(tmp_path, text) == (0, f"F={value};")


REFUSED = [
    f"L F = x^{TOP}*y^{TOP}*z^{TOP}; if (count(x,{TOP},y,{TOP},z,{TOP}) > 0) DropSymbols;",
    f"L F = x^{TOP}; Multiply x;",
    f"L F = x^-{TOP}; Multiply 1/x;",
    f"L F = x^-{TOP}; Multiply 1/x+y;",
    f"L F = p.q^-{TOP}/p.q;",
    f"L F = p.q^{TOP}*p(mu)*q(mu);",
    f"L F = p.q^-{TOP}; Multiply 1/p.q+y;",
    f"L F = x^{2**30}; id x = 1/y^2;",
    f"L F = x^{2**30}; Multiply replace_(x,1/y^2);",
    f"L F = x^{TOP}*y; Multiply replace_(y,x);",
    f"L F = f(x^-{2**30}); id f(y?) = g(y^2);",
    f"L F = f(x^-{TOP}); id f(y?) = g(y/x+1);",
    f"L F = x^{TOP + 1};",
    f"L F = x^{2**32 + 1};",
    "L F = x^(2^64);",
    "L F = 2^(2^64);",
    f"L F = 3^{TOP};",
    f"L F = f(x)^{TOP};",
    f"L F = A^{TOP};",
    f"L F = 1/f(x)^{TOP};",
    f"L F = (x+y)^{TOP};",
    f"L F = x^{TOP}; id x = y+z;",
    f"L F = f((1+x)^{TOP});",
    f"L F = x^{TOP}; id x = 2;",
    f"L F = x^{TOP}; id x = f(y);",
    f"L F = x; id f(y)^{TOP} = 1;",
    f"L F = p.p^{TOP}; ToTensor p,W;",
    f"L F = f(x^{TOP}); FactArg f;",
    f"On oldfactarg; L F = f(x^{TOP}); FactArg f;",
    f"L F = f({TOP}); Transform f,explode(1,last);",
    f"L F = fac_({TOP});",
    f"L F = bernoulli_({TOP - 1});",
    f"L F = binom_({TOP},{TOP // 2});",
    f"L F = mul_(x^{TOP},x);",
    f"L F = x^-{TOP}*y^-{TOP}; Ratio x,y,z;",
    f"PolyRatFun r; L F = r(x^{TOP},1)*r(x,1);",
    f"PolyRatFun r; L F = r(1,x^{TOP})*r(1,x);",
    f"PolyRatFun r; L F = r(x^{TOP}+1/x,1)*r(2,1);",
    f"PolyRatFun r(expand,x,2); L F = r(1,x^{TOP})*r(1,x^{TOP});",
    f"PolyFun r; L F = r(x^{TOP})*r(x+1);",
    "Modulus AlsoPowers 8589934609; L F = 1/x;",
]


@pytest.mark.parametrize("text", REFUSED)
def test_refused(tmp_path, text):
    code, output = outcome(tmp_path, text)
    assert code != 0
    assert "toolarge" in output
