//! Points of a spline, beside curvo.

use anyhow::{Result, ensure};

use super::measure::median;
use super::{Bench, RUNS, command, faster, row, worker};
use crate::programs::output;

impl Bench {
    pub(super) fn splines(&self) -> Result<()> {
        let worker = worker()?;
        let mut samples: [Vec<Vec<f64>>; 2] = Default::default();
        for (side, name) in [(0, "spline"), (1, "curvo")].repeat(RUNS) {
            let printed = output(&mut command(&worker, &[&name])?)?;
            samples[side].push(
                printed
                    .split_whitespace()
                    .map(str::parse)
                    .collect::<Result<_, _>>()?,
            );
        }
        let medians = |column: usize| {
            samples
                .each_ref()
                .map(|runs| median(runs.iter().map(|run| run[column]).collect()))
        };
        ensure!(
            medians(2)[0] == medians(2)[1],
            "the two sides compute different points"
        );
        for (column, work) in ["one point of a rational cubic", "each point of a batch"]
            .into_iter()
            .enumerate()
        {
            let [ours, peer] = medians(column);
            row(
                work,
                format_args!("{ours:.1} ns"),
                format_args!("curvo: {peer:.1} ns"),
                faster(ours, peer),
            );
        }
        Ok(())
    }
}
