"""Preprocessing for `formc -o`: meet as many statements as possible, and read every file, while running nothing.

A value that only a run could give is replaced by a guess. A loop with a guessed bound is passed once, and a guessed
condition passes through all its branches. Faults are passed over, since a guess may have caused them.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

import formc.transpiler.preprocessor.branches as branches
import formc.transpiler.preprocessor.definitions as definitions
import formc.transpiler.preprocessor.loops as loops
import formc.transpiler.preprocessor.procedures as procedures
from formc.transpiler.preprocessor import includes, instructions
from formc.transpiler.preprocessor.assembler import Assembler
from formc.transpiler.preprocessor.built_in import Undefined
from formc.transpiler.preprocessor.host import Piece, Unknown, Values
from formc.transpiler.preprocessor.mentions import read_mentioned_files
from formc.transpiler.preprocessor.outline import IF_BLOCK, PROCEDURE_BLOCK, SWITCH_BLOCK
from formc.transpiler.preprocessor.preprocessor import Item, Preprocessor
from formc.transpiler.preprocessor.sources import Sources
from formc.transpiler.preprocessor.state import Block, State
from formc.transpiler.preprocessor.substitution import Substitution
from formc.transpiler.preprocessor.text import Unit
from formc.transpiler.preprocessor.variables import Variable
from formc.transpiler.source import Location, ModuleEnd, SourceError, SourceStatement

GUESS = "1"
MAX_ROUNDS = 1000  # of one loop
MAX_DEPTH = 64
# After this many steps, loops pass once and each procedure and file is read once more; after twice as many, none is.
MAX_STEPS = 500_000
_NOT_RUN = ("message", "show", "terminate", "timeoutafter", "printtimes", "preout")


class _GuessingHost:
    """Prints nothing, and answers with a guess where the real host does not know."""

    def __init__(self, host: Values) -> None:
        self._host = host
        self.guesses = 0

    def guess(self) -> str:
        self.guesses += 1
        return GUESS

    def output(self, text: str) -> None:
        pass

    def message(self, text: str) -> None:
        pass

    def fault(self, error: SourceError) -> None:
        pass

    def flush(self) -> None:
        pass

    def limit_time(self, seconds: int, expire: Callable[..., None]) -> None:
        pass

    def render(self, pieces: Sequence[Piece], newline: bool, deliver: Callable[[str], None] | None) -> str:
        return ""

    def setting(self, name: str, value: str) -> None:
        with suppress(Unknown):
            self._host.setting(name, value)

    def assign_dollar(self, statement: SourceStatement) -> None:
        with suppress(Unknown):
            self._host.assign_dollar(statement)

    def instruction(self, name: str, text: str, location: Location) -> None:
        with suppress(Unknown):
            self._host.instruction(name, text, location)

    def variable(self, name: str) -> str | None:
        with suppress(Unknown):
            return self._host.variable(name)
        return self.guess()

    def dollar_text(self, name: str, factor: int | None) -> str | None:
        with suppress(Unknown, SourceError):
            return self._host.dollar_text(name, factor)
        return self.guess()

    def query(self, function: str, name: str) -> int:
        with suppress(Unknown, SourceError):
            return self._host.query(function, name)
        return int(self.guess())

    def terms(self, expression: str) -> Sequence[str] | None:
        with suppress(Unknown, SourceError):
            return self._host.terms(expression)
        return [self.guess()]


class _GuessingSubstitution(Substitution):
    host: _GuessingHost

    def read(self, variable: Variable) -> str:
        if variable.guessed:
            self.host.guess()
        return variable.value

    def missing(self, error: Undefined, optional: bool) -> str:
        """-D may supply it."""
        return "" if optional else self.host.guess()


class Survey(Preprocessor):
    """Iterates like a `Preprocessor`, and always ends. Afterwards `sources.record` holds the program's files."""

    def __init__(
        self,
        sources: Sources,
        host: Values,
        *,
        defines: Iterable[tuple[str, str]] = (),
        setup_file: str | None = None,
        setup_folder: str | None = None,
    ) -> None:
        guessing = _GuessingHost(host)
        super().__init__(
            sources, guessing, defines=defines, quiet=True, setup_file=setup_file, setup_folder=setup_folder
        )
        state = self.state
        state.substitution = _GuessingSubstitution(state.variables, state.reader, state.built_in, guessing)
        self._assembler = _GuessingAssembler(state, guessing)

    def __iter__(self) -> Iterator[Item]:
        yield from self._surveyed(super().__iter__())
        read_mentioned_files(self.state.sources, self.state.procedure_extension, set(self.state.procedures))

    def _surveyed(self, items: Iterator[Item]) -> Iterator[Item]:
        with suppress(SourceError):
            for item in items:
                self._assembler.note(item)
                yield item
            return
        yield ModuleEnd("end", "", "", self.location)

    def note_error(self) -> None:
        """A fault stops no loop here."""


