//! The part of a surface that curves enclose, and whether a (u, v) is in it.

use crate::frame::Frame;
use crate::pieces::Cutter;
use crate::spline::vector::{scale, sub};
use crate::spline::{Net, SplineError};
use crate::surface::{Region, Shape};
use crate::{BoundingBox, Budget, Curve, GeometryError, ParameterRange, Surface, curve};

/// A point that so many halvings cannot tell from an outline is on it.
const MAX_HALVINGS: usize = 120;
/// An outline may wind round its surface this often, as a thread does.
const MAX_TURNS: usize = 256;

#[derive(Debug, Clone)]
pub struct Face {
    /// The same surface without its boundaries.
    pub whole: Surface,
    /// The boundaries as curves of (u, v), and each as a pcurve on `whole`.
    pub outlines: Vec<Curve>,
    pub edges: Vec<Curve>,
    /// The parameters that it lies within.
    pub windows: [ParameterRange; 2],
    /// For a direction that goes round, the parameters of one turn.
    periods: [Option<f64>; 2],
    /// The pieces of all outlines, with their gaps bridged.
    strokes: Vec<Stroke>,
    /// The direction of the ray whose crossings tell inside from outside.
    ray: usize,
    is_far_end_inside: bool,
}

/// A straight part of an outline, by the (u, v) of its ends.
pub struct Chord(pub [[f64; 2]; 2]);

impl Chord {
    /// Its other parameter where it reaches a level of one. `None` if it does not, or runs along that level.
    pub fn crossing(&self, way: usize, level: f64) -> Option<f64> {
        let [start, end] = self.0;
        let share = (level - start[way]) / (end[way] - start[way]);
        let crossing = || match share {
            1.0 => end[1 - way],
            _ => start[1 - way] + share * (end[1 - way] - start[1 - way]),
        };
        (0.0..=1.0).contains(&share).then(crossing)
    }
}

/// A piece of an outline. It has its ends to the last digit as its neighbours have them.
#[derive(Debug, Clone)]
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

    fn straight([start, end]: [[f64; 3]; 2]) -> Self {
        Self::new(Net::segment(start, sub(end, start)), [start, end])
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
    pub fn new(
        whole: Surface,
        region: &Region,
        periods: [Option<f64>; 2],
        budget: &mut Budget,
    ) -> Result<Self, GeometryError> {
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
                for way in 0..2 {
                    if let Some(period) = periods[way] {
                        let jump = ((last[way] - start[way]) / period).round();
                        own_turns[way] += jump;
                        last[way] -= jump * period;
                    }
                }
                if last != start {
                    strokes.push(Stroke::straight([last, start]));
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
        let winds_too_often = |way: usize| {
            periods[way]
                .is_some_and(|period| hull.max[way] - hull.min[way] > MAX_TURNS as f64 * period)
        };
        if (0..2).any(winds_too_often) {
            return Err(whole
                .0
                .subject
                .fault("its boundaries wind round it more than 256 times"));
        }
        let window = |way: usize| {
            let limits = ranges[way].limits();
            // Outlines may cross the seam of a closed spline, but its parameters may not.
            let has_seam = periods[way].is_some() && !ranges[way].is_periodic;
            if region.has_implicit_outer || is_open || has_seam || strokes.is_empty() {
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
            periods,
            ray,
            whole,
        })
    }

    /// The face with straight strokes. They stay within a tolerance, if a unit of u and of v has these lengths.
    pub fn straightened(
        &self,
        [of_u, of_v]: [f64; 2],
        tolerance: f64,
    ) -> Result<Self, SplineError> {
        let [x, y, z] = Frame::WORLD.axes;
        let axes = [scale(x, of_u), scale(y, of_v), z];
        let mut strokes = Vec::new();
        for stroke in &self.strokes {
            let mut net = stroke.net.clone();
            net.place(Frame {
                origin: [0.0; 3],
                axes,
            });
            let mut scaled = Vec::new();
            net.flatten(tolerance, &mut scaled)?;
            scaled.pop();
            let inner = scaled
                .iter()
                .map(|point| [point[0] / of_u, point[1] / of_v, 0.0]);
            let corners = Vec::from_iter(
                [stroke.ends[0]]
                    .into_iter()
                    .chain(inner)
                    .chain([stroke.ends[1]]),
            );
            strokes.extend(
                corners
                    .windows(2)
                    .map(|ends| Stroke::straight([ends[0], ends[1]])),
            );
        }
        Ok(Self {
            strokes,
            ..self.clone()
        })
    }

    /// The chord of each stroke, once for each turn of the surface in which it comes into the windows.
    pub fn chords(&self) -> Vec<Chord> {
        let mut chords = Vec::new();
        for Stroke { ends, hull, .. } in &self.strokes {
            let [in_u, in_v] = [0, 1].map(|way| {
                let Some(period) = self.periods[way] else {
                    return vec![0.0];
                };
                let first = ((self.windows[way].start - hull.max[way]) / period).ceil() as i64;
                let last = ((self.windows[way].end - hull.min[way]) / period).floor() as i64;
                (first..=last).map(|turn| turn as f64 * period).collect()
            });
            for by_u in in_u {
                chords.extend(
                    in_v.iter()
                        .map(|by_v| Chord(ends.map(|[u, v, _]| [u + by_u, v + by_v]))),
                );
            }
        }
        chords
    }

    /// What asking whether it contains a point costs, in the budget's samples.
    pub fn cost(&self) -> usize {
        1 + self.strokes.len() / 8
    }

    pub fn contains(&self, mut point: [f64; 2]) -> bool {
        let [ray, across] = [self.ray, 1 - self.ray];
        if let Some(period) = self.periods[ray] {
            let least = self
                .strokes
                .iter()
                .map(|stroke| stroke.hull.min[ray])
                .fold(f64::INFINITY, f64::min);
            point[ray] -= ((point[ray] - least) / period).floor() * period;
        }

        let mut is_inside = self.is_far_end_inside;
        for stroke in &self.strokes {
            let Some(period) = self.periods[across] else {
                is_inside ^= stroke.is_crossed(point, ray, 0);
                continue;
            };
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
    #[doc(hidden)]
    pub fn face(&self, budget: &mut Budget) -> Result<Option<&Face>, GeometryError> {
        let prepare = || {
            let (whole, region) = self.without_region()?;
            let periods = whole
                .ranges()
                .map(|range| range.is_periodic.then_some(range.end));
            Some(Face::new(whole, region, periods, budget))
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

    #[doc(hidden)]
    pub fn is_plane(&self) -> bool {
        match &self.0.shape {
            Shape::Plane => true,
            Shape::Replica(basis) | Shape::Offset(basis, _) | Shape::Trimmed(basis, _) => {
                basis.is_plane()
            }
            _ => false,
        }
    }
}
