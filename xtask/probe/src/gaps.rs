//! Checks that each segment of a model's composite curves starts where the one before it ends.

use std::path::PathBuf;

use anyhow::{Context, Result};
use express_runtime::{Instance, List, ifc};

/// The widest gap, for the size of the segments that meet. Files round their angles and points.
const TOLERANCE: f64 = 1e-5;

pub fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).fold(0.0, |length, axis| (a[axis] - b[axis]).hypot(length))
}

/// A segment's start, middle and end.
fn stations(segment: Instance<'_>) -> Result<[[f64; 3]; 3]> {
    let curve = ifc::curve(
        &segment
            .attribute("ParentCurve")?
            .to()
            .context("no ParentCurve")?,
    )?;
    let shares = if segment
        .attribute("SameSense")?
        .to()
        .context("no SameSense")?
    {
        [0.0, 0.5, 1.0]
    } else {
        [1.0, 0.5, 0.0]
    };
    let [start, middle, end] = shares.map(|share| curve.point_at(curve.range().at(share)));
    Ok([start?.xyz(), middle?.xyz(), end?.xyz()])
}

pub fn check(files: &[PathBuf]) -> Result<bool> {
    let mut curves = 0;
    let mut gaps = Vec::new();
    for file in files {
        let model = crate::models::built_in().open(file)?;
        for composite in model.instances_of("IfcCompositeCurve") {
            ifc::curve(&composite).with_context(|| file.display().to_string())?;
            let segments = composite.attribute("Segments")?;
            let segments: List<'_, Instance<'_>> = segments.to().context("no Segments")?;
            for (before, after) in segments.iter().zip(segments.iter().skip(1)) {
                let [_, early, end] = stations(before)?;
                let [start, late, _] = stations(after)?;
                let gap = distance(end, start) / distance(early, end).max(distance(start, late));
                if gap > TOLERANCE {
                    let [before, after] = [before.number(), after.number()];
                    println!(
                        "{}: #{before} ends at {end:?}, but #{after} starts at {start:?}",
                        file.display()
                    );
                }
                gaps.push(gap);
            }
            curves += 1;
        }
    }
    let widest = gaps.iter().copied().fold(0.0, f64::max);
    println!(
        "composite curves: {curves}, with {} joints; the widest gap is {widest:.1e} of its segments",
        gaps.len()
    );
    Ok(!gaps.is_empty() && widest <= TOLERANCE)
}
