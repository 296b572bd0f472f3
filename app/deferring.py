"""Puts off work that libraries do as they are imported, and that a command seldom needs."""

import dataclasses
import sys
from collections.abc import Callable, Collection
from functools import cache, partial
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any


class _Module(ModuleType):
    """Stands in for a module, and imports it when anything in it is first asked for or `called`."""

    def __init__(self, name: str, called: Collection[str]) -> None:
        super().__init__(name)
        self.__spec__, self.__called = ModuleSpec(name, None), called

    def __getattr__(self, name: str) -> Any:
        if name in ("__file__", "__warningregistry__"):  # Asked of every module by those who only list them.
            raise AttributeError(name)
        if sys.modules.get(self.__name__) is self and self.__called:
            if name in self.__called:
                return lambda *values, **named: self.__real(name)(*values, **named)
            if name == "__path__":  # Asked by `from ... import`.
                raise AttributeError(name)
        return self.__real(name)

    def __real(self, name: str) -> Any:
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(import_module(self.__name__), name)


class _Method:
    """Stands in for a method of a dataclass, and compiles it at its first use."""

    def __init__(self, name: str, compiled: Callable[[], Callable[..., Any]]) -> None:
        self.__name__, self._compiled = name, cache(compiled)

    def __get__(self, instance: object, owner: type) -> Any:
        method = self._compiled()
        for each in owner.__mro__:
            if vars(each).get(self.__name__) is self:
                method.__qualname__ = f"{each.__qualname__}.{self.__name__}"
                setattr(each, self.__name__, method)
        return method.__get__(instance, owner)

    def __call__(self, *values: object, **named: object) -> Any:
        return self._compiled()(*values, **named)


def defer_import(name: str, called: Collection[str] = ()) -> None:
    """Until the module is used. Those of its names that others import only to call them are `called`."""
    sys.modules.setdefault(name, _Module(name, called))


@cache
def defer_dataclass_methods() -> None:
    """Before 3.13, Python compiles six methods apart for each dataclass: a quarter of the start-up."""
    if create := vars(dataclasses).get("_create_fn"):

        def deferred(name: str, *values: object, **named: object) -> _Method:
            return _Method(name, partial(create, name, *values, **named))

        vars(dataclasses)["_create_fn"] = deferred
