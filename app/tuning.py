"""Settings for a process that is gearwright's own. A program that imports the library keeps its own."""

import atexit
import ctypes
import gc
import os
import sys
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Any, NoReturn

# Parameters of glibc's `mallopt`, and their values in bytes.
_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3
_KEPT_FREE, _LARGEST_ON_HEAP = 64 << 20, 32 << 20


class _Deferred(ModuleType):
    """Stands in for a module, and imports it when anything in it is first asked for."""

    def __getattr__(self, name: str) -> Any:
        if name in ("__file__", "__warningregistry__"):  # Asked of every module by those who only list them.
            raise AttributeError(name)
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(import_module(self.__name__), name)


def tune_process() -> None:
    """To be called before numpy or the CAD kernel is imported."""
    # The arrays are small: threads for linear algebra would only spin, and rule out forking workers.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    # Looking for garbage among freshly imported modules takes a quarter of `size`.
    gc.set_threshold(500_000)
    # The kernel's bindings import all of VTK and use none of it, which is a third of their time to load.
    # What CadQuery uses of it comes from `vtkmodules`. It needs CasADi for constraints alone.
    for name in ("vtk", "casadi"):
        if name not in sys.modules and (spec := find_spec(name)):
            sys.modules[name] = _Deferred(name)
            sys.modules[name].__spec__ = spec
    # The kernel's libraries refer to many functions that a build never calls, and need not look up.
    if sys.platform == "linux":
        sys.setdlopenflags(os.RTLD_LAZY)
    # Else each large array is given back to the system, and the next one's pages are cleared afresh.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_TRIM_THRESHOLD, _KEPT_FREE)
        mallopt(_MMAP_THRESHOLD, _LARGEST_ON_HEAP)


def leave(status: int) -> NoReturn:
    """Ends the process, but for taking its modules and the kernel apart, which would take 0.2 s."""
    atexit._run_exitfuncs()
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError):
            stream.flush()
    os._exit(status)
