//! Checking and compiling schemas, and building what is generated.

use anyhow::Result;

use super::measure::side_by_side;
use super::{Bench, RUNS, SHORT_RUNS, bench_cargo, command, faster, inputs, row, worker};
use crate::programs::output;

impl Bench {
    pub(super) fn schemas(&self) -> Result<()> {
        let worker = worker()?;
        let [ap203, ap242] =
            &["AP203", "AP242E4"].map(|name| self.shared.join(format!("schemas/step/{name}.exp")));
        let (outputs, count) = (
            tempfile::tempdir_in(inputs::folder())?,
            std::cell::Cell::new(0),
        );
        let generate = || {
            command(
                &self.expressc,
                &[
                    &"generate",
                    ap203,
                    &"--out",
                    &outputs
                        .path()
                        .join(count.replace(count.get() + 1).to_string()),
                ],
            )
        };
        let [ours, peer] = side_by_side(
            SHORT_RUNS,
            [&generate, &|| command(&worker, &[&"espr", ap203])],
        )?;
        let ratio = format!("{:.1} times the time", ours.seconds / peer.seconds);
        row(
            "generate AP203, with rules, formatted",
            ours,
            format_args!("espr's tokens, no rules: {peer}"),
            ratio,
        );
        let check = |schema| command(&self.expressc, &[&"check", schema]);
        let [large, small] = side_by_side(RUNS, [&|| check(ap242), &|| check(ap203)])?;
        let ratio = large.seconds / small.seconds * ap203.metadata()?.len() as f64
            / ap242.metadata()?.len() as f64;
        row(
            "check AP242 edition 4",
            large,
            format_args!("AP203: {small}"),
            format_args!("{ratio:.2} times the time for each byte"),
        );
        Ok(())
    }
}

pub(super) fn debug_builds() -> Result<()> {
    output(&mut bench_cargo("build --features ifc4x3,ruststep"))?;
    let rebuild = |name: &str| {
        output(&mut bench_cargo(&format!("clean -p {name}")))?;
        Ok(bench_cargo(&format!(
            "build --features ifc4x3,ruststep -p express-bench -p {name} --lib"
        )))
    };
    let [ours, peer] = side_by_side(3, [&|| rebuild("ifc4x3"), &|| rebuild("ruststep")])?;
    let ratios = format!(
        "{}, in {:.2} times the memory",
        faster(ours.seconds, peer.seconds),
        ours.mebibytes / peer.mebibytes
    );
    row(
        "debug build of the IFC4X3 crate",
        ours,
        format_args!("ruststep's AP203: {peer}"),
        ratios,
    );
    Ok(())
}
