"""Holds our answers on splines against OpenCASCADE's, or times its nearest points.

usage: splines.py compare|time CASES

CASES is what `express-probe splines` prints. Each difference is settled with OpenCASCADE's own points and
derivatives, which do not depend on its searches. One that they do not settle in our favour is a failure.
"""

import itertools
import json
import math
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from numpy.polynomial.legendre import leggauss
from OCP.Bnd import Bnd_Box
from OCP.BndLib import BndLib_Add3dCurve, BndLib_AddSurface
from OCP.collections import (
    Array1_double,
    Array1_gp_Pnt,
    Array1_int,
    Array2_double,
    Array2_gp_Pnt,
)
from OCP.GCPnts import GCPnts_AbscissaPoint
from OCP.Geom import Geom_BSplineCurve, Geom_BSplineSurface
from OCP.GeomAdaptor import GeomAdaptor_Curve, GeomAdaptor_Surface
from OCP.GeomAPI import GeomAPI_ProjectPointOnCurve, GeomAPI_ProjectPointOnSurf
from OCP.gp import gp_Pnt

Case = dict[str, Any]
Place = Sequence[float]

# Two answers agree within this share of a spline's size or length.
AGREEMENT = 1e-9
# The same for boxes, which OpenCASCADE works out to 1e-7 in the file's unit.
BOX_AGREEMENT = 1e-6
# How far rounding moves a point, for its distance from the origin.
ROUNDING = 1e-13
# As in the benchmark's other sides: a point misses if it is too far by this share of the size.
MISS = 1e-4
AGREES = "they agree"
UNTRACED = "UNTRACED"


def row(kind: Any, values: Sequence[Any]) -> Any:
    array = kind(1, len(values))
    for at, value in enumerate(values):
        array.SetValue(at + 1, value)
    return array


