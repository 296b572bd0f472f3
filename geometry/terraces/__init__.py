"""Milled parts, built face by face: the kernel's booleans take several times as long.

Seen along Z, the outlines of pads, pockets and holes divide a `plan`. Over each patch of it the material
lies between `levels`. Where those differ across an edge there is a wall, and `faces` joins the walls and the
floors, which `solid` hands to the kernel.
"""
