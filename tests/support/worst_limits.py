"""Puts a built machine together from parts whose linked sizes are at their worst, and looks for overlap."""

import csv
from dataclasses import replace
from functools import cache
from itertools import combinations, product

import numpy as np

from gearwright.assemblies.motion import chains_of, inverse, pose
from gearwright.assemblies.placement import moved
from gearwright.checks.bodies import closed_body, overlap

TRACE = 0.01  # mm³


def links_off_the_sheets(result, folder):
    """The links of made parts that `inspection.csv` lacks, or gives with other limits."""
    with (folder / "drawings" / "inspection.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["minimum"] and row["maximum"]]
    listed = {
        (row["part"], row["feature"], *(round(float(row[key]), 4) for key in ("minimum", "maximum")))
        for row in rows
    }
    made = {name for name, part in result.machine.parts.items() if not part.bought}
    links = {
        (link["part"], link["feature"], round(link["minimum"], 4), round(link["maximum"], 4))
        for chain in result.report["chains"]
        for link in chain["links"]
        if link["part"] in made
    }
    return links - listed


class WorstLimits:
    def __init__(self, result):
        self.machine = result.machine
        self.pieces = {each.name: each for each in self.machine.instances}
        self.body = cache(lambda part: closed_body(result.inspection.meshes[part]))
        self.moved = set()  # the chains whose sizes have been moved on the solids

    def faults(self):
        """Every overlap in a stack, a spigot or a mesh, and every linked face that is not on its solid."""
        found = [*self.missing_faces(), *self.tight_meshes(), *self.tight_spigots()]
        for chain in filter(self.is_stack, self.machine.chains):
            self.moved.add(chain.name)
            found += [(chain.name, *pair) for side in (0, 1) for pair in self.overlaps(chain, side)]
        return found

    def coarsen(self, kind, error=0.3):
        """Keeps the chains of that kind, with ±`error` on made sizes and no shims. Gives those that fail."""

        def coarse(link):
            limits = (0.0, 0.0) if link.selected else link.size.limits if link.bought else (-error, error)
            return replace(link, size=replace(link.size, limits=limits), step=0.0)

        own = (chain for chain in self.machine.chains if kind in chain.name)
        chains = tuple(replace(chain, links=tuple(map(coarse, chain.links))) for chain in own)
        self.machine = replace(self.machine, chains=chains)
        return {chain.name for chain in chains if not chain.ok}

    def is_stack(self, chain):
        """Whether its gap lies between the first and the last of some pieces that stand end to end."""
        names = [link.instance for link in chain.links]
        lengths = all(link.size.kind == "length" for link in chain.links)
        meshing = any({each.first, each.second} <= set(names) for each in self.machine.engagements)
        return chain.direction and lengths and len(set(names)) == len(names) and not meshing

    def heights(self, link, direction):
        matrix = self.pieces[link.instance].matrix
        return sorted(
            float((matrix @ (*point, 1))[:3] @ direction) for point in (link.size.start, link.size.end)
        )

    def missing_faces(self):
        for chain in (chain for chain in self.machine.chains if chain.direction):
            for link in (link for link in chain.links if link.size.kind == "length" and not link.bought):
                matrix, heights = self.pieces[link.instance].matrix, self.heights(link, chain.direction)
                levels = (
                    self.body(link.part).whole.transform(matrix[:3]).to_mesh64().vert_properties
                    @ chain.direction
                )
                missing = [height for height in heights if np.abs(levels - height).min() > 0.005]
                if missing or abs(heights[1] - heights[0] - link.size.nominal) > 0.001:
                    yield chain.name, link.instance, link.size.feature

    def overlaps(self, chain, side):
        """With every size at the limit that narrows (0) or widens (1) the gap, and any shims as chosen."""
        direction, gap = np.array(chain.direction), (chain.minimum, chain.maximum)[side]
        rest = sum(link.extremes[side] for link in chain.links if not link.selected)
        lengths = [
            float(np.clip(gap - rest, *link.extremes)) if link.selected else link.extremes[side]
            for link in chain.links
        ]
        solids, reached = {}, None
        for link, length in zip(chain.links, lengths, strict=True):
            drawn = self.heights(link, direction)
            reached = drawn[link.sign < 0] if reached is None else reached
            shifts = np.subtract(sorted((reached, reached + length)), drawn)
            if link.part.startswith(("shaft-ring", "bore-ring")):  # It stays in its groove.
                shifts += sum(lengths) * ((link is chain.links[0]) - (link is chain.links[-1]))
            placed = self.body(link.part).core.transform(self.pieces[link.instance].matrix[:3])
            solids[link.instance] = placed.warp_batch(
                lambda points, drawn=drawn, shifts=shifts: (
                    points + np.outer(np.interp(points @ direction, drawn, shifts), direction)
                )
            )
            reached += length
        return [(a, b) for a, b in combinations(solids, 2) if (solids[a] ^ solids[b]).volume() > TRACE]

    def tight_spigots(self):
        """Each spigot at its thickest in its bore at its least, less any interference that is meant."""
        for chain in (chain for chain in self.machine.chains if chain.links[0].size.kind == "diameter"):
            axis, solids = np.array(chain.direction), []
            for link, eased in zip(chain.links, (min(chain.least, 0), 0), strict=True):
                matrix, size = self.pieces[link.instance].matrix, link.size
                middle = (matrix @ (*np.add(size.start, size.end) / 2, 1))[:3]
                gain = (abs(link.extremes[0]) - eased - size.nominal) / 2

                def regrown(points, middle=middle, radius=size.nominal / 2, gain=gain, axis=axis):
                    spokes = points - middle - np.outer((points - middle) @ axis, axis)
                    radii = np.linalg.norm(spokes, axis=1)
                    return points + spokes * (gain / radius * (abs(radii - radius) < 0.1))[:, None]

                solids.append(self.body(link.part).core.transform(matrix[:3]).warp_batch(regrown))
            self.moved.add(chain.name)
            if (solids[0] ^ solids[1]).volume() > TRACE:
                yield chain.name, *(link.instance for link in chain.links)

    def tight_meshes(self):
        """Each mesh with its centres, or a gear's place on its axis, at both limits, at three moments."""
        motions, jams = chains_of(self.machine.instances), {}
        for chain, mesh in product(self.machine.chains, self.machine.engagements):
            names = mesh.first, mesh.second
            placed = any(chain.name.endswith(f".{name}.mounting_distance") for name in names)
            apart = np.linalg.norm(between_axes(*(self.pieces[name].matrix for name in names)))
            if not placed and not (chain.backlash and apart > 0.001 > abs(apart - chain.nominal)):
                continue
            self.moved.add(chain.name)
            bodies = [self.body(self.pieces[name].part.name) for name in names]
            for gap, share in product((chain.minimum, chain.maximum), (0, 0.33, 0.67)):
                key = mesh, placed and chain.name, round(gap - chain.nominal, 4), share
                if key not in jams:
                    one, other = (pose(motions[name], share * mesh.cycle) for name in names)
                    way = np.array(chain.direction) if placed else between_axes(one, other) / apart
                    jams[key] = overlap(*bodies, inverse(one) @ moved(*(gap - chain.nominal) * way) @ other)
                if jams[key]:
                    yield chain.name, *names


def between_axes(one, other):
    """The shortest way from the Z of one frame to that of another."""
    apart, normal = other[:3, 3] - one[:3, 3], np.cross(one[:3, 2], other[:3, 2])
    if np.linalg.norm(normal) > 1e-6:
        return normal * (normal @ apart) / (normal @ normal)
    return apart - one[:3, 2] * (one[:3, 2] @ apart)
