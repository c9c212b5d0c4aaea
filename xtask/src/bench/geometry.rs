//! Points of an alignment beside IfcOpenShell's evaluator, and how a plot's time grows.

use std::path::Path;

use anyhow::{Result, ensure};

use super::measure::{median, side_by_side};
use super::{Bench, HOUSE, RUNS, command, faster, inputs, row};
use crate::programs::{self, output};

/// A real railway, and its gradient curve.
const RAILWAY: &str = "alignment/guide/BPaimio-Kupittaa_GK23_N2000_2020.ifc";
const GRADIENT_CURVE: &str = "1116";
const POINTS: &str = "20000";
/// In metres. IfcOpenShell is a little off on some kinds of segment.
const AGREEMENT: f64 = 0.01;

fn numbers(printed: &str) -> Result<Vec<f64>> {
    let last = printed.lines().last().unwrap_or_default();
    Ok(last
        .split_whitespace()
        .map(str::parse)
        .collect::<Result<_, _>>()?)
}

impl Bench {
    pub(super) fn geometry(&self, with_ifcopenshell: bool) -> Result<()> {
        self.alignment(with_ifcopenshell)?;
        let plot = |model: &Path| command(&self.expressc, &[&"plot", &"--out=-", &model]);
        let house = self.shared.join("models").join(HOUSE);
        let houses = inputs::scaled(&self.shared, HOUSE, 10)?;
        let [ten, one] = side_by_side(RUNS, [&|| plot(&houses), &|| plot(&house)])?;
        let ratio = format!("{:.1} times the time", ten.seconds / one.seconds);
        row(
            "plot ten copies of the house",
            ten,
            format_args!("one: {one}"),
            ratio,
        );
        Ok(())
    }

    fn alignment(&self, with_ifcopenshell: bool) -> Result<()> {
        let probe = programs::probe()?;
        let railway = self.shared.join(RAILWAY);
        let python = with_ifcopenshell
            .then(|| inputs::python_with(&["ifcopenshell==0.9.0"]))
            .transpose()?;
        let script = crate::root().join("bench/time_alignment.py");

        let mut ours = Vec::new();
        let mut theirs = Vec::new();
        for _ in 0..RUNS {
            let own = numbers(&output(&mut command(
                &probe,
                &[&"time", &railway, &GRADIENT_CURVE, &POINTS],
            )?)?)?;
            ours.push(own[0]);
            if let Some(python) = &python {
                let length = own[2].to_string();
                let mut peer = command(
                    python,
                    &[&script, &railway, &GRADIENT_CURVE, &POINTS, &length],
                )?;
                let other = numbers(&output(&mut peer)?)?;
                ensure!(
                    (own[1] - other[1]).abs() < AGREEMENT,
                    "the two sides compute different points"
                );
                theirs.push(other[0]);
            }
        }

        let work = "one point of a railway's gradient curve";
        let ours = median(ours);
        if theirs.is_empty() {
            row(work, format_args!("{ours:.0} ns"), "", "");
        } else {
            let theirs = median(theirs);
            row(
                work,
                format_args!("{ours:.0} ns"),
                format_args!("IfcOpenShell: {theirs:.0} ns"),
                faster(ours, theirs),
            );
        }
        Ok(())
    }
}
