"""Moves features along their part's axis, or turns them over."""

from dataclasses import replace

from gearwright.sizing.parts import shapes
from gearwright.sizing.parts.shapes import Feature, Shape, Step, Vector


def raised(shape: Shape, rise: float) -> Shape:
    """The same, so many mm further along Z."""

    def point(at: Vector) -> Vector:
        return at[0], at[1], round(at[2] + rise, 9)

    def one(feature: Feature) -> Feature:
        match feature:
            case shapes.Turned() | shapes.Teeth() | shapes.Hexagon() | shapes.Keyseat():
                return replace(feature, start=round(feature.start + rise, 9))
            case shapes.Pad(bottom=bottom, top=top):
                return replace(feature, bottom=round(bottom + rise, 9), top=round(top + rise, 9))
            case shapes.Bore():
                return replace(feature, start=point(feature.start))
            case shapes.Holes():
                return replace(feature, mouths=tuple(map(point, feature.mouths)))
        raise TypeError(f"a {type(feature).__name__} is not raised")

    return tuple(map(one, shape))


def turned_over(shape: Shape) -> Shape:
    """The same after half a turn about X. Any teeth are straight."""

    def point(at: Vector) -> Vector:
        return at[0], 0.0 - at[1], 0.0 - at[2]

    def start(low: float, length: float) -> float:
        return round(0.0 - low - length, 9)

    def reverse(step: Step) -> Step:
        return (
            replace(step, diameter=step.end_diameter, end_diameter=step.diameter)
            if step.end_diameter
            else step
        )

    def one(feature: Feature) -> Feature:
        match feature:
            case shapes.Turned(steps, low):
                return shapes.Turned(
                    tuple(map(reverse, steps[::-1])), start(low, sum(s.length for s in steps))
                )
            case shapes.Teeth():
                return replace(feature, start=start(feature.start, feature.gear.face_width))
            case shapes.Hexagon():
                return replace(feature, start=start(feature.start, feature.length), angle=0.0 - feature.angle)
            case shapes.Pad(corners, bottom, top):
                mirrored = tuple(replace(each, y=0.0 - each.y) for each in corners[::-1])
                return replace(feature, corners=mirrored, bottom=0.0 - top, top=0.0 - bottom)
            case shapes.Bore():
                return replace(feature, start=point(feature.start), direction=point(feature.direction))
            case shapes.Holes():
                return replace(
                    feature, mouths=tuple(map(point, feature.mouths)), direction=point(feature.direction)
                )
        raise TypeError(f"a {type(feature).__name__} is not turned over")

    return tuple(map(one, shape))
