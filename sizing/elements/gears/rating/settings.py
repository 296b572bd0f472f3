"""The `[rating]` table: the method, the safety asked for, and any factor that the user fixes."""

from typing import Annotated, Literal

from pydantic import Field

from gearwright.sizing.core.design import Section
from gearwright.sizing.core.units import Factor, Number
from gearwright.sizing.elements.oil import Oil

Magnifier = Annotated[Number, Field(ge=1)]
Shock = Literal["uniform", "light", "moderate", "heavy"]

_USUAL_OIL = 70.0  # °C
# ISO 6336-1, guide values of KA: a row for each driving machine, a column for each driven one.
_SHOCKS = ("uniform", "light", "moderate", "heavy")
_APPLICATION_FACTORS = (
    (1.00, 1.25, 1.50, 1.75),
    (1.10, 1.35, 1.60, 1.85),
    (1.25, 1.50, 1.75, 2.00),
    (1.50, 1.75, 2.00, 2.25),
)

MOST_MISALIGNMENT = 50  # mrad, the most that a rating takes


class Service(Section):
    """The keys of `[rating]` that every kind of gear shares."""

    min_bending_safety: Factor = 1.4
    """The least safety of the tooth roots in fatigue."""
    min_contact_safety: Factor = 1.1
    """The least safety of the flanks. It is on stress: 1.1 is 1.21 on load."""
    min_peak_safety: Factor = 1.0
    """Against the static strength, under `duty.peak_torque`."""
    driver_shock: Shock = "uniform"
    """How roughly the motor or engine runs."""
    driven_shock: Shock = "uniform"
    """How roughly the driven machine runs."""
    application_factor: Magnifier | None = None
    """Ko or KA; when left out, the guide value of ISO 6336 for the two kinds of shock."""


class OiledService(Service):
    """The keys of `[rating]` for the oil, by which scuffing and the loss in the teeth are found."""

    min_scuffing_safety: Factor = 2.0
    """On the flanks' rise of temperature above the oil. Below 4 m/s, 1 passes with a warning."""
    temperature: Annotated[Number, Field(ge=-50, le=250)] | None = None
    """Of the oil or the teeth, °C. When left out: a gearbox's own, and else 70; or 20 round POM and
    nylon, which add their own heat. Above 120 it lowers steel's strengths."""
    oil_viscosity: Factor = 220
    """The ISO grade of a mineral oil: mm²/s at 40 °C. A gearbox chooses its own when it is left out."""
    oil_load_stage: Annotated[int, Field(ge=5, le=13)] = 12
    """At which the oil scuffs in the FZG test A/8.3/90: 12 for a CLP gear oil, about 7 for a plain one."""
    flank_roughness: Annotated[Number, Field(gt=0, le=40)] = 6
    """Rz, µm; Ra is taken as a sixth of it."""
    lubrication: Literal["grease", "oil", "dry"] = "grease"
    """Of plastic teeth, whose friction, heat and wear it sets. Metal teeth run in oil."""

    @property
    def oil(self) -> Oil:
        """The oil as it runs."""
        return Oil(self.oil_viscosity, _USUAL_OIL if self.temperature is None else self.temperature)


class Rating(OiledService):
    """How gears are rated. Every factor left out is computed."""

    method: Literal["agma", "iso"] = "agma"
    """AGMA 2001 or ISO 6336."""
    edition: Literal[2006, 2019] = 2019
    """ISO: the edition. That of 2006 reads the roots of helical teeth up to 13 % lower, or higher."""
    quality: Annotated[int, Field(ge=3, le=12)] = 7
    """Qv under "agma" (higher is finer); the ISO 1328 grade under "iso" (lower is finer)."""
    reliability: Annotated[Number, Field(ge=0.5, le=0.9999)] = 0.99
    """The share of gears that are to reach the life. "iso" takes no credit for less than 0.99."""
    dynamic_factor: Magnifier | None = None
    """Kv, in the form that multiplies the load."""
    load_distribution_factor: Magnifier | None = None
    """Km or KHβ."""
    size_factor: Magnifier | None = None
    """Ks, or the reciprocal of YX."""
    reliability_factor: Factor | None = None
    """KR; from `reliability` when left out. ISO has none, and takes AGMA's."""
    temperature_factor: Magnifier | None = None
    """KT; 1 holds for oil up to 120 °C."""

    @property
    def grade(self) -> int:
        """The grade of ISO 1328 that the quality is, or is nearest to."""
        return self.quality if self.method == "iso" else 17 - self.quality


