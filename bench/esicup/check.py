"""Checks a layout with exact polygons (shapely) and prints its density and its faults.

Usage: check.py INSTANCE.json < PLACEMENTS.json
"""
import itertools
import json
import math
import sys

from shapely import affinity
from shapely.geometry import Polygon

# Shares of the strip's height and of a piece's area. They forgive single-precision rounding, and no more.
LENGTH_TOLERANCE = 1e-6
AREA_TOLERANCE = 1e-6


def main(path: str) -> None:
    with open(path) as file:
        data = json.load(file)
    height = data["strip_height"]
    copies = [item for item in data["items"] for _ in range(item["demand"])]
    placements = json.load(sys.stdin)
    faults = [] if len(placements) == len(copies) else ["not every copy is placed once"]
    pieces = []
    for item, at in zip(copies, placements):
        degrees = math.degrees(at["angle"])
        if all(abs(math.remainder(degrees - allowed, 360)) > 1e-3 for allowed in item["allowed_orientations"]):
            faults.append(f"piece {item['id']} lies at {degrees} degrees")
        turned = affinity.rotate(Polygon(item["shape"]["data"]), degrees, origin=(0, 0))
        piece = affinity.translate(turned, at["x"], at["y"])
        if piece.bounds[1] < -LENGTH_TOLERANCE * height or piece.bounds[3] > (1 + LENGTH_TOLERANCE) * height:
            faults.append(f"piece {item['id']} leaves the strip")
        pieces.append(piece)
    for a, b in itertools.combinations(pieces, 2):
        if a.intersection(b).area > AREA_TOLERANCE * min(a.area, b.area):
            faults.append(f"two pieces overlap near {a.intersection(b).centroid}")
    length = max(piece.bounds[2] for piece in pieces) - min(piece.bounds[0] for piece in pieces)
    print(json.dumps({"density": 100 * sum(piece.area for piece in pieces) / (length * height), "faults": faults}))


if __name__ == "__main__":
    main(*sys.argv[1:])
