//! The part of a surface that curves enclose, and whether a (u, v) is in it.

use crate::frame::Frame;
use crate::pieces::Cutter;
use crate::spline::Net;
use crate::spline::vector::sub;
use crate::surface::{Region, Shape};
use crate::{BoundingBox, Budget, Curve, GeometryError, ParameterRange, Surface, curve};

/// A point that so many halvings cannot tell from an outline is on it.
const MAX_HALVINGS: usize = 120;

#[derive(Debug)]
pub(crate) struct Face {
    /// The same surface without its boundaries.
    pub whole: Surface,
    /// The boundaries as curves of (u, v), and each as a pcurve on `whole`.
    pub outlines: Vec<Curve>,
    pub edges: Vec<Curve>,
    /// The parameters that it lies within.
    pub windows: [ParameterRange; 2],
    /// The pieces of all outlines, with their gaps bridged.
    strokes: Vec<Stroke>,
    /// The direction of the ray whose crossings tell inside from outside.
    ray: usize,
    is_far_end_inside: bool,
}

/// A piece of an outline. It has its ends to the last digit as its neighbours have them.
#[derive(Debug)]
struct Stroke {
    net: Net,
    hull: BoundingBox,
    ends: [[f64; 3]; 2],
}

impl Stroke {
    fn new(net: Net, ends: [[f64; 3]; 2]) -> Self {
        let hull = BoundingBox::of_hull(&net).union(BoundingBox::around(ends));
        Self { net, hull, ends }
    }

    /// Whether a ray from a point crosses it an odd number of times.
    fn is_crossed(&self, point: [f64; 2], ray: usize, halvings: usize) -> bool {
        let across = 1 - ray;
        let BoundingBox { min, max } = self.hull;
        if point[across] < min[across] || point[across] >= max[across] || point[ray] > max[ray] {
            return false;
        }
        let [start, end] = self.ends;
        if point[ray] <= min[ray] || halvings == MAX_HALVINGS {
            return (start[across] <= point[across]) != (end[across] <= point[across]);
        }
        let [first, second] = self.net.clone().halves(0);
        let middle = second.ends()[0];
        let halves = [
            Self::new(first, [start, middle]),
            Self::new(second, [middle, end]),
        ];
        let [first, second] = halves.map(|half| half.is_crossed(point, ray, halvings + 1));
        first != second
    }
}

impl Face {
    fn new(whole: Surface, region: &Region, budget: &mut Budget) -> Result<Self, GeometryError> {
        let outlines = region.outlines.as_ref().map_err(GeometryError::clone)?;
        let ranges = whole.ranges();
        let mut strokes = Vec::new();
        // How often the outlines go round the surface: all together, and those that do at all.
        let mut turns = [0.0; 2];
        let mut goes_round = [false; 2];
        for outline in outlines {
            let pieces = Cutter::new(budget).curve(outline, outline.range())?;
            let mut own_turns = [0.0; 2];
            let mut last = pieces[pieces.len() - 1].net.ends()[1];
            for piece in pieces {
                let [start, end] = piece.net.ends();
                // Whole turns are no gap.
                for way in (0..2).filter(|&way| ranges[way].is_periodic) {
                    let jump = ((last[way] - start[way]) / ranges[way].end).round();
                    own_turns[way] += jump;
                    last[way] -= jump * ranges[way].end;
                }
                if last != start {
                    strokes.push(Stroke::new(
                        Net::segment(last, sub(start, last)),
                        [last, start],
                    ));
                }
                strokes.push(Stroke::new(piece.net, [start, end]));
                last = end;
            }
            for way in 0..2 {
                turns[way] += own_turns[way];
                goes_round[way] |= own_turns[way] != 0.0;
            }
        }

        let ray = usize::from(goes_round[0] || !goes_round[1]);
        // One curve round a cone or a sphere encloses nothing. The face is on its left.
        let leftwards = if ray == 1 { turns[0] } else { -turns[1] };
        let is_open = leftwards % 2.0 != 0.0;
        let hull = strokes
            .iter()
            .fold(BoundingBox::EMPTY, |all, stroke| all.union(stroke.hull));
        let window = |way: usize| {
            let limits = ranges[way].limits();
            if region.has_implicit_outer || is_open || strokes.is_empty() {
                return ranges[way];
            }
            ParameterRange::spanning(
                [hull.min[way], hull.max[way]].map(|end| end.clamp(limits.start, limits.end)),
            )
        };
        let edge = |outline: &Curve| {
            let shape = curve::Shape::OnSurface(whole.clone(), outline.clone());
            Curve::new(outline.0.subject.clone(), 3, shape)
        };
        Ok(Self {
            edges: outlines.iter().map(edge).collect(),
            windows: [window(0), window(1)],
            is_far_end_inside: if is_open {
                leftwards > 0.0
            } else {
                region.has_implicit_outer
            },
            strokes,
            outlines: outlines.clone(),
            ray,
            whole,
        })
    }