class _GuessingAssembler(Assembler):
    def __init__(self, state: State, host: _GuessingHost) -> None:
        super().__init__(state, lambda: None)
        self.state = state
        self._host = host
        self._steps = 0
        self._entered: set[str] = set()  # the calls and includes so far
        self.handlers.update(
            {
                **dict.fromkeys(("if", "ifdef", "ifndef"), self._begin_if),
                **dict.fromkeys(("define", "redefine"), self._define),
                **dict.fromkeys(("include", "reverseinclude"), self._include),
                **dict.fromkeys(("breakdo", "continuedo"), self._leave_round),
                "switch": self._begin_switch,
                "do": self._begin_loop,
                "call": self._call,
            }
        )

    def note(self, item: Item) -> None:
        self._step()
        if isinstance(item, SourceStatement):
            self._note_redefine(item.text)

    def _step(self) -> None:
        self._steps += 1
        self.state.faults = 0

    @property
    def _is_guessing(self) -> bool:
        return any(block.surveyed for block in self.state.blocks)

    def _note_redefine(self, statement: str) -> None:
        if '"' in statement and (match := re.search(r"(?i:\bredefine)[ ,]+(\w+)", statement)):
            variable = self.state.variables.visible.get(match[1])
            if variable:
                variable.guessed = True

    def substitute(self, reference: Unit) -> str:
        self._step()
        if self.state.reader.depth >= 2 * MAX_DEPTH or self._steps >= 2 * MAX_STEPS:
            return GUESS
        try:
            return super().substitute(reference)
        except SourceError:
            return GUESS

    def module_end(self, unit: Unit) -> ModuleEnd:
        with suppress(SourceError):
            end = super().module_end(unit)
            if end.kind not in ("end", "clear") or not self._is_guessing:
                return end
        return ModuleEnd("sort", "", "", self.state.instruction_location)

    def handler(self, name: str) -> instructions.Handler:
        if name in _NOT_RUN or instructions.acts_outside(name):
            return lambda state, unit: None
        return super().handler(name)

    def carry_out(self, unit: Unit) -> None:
        self._step()
        with suppress(SourceError):
            super().carry_out(unit)

    def _expand(self, text: str, delay: bool = False) -> tuple[str, bool]:
        """The text, and whether it holds a guess."""
        before = self._host.guesses
        return self.state.expand(text, delay), self._host.guesses > before

    def _decide(self, name: str, condition: str) -> bool | None:
        """None if only a run can tell."""
        before = self._host.guesses
        with suppress(SourceError):
            result = branches.test(self.state, name, condition)
            if self._host.guesses == before:
                return result
        return None

    def _begin_if(self, state: State, unit: Unit) -> None:
        block = Block(IF_BLOCK)
        state.blocks.append(block)
        taken = self._decide(unit.name, unit.text)
        while taken is False:
            branch = branches.next_branch(state)
            if branch is None:
                return
            condition = branches.condition_of(branch)
            taken = condition is None or self._decide("if", condition)
        block.surveyed = taken is None

    def _begin_switch(self, state: State, unit: Unit) -> None:
        with suppress(SourceError):
            label, guessed = self._expand(unit.text)
            if not guessed:
                branches.select_case(state, label)
                return
        state.blocks.append(Block(SWITCH_BLOCK, surveyed=True))

    def _begin_loop(self, state: State, unit: Unit) -> None:
        state.reader.leave_spent_values()
        before = self._host.guesses
        name, values, first = unit.text.partition("=")[0].strip(" \t"), iter([GUESS]), None
        try:
            name, values = loops.parse_loop(state, state.expand(unit.text))
            first = next(values, None)
        except SourceError:
            self._host.guess()
        if self._host.guesses > before:
            loops.enter(state, name, first or GUESS, iter(())).surveyed = True
            state.variables.visible[name].guessed = True
        elif first is None:
            loops.skip_body(state)
        else:
            loops.enter(state, name, first, self._limited(values))

    def _limited(self, values: Iterator[str]) -> Iterator[str]:
        with suppress(SourceError):
            for value in islice(values, MAX_ROUNDS):
                if self._steps > MAX_STEPS:
                    return
                yield value

    def _leave_round(self, state: State, unit: Unit) -> None:
        loop = loops.enclosing_loop(state, unit)
        if loop is None:
            return
        if not any(block.surveyed for block in state.blocks[state.blocks.index(loop) + 1 :]):
            loops.leave_round(state, unit)
        elif unit.name == "breakdo":
            loop.values = iter(())  # only a run knows which round is the last

    def _define(self, state: State, unit: Unit) -> None:
        text, guessed = self._expand(unit.text, delay=True)
        redefine = unit.name == "redefine"
        variable = definitions.assign_variable(state, text, redefine=redefine)
        # A variable from outside a guessed branch may keep its old value.
        variable.guessed = guessed or (self._is_guessing and (redefine or self._innermost_call_is_guessing()))

    def _innermost_call_is_guessing(self) -> bool:
        for block in reversed(self.state.blocks):
            if block.surveyed or block.kind == PROCEDURE_BLOCK:
                return block.surveyed
        return False

    def _may_enter(self, name: str, text: str) -> bool:
        """Whether to follow a call or an include."""
        key = name if self._steps > MAX_STEPS else text
        repeated = key in self._entered and (self._steps > MAX_STEPS or self._is_guessing)
        self._entered.add(key)
        return not repeated and self.state.reader.depth < MAX_DEPTH and self._steps < 2 * MAX_STEPS

    def _call(self, state: State, unit: Unit) -> None:
        text, guessed = self._expand(unit.text, delay=True)
        if self._may_enter(procedures.parse_call(text)[0], text):
            for parameter in procedures.enter(state, text):
                state.variables.visible[parameter].guessed = guessed

    def _include(self, state: State, unit: Unit) -> None:
        text, _ = self._expand(unit.text)
        if self._may_enter(text, text):
            includes.include_file(state, text, reverse=unit.name == "reverseinclude")
