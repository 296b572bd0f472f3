"""A part's sheet, and the words and dimensions on all its pages."""

from gearwright.exporters.drawings import SheetStyle, part_sheet
from gearwright.exporters.drawings.marks import Dimension, Text, plain_marks


def drawn(part, **style):
    return part_sheet(part, None, design_name="test", mass=1, style=SheetStyle(**style))


def words(sheet):
    blocks = (block for page in sheet.pages for _, block in page.blocks)
    return [mark.text for block in blocks for mark in plain_marks(block) if isinstance(mark, Text)]


def dimensions(sheet):
    marks = (mark for page in sheet.pages for _, block in page.blocks for mark in block.marks)
    return [mark.text.text for mark in marks if isinstance(mark, Dimension)]
