"""The kinds of workbook. Each module or package here defines ``KIND``, and is imported only when it is needed."""

import importlib.util
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from suikei_addin.workbook.kind import Draft, Kind, Request

_FIRST = "vision"


def kind_names() -> list[str]:
    import pkgutil  # a recalculation needs only ``is_kind``

    return sorted((module.name for module in pkgutil.iter_modules(__path__)), key=lambda name: (name != _FIRST, name))


def is_kind(name: str) -> bool:
    return name.isalpha() and importlib.util.find_spec(f"{__name__}.{name}") is not None


def load_kind(name: str) -> "Kind":
    kind: Kind = importlib.import_module(f"{__name__}.{name}").KIND
    return kind


def new_contents(name: str, maker: Literal["sample", "draft"], request: "Request") -> "Draft":
    """From the function of that name in the kind's module of that name, which no recalculation needs to import."""
    made: Draft = getattr(importlib.import_module(f"{__name__}.{name}.{maker}"), maker)(request)
    return made
