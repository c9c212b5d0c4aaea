//! `cargo xtask xml`: ifcXML on the shared files, and our XSDs in two validators.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::programs::{self, Tally};

#[derive(clap::Args)]
pub struct Options {
    /// The folder of public schemas and models
    shared: PathBuf,
    /// Also load each XSD in Xerces, which needs a JDK
    #[arg(long)]
    xerces: bool,
}

struct Checks<'o> {
    options: &'o Options,
    expressc: PathBuf,
    python: PathBuf,
    out: PathBuf,
    tally: Tally,
}

pub fn run(options: &Options) -> Result<bool> {
    let (shared, root) = (&options.shared, crate::root());
    let mut checks = Checks {
        options,
        expressc: programs::expressc()?,
        python: crate::bench::inputs::python_with(&["lxml"])?,
        out: root.join("target/xml"),
        tally: Tally::default(),
    };
    std::fs::create_dir_all(&checks.out)?;

    let probe = programs::probe()?;
    let xml = programs::files_below(&shared.join("xml"), &["ifcxml", "ifcxmlzip", "ifczip"])?;
    checks.run(Command::new(&probe).arg("read-xml").args(xml))?;
    let models = programs::files_below(shared, &["ifc", "ifczip"])?;
    checks.run(Command::new(&probe).arg("through-xml").args(models))?;

    let ifc4 = checks.xsd(
        &shared.join("schemas/ifc/IFC4_ADD2_TC1.exp"),
        &["--bindings=ifc"],
    )?;
    let official = shared.join("xml/xsd/IFC4_ADD2_TC1.xsd");
    checks.run(
        Command::new(&checks.python)
            .arg(root.join("xtask/xsd/compare.py"))
            .args([ifc4, official]),
    )?;

    let examples = programs::files_below(&shared.join("models/ifc4x3-examples"), &["ifc"])?;
    checks.validate(
        &shared.join("schemas/ifc/IFC4X3_ADD2.exp"),
        &["--bindings=ifc"],
        &examples,
    )?;
    checks.validate(&root.join("schema/orchard.exp"), &[], &[])?;
    checks.validate(&shared.join("schemas/step/AP214E3.exp"), &[], &[])?;
    Ok(checks.tally.passed())
}

impl Checks<'_> {
    fn run(&mut self, command: &mut Command) -> Result<()> {
        let has_passed = command.status()?.success();
        let start = Vec::from_iter(command.get_args().take(2));
        self.tally.check(has_passed, || {
            format!("{} {start:?}", command.get_program().display())
        });
        Ok(())
    }

    fn written(&self, source: &Path, extension: &str) -> PathBuf {
        self.out.join(
            source
                .with_extension(extension)
                .file_name()
                .unwrap_or_default(),
        )
    }

    fn xsd(&mut self, schema: &Path, flags: &[&str]) -> Result<PathBuf> {
        let xsd = self.written(schema, "xsd");
        self.run(
            Command::new(&self.expressc)
                .arg("xsd")
                .arg(schema)
                .arg("--out")
                .arg(&xsd)
                .args(flags),
        )?;
        Ok(xsd)
    }

    /// The schema's XSD loads, and what we write for the models is valid by it.
    fn validate(&mut self, schema: &Path, flags: &[&str], models: &[PathBuf]) -> Result<()> {
        let mut files = vec![self.xsd(schema, flags)?];
        for model in models {
            let xml = self.written(model, "ifcxml");
            let converted = Command::new(&self.expressc)
                .arg("convert")
                .args([model, &xml])
                .output()?;
            self.tally.check(converted.status.success(), || {
                String::from_utf8_lossy(&converted.stderr).into_owned()
            });
            files.push(xml);
        }
        let tools = crate::root().join("xtask/xsd");
        self.run(
            Command::new(&self.python)
                .arg(tools.join("validate.py"))
                .args(&files),
        )?;
        if self.options.xerces {
            self.run(
                Command::new("java")
                    .arg(tools.join("Validate.java"))
                    .args(&files),
            )?;
        }
        Ok(())
    }
}
