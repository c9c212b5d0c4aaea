//! `cargo xtask xml`: ifcXML on the shared files, and our XSDs in two validators.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::interpreter;
use crate::programs::{self, Report, Tally};

const IFC4: &str = "schemas/ifc/IFC4_ADD2_TC1.exp";
const IFC4X3: &str = "schemas/ifc/IFC4X3_ADD2.exp";
const OFFICIAL_XSD: &str = "xml/xsd/IFC4_ADD2_TC1.xsd";
const NAMESPACE_OF_2017: &str = "http://www.buildingsmart-tech.org/ifc/IFC4/Add2TC1";
const NAMESPACE: &str = "https://standards.buildingsmart.org/IFC/RELEASE/IFC4/ADD2_TC1/XML";
/// The official XSD allows one of each, though the inverse has no upper bound.
const UNBOUNDED_INVERSES: [&str; 3] = ["HasOpenings", "HasProjections", "HasFillings"];

#[derive(clap::Args)]
pub struct XmlOptions {
    /// The folder of public schemas and models
    shared: PathBuf,
    /// Also load each XSD in Xerces, which needs a JDK
    #[arg(long)]
    xerces: bool,
}

struct Checks<'o> {
    options: &'o XmlOptions,
    expressc: PathBuf,
    python: PathBuf,
    out: PathBuf,
    tally: Tally,
}

pub fn run(options: &XmlOptions) -> Result<bool> {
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
    checks.run(Command::new(&probe).arg("through-xml").args(&models))?;

    checks.ifc(&models)?;
    checks.step()?;
    let orchard = checks.xsd(&root.join("schema/orchard.exp"), &[])?;
    checks.validate(&orchard, &[])?;
    checks.random_cases()?;
    Ok(checks.tally.passed())
}

