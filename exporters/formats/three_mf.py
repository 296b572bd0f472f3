"""3MF (core specification), in mm."""

import zipfile
from pathlib import Path
from xml.sax.saxutils import quoteattr

import numpy as np
import trimesh

from gearwright.exporters.colors import part_color
from gearwright.exporters.formats.numerals import rows, whole_numbers
from gearwright.exporters.formats.stl import single_precision
from gearwright.exporters.text import printable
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
    spelled = np.array((b"%.9g " * len(values) % tuple(values.tolist())).split())
    x, y, z = spelled[places.reshape(-1, 3).T]
    first, second, third = whole_numbers(np.arange(len(mesh.vertices)))[np.asarray(mesh.faces).T]
    model = _MODEL.format(
        name=quoteattr(printable(part.name)),
        material=quoteattr(printable(part.material.name)),
        color="".join(f"{round(255 * channel):02X}" for channel in part_color(part)),
        vertices=rows('<vertex x="', x, '" y="', y, '" z="', z, '"/>\n'),
        triangles=rows('<triangle v1="', first, '" v2="', second, '" v3="', third, '"/>\n'),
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
