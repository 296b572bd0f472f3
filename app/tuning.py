"""Settings for a process that is gearwright's own. A program that imports the library keeps its own."""

import ctypes
import gc
import os
import sys
from types import ModuleType

# Parameters of glibc's `mallopt`, and their values in bytes.
_TRIM_THRESHOLD, _MMAP_THRESHOLD = -1, -3
_KEPT_FREE, _LARGEST_ON_HEAP = 64 << 20, 32 << 20


def tune_process() -> None:
    """To be called before numpy or the CAD kernel is imported."""
    # The arrays are small: threads for linear algebra would only spin, and rule out forking workers.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    # Looking for garbage among freshly imported modules takes a quarter of `size`.
    gc.set_threshold(100_000)
    # The kernel's bindings import all of VTK and use none of it, which is a third of their time to load.
    # What CadQuery uses of it comes from `vtkmodules`.
    sys.modules.setdefault("vtk", ModuleType("vtk"))
    # Else each large array is given back to the system, and the next one's pages are cleared afresh.
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_TRIM_THRESHOLD, _KEPT_FREE)
        mallopt(_MMAP_THRESHOLD, _LARGEST_ON_HEAP)
