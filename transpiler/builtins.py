"""The names that every program starts with. Their ranks give them FORM's place in a sorted term."""

from __future__ import annotations

from formc.transpiler.ir.nodes import DELTA, FIRST_USER_FUNCTION, Function, Index, Node, Set, Symbol, Vector

SYMBOLS = tuple(Symbol(name, rank) for rank, name in enumerate(("i_", "pi_", "xarg_", "factor_", "sep_", "ee_", "em_")))
VECTORS = (Vector("parg_", 0),)

# The `?` in `id p = f(?)`: it stands where the index of the replaced vector goes.
GENERATED_INDEX = Index("?", 1, Node("number", 0))
INDICES = (Index("iarg_", 0, Node("number", 4)), GENERATED_INDEX)

SETS = tuple(
    Set(f"{name}_", builtin=True)
    for name in (
        "pos", "pos0", "neg", "neg0", "even", "odd", "int", "symbol", "fixed", "index", "number", "dummyindices",
        "vector",
    )
)  # fmt: skip

# Ascending in rank from DELTA. In lower case and with an underscore these are the functions' names;
# as they stand they are the classes of their evaluators.
_FUNCTIONS = """
    D Exp Denom SetFun G Gi G5 G6 G7 Sum Sump Dum Replace Reverse Distrib Dd Dummy DummyTen E Fac InvFac Binom
    NArgs Sign Mod Mod2 Min Max Abs Sig Integer Theta ThetaP Delta DeltaP Bernoulli Count Match Pattern Term Conjg
    Root Table FirstBracket TermsIn NTerms Gcd Div Rem MaxPowerOf MinPowerOf Tbl FactorIn TermsInBracket FArg
    Sqrt Ln Sin Cos Tan Asin Acos Atan Atan2 Sinh Cosh Tanh Asinh Acosh Atanh Li2 Lin ExtraSymbol Random RanPerm
    NumFactors FirstTerm Content Prime ExtEuclidean MakeRational Inverse Id PutFirst Perm Partitions Mul Moebius
    Topologies Diagrams Topo Node Edge SizeOf Block OnePi Phi Float ToFloat ToRat Mzv Euler MzvHalf Agm Gamma Eexp
    Hpl Mpl Coeff Num Den Dimension
"""
_NONCOMMUTING = (
    "Exp Denom SetFun G Gi G5 G6 G7 Sum Sump Dum Reverse Distrib Term Conjg Table RanPerm Id PutFirst Perm Partitions"
)
_TENSORS = "D G Gi G5 G6 G7 Dd DummyTen E"

# The class `Fac` of the area `functions` is `formc.runtime.functions.builtins.Fac`.
_EVALUATED_BY = {
    "algebra": "Count Dimension Match Sum Sump",
    "functions": "Abs Bernoulli Binom Coeff Delta DeltaP Distrib Dummy DummyTen Fac Id Integer InvFac Max"
    " MaxPowerOf Min MinPowerOf Mod Mod2 Moebius NArgs NTerms Partitions Pattern Perm PutFirst Random RanPerm Replace"
    " Root Sig Sign Term Theta ThetaP",
    "indices": "Dd",
    "polynomials": "Content Div ExtEuclidean ExtraSymbol FactorIn Gcd Inverse MakeRational Mul NumFactors Prime Rem",
    "storage": "FirstBracket FirstTerm SizeOf TermsIn TermsInBracket",
    "tables": "Table",
}

# They belong to the floating-point system and the diagram generator.
UNSUPPORTED = ("float_", "tofloat_", "torat_", "diagrams_", "topologies_")

# A formula with one of these needs `term_parts`.
TERM_PARTS = ("coeff_", "num_", "den_", "count_", "term_", "replace_", "dimension_")


def _functions() -> dict[str, Function]:
    noncommuting, tensors = set(_NONCOMMUTING.split()), set(_TENSORS.split())
    evaluators = {word: f"{area}.builtins:{word}" for area, words in _EVALUATED_BY.items() for word in words.split()}
    functions = [
        Function(
            f"{word.lower()}_",
            rank,
            commuting=word not in noncommuting,
            tensor=word in tensors,
            symmetry="antisymmetric" if word == "E" else "",
            evaluator=evaluators.get(word, ""),
        )
        for rank, word in enumerate(_FUNCTIONS.split(), DELTA)
    ]
    return {function.name: function for function in functions}


# The transpiler writes these, and no program can name them. See `reaching` and `term_parts`.
RENAMED = Function("(renamed)", FIRST_USER_FUNCTION - 3, commuting=False, evaluator="functions.replacing:Renamed")
LATER = Function("(later)", FIRST_USER_FUNCTION - 2, commuting=True, evaluator="algebra.counting:Later")

FUNCTIONS = _functions() | {function.name: function for function in (RENAMED, LATER)}

FIRST_EXTRA_SYMBOL = 1 << 24  # its rank; those of the others descend from it
HIGHEST_FIXED_INDEX = 128  # unless the setting ConstIndex says otherwise
