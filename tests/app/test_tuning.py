"""What gearwright sets for its own processes must not reach, or harm, a program that uses it."""

import subprocess
import sys

import pytest

OWN_WORK = """
import cadquery, vtk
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
import cadquery
assert "vtkmodules.vtkChartsCore" not in sys.modules
"""


@pytest.mark.slow
@pytest.mark.parametrize("start", [LIBRARY, TUNED], ids=["library", "tuned"])
def test_a_program_has_all_of_cadquery_and_vtk(start):
    done = subprocess.run(
        [sys.executable, "-c", start + OWN_WORK], capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
