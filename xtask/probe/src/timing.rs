//! Our side of the benchmark on alignments.

use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result};
use express_runtime::ifc;

pub fn print(model: &Path, curve: u64, points: u32) -> Result<()> {
    let model = crate::models::built_in().open(model)?;
    let curve = ifc::curve(&model.instance(curve).context("no such instance")?)?;
    let length = curve.range().end;

    let start = Instant::now();
    let mut sum = 0.0;
    for at in 0..points {
        let distance = length * (f64::from(at) + 0.5) / f64::from(points);
        sum += curve.point_at(black_box(distance))?.iter().sum::<f64>();
    }
    let nanoseconds = start.elapsed().as_secs_f64() * 1e9 / f64::from(points);
    println!("{nanoseconds} {} {length}", sum / f64::from(points));
    Ok(())
}
