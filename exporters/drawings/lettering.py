"""The sheets' font, the room that text takes, and how numbers are written."""

from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from typing import cast

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from gearwright.exporters.drawings.system_fonts import font_with
from gearwright.exporters.text import one_line

TEXT_HEIGHT, HEADING_HEIGHT = 2.5, 3.5  # mm, of a capital
FONT_FILE = "DejaVuSans.ttf"
CAPITAL_HEIGHT = 0.729  # of the font's size
WIDTH_FACTOR = 0.85
INCH = 25.4


@cache
def font_name() -> str:
    """Loads the font, which matplotlib ships, and gives its name in reportlab."""
    package = find_spec("matplotlib")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("the sheets take their font from matplotlib, which is not installed")
    path = Path(package.origin).parent / "mpl-data" / "fonts" / "ttf" / FONT_FILE
    pdfmetrics.registerFont(TTFont(path.stem, str(path)))
    return path.stem


def font_runs(text: str) -> list[tuple[str, str]]:
    """The text in stretches, each after the name of a font that has its letters, if any has."""
    if text.isascii() or _own_letters().issuperset(text):
        return [(font_name(), text)]
    return [(font, "".join(run)) for font, run in groupby(text, lambda one: _font_of(one) or font_name())]


def missing_letters(text: str) -> str:
    """Each letter of the text that no font has, once."""
    return "".join(letter for letter in dict.fromkeys(one_line(text)) if _font_of(letter) is None)


def _font_of(letter: str) -> str | None:
    return font_name() if letter in _own_letters() else font_with(letter)


@cache
def _own_letters() -> frozenset[str]:
    return frozenset(map(chr, cast("TTFont", pdfmetrics.getFont(font_name())).face.charToGlyph))


@lru_cache(maxsize=4096)
def text_width(text: str, height: float = TEXT_HEIGHT) -> float:
    """The length of a line of text on the paper, in mm."""
    size = height / CAPITAL_HEIGHT
    return WIDTH_FACTOR * sum(pdfmetrics.stringWidth(run, font, size) for font, run in font_runs(text))


def wrapped(text: str, width: float, height: float = TEXT_HEIGHT) -> list[str]:
    """The text in lines no longer than `width`, broken between words where it can be."""
    lines = []
    rest = one_line(text)
    while len(rest) > 1 and text_width(rest, height) > width:
        count = max(1, int(len(rest) * width / text_width(rest, height)))
        while count > 1 and text_width(rest[:count], height) > width:
            count -= 1
        space = rest.rfind(" ", 0, count + 1)
        count = space if space > 0 else count
        lines.append(rest[:count])
        rest = rest[count:].lstrip()
    return [*lines, rest]


def number(value: float, places: int = 3) -> str:
    """A number without trailing zeros, and with a true minus sign."""
    return f"{round(value, places) + 0.0:.{places}f}".rstrip("0").rstrip(".").replace("-", "−")


def angle_text(degrees: float) -> str:
    """Where something lies about Z."""
    return f"at {number(degrees % 360)}° from +X towards +Y"
