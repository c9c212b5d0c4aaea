//! Gauss's rule of five points, which is exact for polynomials up to degree nine.

/// Each node, from -1 to 1, with its weight.
const NODES: [(f64, f64); 5] = [
    (-0.906_179_845_938_664, 0.236_926_885_056_189_08),
    (-0.538_469_310_105_683_1, 0.478_628_670_499_366_47),
    (0.0, 0.568_888_888_888_888_9),
    (0.538_469_310_105_683_1, 0.478_628_670_499_366_47),
    (0.906_179_845_938_664, 0.236_926_885_056_189_08),
];

/// The places at which to take a function, each with the factor of its value in the integral.
#[inline(always)]
pub(crate) fn nodes(from: f64, to: f64) -> [(f64, f64); 5] {
    let half = (to - from) / 2.0;
    NODES.map(|(node, weight)| (from + half * (1.0 + node), half * weight))
}

/// The integral of a smooth function from 0 to `end`, in equal panels.
pub fn integral(end: f64, panels: u32, function: impl Fn(f64) -> f64) -> f64 {
    let edge = |panel: u32| end * f64::from(panel) / f64::from(panels);
    let all = (0..panels).flat_map(|panel| nodes(edge(panel), edge(panel + 1)));
    all.map(|(place, weight)| weight * function(place)).sum()
}
