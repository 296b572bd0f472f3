"""A machine's STEP file, joined from the text of its parts' files, so that no solid is written twice.

The entities that place a part are those that the kernel writes for an assembly (AP214).
"""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from gearwright.assemblies.machine import Instance, Machine
from gearwright.exporters.text import printable
from gearwright.sizing.parts.regions import Floats

# All but ASCII; the backslash, which starts a code; and an apostrophe that readers take for a string's end.
_CODED = re.compile(r"(?P<wide>[\U00010000-\U0010ffff]+)|(?:[\x80-\uffff\\]|'(?= *[,)]))+")
_PRODUCT = re.compile(rb"^#(\d+) = PRODUCT_DEFINITION\(", re.MULTILINE)
_SHAPE = re.compile(rb"^#(\d+) = \w*SHAPE_REPRESENTATION\('',\(#(\d+)", re.MULTILINE)
_CONTEXT = re.compile(rb"#(\d+) = APPLICATION_CONTEXT\([^;]*;\r?\n")
_COLOUR = re.compile(rb"#(\d+) = (COLOUR_RGB\([^;]*;\r?\n)")
_FIRST_PLACEMENT, _PER_INSTANCE = 20, 9  # entities
_ROOT = """\
#1 = APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,#2);
#2 = APPLICATION_CONTEXT('core data for automotive mechanical design processes');
#3 = SHAPE_DEFINITION_REPRESENTATION(#4,#10);
#4 = PRODUCT_DEFINITION_SHAPE('','',#5);
#5 = PRODUCT_DEFINITION('design','',#6,#9);
#6 = PRODUCT_DEFINITION_FORMATION('','',#7);
#7 = PRODUCT({name},{name},'',(#8));
#8 = PRODUCT_CONTEXT('',#2,'mechanical');
#9 = PRODUCT_DEFINITION_CONTEXT('part definition',#2,'design');
#10 = SHAPE_REPRESENTATION('',({placements}),#11);
#11 = ( GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#15))
GLOBAL_UNIT_ASSIGNED_CONTEXT((#12,#13,#14))
REPRESENTATION_CONTEXT('Context #1','3D Context with UNIT and UNCERTAINTY') );
#12 = ( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) );
#13 = ( NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.) );
#14 = ( NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT() );
#15 = UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(5.E-06),#12,
  'distance_accuracy_value','confusion accuracy');
#16 = PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#7));
"""


class _Joined(NamedTuple):
    """A part's entities, renumbered; and the numbers of its definition, its shape and that shape's origin."""

    entities: bytes
    product: int
    shape: int
    origin: int


def write_joined_step(machine: Machine, name: str, parts: Mapping[str, bytes], path: Path) -> None:
    """`parts` are the contents of each part's own STEP file, by its name."""
    # A part's numbers are kept, behind a prefix. All prefixes are as long, and beyond the root's numbers.
    first = 10 ** len(str(max(len(parts), (_FIRST_PLACEMENT + _PER_INSTANCE * len(machine.instances)) // 10)))
    colours: dict[bytes, bytes] = {}
    joined = {
        each: _renumbered(parts[each], first + index, colours) for index, each in enumerate(machine.parts)
    }
    starts = [_FIRST_PLACEMENT + _PER_INSTANCE * index for index in range(len(machine.instances))]
    root = [_ROOT.format(name=step_string(name), placements=",\n  ".join(f"#{start}" for start in starts))]
    for number, (start, instance) in enumerate(zip(starts, machine.instances, strict=True), 1):
        entities = _placed(instance, number, start, joined[instance.part.name])
        root += [f"#{start + index} = {entity};\n" for index, entity in enumerate(entities)]
    header = next(iter(parts.values())).partition(b"DATA;")[0]
    pieces = [header, b"DATA;\n", "".join(root).encode(), *(each.entities for each in joined.values())]
    path.write_bytes(b"".join([*pieces, b"ENDSEC;\nEND-ISO-10303-21;\n"]))


def coded(name: str) -> str:
    """A name in ISO 10303-21's codes. The kernel would write bare UTF-8, which older readers garble."""
    return _CODED.sub(_code, printable(name))


def _code(letters: re.Match[str]) -> str:
    width, encoding = (4, "utf-32-be") if letters["wide"] else (2, "utf-16-be")
    return f"\\X{width}\\{letters[0].encode(encoding).hex().upper()}\\X0\\"


def step_string(name: str) -> str:
    """A name as a string of that standard."""
    return "'" + coded(name).replace("'", "''") + "'"


def _renumbered(text: bytes, prefix: int, colours: dict[bytes, bytes]) -> _Joined:
    """All but the part's application context, which opens its file and gives way to the root's.

    Its colour, which closes its file, gives way likewise if it is among the `colours`, and else joins them.
    """
    context, product, shape = (pattern.search(text) for pattern in (_CONTEXT, _PRODUCT, _SHAPE))
    if not (context and product and shape):
        raise RuntimeError("a part's STEP file has an unknown form")
    mark = b"#%d" % prefix
    pieces = text[context.end() : text.rindex(b"ENDSEC;")].split(b"'")
    # Every other piece is a string, in which # is a letter.
    plain = b"\0".join(pieces[::2]).replace(b"#", mark).replace(mark + context[1] + b",", b"#2,")
    pieces[::2] = plain.split(b"\0")
    entities = b"'".join(pieces)
    if colour := _COLOUR.search(entities, entities.rfind(b"#")):
        shared = colours.setdefault(b"".join(colour[2].split()), colour[1])
        if shared != colour[1]:
            entities = (b"#" + shared).join(entities[: colour.start()].rsplit(b"#" + colour[1], 1))
    numbers = (int(mark[1:] + each) for each in (product[1], *shape.groups()))
    return _Joined(entities, *numbers)


def _placed(instance: Instance, number: int, start: int, part: _Joined) -> Iterator[str]:
    """The entities that place one instance, to be numbered from `start`."""
    frame, point, axis, across, _, relation, move, shape, usage = range(start, start + _PER_INSTANCE)
    yield f"AXIS2_PLACEMENT_3D('',#{point},#{axis},#{across})"
    yield f"CARTESIAN_POINT('',({_reals(instance.matrix[:3, 3])}))"
    yield f"DIRECTION('',({_reals(instance.matrix[:3, 2])}))"
    yield f"DIRECTION('',({_reals(instance.matrix[:3, 0])}))"
    yield f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#{relation},#{shape})"
    yield (
        f"( REPRESENTATION_RELATIONSHIP('','',#{part.shape},#10)\n"
        f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#{move})\nSHAPE_REPRESENTATION_RELATIONSHIP() )"
    )
    yield f"ITEM_DEFINED_TRANSFORMATION('','',#{part.origin},#{frame})"
    yield f"PRODUCT_DEFINITION_SHAPE('Placement','Placement of an item',#{usage})"
    yield f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('{number}',{step_string(instance.name)},'',#5,#{part.product},$)"


def _reals(vector: Floats) -> str:
    return ",".join(f"{round(value, 12) + 0.0:.12f}".rstrip("0") for value in vector.tolist())
