"""Turns a duty into a power transmission that can be made."""

from importlib import import_module
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from gearwright import released_modules

if TYPE_CHECKING:
    from gearwright.checking import CheckResult, check
    from gearwright.design_file import load
    from gearwright.pipeline import BuildResult, SizeResult, build, size
    from gearwright.sizing.core.design import Design
    from gearwright.sizing.core.errors import DesignError

__all__ = [
    "BuildResult",
    "CheckResult",
    "Design",
    "DesignError",
    "SizeResult",
    "build",
    "check",
    "load",
    "size",
]

# Each is imported at its first use, so that a command can tune its process before anything is loaded.
_HOMES = {
    "BuildResult": "pipeline",
    "CheckResult": "checking",
    "Design": "sizing.core.design",
    "DesignError": "sizing.core.errors",
    "SizeResult": "pipeline",
    "build": "pipeline",
    "check": "checking",
    "load": "design_file",
    "size": "pipeline",
}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # Else a type checker would accept any name.

    def __getattr__(name: str) -> object:
        if name in _HOMES:
            return resolve_name(f"{__name__}.{_HOMES[name]}:{name}")
        try:
            return import_module(f"{__name__}.{name}")
        except ModuleNotFoundError as error:
            if error.name != f"{__name__}.{name}":
                raise
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}") from None


released_modules.install()