impl Checks<'_> {
    fn ifc(&mut self, models: &[PathBuf]) -> Result<()> {
        let shared = &self.options.shared;
        // IFC's layout has inverses too, so their bounds count.
        let reports = self.structure_of(models, &["--only=inverse"])?;
        let mut written_for = |release: &str, schema: &str| -> Result<(PathBuf, Vec<PathBuf>)> {
            let sound = interpreter::of_schema(&reports, |name| name == release);
            let xsd = self.xsd(&shared.join(schema), &["--bindings=ifc"])?;
            Ok((xsd, self.converted(&sound, &[])?))
        };
        let (ifc4x3, of_ifc4x3) = written_for("IFC4X3_ADD2", IFC4X3)?;
        let (ifc4, of_ifc4) = written_for("IFC4", IFC4)?;
        self.validate(&ifc4x3, &of_ifc4x3)?;
        self.validate(&ifc4, &of_ifc4)?;

        let official = shared.join(OFFICIAL_XSD);
        self.validate(&self.mended(&official)?, &of_ifc4)?;
        self.run(
            Command::new(&self.python)
                .arg(crate::root().join("xtask/xsd/compare.py"))
                .args([ifc4, official]),
        )
    }

    /// A copy with today's namespace, and without the defects that a valid model can meet.
    fn mended(&self, official: &Path) -> Result<PathBuf> {
        let text = std::fs::read_to_string(official)?.replace(NAMESPACE_OF_2017, NAMESPACE);
        let mend = |line: &str| {
            let declares = |name: &&str| line.contains(&format!("name=\"{name}\""));
            if UNBOUNDED_INVERSES.iter().any(declares) {
                line.replace("maxOccurs=\"1\"", "maxOccurs=\"unbounded\"")
            } else {
                line.to_owned()
            }
        };
        let copy = self.out.join("official.xsd");
        std::fs::write(&copy, Vec::from_iter(text.lines().map(mend)).join("\n"))?;
        Ok(copy)
    }

    fn step(&mut self) -> Result<()> {
        let shared = &self.options.shared;
        let mut by_folder = Command::new(&self.expressc);
        by_folder
            .args(["validate", "--only=syntax"])
            .env("EXPRESS_SCHEMA_DIR", shared);
        let all = programs::reports(by_folder, &interpreter::step_models(shared)?)?;

        for (start, file) in interpreter::STEP {
            let schema = shared.join(file);
            let flag = format!("--schema={}", schema.display());
            let models =
                interpreter::of_schema(&all, |name| name.to_lowercase().starts_with(start));
            let sound = interpreter::of_schema(&self.structure_of(&models, &[&flag])?, |_| true);
            println!(
                "{file}: {} of {} models have no structural fault",
                sound.len(),
                models.len()
            );
            // libxml2 takes minutes to load the largest XSD.
            if !sound.is_empty() {
                let xsd = self.xsd(&schema, &[])?;
                let written = self.converted(&sound, &[&flag])?;
                self.validate(&xsd, &written)?;
            }
        }
        Ok(())
    }

    /// The tests judge their random models by one validator. Here libxml2 judges them too.
    fn random_cases(&mut self) -> Result<()> {
        let folder = tempfile::tempdir()?;
        let arguments = "test --workspace --locked --test random valid_by_our_xsd";
        programs::output(
            programs::cargo(&crate::root(), arguments).env("EXPRESS_XML_CASES", folder.path()),
        )?;
        self.run(
            Command::new(&self.python)
                .arg(crate::root().join("xtask/xsd/validate.py"))
                .arg(folder.path()),
        )
    }

    /// The reports of those models that can be read, and that have no structural fault.
    fn structure_of(&self, models: &[PathBuf], flags: &[&str]) -> Result<Vec<Report>> {
        let mut validate = Command::new(&self.expressc);
        validate
            .args(["validate", "--format=json"])
            .args(["syntax", "entity", "attribute"].map(|kind| format!("--only={kind}")))
            .args(flags)
            .args(models);
        let text = programs::output_within(&mut validate, 2)?;
        let mut reports: Vec<Report> = text
            .lines()
            .map(serde_json::from_str)
            .collect::<Result<_, _>>()?;
        ensure!(!reports.is_empty(), "no model could be read");
        reports.retain(|report| {
            let mut findings = report.findings.iter();
            findings.all(|finding| finding.severity != "error")
        });
        Ok(reports)
    }

    fn run(&mut self, command: &mut Command) -> Result<()> {
        let has_passed = command.status()?.success();
        let start = Vec::from_iter(command.get_args().take(2));
        self.tally.check(has_passed, || {
            format!("{} {start:?}", command.get_program().display())
        });
        Ok(())
    }

    fn xsd(&mut self, schema: &Path, flags: &[&str]) -> Result<PathBuf> {
        let name = schema.file_name().unwrap_or_default();
        let xsd = self.out.join(name).with_extension("xsd");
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

    /// Writes each model as XML. A model with anchors or a signature has no such form.
    fn converted(&mut self, models: &[PathBuf], flags: &[&str]) -> Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        for model in models {
            let relative = model.strip_prefix(&self.options.shared)?;
            let xml = self.out.join(relative).with_added_extension("ifcxml");
            std::fs::create_dir_all(xml.parent().unwrap_or(&self.out))?;
            let converted = Command::new(&self.expressc)
                .arg("convert")
                .args([model, &xml])
                .args(flags)
                .output()?;
            let said = String::from_utf8_lossy(&converted.stderr);
            if converted.status.success() {
                files.push(xml);
            } else {
                let has_section = said.contains("'ANCHOR") || said.contains("'SIGNATURE");
                self.tally.check(has_section, || said.into_owned());
            }
        }
        Ok(files)
    }

    /// The XSD loads, and the documents are valid by it.
    fn validate(&mut self, xsd: &Path, documents: &[PathBuf]) -> Result<()> {
        let tools = crate::root().join("xtask/xsd");
        self.run(
            Command::new(&self.python)
                .arg(tools.join("validate.py"))
                .arg(xsd)
                .args(documents),
        )?;
        if self.options.xerces {
            self.run(
                Command::new("java")
                    .arg(tools.join("Validate.java"))
                    .arg(xsd)
                    .args(documents),
            )?;
        }
        Ok(())
    }
}
