"""The table of all instructions, and the small ones that need no module of their own."""

from __future__ import annotations

import re
import sys
import time
from collections.abc import Callable

from formc.transpiler.preprocessor.calculator import parse_integer
from formc.transpiler.preprocessor.host import Terminate
from formc.transpiler.preprocessor.state import Recoverable, State
from formc.transpiler.preprocessor.text import Unit
from formc.transpiler.preprocessor.variables import Variable
from formc.transpiler.source import PreprocessorError

Handler = Callable[[State, Unit], None]

# A module is imported when a program first uses one of its instructions.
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
    "instructions.define": "define redefine",
    "instructions.undefine": "undefine",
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
    module, _, function = f"{__package__}.{_PLACES[name]}".rpartition(".")
    __import__(module)
    handler: Handler = getattr(sys.modules[module], function)
    return handler


def acts_outside(name: str) -> bool:
    """Whether the instruction writes files or deals with other programs. After a fault, these are not carried out."""
    return _PLACES.get(name, "").startswith(("writing.", "external."))


_DEFINITION = re.compile(r'([A-Za-z?][A-Za-z0-9_]*)(?:\(([^)]*)\))?[ \t]*(?:"((?:[^"\\]++|\\.)*+)"|(.*))', re.S)


def define(state: State, unit: Unit) -> None:
    head, quote, value = unit.text.partition('"')  # only the value may hold delayed variables
    text = state.expand(head) + state.expand(quote + value, delay=True)
    assign_variable(state, text, redefine=unit.name == "redefine")


def assign_variable(state: State, text: str, *, redefine: bool) -> Variable:
    match = _DEFINITION.match(text)
    if not match:
        raise Recoverable("Illegally formed name of preprocessor variable")
    name, field, value, junk = match.groups()
    if junk:
        raise Recoverable(f'Illegal string for preprocessor variable {name}. Forgotten double quotes (") ?')
    parameters = () if field is None else tuple(parameter.strip(" \t") for parameter in field.split(","))
    if not all(parameter.isalnum() for parameter in parameters):
        raise Recoverable("Illegally formed name of argument of preprocessor definition")
    if value is None:
        value = "1"
    elif "\\" in value:
        value = re.sub(r"\\.", lambda escape: {'\\"': '"', "\\n": "\n"}.get(escape[0], escape[0]), value)
    return (state.variables.redefine if redefine else state.variables.define)(name, value, parameters)


def undefine(state: State, unit: Unit) -> None:
    state.variables.undefine(state.expand(unit.text).strip(" \t;"))


def switch_listing(state: State, unit: Unit) -> None:
    state.reader.set_listing(unit.name == "+")


def message(state: State, unit: Unit) -> None:
    state.host.message("~~~" + state.expand(unit.text))


def show(state: State, unit: Unit) -> None:
    values = {**state.substitution.built_in, **{name: found.value for name, found in state.variables.visible.items()}}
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


def reset(state: State, unit: Unit) -> None:
    if state.expand(unit.text).strip(" \t").lower() not in ("timer", "stopwatch"):
        raise Recoverable("proper syntax is #reset timer")
    state.substitution.timer_start = time.process_time()


def terminate(state: State, unit: Unit) -> None:
    code = parse_integer(state.expand(unit.text).strip(" \t") or "1")
    if code is None:
        raise PreprocessorError("Illegal argument for terminate instruction")
    raise Terminate(abs(code) % 256, state.instruction_location)


def set_timeout(state: State, unit: Unit) -> None:
    import signal

    seconds = parse_integer(state.expand(unit.text))
    if seconds is None or not 0 <= seconds < 2**31:
        raise Recoverable("proper syntax is #timeoutafter number")
    location = state.instruction_location

    def expire(*_: object) -> None:
        state.host.message(f"The time limit of {seconds} seconds has passed")
        raise Terminate(1, location)

    if seconds:
        try:
            signal.signal(signal.SIGALRM, expire)
        except ValueError:
            raise PreprocessorError("#timeoutafter outside the main thread is not supported") from None
    state.has_alarm = seconds > 0
    signal.alarm(seconds)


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
