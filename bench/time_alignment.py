"""Times IfcOpenShell's evaluator on a curve of a model in metres.

usage: time_alignment.py MODEL CURVE POINTS LENGTH

Prints the nanoseconds for each point, and the mean sum of the points' coordinates. The time of a
call that computes nothing is taken off, so that Python's own share does not count.
"""

import sys
import time
from collections.abc import Callable

import ifcopenshell
import ifcopenshell.geom
from ifcopenshell import ifcopenshell_wrapper as wrapper


def seconds(call: Callable[[float], object], distances: list[float]) -> float:
    start = time.perf_counter()
    for distance in distances:
        call(distance)
    return time.perf_counter() - start


def main() -> None:
    path, curve, points, length = sys.argv[1:]
    count = int(points)
    distances = [float(length) * (at + 0.5) / count for at in range(count)]

    model = ifcopenshell.open(path)
    settings = ifcopenshell.geom.settings()
    item = wrapper.map_shape(settings, model.by_id(int(curve)))
    evaluator = wrapper.function_item_evaluator(settings, item)

    spent = seconds(evaluator.evaluate, distances) - seconds(lambda _: item.start(), distances)
    total = sum(row[3] for distance in distances for row in evaluator.evaluate(distance)[:3])
    print(spent * 1e9 / count, total / count)


if __name__ == "__main__":
    main()
