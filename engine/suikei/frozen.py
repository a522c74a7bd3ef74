"""Dataclasses that are quick to define.

``dataclass(frozen=True)`` compiles six methods for each class, at every press of a button. This compiles one bare
``__init__`` for each number of fields and renames its variables, and leaves it to mypy to refuse assignments.
"""

from collections.abc import Callable
from dataclasses import MISSING, Field, dataclass, field
from functools import cache
from operator import attrgetter
from types import CodeType, FunctionType
from typing import Any, TypeVar, dataclass_transform

C = TypeVar("C", bound=type[Any])


class Unique:
    """A base for frozen classes whose instances equal only themselves."""


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: C) -> C:
    """Instances with the same values are equal, unless the class has its own ``__eq__`` and ``__hash__``."""
    defaults = getattr(cls, "_defaults", {}) | {name: vars(cls).get(name, MISSING) for name in cls.__annotations__}
    values = attrgetter(*defaults)
    members = {
        "_defaults": defaults,
        "__match_args__": tuple(defaults),
        "__dataclass_fields__": _FieldsWhenAsked(),
        "__init__": _initialiser(defaults),
        "__eq__": lambda self, other: values(self) == values(other) if type(other) is type(self) else NotImplemented,
        "__hash__": lambda self: hash(values(self)),
        "__repr__": lambda self: f"{cls.__name__}({', '.join(f'{name}={getattr(self, name)!r}' for name in defaults)})",
    }
    for name, member in members.items():
        if name not in vars(cls) and not (issubclass(cls, Unique) and name in ("__eq__", "__hash__")):
            setattr(cls, name, member)
    return cls


class _FieldsWhenAsked:
    """What ``dataclasses.replace`` and ``fields`` read. Most classes never meet them."""

    def __get__(self, _: object, cls: Any) -> Any:
        twin = type(cls.__name__, (), {"__annotations__": dict.fromkeys(cls._defaults, Any), "__doc__": cls.__name__})
        cls.__dataclass_fields__ = vars(dataclass(twin, init=False, eq=False, repr=False))["__dataclass_fields__"]
        return cls.__dataclass_fields__


def _initialiser(defaults: dict[str, Any]) -> Callable[..., None]:
    """A default is ``MISSING``, a value, or ``field(default_factory=...)``."""
    code = _assigning(len(defaults)).replace(co_varnames=("self", *defaults), co_names=tuple(defaults))
    assign = FunctionType(code, {}, argdefs=tuple(each for each in defaults.values() if each is not MISSING))
    made: dict[str, Any] = {name: each for name, each in defaults.items() if isinstance(each, Field)}

    def assign_and_make(self: object, *values: Any, **named: Any) -> None:
        assign(self, *values, **named)
        for name, each in made.items():
            if getattr(self, name) is each:
                setattr(self, name, each.default_factory())

    return assign_and_make if made else assign


@cache
def _assigning(count: int) -> CodeType:
    names = [f"field{k}" for k in range(count)]
    scope: dict[str, Any] = {}
    exec(f"def __init__(self, {', '.join(names)}): " + "; ".join(f"self.{name} = {name}" for name in names), scope)
    code: CodeType = scope["__init__"].__code__
    return code
