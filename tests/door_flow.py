"""Prints, as JSON, what PedPy finds at the door of the room in tests/e2e/batch.rs."""

import json
import sys
from pathlib import Path

import pedpy

DOOR = pedpy.MeasurementLine([(8.5, 2.5), (8.5, 3.5)])
FROM, UNTIL = 1, 55


def measure(path):
    found = {}
    if path.suffix == ".txt":
        run = pedpy.load_trajectory(trajectory_file=path)
    else:
        run = pedpy.load_trajectory_from_jupedsim_sqlite(trajectory_file=path)
        floor = pedpy.load_walkable_area_from_jupedsim_sqlite(trajectory_file=path)
        found["floor_m2"] = round(floor.area, 3)
        found["all_on_the_floor"] = bool(
            pedpy.is_trajectory_valid(traj_data=run, walkable_area=floor)
        )
    curve, crossings = pedpy.compute_n_t(traj_data=run, measurement_line=DOOR)
    first, last = (curve[curve.time <= t].cumulative_pedestrians.max() for t in (FROM, UNTIL))
    return {**found, "flow": float(last - first) / (UNTIL - FROM), "crossed": len(crossings)}


print(json.dumps({name: measure(Path(name)) for name in sys.argv[1:]}))
