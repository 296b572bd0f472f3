"""The sheets' sizes as a table to inspect parts by."""

from collections.abc import Sequence
from itertools import starmap
from pathlib import Path

from gearwright.exporters.drawings.lettering import INCH
from gearwright.exporters.drawings.marks import Sheet, SheetStyle, Size
from gearwright.exporters.drawings.tolerances import GENERAL_TOLERANCE, general_limits
from gearwright.exporters.formats.bom import plain_text, write_csv
from gearwright.sizing.parts.data_rows import DataRow

_TITLES = ("part", "feature", "type", "nominal", "tolerance", "minimum", "maximum", "unit")
_FIXED_UNITS = {"angle": "deg", "roughness": "µm", "thread": "mm"}


def write_inspection(sheets: Sequence[Sheet], path: Path) -> None:
    """One CSV row a size. A size without limits of its own takes those of the general tolerance."""
    table: list[tuple[str, ...]] = [_TITLES]
    for sheet in sheets:
        sizes = (each for size in sheet.sizes for each in (size.delivered, size)[size.stock is None :])
        rows = [_size_row(size, sheet.style) for size in sizes]
        rows += map(_tooth_row, sheet.data_rows or starmap(DataRow, sheet.tooth_data))
        table += [(plain_text(sheet.name), *row) for row in rows]
    write_csv(table, path)


def _size_row(size: Size, style: SheetStyle) -> tuple[str, ...]:
    kind = size.kind or ("diameter" if size.symbol == "Ø" else "length")
    unit = _FIXED_UNITS.get(kind, style.units)
    deviations = size.limits or (() if size.fit else general_limits(size.nominal, kind))
    values = (size.nominal, *(size.nominal + deviation for deviation in deviations))
    nominal, *extremes = (
        f"{round(value / (INCH if unit == 'inch' else 1), 4) + 0.0:.4f}" for value in values
    )
    tolerance = size.fit or ("as stated" if size.limits else GENERAL_TOLERANCE)
    tolerance = tolerance if size.stock is None else "fitted at assembly"
    return (plain_text(size.feature), kind, nominal, plain_text(tolerance), *(extremes or ("", "")), unit)


def _tooth_row(row: DataRow) -> tuple[str, ...]:
    """A row of the data table: a size between limits, a figure for reference, or words."""
    nominal = "" if row.nominal is None else f"{row.nominal:.8g}"
    extremes = [f"{value:.8g}" for value in sorted(row.limits or ())]
    tolerance = "as stated" if extremes else "reference" if nominal else plain_text(row.text)
    return (plain_text(row.title), "tooth data", nominal, tolerance, *(extremes or ("", "")), row.unit)