def grid(kind: Any, values: Sequence[Any], columns: int) -> Any:
    array = kind(1, len(values) // columns, 1, columns)
    for at, value in enumerate(values):
        array.SetValue(at // columns + 1, at % columns + 1, value)
    return array


class Spline:
    """OpenCASCADE's curve or surface of a case."""

    def __init__(self, case: Case) -> None:
        self.case = case
        directions = case["directions"]
        self.is_curve = len(directions) == 1
        points = [gp_Pnt(*point) for point in case["points"]]
        knots = [row(Array1_double, way["knots"]) for way in directions]
        multiplicities = [row(Array1_int, way["multiplicities"]) for way in directions]
        rest = [*knots, *multiplicities, *(way["degree"] for way in directions)]
        if self.is_curve:
            self.shape = Geom_BSplineCurve(row(Array1_gp_Pnt, points), row(Array1_double, case["weights"]), *rest)
            ends = [self.shape.FirstParameter(), self.shape.LastParameter()]
        else:
            columns = sum(directions[1]["multiplicities"]) - directions[1]["degree"] - 1
            weights = grid(Array2_double, case["weights"], columns)
            self.shape = Geom_BSplineSurface(grid(Array2_gp_Pnt, points, columns), weights, *rest)
            ends = list(self.shape.Bounds())
        self.ends: list[float] = ends
        self.breaks: list[list[float]] = [
            [knot for knot in way["knots"] if ends[2 * at] <= knot <= ends[2 * at + 1]]
            for at, way in enumerate(directions)
        ]
        self.rounding: float = ROUNDING * max(abs(part) for corner in case["box"] for part in corner)

    def projector(self) -> Any:
        projector = GeomAPI_ProjectPointOnCurve() if self.is_curve else GeomAPI_ProjectPointOnSurf()
        projector.Init(self.shape, *self.ends)
        return projector

    def steps(self, way: int, count: int) -> list[float]:
        """Parameters that divide each span into so many steps."""
        spans = itertools.pairwise(self.breaks[way])
        return [low + (high - low) * at / count for low, high in spans for at in range(count)] + [self.breaks[way][-1]]

    def greatest(self, height: Callable[[Place], float]) -> float:
        """Of a function of the parameters, by closing in on the highest points of a grid."""
        lines = [self.steps(way, 32 if self.is_curve else 6) for way in range(len(self.breaks))]
        widths = [max(b - a for a, b in itertools.pairwise(line)) for line in lines]
        starts = sorted(itertools.product(*lines), key=height)[-12:]
        return max(self.climb(start, widths, height) for start in starts)

    def climb(self, place: Place, widths: list[float], height: Callable[[Place], float]) -> float:
        for _ in range(60):
            around = [
                [min(max(own + step * width, breaks[0]), breaks[-1]) for step in (-1, 0, 1)]
                for own, width, breaks in zip(place, widths, self.breaks)
            ]
            place = max(itertools.product(*around), key=height)
            widths = [0.8 * width for width in widths]
        return height(place)


def distance(projector: Any, target: Place) -> float:
    """Infinite if it finds no point."""
    projector.Perform(gp_Pnt(*target))
    return float(projector.LowerDistance()) if projector.NbPoints() > 0 else math.inf


def nearest_points(spline: Spline) -> Iterator[str]:
    slack = AGREEMENT * spline.case["size"] + spline.rounding
    projector = spline.projector()
    for ours in spline.case["nearest"]:
        theirs = distance(projector, ours["target"])
        witness = spline.shape.Value(*ours["parameters"]).Distance(gp_Pnt(*ours["target"]))
        if theirs < ours["distance"] - slack or abs(witness - ours["distance"]) > slack:
            yield UNTRACED
        elif theirs <= ours["distance"] + slack:
            yield AGREES
        elif any(own in (breaks[0], breaks[-1]) for own, breaks in zip(ours["parameters"], spline.breaks)):
            yield "ours is nearer, at an end or an edge, where OpenCASCADE seeks only a perpendicular"
        else:
            yield "ours is nearer, and OpenCASCADE's search misses it or stops short"


def length(spline: Spline) -> str:
    ours = spline.case["length"]
    slack = AGREEMENT * ours + spline.rounding
    if abs(GCPnts_AbscissaPoint.Length_s(GeomAdaptor_Curve(spline.shape), 1e-12) - ours) <= slack:
        return AGREES
    nodes, weights = leggauss(8)
    for count in (16, 4096):
        total = math.fsum(
            weight * (high - low) / 2 * spline.shape.DN(low + (node + 1) * (high - low) / 2, 1).Magnitude()
            for low, high in itertools.pairwise(spline.steps(0, count))
            for node, weight in zip(nodes, weights)
        )
        if abs(total - ours) <= slack:
            return "a finer integral of OpenCASCADE's derivative gives ours"
    return UNTRACED


def box_sides(spline: Spline) -> Iterator[str]:
    box = Bnd_Box()
    if spline.is_curve:
        BndLib_Add3dCurve.AddOptimal_s(GeomAdaptor_Curve(spline.shape), 0.0, box)
    else:
        BndLib_AddSurface.AddOptimal_s(GeomAdaptor_Surface(spline.shape), 0.0, box)
    slack = BOX_AGREEMENT * (1 + spline.case["size"])
    for sign, ours, corner in zip((-1, 1), spline.case["box"], (box.CornerMin(), box.CornerMax())):
        for axis in range(3):
            if abs(corner.Coord(axis + 1) - ours[axis]) <= slack:
                yield AGREES
            else:
                yield traced_side(spline, axis, sign, ours[axis], corner.Coord(axis + 1), slack)


def traced_side(spline: Spline, axis: int, sign: int, ours: float, theirs: float, slack: float) -> str:
    reached = spline.greatest(lambda place: sign * float(spline.shape.Value(*place).Coord(axis + 1)))
    if abs(reached - sign * ours) > slack:
        return UNTRACED
    if sign * theirs < sign * ours:
        return "OpenCASCADE's points reach ours, and leave its own box"
    return "OpenCASCADE's points reach only ours, and its own box is wider"


def compare(splines: Iterator[Spline]) -> bool:
    counts: Counter[tuple[str, str]] = Counter()
    for spline in splines:
        item = "curves" if spline.is_curve else "surfaces"
        verdicts = [("nearest points", verdict) for verdict in nearest_points(spline)]
        verdicts += [("sides of boxes", verdict) for verdict in box_sides(spline)]
        if spline.is_curve:
            verdicts.append(("lengths", length(spline)))
        for question, verdict in verdicts:
            counts[f"{question} of {item}", verdict] += 1
            if verdict == UNTRACED:
                print(f"FAILED: {spline.case['name']}: {question}")
    for (question, verdict), count in sorted(counts.items()):
        print(f"{question}, against OpenCASCADE: {count} times, {verdict}")
    return bool(counts) and all(verdict != UNTRACED for _, verdict in counts)


def print_times(splines: Iterator[Spline]) -> None:
    """The microseconds for each point and the share of misses: for curves, and then for surfaces."""
    seconds = {True: 0.0, False: 0.0}
    misses: dict[bool, list[bool]] = {True: [], False: []}
    for spline in splines:
        answers = spline.case["nearest"]
        targets = [gp_Pnt(*answer["target"]) for answer in answers]
        projector = spline.projector()
        for answer, target in zip(answers, targets):
            start = time.perf_counter()
            projector.Perform(target)
            seconds[spline.is_curve] += time.perf_counter() - start
            limit = answer["distance"] + MISS * spline.case["size"]
            misses[spline.is_curve].append(projector.NbPoints() == 0 or projector.LowerDistance() > limit)
    for is_curve in (True, False):
        count = len(misses[is_curve])
        print(1e6 * seconds[is_curve] / count, sum(misses[is_curve]) / count)


def main(work: str, path: str) -> int:
    with open(path, encoding="utf-8") as lines:
        splines = (Spline(json.loads(line)) for line in lines)
        if work == "time":
            print_times(splines)
            return 0
        return 0 if compare(splines) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
