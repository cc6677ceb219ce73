"""Sending a statement that recurs from module to module to the other ranks by number. To pickle it costs more than
many a module does. The compiler gives a recurring statement the same action again, so that is known by its identity.
"""

from __future__ import annotations

import io
import pickle
from typing import Any, NamedTuple

from formc.transpiler.ir.flow import Body, Statement

_MOST_KEPT_TEXT = 2_000_000  # an action may take thirty times the room of its text
_MOST_CANDIDATES = 50_000


class Pickled(NamedTuple):
    contents: bytes
    starts_afresh: bool


class Dispatch(NamedTuple):
    """A module's statements. Threads of the leader's process get it as it is, and other ranks as a Pickled."""

    body: Body
    sender: Sender

    def __reduce__(self) -> tuple[Any, ...]:
        return Pickled, self.sender.pickled(self.body)


class Sender:
    """All receivers must get all that it pickles, in order."""

    def __init__(self) -> None:
        self._candidates: set[tuple[int, int]] = set()  # what has been sent once; it need not be alive any more
        self._kept: dict[int, Statement] = {}  # by the id of the action, which is also their number
        self._kept_text = 0

    def pickled(self, body: Body) -> tuple[bytes, bool]:
        if starts_afresh := self._kept_text > _MOST_KEPT_TEXT or len(self._candidates) > _MOST_CANDIDATES:
            self._candidates, self._kept, self._kept_text = set(), {}, 0
        contents = io.BytesIO()
        pickler = pickle.Pickler(contents, pickle.HIGHEST_PROTOCOL)
        pickler.dispatch_table = {Statement: self._reduce}
        pickler.dump(body)
        return contents.getvalue(), starts_afresh

    def _reduce(self, statement: Statement) -> tuple[Any, ...]:
        action, location, text = statement
        kept = self._kept.get(id(action))
        if kept and kept.text == text:
            return Receiver.recall, (id(action), location)
        if kept or (id(action), hash(text)) not in self._candidates:
            self._candidates.add((id(action), hash(text)))
            return Statement, tuple(statement)
        self._kept[id(action)] = statement
        self._kept_text += len(text)
        return Receiver.keep, (id(action), *statement)


class Receiver:
    def __init__(self) -> None:
        self._kept: dict[int, Statement] = {}

    def body_of(self, sent: Dispatch | Pickled) -> Body:
        if isinstance(sent, Dispatch):
            return sent.body
        if sent.starts_afresh:
            self._kept.clear()
        return _Unpickler(sent.contents, self).load()

    def keep(self, number: int, action: Any, location: Any, text: str) -> Statement:
        self._kept[number] = Statement(action, location, text)
        return self._kept[number]

    def recall(self, number: int, location: Any) -> Statement:
        return self._kept[number]._replace(location=location)


class _Unpickler(pickle.Unpickler):
    """It takes the methods of Receiver for those of this one."""

    def __init__(self, contents: bytes, receiver: Receiver) -> None:
        super().__init__(io.BytesIO(contents))
        self._receiver = receiver

    def find_class(self, module: str, name: str) -> Any:
        if module == __name__:
            return getattr(self._receiver, name.removeprefix("Receiver."))
        return super().find_class(module, name)
