"""3MF (core specification), in mm."""

import zipfile
from collections.abc import Sequence
from pathlib import Path
from xml.sax.saxutils import quoteattr

import numpy as np
import trimesh

from gearwright.exporters.colors import part_color
from gearwright.exporters.formats.stl import single_precision
from gearwright.exporters.text import printable
from gearwright.geometry.facets import Indices
from gearwright.sizing.parts.part import Part

_HEADER = '<?xml version="1.0" encoding="UTF-8"?>\n'
_CONTENT_TYPES = """<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>"""
_RELATIONSHIPS = """<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="rel0" Target="/3D/3dmodel.model"
 Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>"""
_VERTEX, _TRIANGLE = ("<vertex x=", " y=", " z=", "/>\n"), ("<triangle v1=", " v2=", " v3=", "/>\n")
_MODEL = """<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
<resources>
<basematerials id="1"><base name={material} displaycolor="#{color}"/></basematerials>
<object id="2" type="model" name={name} pid="1" pindex="0"><mesh>
<vertices>
{vertices}</vertices>
<triangles>
{triangles}</triangles>
</mesh></object>
</resources>
<build><item objectid="2"/></build>
</model>"""


def write_3mf(part: Part, mesh: trimesh.Trimesh, path: Path) -> None:
    """One named, coloured object whose triangles share their vertices."""
    values, places = np.unique(single_precision(mesh.vertices), return_inverse=True)
    model = _MODEL.format(
        name=quoteattr(printable(part.name)),
        material=quoteattr(printable(part.material.name)),
        color="".join(f"{round(255 * channel):02X}" for channel in part_color(part)),
        vertices=_elements(_VERTEX, '"%.9g"', values.tolist(), places.reshape(-1, 3)),
        triangles=_elements(_TRIANGLE, '"%d"', range(len(mesh.vertices)), np.asarray(mesh.faces)),
    )
    entries = {
        "[Content_Types].xml": _CONTENT_TYPES,
        "_rels/.rels": _RELATIONSHIPS,
        "3D/3dmodel.model": model,
    }
    with zipfile.ZipFile(path, "w") as package:
        for name, text in entries.items():
            # A bare ZipInfo has a fixed date, so that the same part gives the same bytes.
            package.writestr(zipfile.ZipInfo(name), _HEADER + text, zipfile.ZIP_DEFLATED, compresslevel=1)


def _elements(pieces: Sequence[str], form: str, values: Sequence[float], rows: Indices) -> str:
    """An element for each row of indices into the values, which go between its pieces."""
    # Each value is spelled once. Short ones are padded with zeros, which are dropped at the end.
    spelled = np.array((f"{form} " * len(values) % tuple(values)).encode().split())
    columns = [np.broadcast_to(np.bytes_(piece), len(rows)) for piece in pieces]
    for index in (2, 1, 0):
        columns.insert(index + 1, spelled[rows[:, index]])
    return np.rec.fromarrays(columns).tobytes().translate(None, b"\0").decode()
