//! Opening, validating and migrating large IFC models, as Part 21 and as XML.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use super::measure::side_by_side;
use super::{
    Bench, HOUSE, RUNS, command, faster, inputs, row, shapes, worker, worker_without_peers,
};
use crate::programs::{output, output_within};

impl Bench {
    pub(super) fn models(&self, with_ifcopenshell: bool) -> Result<()> {
        let worker = worker()?;
        let large = &inputs::scaled(&self.shared, HOUSE, 40)?;
        let (open, decode) = (
            || command(&worker, &[&"open", large]),
            || command(&worker, &[&"ifc-lite-core", large]),
        );
        ensure!(
            output(&mut open()?)? == output(&mut decode()?)?,
            "the two sides count different instances"
        );
        let [open, validate, peer] =
            side_by_side(RUNS, [&open, &|| self.validate(large), &decode])?;
        row(
            "open the large model",
            open,
            format_args!("ifc-lite-core decodes it: {peer}"),
            faster(open.seconds, peer.seconds),
        );
        row(
            "validate it",
            validate,
            "the same decoding",
            faster(validate.seconds, peer.seconds),
        );
        let size = large.metadata()?.len() as f64 / f64::from(1 << 20);
        row(
            "memory of that",
            "",
            format_args!("the file: {size:.0} MiB"),
            format_args!("{:.2} times the file", validate.mebibytes / size),
        );
        if with_ifcopenshell {
            let python = inputs::python_with(&["ifcopenshell==0.9.0", "pytest"])?;
            let [peer] = side_by_side(
                1,
                [&|| {
                    command(
                        &python,
                        &[
                            &"-m",
                            &"ifcopenshell.validate",
                            &"--rules",
                            &"--json",
                            large,
                        ],
                    )
                }],
            )?;
            row(
                "validate it",
                "",
                format_args!("IfcOpenShell: {peer}"),
                faster(validate.seconds, peer.seconds),
            );
        }
        self.migration(large)?;
        let [small] = side_by_side(
            51,
            [&|| self.validate(&self.shared.join("models/exports/SmallModelIfc4.ifc"))],
        )?;
        row("validate a 4 KB file", small, "", "");
        Ok(())
    }

    fn migration(&self, large: &Path) -> Result<()> {
        let out = large.with_file_name("written.ifc");
        let convert = || command(&self.expressc, &[&"convert", &large, &out]);
        let migrate = || {
            command(
                &self.expressc,
                &[
                    &"migrate",
                    &large,
                    &out,
                    &"--to=IFC4X3_ADD2",
                    &"--allow-loss",
                ],
            )
        };
        let [converted, migrated] = side_by_side(3, [&convert, &migrate])?;
        let (time, memory) = (
            migrated.seconds / converted.seconds,
            migrated.mebibytes / converted.mebibytes,
        );
        row(
            "migrate it to IFC4X3",
            migrated,
            format_args!("convert it: {converted}"),
            format_args!("{time:.1} times the time, {memory:.1} times the memory"),
        );
        Ok(std::fs::remove_file(out)?)
    }

    pub(super) fn xml(&self) -> Result<()> {
        let worker = worker_without_peers()?;
        let as_xml = |copies| {
            let model = inputs::scaled(&self.shared, HOUSE, copies)?;
            let xml = model.with_extension("ifcxml");
            output(&mut command(&self.expressc, &[&"convert", &model, &xml])?)?;
            Ok::<_, anyhow::Error>(xml)
        };
        let (small, large) = (&as_xml(2)?, &as_xml(20)?);
        let work = |what: &str, file: &Path| command(&worker, &[&what, &file]);
        let [ours, parser, tenth] = side_by_side(
            RUNS,
            [
                &|| work("open", large),
                &|| work("quick-xml", large),
                &|| work("open", small),
            ],
        )?;
        let speed = format_args!("{:.2} times its speed", parser.seconds / ours.seconds);
        row(
            "open twenty houses in ifcXML",
            ours,
            format_args!("quick-xml alone: {parser}"),
            speed,
        );
        let (time, memory) = (
            ours.seconds / tenth.seconds,
            ours.mebibytes / tenth.mebibytes,
        );
        row(
            "the same",
            "",
            format_args!("two houses: {tenth}"),
            format_args!("{time:.1} times the time, {memory:.1} times the memory"),
        );
        Ok(())
    }

    pub(super) fn scaling(&self) -> Result<()> {
        let (large, huge) = (
            &inputs::scaled(&self.shared, HOUSE, 40)?,
            &inputs::scaled(&self.shared, HOUSE, 400)?,
        );
        let [small, big] = side_by_side(3, [&|| self.validate(large), &|| self.validate(huge)])?;
        let ratios = format!(
            "{:.1} times the time, {:.1} times the memory",
            big.seconds / small.seconds,
            big.mebibytes / small.mebibytes
        );
        row(
            "validate ten times the large model",
            big,
            format_args!("the large model: {small}"),
            ratios,
        );
        let faulty = &inputs::scaled(&self.shared, "random/IFC4X3_ADD2-1.ifc", 40)?;
        for (model, name) in [
            (large, "the large model"),
            (faulty, "40 random models in one"),
        ] {
            let on = |threads: &str| {
                let mut command = self.validate(model)?;
                command.env("RAYON_NUM_THREADS", threads);
                Ok::<_, anyhow::Error>(command)
            };
            let report = output_within(&mut on("1")?, 1)?;
            ensure!(
                report == output_within(&mut on("2")?, 1)?
                    && report == output_within(&mut on("7")?, 1)?,
                "findings depend on threads"
            );
            let [two, one] = side_by_side(3, [&|| on("2"), &|| on("1")])?;
            let work = format!(
                "two threads on {name} ({} findings)",
                report.matches("{\"severity\"").count()
            );
            row(
                &work,
                two,
                format_args!("one thread: {one}"),
                faster(two.seconds, one.seconds),
            );
        }
        Ok(())
    }

    pub(super) fn shapes(&self) -> Result<()> {
        for shape in shapes::SHAPES {
            let large = shape.write(shape.size)?;
            let small = shape.write(shape.size / 10)?;
            let run = |model: &Path| {
                let mut command = Command::new(&self.expressc);
                command.args(shape.command).arg(model);
                Ok(command)
            };
            let [large, small] = side_by_side(RUNS, [&|| run(&large), &|| run(&small)])?;
            let ratio = format!("{:.1} times the time", large.seconds / small.seconds);
            row(
                &format!("{} {}", shape.size, shape.name),
                large,
                format_args!("a tenth: {small}"),
                ratio,
            );
        }
        Ok(())
    }
}
