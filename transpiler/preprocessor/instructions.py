"""The table of all instructions, and the small ones that need no module of their own."""

from __future__ import annotations

import time
from collections.abc import Callable

from formc.transpiler.preprocessor.calculator import parse_integer
from formc.transpiler.preprocessor.host import Terminate
from formc.transpiler.preprocessor.loading import load
from formc.transpiler.preprocessor.state import Recoverable, State
from formc.transpiler.preprocessor.text import Unit
from formc.transpiler.source import PreprocessorError

Handler = Callable[[State, Unit], None]

_TABLE = {
    "branches.begin_if": "if ifdef ifndef",
    "branches.leave_branch": "else elseif",
    "branches.end_if": "endif",
    "branches.begin_switch": "switch",
    "branches.fall_through": "case default",
    "branches.break_switch": "break",
    "branches.end_switch": "endswitch",
    "loops.begin_loop": "do",
    "loops.end_loop": "enddo",
    "loops.leave_round": "breakdo continuedo",
    "procedures.define_procedure": "procedure",
    "procedures.end_procedure": "endprocedure",
    "procedures.call": "call",
    "procedures.set_extension": "procedureextension",
    "includes.include": "include reverseinclude",
    "includes.extend_path": "appendpath prependpath",
    "writing.write": "write",
    "writing.manage_file": "append close create remove",
    "external.system": "system",
    "external.pipe": "pipe",
    "external.start_external": "external",
    "external.to_external": "toexternal",
    "external.from_external": "fromexternal",
    "external.set_prompt": "prompt",
    "external.set_external": "setexternal",
    "external.remove_external": "rmexternal",
    "external.set_attributes": "setexternalattr",
    "definitions.define": "define redefine",
    "definitions.undefine": "undefine",
    "instructions.switch_listing": "- +",
    "instructions.message": "message",
    "instructions.show": "show",
    "instructions.set_comment": "commentchar",
    "instructions.change_separators": "addseparator rmseparator",
    "instructions.switch_output": "preout",
    "instructions.reset": "reset",
    "instructions.terminate": "terminate",
    "instructions.set_timeout": "timeoutafter",
    "instructions.check_namespace": "namespace endnamespace use",
    "instructions.misplaced_setting": ":",
    "instructions.pass_to_host": """add clearoptimize closedictionary endfloat exchange
        factdollar opendictionary optimize printtimes setrandom skipextrasymbols sortreallocate
        startfloat usedictionary""",
}
_PLACES = {name: place for place, names in _TABLE.items() for name in names.split()}


def handler_of(name: str) -> Handler:
    if name not in _PLACES:
        raise Recoverable(f"Unrecognized preprocessor instruction: {name}")
    module, _, function = _PLACES[name].partition(".")
    handler: Handler = getattr(load(module), function)
    return handler


def acts_outside(name: str) -> bool:
    """Whether the instruction writes files or deals with other programs. After a fault, these are not carried out."""
    return _PLACES.get(name, "").startswith(("writing.", "external."))


def switch_listing(state: State, unit: Unit) -> None:
    state.reader.set_listing(unit.name == "+")


def message(state: State, unit: Unit) -> None:
    state.host.message("~~~" + state.expand(unit.text))


def show(state: State, unit: Unit) -> None:
    values = {**state.built_in.values, **{name: found.value for name, found in state.variables.visible.items()}}
    wanted = state.expand(unit.text).replace(",", " ").split()
    if not wanted:
        state.host.message("#The preprocessor variables:")
    for number, (name, value) in enumerate(values.items()):
        if name in wanted or not wanted:
            state.host.message(f'{number}: {name} = "{value}"')


def set_comment(state: State, unit: Unit) -> None:
    character = state.expand(unit.text).strip(" \t")
    if len(character) != 1:
        raise Recoverable("Comment character should be a single valid character")
    state.reader.set_comment(character)


def change_separators(state: State, unit: Unit) -> None:
    characters = set(state.expand(unit.text)) - set(' \t"')
    present = set(state.separators)
    state.separators = "".join(sorted(present | characters if unit.name == "addseparator" else present - characters))


def switch_output(state: State, unit: Unit) -> None:
    choice = state.expand(unit.text).strip(" \t").lower()
    if choice not in ("on", "off"):
        raise Recoverable("Illegal option in PreOut instruction")
    state.shows_output = choice == "on"


def as_compiler_input(statement: str) -> str:
    """The statement as #preout shows it: a comma after the keyword and between names, and no other blanks."""
    import re

    parts = statement.split('"')
    parts[0] = re.sub(r"^([A-Za-z]+) +(?![ ,])", r"\1,", parts[0])
    parts[::2] = [re.sub(r"(?<=[\w\]]) +(?=[\w$\[])", ",", part).replace(" ", "") for part in parts[::2]]
    return '"'.join(parts).replace("**", "^")


def reset(state: State, unit: Unit) -> None:
    if state.expand(unit.text).strip(" \t").lower() not in ("timer", "stopwatch"):
        raise Recoverable("proper syntax is #reset timer")
    state.built_in.timer_start = time.process_time()


def terminate(state: State, unit: Unit) -> None:
    code = parse_integer(state.expand(unit.text).strip(" \t") or "1")
    if code is None:
        raise PreprocessorError("Illegal argument for terminate instruction")
    raise Terminate(abs(code) % 256, state.instruction_location)


def set_timeout(state: State, unit: Unit) -> None:
    seconds = parse_integer(state.expand(unit.text))
    if seconds is None or not 0 <= seconds < 2**31:
        raise Recoverable("proper syntax is #timeoutafter number")
    location = state.instruction_location

    def expire(*_: object) -> None:
        state.host.message(f"The time limit of {seconds} seconds has passed")
        raise Terminate(1, location)  # a SourceError would count as the fault of whatever statement it interrupts

    state.host.limit_time(seconds, expire)


def check_namespace(state: State, unit: Unit) -> None:
    """FORM 5.0.2 checks how these nest, but they have no effect on any name."""
    if unit.name == "namespace":
        if not state.expand(unit.text)[:1].isalpha():
            raise Recoverable("Illegal name in #namespace instruction")
        state.open_namespaces += 1
    elif not state.open_namespaces:
        raise Recoverable(f"It is not allowed to use #{unit.name} outside the scope of a namespace.")
    elif unit.name == "endnamespace":
        state.open_namespaces -= 1


def misplaced_setting(state: State, unit: Unit) -> None:
    """The #: lines at the head of the program were applied before anything else was read."""
    if state.reader.depth or unit.start >= state.settings_end:
        state.host.message("Warning: ignoring out-of-place setup command:")
        state.host.message(str(PreprocessorError(f"#: {unit.text}", state.reader.location)))


def pass_to_host(state: State, unit: Unit) -> None:
    state.host.instruction(unit.name, state.expand(unit.text).strip(" \t"), state.instruction_location)
