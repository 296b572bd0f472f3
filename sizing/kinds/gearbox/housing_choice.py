"""Which style of housing holds a train, and where its shafts then lie."""

from typing import Any

from gearwright.sizing.core.errors import DesignError
from gearwright.sizing.drivetrain.train import Train
from gearwright.sizing.housings.style import Style
from gearwright.sizing.housings.table import STYLES, USUAL_STYLES
from gearwright.sizing.kinds.gearbox.design import GearboxDesign
from gearwright.sizing.kinds.gearbox.duties import shaft_keys
from gearwright.sizing.kinds.gearbox.shaft_places import DIRECTIONS, ShaftPlaces, place_shafts


def housed_places(design: GearboxDesign, train: Train) -> tuple[str, ShaftPlaces]:
    """The style that the design holds, or the first usual one that suits; and the shafts before any fold."""
    asked = {number: shaft_keys(design, number).direction for number in train.shafts}
    directions = {number: DIRECTIONS[name] for number, name in asked.items() if name}
    errors = []
    for name in [design.housing.style] if design.housing.style else USUAL_STYLES:
        style = STYLES[name]
        try:
            swings, level = style.swings(bool(directions)), not style.has_floor_seats
            places = place_shafts(train, directions, style.spacing, swings, level)
            _require_suited(design, train, places, name, style)
        except DesignError as error:
            errors.append(error)
        else:
            return name, places
    raise errors[0]


def _require_suited(
    design: GearboxDesign, train: Train, places: ShaftPlaces, name: str, style: type[Style[Any]]
) -> None:
    other = 'Leave housing.style out, or use "plates"'
    for link in (stage.link for stage in train.stages if not stage.crossed):
        if style.needs_level_shafts and places.parallel[link.driver][2] != places.parallel[link.driven][2]:
            cause = f"a {name} housing parts on the plane of its parallel shafts, which must lie level"
            raise DesignError(f"stages.{link.number}.direction", cause, f"Use 90 or -90. {other}")
        if link.speed and "passages" not in style.holds:
            raise DesignError("housing.style", f'"{name}" has no guides for a selector', other)
    for stage in (stage for stage in train.stages if stage.crossed and not stage.overhangs):
        own = places.crossings[stage.link.number]
        if style.needs_level_shafts and own.crossing == stage.link.driven and own.away[2]:
            cause = f"a worm's wheel cannot be laid into a {name} housing, with its shaft off the joint"
            raise DesignError(f"shafts.{own.crossing}.direction", cause, f'Use "+z" or "-z". {other}')
    if len(places.crossings) > style.most_crossings:
        cause = f'"{name}" holds {style.most_crossings or "no"} shaft at right angles'
        raise DesignError("housing.style", cause, other)
    if places.below and not style.has_floor_seats:
        cause = f"a {name} housing takes no bearing in its underside"
        remedy = 'Use "+x" or "-x", and turn the whole gearbox with housing.down'
        raise DesignError(f"shafts.{min(places.below)}.direction", cause, remedy)
    if design.housing.mount not in (None, *style.mounts):
        raise DesignError(
            "housing.mount", f"a {name} housing has only {' or '.join(style.mounts)}", "Leave it out"
        )
    ends = train.inputs[0], train.outputs[0]
    if design.center_distance and not places.parallel.keys() >= {*ends}:
        cause = "the input and the output are not parallel"
        raise DesignError("center_distance", cause, "Leave it out, or give a stage's own")