    /// What asking whether it contains a point costs, in the budget's samples.
    pub fn cost(&self) -> usize {
        1 + self.strokes.len() / 8
    }

    pub fn contains(&self, mut point: [f64; 2]) -> bool {
        let ranges = self.whole.ranges();
        let [ray, across] = [self.ray, 1 - self.ray];
        if ranges[ray].is_periodic {
            let least = self
                .strokes
                .iter()
                .map(|stroke| stroke.hull.min[ray])
                .fold(f64::INFINITY, f64::min);
            point[ray] -= ((point[ray] - least) / ranges[ray].end).floor() * ranges[ray].end;
        }

        let mut is_inside = self.is_far_end_inside;
        for stroke in &self.strokes {
            if !ranges[across].is_periodic {
                is_inside ^= stroke.is_crossed(point, ray, 0);
                continue;
            }
            let period = ranges[across].end;
            let turns_to = |end: [f64; 3]| ((end[across] - point[across]) / period).round() as i64;
            for turn in turns_to(stroke.hull.min)..=turns_to(stroke.hull.max) {
                let mut turned = point;
                turned[across] += turn as f64 * period;
                is_inside ^= stroke.is_crossed(turned, ray, 0);
            }
        }
        is_inside
    }

    /// Whether it is a part of a plane, with all its boundaries given.
    pub fn is_flat(&self) -> bool {
        self.whole.is_plane() && !self.is_far_end_inside && !self.edges.is_empty()
    }
}

impl Surface {
    /// What its boundaries enclose, if curves bound it.
    pub(crate) fn face(&self, budget: &mut Budget) -> Result<Option<&Face>, GeometryError> {
        let prepare = || {
            let (whole, region) = self.without_region()?;
            Some(Face::new(whole, region, budget))
        };
        let face = self.0.face.get_or_init(prepare).as_ref();
        face.map(|face| face.as_ref().map_err(GeometryError::clone))
            .transpose()
    }

    fn without_region(&self) -> Option<(Self, &Region)> {
        let (shape, region) = match &self.0.shape {
            Shape::Bounded(basis, region) if self.0.frame == Frame::WORLD => {
                return Some((basis.clone(), region));
            }
            Shape::Bounded(basis, region) => (Shape::Replica(basis.clone()), region),
            Shape::Replica(basis) => basis
                .without_region()
                .map(|(whole, region)| (Shape::Replica(whole), region))?,
            Shape::Offset(basis, distance) => basis
                .without_region()
                .map(|(whole, region)| (Shape::Offset(whole, *distance), region))?,
            _ => return None,
        };
        Some((
            Self::new(self.0.subject.clone(), self.0.frame, shape),
            region,
        ))
    }

    fn is_plane(&self) -> bool {
        match &self.0.shape {
            Shape::Plane => true,
            Shape::Replica(basis) | Shape::Offset(basis, _) | Shape::Trimmed(basis, _) => {
                basis.is_plane()
            }
            _ => false,
        }
    }
}
