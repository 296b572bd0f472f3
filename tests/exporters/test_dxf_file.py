"""Entities that are written as tags, read back by ezdxf."""

import ezdxf
from ezdxf.lldxf.tagger import ascii_tags_loader

from gearwright.exporters.formats.dxf_file import DxfFile, blank_dxf, polyline

TRIANGLE = [(0.0, 0.0, 0.0), (4.0, 0.0, 0.5), (0.0, 3.0, 0.0)]


def test_files_from_one_blank_hold_only_their_own_entities_under_handles_of_their_own(tmp_path):
    blank = blank_dxf(lambda document: document.layers.add("CUT"))
    for count in (3, 1):
        file = DxfFile(blank)
        names = [file.add_picture([polyline("CUT", TRIANGLE, closed=False)]) for _ in range(count)]
        file.add(polyline("CUT", TRIANGLE, closed=True))
        file.save(path := tmp_path / f"{count}.dxf")

        document = ezdxf.readfile(path)
        (outline,) = document.modelspace()
        assert outline.closed
        assert outline.get_points("xyb") == TRIANGLE
        assert [block.name for block in document.blocks if block.name.startswith("*D")] == names
        assert all([each.closed for each in document.blocks[name]] == [False] for name in names)
        audit = document.audit()
        assert not audit.errors + audit.fixes
        with path.open(encoding="utf-8") as stream:
            tags = [(tag.code, tag.value) for tag in ascii_tags_loader(stream)]
        free, *handles = (int(value, 16) for code, value in tags if code in (5, 105))
        assert len(set(handles)) == len(handles)
        assert max(handles) < free
        stated = next(value for code, value in tags[tags.index((2, "BLOCK_RECORD")) :] if code == 70)
        assert int(stated) == tags.count((0, "BLOCK_RECORD")) == 2 + count
