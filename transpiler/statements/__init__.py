"""Resolvers, which turn the text of one statement into IR. There is one module for each area of the language.

`keywords` says which area a keyword belongs to. An area is imported when a program first uses it, and has

    RESOLVERS: dict[str, Resolver]     by full lower-case keyword

A resolver gets the text after the keyword and the `Scope`. Blanks are already commas, or gone where they stood
beside an operator or a parenthesis, and strings are untouched: `id  once f( x? ) = 1` gives "once,f(x?)=1".
It returns the statement's IR, or None if there is nothing left to do, or raises `SourceError`.

The IR's class says where it goes, by its `runtime` or `directive` attribute (see `transpiler.ir`). Besides,

- an action with a method `joined(previous)` replaces the executable statement before it in its block by what
  that returns; `previous` is that statement's action, or None. This is how `also` joins its `id`.
  Right after an environment, `after_environment(last_inside)` is asked instead;
- an action with an attribute `jumps` has there the labels that it may go to, which must be in the module.

A statement that recurs is resolved once and its IR is shared, so a resolver depends on nothing but its text and
the scope, and the IR is never changed.

An area may also have `CONDITIONS: dict[str, Resolver]`, for the words in `keywords.CONDITION_AREAS`. In
`if (findloop(f,loopsize=3))` the resolver gets "f,loopsize=3", and its IR becomes the value of a "library" Condition.
"""

from __future__ import annotations

from collections.abc import Callable

from formc.hints import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from formc.transpiler.scope import Scope

Resolver = Callable[[str, "Scope"], Any]
