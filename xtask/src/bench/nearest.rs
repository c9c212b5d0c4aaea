//! Nearest points on the splines of the STEP models, beside curvo and OpenCASCADE.

use anyhow::Result;

use super::measure::median;
use super::{Bench, command, faster, row, worker};
use crate::conformance::splines;
use crate::programs::output;

/// The peers take many seconds for each.
const RUNS: usize = 3;

impl Bench {
    pub(super) fn nearest(&self, with_opencascade: bool) -> Result<()> {
        let worker = worker()?;
        let cases = splines::write_cases(&self.shared)?;
        let mut sides = vec![
            ("we", command(&worker, &[&"nearest", &cases])?),
            ("curvo", command(&worker, &[&"curvo-nearest", &cases])?),
        ];
        if with_opencascade {
            sides.push(("OpenCASCADE", splines::opencascade("time", &cases)?));
        }

        let mut samples: Vec<Vec<Vec<f64>>> = vec![Vec::new(); sides.len()];
        for _ in 0..RUNS {
            for ((_, side), samples) in sides.iter_mut().zip(&mut samples) {
                let numbers = output(side)?
                    .split_whitespace()
                    .map(str::parse)
                    .collect::<Result<_, _>>();
                samples.push(numbers?);
            }
        }
        for (at, item) in ["curve", "surface"].into_iter().enumerate() {
            let figures = |side: usize| {
                [0, 1].map(|column| {
                    median(
                        samples[side]
                            .iter()
                            .map(|run| run[2 * at + column])
                            .collect(),
                    )
                })
            };
            let described =
                |[time, misses]: [f64; 2]| format!("{time:.1} µs, {:.1}% missed", 100.0 * misses);
            for (side, (name, _)) in sides.iter().enumerate().skip(1) {
                row(
                    &format!("the nearest point of a {item}"),
                    described(figures(0)),
                    format_args!("{name}: {}", described(figures(side))),
                    faster(figures(0)[0], figures(side)[0]),
                );
            }
        }
        Ok(())
    }
}
