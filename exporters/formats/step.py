"""STEP files (AP214, mm) of a part and of a machine, and the same machine as a CadQuery assembly."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import cadquery
from OCP.gp import gp_Trsf
from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
from OCP.ShapeAnalysis import ShapeAnalysis_ShapeTolerance
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_DocumentTool

from gearwright.assemblies.machine import Machine
from gearwright.assemblies.placement import Matrix
from gearwright.exporters.colors import part_color
from gearwright.exporters.formats.step_assembly import coded, step_string, write_joined_step
from gearwright.exporters.formats.step_solid import UnusualSolidError, real, solid_entities
from gearwright.geometry.kernel import silent_kernel
from gearwright.geometry.topology import new_document
from gearwright.sizing.parts.part import Part

_STAMP = re.compile(rb"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d")
_NEGATIVE_ZERO = re.compile(rb"-0\.(?=[,)])")
_STRING = re.compile(rb"'[^']*'(?:\s*'[^']*')*")
_FIRST_OF_SOLID = 30  # entity
_OPENING = """\
ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('gearwright model'),'2;1');
FILE_NAME('','2000-01-01T00:00:00',(''),(''),'gearwright','gearwright','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));
ENDSEC;
DATA;
#1 = APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,#2);
#2 = APPLICATION_CONTEXT('core data for automotive mechanical design processes');
#3 = SHAPE_DEFINITION_REPRESENTATION(#4,#10);
#4 = PRODUCT_DEFINITION_SHAPE('','',#5);
#5 = PRODUCT_DEFINITION('design','',#6,#9);
#6 = PRODUCT_DEFINITION_FORMATION('','',#7);
#7 = PRODUCT({name},{name},'',(#8));
#8 = PRODUCT_CONTEXT('',#2,'mechanical');
#9 = PRODUCT_DEFINITION_CONTEXT('part definition',#2,'design');
#10 = ADVANCED_BREP_SHAPE_REPRESENTATION('',(#11,#{solid}),#15);
#11 = AXIS2_PLACEMENT_3D('',#12,#13,#14);
#12 = CARTESIAN_POINT('',(0.,0.,0.));
#13 = DIRECTION('',(0.,0.,1.));
#14 = DIRECTION('',(1.,0.,0.));
#15 = ( GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#19))
GLOBAL_UNIT_ASSIGNED_CONTEXT((#16,#17,#18))
REPRESENTATION_CONTEXT('Context #1','3D Context with UNIT and UNCERTAINTY') );
#16 = ( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) );
#17 = ( NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.) );
#18 = ( NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT() );
#19 = UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({tolerance}),#16,
  'distance_accuracy_value','confusion accuracy');
#20 = PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#7));
"""
_STYLE = """\
#21 = MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(#22),#15);
#22 = STYLED_ITEM('color',(#23),#{solid});
#23 = PRESENTATION_STYLE_ASSIGNMENT((#24));
#24 = SURFACE_STYLE_USAGE(.BOTH.,#25);
#25 = SURFACE_SIDE_STYLE('',(#26));
#26 = SURFACE_STYLE_FILL_AREA(#27);
#27 = FILL_AREA_STYLE('',(#28));
#28 = FILL_AREA_STYLE_COLOUR('',#{colour});
"""


def write_part_step(part: Part, path: Path) -> None:
    """One named, coloured solid, in the part's own frame."""
    try:
        entities, solid, free = solid_entities(part.solid.wrapped, _FIRST_OF_SOLID)
    except UnusualSolidError:
        _write_by_kernel(part, path)
        return
    tolerance = max(ShapeAnalysis_ShapeTolerance().Tolerance(part.solid.wrapped, 0), 1e-7)
    opening = _OPENING.format(name=step_string(part.name), solid=solid, tolerance=f"{tolerance:.1E}")
    colour = f"#{free} = COLOUR_RGB('',{','.join(map(real, part_color(part)))});\n"
    closing = _STYLE.format(solid=solid, colour=free) + colour + "ENDSEC;\nEND-ISO-10303-21;\n"
    path.write_bytes((opening + entities + closing).encode())


def _write_by_kernel(part: Part, path: Path) -> None:
    document = new_document()
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    label = shapes.NewShape()
    shapes.SetShape(label, part.solid.wrapped)
    color = Quantity_Color(*part_color(part), Quantity_TOC_sRGB)
    XCAFDoc_DocumentTool.ColorTool_s(document.Main()).SetColor(label, color, XCAFDoc_ColorSurf)
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(coded(part.name)))
    _write(document, path)


def write_assembly_step(machine: Machine, name: str, path: Path) -> None:
    """Each part once, under its own name, and a named reference to it for each instance."""
    with TemporaryDirectory(prefix="gearwright-") as scratch:
        texts = {}
        for part in machine.parts.values():
            write_part_step(part, file := Path(scratch, "part.step"))
            texts[part.name] = file.read_bytes()
    write_joined_step(machine, name, texts, path)


def cadquery_assembly(machine: Machine, name: str) -> cadquery.Assembly:
    """The instances, named, coloured and placed."""
    # CadQuery needs every name to differ, and a lone gear is called "gear" twice.
    taken = any(instance.name == name for instance in machine.instances)
    assembly = cadquery.Assembly(name=f"{name}-assembly" if taken else name)
    for instance in machine.instances:
        color = cadquery.Color(*part_color(instance.part))
        assembly.add(instance.part.solid, name=instance.name, loc=_location(instance.matrix), color=color)
    return assembly


def _location(matrix: Matrix) -> cadquery.Location:
    transform = gp_Trsf()
    transform.SetValues(*matrix[:3].ravel().tolist())
    transform.SetScaleFactor(1.0)  # The kernel refuses a placement whose scale is off by a rounding error.
    return cadquery.Location(transform)


def _write(document: TDocStd_Document, path: Path) -> None:
    writer = STEPCAFControl_Writer()  # The first writer defines the kernel's settings for STEP.
    with silent_kernel(), _without_surface_curves():
        if not writer.Transfer(document):
            raise RuntimeError(f"the kernel could not turn {path.stem} into STEP")
        if writer.Write(str(path)) != IFSelect_RetDone:
            raise OSError(f"{path.name} could not be written")
    text = _STAMP.sub(
        b"2000-01-01T00:00:00", path.read_bytes(), count=1
    )  # The same part gives the same bytes.
    text = _NEGATIVE_ZERO.sub(b"0.", text)  # A solid that was stored has lost the sign.
    if b"\\X" in text:
        # The kernel breaks a long name's line even within a code, and then cannot read it back.
        text = _STRING.sub(lambda string: re.sub(rb"\r?\n", b"", string[0]), text)
    path.write_bytes(text)


@contextmanager
def _without_surface_curves() -> Iterator[None]:
    """Leaves out each edge's copy in its faces' parameters. Readers rebuild those; files halve."""
    setting = "write.surfacecurve.mode"
    before = Interface_Static.IVal_s(setting)
    Interface_Static.SetIVal_s(setting, 0)
    try:
        yield
    finally:
        Interface_Static.SetIVal_s(setting, before)
