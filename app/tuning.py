"""Settings for a process that is gearwright's own. A program that imports the library keeps its own."""

import atexit
import ctypes
import gc
import os
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import NoReturn, TypeVar

from gearwright.deferring import defer_dataclass_methods, defer_import

Function = TypeVar("Function", bound=Callable[..., None])

# Parameters of glibc's `mallopt`, and their values in bytes.
_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3
_KEPT_FREE, _LARGEST_ON_HEAP = 64 << 20, 32 << 20
_VAST_FRAME = 1 << 15  # words. Its chunk is twice that, and only what is used takes memory.
# Modules that libraries import and a build does not use, with the names that are taken from each.
_UNUSED = {
    "vtk": (),  # What CadQuery uses of it comes from `vtkmodules`.
    "vtkmodules.vtkIOExport": ("vtkJSONSceneExporter", "vtkVRMLExporter"),
    "casadi": ("MX", "Opti"),
    "scipy.linalg.interpolative": ("interp_decomp",),
    "scipy.ndimage": (),
}


def tune_process() -> None:
    """To be called before numpy or the CAD kernel is imported."""
    # The arrays are small: threads for linear algebra would only spin, and rule out forking workers.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    # Looking for garbage among freshly imported modules takes a quarter of `size`.
    gc.set_threshold(500_000)
    for name, called in _UNUSED.items():
        defer_import(name, called)
    defer_dataclass_methods()
    # The kernel's libraries refer to many functions that a build never calls, and need not look up.
    if sys.platform == "linux":
        sys.setdlopenflags(os.RTLD_LAZY)
    # Else each large array is given back to the system, and the next one's pages are cleared afresh.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_TRIM_THRESHOLD, _KEPT_FREE)
        mallopt(_MMAP_THRESHOLD, _LARGEST_ON_HEAP)


def on_roomy_stack(function: Function) -> Function:
    """For a process's main function. Python keeps frames in chunks of 16 kB, and maps and unmaps one for
    every call that crosses a border. A vast frame gets a chunk with room for all that it calls.
    """
    function.__code__ = function.__code__.replace(co_stacksize=_VAST_FRAME)
    return function


def leave(status: int) -> NoReturn:
    """Ends the process, but for taking its modules and the kernel apart, which would take 0.2 s."""
    atexit._run_exitfuncs()
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, ValueError):
            stream.flush()
    os._exit(status)
