"""What formc needs of `typing`, without the quarter of its start-up that this module and its named tuples would take.

Type checkers see the originals. Import from here in any file that a small program loads.
"""

from __future__ import annotations

TYPE_CHECKING = False

if TYPE_CHECKING:
    from typing import Any as Any
    from typing import BinaryIO as BinaryIO
    from typing import Literal as Literal
    from typing import NamedTuple as NamedTuple
    from typing import NoReturn as NoReturn
    from typing import Protocol as Protocol
    from typing import TextIO as TextIO
else:
    from _collections import _tuplegetter

    Any = BinaryIO = NoReturn = Protocol = TextIO = object

    class Literal:
        def __class_getitem__(cls, values):
            return cls

    class _Record(tuple):
        __slots__ = ()

        @classmethod
        def _make(cls, values):
            return cls(*values)

        def _replace(self, /, **changes):
            changed = tuple.__new__(type(self), map(changes.pop, self._fields, self))
            if changes:
                raise TypeError(f"{type(self).__name__} has no field {changes.popitem()[0]}")
            return changed

        def _asdict(self):
            return dict(zip(self._fields, self, strict=True))

        def __getnewargs__(self):
            return tuple(self)

        def __repr__(self):
            return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in self._asdict().items())})"

    _CONSTRUCTORS = {}  # their code by the number of fields, since compiling is the slow part

    def _constructor(fields, defaults):
        if len(fields) not in _CONSTRUCTORS:
            names = "".join(f"_{number}," for number in range(len(fields)))
            _CONSTRUCTORS[len(fields)] = eval(f"lambda _cls, {names}: new(_cls, ({names}))").__code__
        code = _CONSTRUCTORS[len(fields)].replace(co_varnames=("_cls", *fields))
        return type(_constructor)(code, {"new": tuple.__new__}, "__new__", defaults)

    class _RecordMaker(type):
        def __new__(cls, name, bases, namespace):
            if not bases:
                return super().__new__(cls, name, bases, namespace)
            record = type(name, (_Record,), {**namespace, "__slots__": ()})
            record._fields = record.__match_args__ = fields = tuple(record.__annotations__)
            record._field_defaults = {field: namespace[field] for field in fields if field in namespace}
            record.__new__ = staticmethod(_constructor(fields, tuple(record._field_defaults.values())))
            for number, field in enumerate(fields):
                setattr(record, field, _tuplegetter(number, None))
            return record

    class NamedTuple(metaclass=_RecordMaker):
        pass
