"""A DXF file of R2010 in mm, which is the same bytes whenever it has the same contents.

ezdxf writes its header, tables and layouts. Entities and their blocks go in as tags: as ezdxf's objects they
take ten times as long.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from io import StringIO
from pathlib import Path
from typing import NamedTuple

import ezdxf
from ezdxf.document import Drawing

_NEXT_HANDLE = re.compile(r"(?<=\n\$HANDSEED\n  5\n)\w+")
_BLOCK_COUNT = re.compile(r"(\n  2\nBLOCK_RECORD\n.*?\n 70\n)(\d+)", re.DOTALL)


class Blank(NamedTuple):
    """A document without entities as text, its first free handle, and the handles that will own things."""

    text: str
    free: int
    model_space: str
    block_table: str


class Entity(NamedTuple):
    """Its DXF type, its layer, and its tags from the first subclass of its own."""

    kind: str
    layer: str
    tags: str


def blank_dxf(set_up: Callable[[Drawing], None]) -> Blank:
    """A new document as `set_up` leaves it, without the time of day or a random identifier."""
    before, ezdxf.options.write_fixed_meta_data_for_testing = (
        ezdxf.options.write_fixed_meta_data_for_testing,
        True,
    )
    try:
        set_up(document := ezdxf.new("R2010", units=ezdxf.units.MM))
        # ezdxf would add these in the order of a set, which changes from run to run.
        for name in sorted(document.entitydb.dxf_types_in_use()):
            document.classes.add_class(name)
        document.write(stream := StringIO())
    finally:
        ezdxf.options.write_fixed_meta_data_for_testing = before
    owners = document.modelspace().layout_key, document.block_records.head.dxf.handle
    return Blank(stream.getvalue(), int(document.entitydb.next_handle(), 16), *owners)


def polyline(layer: str, vertices: Sequence[tuple[float, float, float]], closed: bool) -> Entity:
    """Lines and arcs through vertices of x, y and bulge."""
    tags = [f" 10\n{x}\n 20\n{y}\n" + (f" 42\n{bulge}\n" if bulge else "") for x, y, bulge in vertices]
    head = f"100\nAcDbPolyline\n 90\n{len(tags)}\n 70\n{closed:d}\n"
    return Entity("LWPOLYLINE", layer, head + "".join(tags))


class DxfFile:
    """A blank document that takes entities in its model space, and anonymous blocks."""

    def __init__(self, blank: Blank) -> None:
        self._blank, self._free = blank, blank.free
        self._entities: list[str] = []
        self._block_records: list[str] = []
        self._blocks: list[str] = []

    def add(self, entity: Entity) -> None:
        """Puts it in model space."""
        self._entities.append(self._spelled(entity, self._blank.model_space))

    def add_picture(self, entities: Iterable[Entity]) -> str:
        """Makes the block that draws a dimension, and gives its name."""
        name, record = f"*D{len(self._block_records) + 1}", self._handle()
        self._block_records.append(
            f"  0\nBLOCK_RECORD\n  5\n{record}\n330\n{self._blank.block_table}\n100\nAcDbSymbolTableRecord\n"
            f"100\nAcDbBlockTableRecord\n  2\n{name}\n340\n0\n 70\n0\n280\n1\n281\n0\n"
        )
        tags = f"100\nAcDbBlockBegin\n  2\n{name}\n 70\n1\n 10\n0.0\n 20\n0.0\n 30\n0.0\n  3\n{name}\n  1\n\n"
        block = Entity("BLOCK", "0", tags), *entities, Entity("ENDBLK", "0", "100\nAcDbBlockEnd\n")
        self._blocks += [self._spelled(each, record) for each in block]
        return name

    def save(self, path: Path) -> None:
        """Writes the file."""
        text = _NEXT_HANDLE.sub(self._handle(), self._blank.text, count=1)
        text = _BLOCK_COUNT.sub(lambda at: f"{at[1]}{int(at[2]) + len(self._block_records)}", text, count=1)
        for name, landmark, additions in (
            ("ENTITIES", "  0\n", self._entities),  # Model space comes before the paper's viewports.
            ("BLOCKS", "  0\nENDSEC\n", self._blocks),
            ("BLOCK_RECORD", "  0\nENDTAB\n", self._block_records),
        ):
            place = text.index(landmark, text.index(f"\n  2\n{name}\n"))
            text = "".join([text[:place], *additions, text[place:]])
        Path(path).write_text(text, encoding="utf-8", errors="dxfreplace")

    def _handle(self) -> str:
        self._free += 1
        return f"{self._free - 1:X}"

    def _spelled(self, entity: Entity, owner: str) -> str:
        kind, layer, tags = entity
        return f"  0\n{kind}\n  5\n{self._handle()}\n330\n{owner}\n100\nAcDbEntity\n  8\n{layer}\n{tags}"
