"""Reads a part's STEP file as text, so that no fault in it is healed by the kernel's reader."""

import re
from collections import Counter

import numpy as np

from gearwright.exporters.formats import step

_ENTITY = re.compile(r"#(\d+) = (\w*)([^;]*);")
_REFERENCE = re.compile(r"#(\d+)")


class StepText:
    def __init__(self, path):
        self.text = path.read_text()
        self.listed = _ENTITY.findall(self.text)
        self.entities = {number: (kind, "".join(body.split())) for number, kind, body in self.listed}

    def kind(self, number):
        return self.entities[number][0]

    def named(self, number):
        return _REFERENCE.findall(self.entities[number][1])

    def sense(self, number):
        return {".T.)": 1, ".F.)": -1}[self.entities[number][1][-4:]]

    def vector(self, number):
        return np.array(self.entities[number][1].rpartition("(")[2].rstrip(")").split(","), dtype=float)

    def axis(self, number):
        return self.vector(self.named(self.named(number)[0])[1])

    def faces(self):
        (shell,) = (number for number, kind, _ in self.listed if kind == "CLOSED_SHELL")
        return self.named(shell)

    def loops(self, face):
        """Each as it runs once all flags are applied: (edge, sense, from vertex, to vertex)."""
        for bound in self.named(face)[:-1]:
            uses = self.named(self.named(bound)[0])[:: self.sense(bound)]
            senses = [(self.named(use)[0], self.sense(use) * self.sense(bound)) for use in uses]
            yield [(edge, sense, *self.named(edge)[:2][::sense]) for edge, sense in senses]

    def misused_edges(self):
        uses = Counter(side[:2] for face in self.faces() for loop in self.loops(face) for side in loop)
        edges = (number for number, kind, _ in self.listed if kind == "EDGE_CURVE")
        return {edge for edge in edges if (uses[edge, 1], uses[edge, -1]) != (1, 1)}

    def turning(self, face):
        """Figures that change sign with the way that a face looks, or that any of its loops runs."""
        surface, figures = self.named(face)[-1], np.zeros((3, 3))
        figures[0] = self.sense(face) * (self.axis(surface) if self.kind(surface) == "PLANE" else 1)
        for edge, sense, *ends in (side for loop in self.loops(face) for side in loop):
            figures[1] += np.cross(*(self.vector(self.named(vertex)[0]) for vertex in ends))
            if self.kind(curve := self.named(edge)[2]) == "CIRCLE":
                radius = float(self.entities[curve][1].rpartition(",")[2].rstrip(")"))
                centre = self.vector(self.named(self.named(curve)[0])[0])
                figures[2] += sense * self.sense(edge) * self.axis(curve) * (radius + centre @ (1, 2, 3))
        return figures


def step_faults(part, folder):
    """What is wrong with the text of a part's STEP file, alone and beside that of the kernel's writer."""
    step.write_part_step(part, folder / "ours.step")
    step._write_by_kernel(part, folder / "theirs.step")
    return text_faults(StepText(folder / "ours.step"), StepText(folder / "theirs.step"))


def text_faults(ours, theirs):
    if len(ours.listed) != len(ours.entities) or set(_REFERENCE.findall(ours.text)) - ours.entities.keys():
        return ["a number is given twice, or a reference leads nowhere"]
    found = []
    loops = [loop for face in ours.faces() for loop in ours.loops(face)]
    if any(side[2] != loop[place - 1][3] for loop in loops for place, side in enumerate(loop)):
        found.append("a loop is not closed")
    if ours.misused_edges():
        found.append("an edge is not used once each way")
    # The kernel's writer runs the circles of some turned fillets the wrong way. Their loops are no model.
    misused = theirs.misused_edges()
    for one, other in zip(ours.faces(), theirs.faces(), strict=True):
        alike = ours.kind(ours.named(one)[-1]) == theirs.kind(theirs.named(other)[-1])
        rows = 1 if any(side[0] in misused for loop in theirs.loops(other) for side in loop) else 3
        if not (alike and np.allclose(ours.turning(one)[:rows], theirs.turning(other)[:rows], 1e-7, 1e-4)):
            found.append(f"face #{one} differs from the kernel's #{other}")
    return found