def application_factor(service: Service) -> float:
    """Ko or KA: the given one, or the guide value for the two machines' shock."""
    row, column = _SHOCKS.index(service.driver_shock), _SHOCKS.index(service.driven_shock)
    return service.application_factor or _APPLICATION_FACTORS[row][column]


class MemberFactors(Section):
    """Factors of one gear that replace the computed ones."""

    size_factor: Magnifier | None = None
    """Ks, or the reciprocal of YX."""
    rim_factor: Magnifier | None = None
    """KB or YB."""
    bending_life_factor: Factor | None = None
    """YN or YNT."""
    contact_life_factor: Factor | None = None
    """ZN or ZNT."""
    hardness_ratio_factor: Factor | None = None
    """CH or ZW."""
    reversed_bending_factor: Factor | None = None
    """YM: 0.7 for teeth that are bent both ways."""
    geometry_factor: Factor | None = None
    """AGMA: J."""
    form_factor: Factor | None = None
    """ISO: YF."""
    stress_correction_factor: Factor | None = None
    """ISO: YS."""
    notch_factor: Factor | None = None
    """ISO: YδrelT."""
    root_roughness_factor: Factor | None = None
    """ISO: YRrelT."""
    single_contact_factor: Magnifier | None = None
    """ISO: ZB or ZD."""
    film_factor: Factor | None = None
    """ISO: ZL·Zv·ZR as it acts on this gear, which is less at a short life."""


class MeshRating(Rating):
    """How spur and helical gears are rated. Every factor left out is computed."""

    mounting: Literal["open", "commercial", "precision", "extra precision"] = "commercial"
    """AGMA: how well the housing aligns the shafts."""
    pinion_offset: Annotated[Number, Field(ge=0, le=0.5)] = 0
    """AGMA: the pinion's distance from the middle of its bearings, as a fraction of their span. A gearbox
    takes that of its layout, if that is more."""
    shaft_misalignment: Annotated[Number, Field(ge=0, le=MOST_MISALIGNMENT)] = 0
    """The angle in mrad between the gears' axes, in the plane of action, as their shafts bend under the
    nominal torque. A gearbox takes that of its layout, if that is more."""
    tip_loading: bool | None = None
    """AGMA: whether spur teeth are too inaccurate to share the load; so below Qv 6 when left out."""
    root_roughness: Annotated[Number, Field(ge=1, le=40)] = 10
    """ISO: Rz, µm."""

    wear_coefficient: Annotated[Number, Field(gt=0, le=0.01)] | None = None
    """VDI 2736: mm³ worn off for each N·m of sliding. When left out, 3.4e-6 for dry POM, and else unrated."""
    load_sharing_factor: Magnifier | None = None
    """Kγ: the load on the busiest planet over the mean."""
    elastic_coefficient: Factor | None = None
    """Cp or ZE, √MPa."""
    pitting_geometry_factor: Factor | None = None
    """AGMA: I."""
    surface_condition_factor: Magnifier | None = None
    """AGMA: Cf."""
    root_load_distribution_factor: Magnifier | None = None
    """ISO: KFβ."""
    transverse_load_factor: Magnifier | None = None
    """ISO: KHα."""
    root_transverse_load_factor: Magnifier | None = None
    """ISO: KFα."""
    zone_factor: Factor | None = None
    """ISO: ZH."""
    contact_ratio_factor: Factor | None = None
    """ISO: Zε."""
    helix_factor: Factor | None = None
    """ISO: Zβ."""
    root_helix_factor: Factor | None = None
    """ISO: Yβ."""
    lubricant_factor: Factor | None = None
    """ISO: ZL."""
    speed_factor: Factor | None = None
    """ISO: Zv."""
    roughness_factor: Factor | None = None
    """ISO: ZR."""

    pinion: MemberFactors | None = None
    wheel: MemberFactors | None = None
    rack: MemberFactors | None = None
    sun: MemberFactors | None = None
    planet: MemberFactors | None = None
    ring: MemberFactors | None = None
