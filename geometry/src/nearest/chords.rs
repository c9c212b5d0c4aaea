//! An index that finds the chords of a curve that are nearest to a point.
//!
//! Neighbours along a curve are neighbours in space, so a tree of boxes needs no sorting.

use crate::spline::vector::{distance, distance_to_segment};

/// The chords in one box of the lowest level.
const LEAF: usize = 8;
/// How many of the nearest chords are found; a curve may pass close by itself.
const CANDIDATES: usize = 4;

#[derive(Debug, Clone, Copy)]
struct Bounds {
    low: [f64; 3],
    high: [f64; 3],
}

impl Bounds {
    fn around(boxes: impl Iterator<Item = Self>) -> Self {
        let empty = Self {
            low: [f64::INFINITY; 3],
            high: [f64::NEG_INFINITY; 3],
        };
        boxes.fold(empty, |all, one| Self {
            low: std::array::from_fn(|axis| all.low[axis].min(one.low[axis])),
            high: std::array::from_fn(|axis| all.high[axis].max(one.high[axis])),
        })
    }

    fn distance_to(self, point: [f64; 3]) -> f64 {
        distance(
            point,
            std::array::from_fn(|axis| point[axis].max(self.low[axis]).min(self.high[axis])),
        )
    }
}

#[derive(Debug)]
pub(crate) struct Chords {
    parameters: Vec<f64>,
    points: Vec<[f64; 3]>,
    /// Each level has a box around every two of the level before. The last has at most one.
    levels: Vec<Vec<Bounds>>,
}

struct Search {
    target: [f64; 3],
    /// Distance and position of each chord, nearest first. Of equally near ones, the earlier wins.
    nearest: Vec<(f64, usize)>,
    /// How many more boxes may be opened.
    steps: usize,
}

impl Chords {
    pub fn new(parameters: Vec<f64>, points: Vec<[f64; 3]>) -> Self {
        let leaf = |first: usize| {
            let ends = points[first..].iter().take(LEAF + 1);
            Bounds::around(ends.map(|&point| Bounds {
                low: point,
                high: point,
            }))
        };
        let mut levels: Vec<Vec<Bounds>> =
            vec![(0..points.len() - 1).step_by(LEAF).map(leaf).collect()];
        while let Some(top) = levels.last().filter(|top| top.len() > 1) {
            levels.push(
                top.chunks(2)
                    .map(|pair| Bounds::around(pair.iter().copied()))
                    .collect(),
            );
        }
        Self {
            parameters,
            points,
            levels,
        }
    }

    /// The parameters at the ends of the nearest chords; `None` if `steps` runs out first.
    pub fn nearest(&self, target: [f64; 3], steps: &mut usize) -> Option<Vec<[f64; 2]>> {
        let mut search = Search {
            target,
            nearest: Vec::new(),
            steps: *steps,
        };
        let finished = self.visit(self.levels.len() - 1, 0, &mut search);
        *steps = search.steps;
        finished?;
        let chords = search.nearest.iter().map(|&(_, chord)| chord);
        let ends = chords.map(|chord| [self.parameters[chord], self.parameters[chord + 1]]);
        Some(ends.collect())
    }

    fn visit(&self, level: usize, position: usize, search: &mut Search) -> Option<()> {
        let first_chord = (position * LEAF) << level;
        let best_case = (self.gap(level, position, search.target), first_chord);
        if search
            .nearest
            .get(CANDIDATES - 1)
            .is_some_and(|&worst| worst < best_case)
        {
            return Some(());
        }
        search.steps = search.steps.checked_sub(1)?;

        if level == 0 {
            for chord in (first_chord..self.points.len() - 1).take(LEAF) {
                let gap =
                    distance_to_segment(search.target, self.points[chord], self.points[chord + 1]);
                search.nearest.push((gap, chord));
            }
            search
                .nearest
                .sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            search.nearest.truncate(CANDIDATES);
            return Some(());
        }

        let mut halves = [2 * position, 2 * position + 1];
        let [first_gap, second_gap] = halves.map(|half| self.gap(level - 1, half, search.target));
        if second_gap < first_gap {
            halves.reverse();
        }
        for half in halves {
            self.visit(level - 1, half, search)?;
        }
        Some(())
    }

    /// The distance to a box; infinite past the end of its level.
    fn gap(&self, level: usize, position: usize, target: [f64; 3]) -> f64 {
        self.levels[level]
            .get(position)
            .map_or(f64::INFINITY, |bounds| bounds.distance_to(target))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_what_trying_every_chord_finds() {
        let mut random = fastrand::Rng::with_seed(3);
        for count in [1, 2, 9, 10, 17, 100, 1000] {
            let mut point = || [(); 3].map(|()| f64::from(random.u8(..10)));
            let points: Vec<[f64; 3]> = (0..count).map(|_| point()).collect();
            let chords = Chords::new((0..count).map(f64::from).collect(), points.clone());
            for _ in 0..50 {
                let target = point();
                let gap =
                    |chord: usize| distance_to_segment(target, points[chord], points[chord + 1]);
                let mut expected: Vec<f64> = (0..points.len() - 1).map(gap).collect();
                expected.sort_by(f64::total_cmp);
                expected.truncate(CANDIDATES);
                let found = chords.nearest(target, &mut 10_000).unwrap();
                assert_eq!(found.len(), expected.len());
                for ([start, _], expected) in found.into_iter().zip(expected) {
                    assert!(
                        (gap(start as usize) - expected).abs() < 1e-12,
                        "{count} points, {target:?}"
                    );
                }
            }
        }
    }

    #[test]
    fn opens_few_boxes_of_a_long_curve() {
        let parameters: Vec<f64> = (0..100_000).map(f64::from).collect();
        let points = parameters.iter().map(|&x| [x, x % 2.0, 0.0]).collect();
        let found = Chords::new(parameters, points).nearest([70_000.5, 0.5, 0.0], &mut 60);
        assert_eq!(found.unwrap()[0], [70_000.0, 70_001.0]);
    }
}
