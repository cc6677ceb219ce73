"""Every statement's keyword, with its abbreviations, its place in a module and the area that resolves it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from importlib import import_module

from formc.hints import NamedTuple
from formc.transpiler.faults import PlacedError
from formc.transpiler.source import SourceError
from formc.transpiler.statements import Resolver
from formc.transpiler.syntax.text import name_end


class Category(NamedTuple):
    """A statement may stand while the module's stage is at most `latest`, and moves it on to at least `stage`."""

    name: str
    stage: int
    latest: int


DECLARATION = Category("Declaration", 0, 0)
SPECIFICATION = Category("Specification", 1, 1)
DEFINITION = Category("Definition", 2, 2)
EXECUTABLE = Category("Statement", 3, 3)
OUTPUT = Category("Output control statement", 4, 4)
MODULE_OPTION = Category("Module option", 5, 5)
DOLLAR_OPTION = Category("Module option", 0, 5)  # such as `ModuleOption local $x`, which may stand anywhere
PRINT = Category("Print statement", 3, 5)
FORMAT = Category("Format statement", 0, 4)

# `a[lso]` may be cut anywhere inside the brackets. After `=` come other spellings of the same keyword.
_KEYWORDS: dict[str, dict[Category, str]] = {
    "declarations": {
        DECLARATION: "autodeclare=auto c[functions]=co[mmuting] commuteinset d[imension] f[unctions]=n[functions]"
        " i[ndices]=i[ndexes] nt[ensors] set s[ymbols] t[ensors]=ct[ensors] v[ectors]",
    },
    "flow": {
        EXECUTABLE: "argument break case default dis[card] do else elseif endargument enddo endif endinexpression"
        " endinside endrepeat endswitch endterm endwhile exit go[to] if inexpression inside la[bel] mu[ltiply]"
        " r[edefine] repeat sort switch term while",
    },
    "expressions": {
        SPECIFICATION: "collect drop hide intohide keep ndrop nhide nintohide nskip nunhide pophide pushhide skip"
        " unhide",
        DEFINITION: "g[lobal] l[ocal]",
        EXECUTABLE: "clearflag setflag",
        OUTPUT: "antib[rackets]=ab[rackets] b[rackets] multibracket",
    },
    "settings": {
        DECLARATION: "comp[ress] insidefirst metric nw[rite] off on processbucketsize propercount threadbucketsize"
        " w[rite]",
        SPECIFICATION: "inparallel notinparallel",
        EXECUTABLE: "setexitflag",
        MODULE_OPTION: "moduleoption",
    },
    "storage": {
        DECLARATION: "createspectator loa[d] sa[ve]",
        SPECIFICATION: "delete emptyspectator removespectator",
        DEFINITION: "copyspectator",
        EXECUTABLE: "tospectator",
    },
    "printing": {
        DECLARATION: "funpowers",
        PRINT: "p[rint]",
        FORMAT: "fo[rmat]",
        OUTPUT: "np[rint] print[]",
    },
    "matching": {
        EXECUTABLE: "a[lso] disorder id[entify] idn[ew] ido[ld] ifmatch ifnomatch many multi once only select",
    },
    "gamma": {
        DECLARATION: "u[nittrace]",
        EXECUTABLE: "chisholm trace4 tracen",
    },
    "indices": {
        DECLARATION: "fi[xindex]",
        EXECUTABLE: "contract renumber replaceloop sum totensor tovector tryreplace",
    },
    "polynomials": {
        DECLARATION: "extrasymbols m[odulus] polyfun polyratfun",
        DEFINITION: "gf[actorized]=globalf[actorized] lf[actorized]=localf[actorized]",
        EXECUTABLE: "argtoextrasymbol factarg factdollar frompolynomial makeinteger ratio topolynomial",
        OUTPUT: "factorize nfactorize nunfactorize unfactorize",
    },
    "arguments": {
        EXECUTABLE: "antiputinside an[tisymmetrize] argexplode argimplode chainin chainout cy[clesymmetrize]"
        " denominators dropcoefficient dropsymbols merge normalize putinside rc[yclesymmetrize] shuffle splitarg"
        " splitfirstarg splitlastarg stuffle symm[etrize] transform",
    },
    "tables": {
        DECLARATION: "cleartable ctable deallocatetable fill fillexpression ntable table tablebase",
        EXECUTABLE: "apply testuse",
        PRINT: "printtable",
    },
    "floats": {EXECUTABLE: "chop evaluate strictrounding tofloat torational=torat"},
    "diagrams": {DECLARATION: "endmodel model particle vertex"},
}

CONDITION_AREAS = {"findloop": "indices"}


class Keyword(NamedTuple):
    name: str
    category: Category
    area: str


def _spellings(notation: str) -> list[str]:
    """Shortest first: `la[bel]` gives la, lab, labe, label."""
    stem, _, rest = notation.partition("[")
    if len(rest) < 2:
        return [notation]
    return [stem + rest[:length] for length in range(len(rest))]


_ENTRIES = [
    (entry, category, area)
    for area, categories in _KEYWORDS.items()
    for category, entries in categories.items()
    for entry in entries.split()
]


@cache
def _by_spelling(initial: str) -> dict[str, Keyword]:
    """The spellings that start with a letter, and a few more; with "", all. A program needs only some."""
    table: dict[str, Keyword] = {}
    whole: dict[str, Keyword] = {}
    for entry, category, area in _ENTRIES:
        if entry.startswith(initial) or f"={initial}" in entry:
            spellings = [_spellings(notation) for notation in entry.split("=")]
            keyword = whole[spellings[0][-1]] = Keyword(spellings[0][-1], category, area)
            for group in spellings:
                table.update(dict.fromkeys(group, keyword))
    return table | whole  # `multi` is a keyword of its own, not a short `multiply`


ASSIGNMENT = Keyword("$", EXECUTABLE, "flow")
DEPENDENT_ON_TEXT = ("print", "print[]", "moduleoption")  # what follows these may change their category


@cache
def find_resolver(area: str, name: str, index: str = "RESOLVERS") -> Resolver:
    module = f"formc.transpiler.statements.{area}"
    try:
        resolver: Resolver | None = getattr(import_module(module), index, {}).get(name)
    except ModuleNotFoundError as error:
        if error.name != module:
            raise
        resolver = None
    if resolver is None:
        raise SourceError(f"{name.capitalize()} is not supported")
    return resolver


def split_keyword(text: str) -> tuple[Keyword, str]:
    """A tidied statement's keyword, and the text that its resolver gets."""
    if text.startswith("$"):
        return ASSIGNMENT, text.rstrip(",")
    end = name_end(text, 0)
    keyword = _by_spelling(text[:1].lower()).get(text[:end].lower())
    if keyword is None:
        word = text[:end] or text[:20]
        raise PlacedError(f"Unrecognized statement {word}", text[: len(word) + 1], (0, len(word)), _usual_spellings())
    rest = text[end + (text[end : end + 1] == ",") :].strip(",")
    if keyword.name == "print" and rest.startswith(("[]", "[,]")):
        return _by_spelling("p")["print[]"], rest.partition("]")[2].lstrip(",")
    if keyword.name == "moduleoption" and rest.lower().startswith(("local", "sum", "maximum", "minimum")):
        return keyword._replace(category=DOLLAR_OPTION), rest
    return keyword, rest


def _usual_spellings() -> Iterator[str]:
    keywords = _by_spelling("")
    whole = {keyword.name for keyword in keywords.values()}
    yield from sorted(keywords.keys() & {*whole, *(name.removesuffix("s") for name in whole), "id", "index", "auto"})
