"""Keeps the results of tasks between builds, so that a rebuild redoes only what changed.

A result is filed under a digest of all that made it: the task's function and arguments, this package's own
files, and the installed libraries. The folder is the user's own, and never part of a build's output.
"""

import dataclasses
import hashlib
import os
import secrets
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from enum import Enum
from functools import cached_property, partial
from importlib.util import find_spec
from pathlib import Path
from types import FunctionType
from typing import Any, Self

import numpy as np
import platformdirs
import trimesh
from pydantic import BaseModel

_MOST_BYTES = 500_000_000
_DIGEST = 32  # bytes
_PACKAGES = ("", ".sizing", ".geometry", ".assemblies", ".checks", ".exporters")
_SUFFIX = ".result"

# By its identity: a record, which is kept so that no other takes that identity, and its digest.
Digests = dict[int, tuple[object, bytes]]


class _OpaqueError(Exception):
    """A value whose whole state cannot be read, so that two of them cannot be told apart."""


class Store:
    """A folder of results. One that cannot be read or written is as good as empty."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @classmethod
    def of_user(cls) -> Self | None:
        """In the folder that GEARWRIGHT_CACHE names, or the user's cache; none if that variable is empty."""
        named = os.environ.get("GEARWRIGHT_CACHE", platformdirs.user_cache_dir("gearwright"))
        return cls(Path(named)) if named else None

    def place(self, digest: str) -> Path:
        """Where the result of the task with that digest is filed."""
        return self.folder / f"{hashlib.sha256(self._program + digest.encode()).hexdigest()}{_SUFFIX}"

    def trim(self) -> None:
        """Deletes the results that were used longest ago, until the rest are within the limit."""
        with suppress(OSError):
            found = [(path.stat(), path) for path in self.folder.glob(f"*{_SUFFIX}")]
            total = 0
            for status, path in sorted(found, key=lambda each: -each[0].st_mtime):
                if (total := total + status.st_size) > _MOST_BYTES:
                    path.unlink()

    @cached_property
    def _program(self) -> bytes:
        """A folder of libraries changes its time whenever one of them is installed or removed."""
        specs = (find_spec(f"gearwright{name}") for name in _PACKAGES)
        roots = [Path(spec.origin).parent for spec in specs if spec and spec.origin]
        files = {path for root in roots for path in root.rglob("*.*") if path.suffix != ".pyc"}
        files |= {Path(each) for each in sys.path if each.endswith("-packages") and Path(each).is_dir()}
        states = sorted((str(path), (status := path.stat()).st_size, status.st_mtime_ns) for path in files)
        return repr((sys.version, states)).encode()


def digest_of(task: Callable[[], object], known: Digests | None = None) -> str | None:
    """The same for two tasks only if they do the same; None if its arguments cannot be compared.

    Records are frozen, so each is read only once, and is then `known`.
    """
    digest = hashlib.sha256()
    try:
        _feed(task, digest.update, {} if known is None else known)
    except _OpaqueError:
        return None
    return digest.hexdigest()


def recalled(place: Path) -> bytes | None:
    """What was filed there, if it is whole."""
    with suppress(OSError):
        content = place.read_bytes()
        if hashlib.sha256(result := content[_DIGEST:]).digest() == content[:_DIGEST]:
            place.touch()
            return result
    return None


def remember(place: Path, result: bytes) -> None:
    """Files a result, if the folder takes it."""
    draft = place.with_stem(secrets.token_hex(8))
    with suppress(OSError):
        place.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft.write_bytes(hashlib.sha256(result).digest() + result)
        draft.replace(place)


def _feed(value: Any, update: Callable[[bytes], None], known: Digests) -> None:
    """Gives `update` bytes that differ for any two values that do."""
    kind = type(value)
    if value is None or isinstance(value, str | int | float | complex | Enum):
        update(f"{kind.__name__} {value!r};".encode(errors="backslashreplace"))
        return
    update(f"{kind.__module__}.{kind.__qualname__}(".encode())
    if isinstance(value, FunctionType) and "<" not in value.__qualname__:
        update(f"{value.__module__}.{value.__qualname__}".encode())
    elif isinstance(value, np.ndarray | np.generic) and not value.dtype.hasobject:
        update(f"{value.dtype} {value.shape}".encode())
        update(value.tobytes())
    elif dataclasses.is_dataclass(value):
        if id(value) not in known:
            own = hashlib.sha256()
            for field in dataclasses.fields(value):
                _feed(getattr(value, field.name), own.update, known)
            known[id(value)] = value, own.digest()
        update(known[id(value)][1])
    else:
        for member in _members(value):
            _feed(member, update, known)
    update(b")")


def _members(value: Any) -> tuple[object, ...]:
    match value:
        case tuple() | list():
            return tuple(value)
        case Mapping():
            return tuple(value.items())
        case frozenset() | set():
            return tuple(sorted(value, key=repr))
        case partial():
            return value.func, value.args, value.keywords
        case BaseModel():
            return tuple(value)
        case trimesh.Trimesh():
            return value.vertices, value.faces
    raise _OpaqueError
