"""A chain once some of its parts are redrawn for a printer, which holds no limits but its own. In mm."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from gearwright.assemblies.as_made import printed_height
from gearwright.sizing.parts.chains import PRINT_ERROR, Chain, Link
from gearwright.sizing.parts.linked_sizes import LinkedSize
from gearwright.sizing.parts.part import Part

_REMEDY = 'A printer holds a size to ±{:g} mm. Give any gears more backlash, or set processes.{} = "machine"'


def printed_chain(chain: Chain, printed: Mapping[str, Part], allowance: float) -> Chain:
    """With a printer's limits on the `printed` parts, given as they were drawn, and the others' open again.

    What a print is redrawn with, a wider groove or a spigot's clearance, the gap may gain. A mesh may loosen
    until its contact ratio is 1. Neither may be any tighter than a machined one.
    """
    links = [replace(k, size=replace(k.size, limits=None)) if k.allocated else k for k in chain.links]
    own = [link for link in links if link.part in printed and not link.selected]
    if not own:
        return replace(chain, links=tuple(links))

    def redrawn(link: Link) -> Link:
        return replace(link, size=_printed(link, printed[link.part], allowance)) if link in own else link

    found = replace(chain, links=tuple(map(redrawn, links)), remedy=_REMEDY.format(PRINT_ERROR, own[0].part))
    gained = max(found.nominal - chain.nominal, 0.0)
    least, most = chain.least, chain.most + gained
    if play := chain.backlash:
        least, most = least - play.reserve * (play.rate < 0), most + play.reserve * (play.rate > 0)
    return _eased(replace(found, least=round(least, 3), most=round(most, 3)))


def _eased(chain: Chain) -> Chain:
    """Where a print would leave too small a gap, one machined length gets limits off its size as drawn."""
    lacking = math.ceil(100 * (chain.least - chain.reach[0]) - 1e-6) / 100
    link = next((k for k in chain.links if k.size.limits is None and k.size.kind == "length"), None)
    if not link or not 0 < lacking <= PRINT_ERROR:
        return chain
    low, high = sorted((link.sign * lacking, link.sign * round(lacking + PRINT_ERROR, 3)))
    eased = replace(link, size=replace(link.size, limits=(low, high)))
    return replace(chain, links=tuple(eased if each is link else each for each in chain.links))


def _printed(link: Link, part: Part, allowance: float) -> LinkedSize:
    """A fitted wall has lost the allowance, and may grow back by as much."""
    size = link.size
    if size.kind == "diameter" and size.fit and allowance:
        gain = 2 * allowance * link.sign
        limits = min(0.0, -gain), max(0.0, -gain)
        return replace(size, nominal=round(size.nominal + gain, 6), limits=limits, fit="")
    low, high = size.limits or (0.0, 0.0)
    size = replace(size, limits=(min(low, -PRINT_ERROR), max(high, PRINT_ERROR)), fit="")
    return size.with_heights(partial(printed_height, part.shape))
