"""Tables and notes as blocks, each with its upper left corner at 0."""

import math
from collections.abc import Sequence
from itertools import accumulate

from gearwright.exporters.drawings.lettering import text_width, wrapped
from gearwright.exporters.drawings.marks import Block, Mark, Text, line, rectangle

_LINE_PITCH = 4.0
_PADDING = 1.2
_WIDEST_COLUMN = 78.0
_TALLEST = 215.0
_NOTES_WIDTH = 135.0
_MOST_ROWS, _MOST_COLUMNS = 52, 3  # of a list, in one block

Row = Sequence[str]


def table(heading: str, rows: Sequence[Row], titles: Row = ()) -> list[Block]:
    """A ruled table. A long one comes in several blocks, each under the heading and the column titles."""
    columns = zip(*([titles] if titles else []), *rows, strict=True)
    widths = [min(max(map(text_width, column)), _WIDEST_COLUMN) + 2 * _PADDING + 0.01 for column in columns]
    spare = max(0.0, min(text_width(heading) + 2 * _PADDING + 0.01, _WIDEST_COLUMN) - sum(widths))
    widths = [width + spare / len(widths) for width in widths]
    blocks: list[Block] = []
    remaining = list(rows)
    while remaining:
        marks: list[Mark] = []
        level = top = _row(marks, [heading + ", continued" * bool(blocks)], [sum(widths)], 0.0)
        if titles:
            level = _row(marks, titles, widths, level)
        level = _row(marks, remaining.pop(0), widths, level)
        while remaining and level > -_TALLEST:
            level = _row(marks, remaining.pop(0), widths, level)
        marks += [
            line(complex(left, top), complex(left, level), layer="TABLE") for left in accumulate(widths[:-1])
        ]
        marks.append(rectangle(0j, complex(sum(widths), level), "TABLE"))
        blocks.append(Block(tuple(marks), complex(0, level), complex(sum(widths), 0)))
    return blocks


def _row(marks: list[Mark], cells: Row, widths: list[float], top: float) -> float:
    """Adds a row below `top`, and gives the level of its lower edge."""
    texts = [wrapped(cell, width - 2 * _PADDING) for cell, width in zip(cells, widths, strict=True)]
    bottom = top - _LINE_PITCH * max(map(len, texts)) - 0.8
    for left, lines in zip(accumulate(widths, initial=0.0), texts, strict=False):
        for index, words in enumerate(lines, 1):
            if words:
                marks.append(Text(words, complex(left + _PADDING, top + 0.4 - _LINE_PITCH * index)))
    if top:
        marks.append(line(1j * top, complex(sum(widths), top), layer="TABLE"))
    return bottom


def _lines(note: str, paragraphs: bool) -> list[str]:
    pieces = note.split("\n") if paragraphs else [note]
    return [words for each in pieces for words in wrapped(each, _NOTES_WIDTH)]


def numbered_notes(heading: str, notes: Sequence[str], *, paragraphs: bool = False) -> list[Block]:
    """A numbered list. A long one runs in columns from left to right, and on into further blocks.

    With `paragraphs`, a note keeps its own breaks between lines.
    """
    items = [
        [("" if row else f"{index}.", words) for row, words in enumerate(_lines(note, paragraphs))]
        for index, note in enumerate(notes, 1)
    ]
    total, columns = sum(map(len, items)), list[list[tuple[str, str]]]()
    even = total / max(1, math.ceil(total / (_MOST_ROWS - 4)))
    for rows in items:
        if not columns or len(columns[-1]) >= even or len(columns[-1]) + len(rows) > _MOST_ROWS:
            columns.append([])
        for line_of_note in rows:  # Only a note that is longer than a column is broken.
            columns += [[]] * (len(columns[-1]) == _MOST_ROWS)
            columns[-1].append(line_of_note)
    groups, blocks = [columns[n : n + _MOST_COLUMNS] for n in range(0, len(columns), _MOST_COLUMNS)], []
    for number, group in enumerate(groups, 1):
        marks = [Text(heading + f", {number} of {len(groups)}" * (len(groups) > 1), -3j)]
        for column, rows in enumerate(group):
            for row, (label, words) in enumerate(rows, 1):
                start = column * (_NOTES_WIDTH + 12) - 3.5j - 1j * _LINE_PITCH * row
                marks += [Text(text, start + indent) for text, indent in ((label, 0), (words, 6.5)) if text]
        width = max(mark.start.real + text_width(mark.text) for mark in marks)
        bottom = min(mark.start.imag for mark in marks) - 1
        blocks.append(Block(tuple(marks), complex(0, bottom), complex(width, 0)))
    return blocks
