"""What gearwright sets for its own processes must not reach, or harm, a program that uses it."""

import subprocess
import sys

import pytest

OWN_WORK = """
import cadquery, numpy, vtk
from vtk import vtkSphereSource
from vtk.util.numpy_support import vtk_to_numpy
sphere = vtkSphereSource()
sphere.Update()
assert vtk_to_numpy(sphere.GetOutput().GetPoints().GetData()).shape == (50, 3)
box = cadquery.Workplane().box(1, 2, 3).val()
assert box.toVtkPolyData(0.1).GetNumberOfPolys() == 12
assembly = cadquery.Assembly().add(box, name="one").add(box, name="other")
assembly.constrain("one", "Fixed").constrain("one@faces@>Z", "other@faces@<Z", "Plane").solve()
assert abs(assembly.objects["other"].loc.toTuple()[0][2] - 3) < 1e-3
from cadquery.occ_impl.exporters.assembly import vtkVRMLExporter
assert vtkVRMLExporter().GetClassName() == "vtkVRMLExporter"
import trimesh
from trimesh.voxel.morphology import binary_dilation
assert binary_dilation(trimesh.voxel.encoding.DenseEncoding(numpy.pad([[[True]]], 1))).sum == 7
from scipy.linalg.interpolative import estimate_rank, interp_decomp
assert interp_decomp(numpy.outer([1.0, 2, 3], [4, 5, 6]), 1e-9)[0] == 1
"""
LIBRARY = """
import gc, os, gearwright
before = gc.get_threshold(), dict(os.environ), gc.get_freeze_count()
assert gearwright.build(gearwright.load("gear")).ok
assert before[0] == gc.get_threshold() and before[2] == gc.get_freeze_count()
assert before[1].get("OPENBLAS_NUM_THREADS") == os.environ.get("OPENBLAS_NUM_THREADS")
import vtk
assert type(vtk) is type(os)
"""
TUNED = """
import sys
from gearwright.tuning import tune_process
tune_process()
from gearwright.pipeline import load_libraries
load_libraries()
unused = {"vtkmodules.vtkRenderingVtkJS", "casadi.casadi", "scipy.ndimage._filters"}
assert not unused & {*sys.modules}
"""
RECORDS = """
import dataclasses, inspect, pickle
@dataclasses.dataclass(frozen=True, order=True)
class Shaft:
    "Its docstring spares it from being asked for its signature."
    diameter: float
    length: float = 50
@dataclasses.dataclass(frozen=True)
class Tube(Shaft):
    bore: float = dataclasses.field(default=5, kw_only=True)
class Axle(Shaft):
    def __init__(self):
        super().__init__(30)
print(Axle(), Tube(20), Shaft(10) < Shaft(12), Tube(20) == Tube(20, 50), len({Shaft(1), Shaft(1), Tube(1)}))
print(inspect.signature(Shaft), Tube.__doc__)
print(pickle.loads(pickle.dumps(dataclasses.replace(Tube(9), bore=2))))
for wrong in (Shaft, lambda: setattr(Tube(1), "bore", 2), lambda: delattr(Shaft(1), "length")):
    try:
        wrong()
    except (TypeError, dataclasses.FrozenInstanceError) as error:
        print(repr(error))
"""


def printed(program):
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_dataclasses_are_the_same_in_a_tuned_process():
    tuned = printed("from gearwright.tuning import tune_process; tune_process()" + RECORDS)
    assert tuned == printed(RECORDS)
    assert tuned.count("Error") == 3


def test_the_package_loads_its_modules_as_they_are_used():
    program = """
import sys, gearwright
print("pydantic" in sys.modules, "load" in dir(gearwright), hasattr(gearwright, "lode"))
print(gearwright.pipeline.build is gearwright.build)
from gearwright import *
print(DesignError.__name__)
"""
    assert printed(program) == "False True False\nTrue\nDesignError\n"


@pytest.mark.slow
@pytest.mark.parametrize("start", [LIBRARY, TUNED], ids=["library", "tuned"])
def test_a_program_has_all_of_cadquery_and_vtk(start):
    printed(start + OWN_WORK)
