"""Solves one instance with sparrow and prints a placement for each copy, in the order of the file.

Usage: sparrow.py INSTANCE.json SECONDS WORKERS SEED
"""
import json
import math
import sys

import spyrrow


def main(path: str, seconds: str, workers: str, seed: str) -> None:
    with open(path) as file:
        data = json.load(file)
    items = [
        spyrrow.Item(str(item["id"]), [tuple(p) for p in item["shape"]["data"]], item["demand"], item["allowed_orientations"])
        for item in data["items"]
    ]
    config = spyrrow.StripPackingConfig(
        early_termination=False, total_computation_time=int(seconds), num_workers=int(workers), seed=int(seed)
    )
    placed = spyrrow.StripPackingInstance(data["name"], data["strip_height"], items).solve(config).placed_items
    placements = [
        {"x": copy.translation[0], "y": copy.translation[1], "angle": math.radians(copy.rotation)}
        for item in items
        for copy in placed
        if copy.id == item.id
    ]
    print(json.dumps(placements))


if __name__ == "__main__":
    main(*sys.argv[1:])
