//! `cargo xtask outside`: uses the committed tree as a stranger would, from a clean Cargo home.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::programs::{cargo, output, output_within};

const VERSION: &str = env!("CARGO_PKG_VERSION");

const PUBLISHED: [&str; 16] = [
    "express-interpreter",
    "express-ir",
    "express-geometry",
    "express-files",
    "express-vocabulary",
    "express-parser",
    "express-codegen",
    "express-runtime",
    "expressc-diff",
    "express-ifc-errata",
    "express-plot",
    "express-example",
    "ifc2x3",
    "ifc4",
    "ifc4x3",
    "expressc",
];

/// The crates that compile schemas. A user of a generated crate should not have to build them.
const COMPILER_CRATES: [&str; 4] = ["express-parser", "express-codegen", "pest", "syn"];

/// The exit status of a validation that finds errors in the model.
const FOUND_ERRORS: i32 = 1;

/// A lone pear tree, which breaks a global rule of `schema/orchard.exp`.
const ORCHARD_MODEL: &str = "ISO-10303-21;HEADER;FILE_SCHEMA(('ORCHARD'));ENDSEC;\
    DATA;#1=TREE('A1',$,.PEAR.,2020,());ENDSEC;END-ISO-10303-21;";

/// Someone who has only the repository's URL and an empty folder.
struct Stranger {
    home: PathBuf,
    url: String,
    /// An IFC model to try the programs on.
    model: PathBuf,
}

pub fn run() -> Result<bool> {
    let root = crate::root();
    let folder = tempfile::tempdir()?;
    let stranger = Stranger {
        home: folder.path().to_owned(),
        url: format!("file://{}", root.display()),
        model: root.join("examples/pavilion.ifc"),
    };

    let expressc = stranger.install()?;
    stranger.validate(&expressc)?;
    stranger.generate_and_run(&expressc)?;
    println!("cargo install --git: expressc validates Part 21 and ifcXML, and with a schema file");
    println!("the crate that it generates: runs");

    let git = format!("{{ git = {:?} }}", stranger.url);
    stranger.depend("by-git", &format!("ifc4x3 = {git}"))?;
    println!("a dependency by git URL: runs, and builds no part of the compiler");

    stranger.build_script("own-schema", &git)?;
    println!("a schema compiled in build.rs: runs");

    let unpacked = stranger.package_and_unpack()?;
    stranger.use_packages(&unpacked)?;
    println!(
        "cargo package: all {} crates, unpacked elsewhere, build and run",
        PUBLISHED.len()
    );
    Ok(true)
}

fn expect(printed: &str, wanted: &str) -> Result<()> {
    ensure!(
        printed.contains(wanted),
        "expected `{wanted}` in:\n{printed}"
    );
    Ok(())
}

impl Stranger {
    fn cargo(&self, folder: &Path, arguments: &str) -> Command {
        let mut command = cargo(folder, arguments);
        command
            .env("CARGO_HOME", self.home.join("cargo"))
            .env("CARGO_TARGET_DIR", self.home.join("target"));
        command
    }

    /// A new project, with files copied from `examples/`.
    fn project(&self, name: &str, dependencies: &str, files: &[(&str, &str)]) -> Result<PathBuf> {
        let folder = self.home.join(name);
        fs::create_dir_all(folder.join("src"))?;
        let manifest = format!(
            "[package]\nname = \"{name}\"\nedition = \"2024\"\n[dependencies]\n{dependencies}\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest)?;
        for (from, to) in files {
            fs::copy(crate::root().join("examples").join(from), folder.join(to))?;
        }
        Ok(folder)
    }

    /// Installs `expressc`, and gives its path.
    fn install(&self) -> Result<PathBuf> {
        let url = self.url.replace(' ', "%20");
        output(&mut self.cargo(&self.home, &format!("install --git {url} expressc")))?;
        Ok(self.home.join("cargo/bin/expressc"))
    }

    fn validate(&self, expressc: &Path) -> Result<()> {
        let mut validate = Command::new(expressc);
        validate.arg("validate").arg(&self.model);
        let printed = output_within(&mut validate, FOUND_ERRORS)?;
        expect(&printed, "IfcWall.CorrectPredefinedType")?;

        let xml = self.home.join("model.ifcxml");
        output(
            Command::new(expressc)
                .arg("convert")
                .args([&self.model, &xml]),
        )?;
        let printed = output_within(
            Command::new(expressc).arg("validate").arg(&xml),
            FOUND_ERRORS,
        )?;
        expect(&printed, "IfcWall.CorrectPredefinedType")?;

        let mut interpret = Command::new(expressc);
        interpret.current_dir(crate::root());
        interpret.args([
            "validate",
            "examples/orchard.p21",
            "--schema",
            "schema/orchard.exp",
        ]);
        let printed = output_within(&mut interpret, FOUND_ERRORS)?;
        expect(&printed, "grafted_tree.graft_takes")
    }

    fn generate_and_run(&self, expressc: &Path) -> Result<()> {
        let schema = crate::root().join("schema/orchard.exp");
        let project = self.home.join("orchard");
        let mut generate = Command::new(expressc);
        generate
            .arg("generate")
            .arg(schema)
            .arg("--out")
            .arg(&project);
        output(&mut generate)?;

        let model = self.home.join("orchard.p21");
        fs::write(&model, ORCHARD_MODEL)?;
        let mut validate = self.cargo(&project, "run --example validate");
        let printed = output_within(validate.arg(&model), FOUND_ERRORS)?;
        expect(&printed, "pears_need_partners.never_one_pear")
    }

    /// Runs a program that depends on a generated crate.
    fn depend(&self, name: &str, dependencies: &str) -> Result<()> {
        let project = self.project(name, dependencies, &[("spline_rules.rs", "src/main.rs")])?;
        let printed = output(self.cargo(&project, "run").arg(&self.model))?;
        expect(&printed, "WeightsGreaterZero: TRUE")?;

        let tree = output(&mut self.cargo(&project, "tree --prefix none"))?;
        let builds_compiler = tree
            .lines()
            .filter_map(|line| line.split_once(' '))
            .any(|(package, _)| COMPILER_CRATES.contains(&package));
        ensure!(
            !builds_compiler,
            "a user builds part of the compiler:\n{tree}"
        );
        Ok(())
    }

    /// Runs a program whose `build.rs` compiles a schema. `source` says where Cargo finds our crates.
    fn build_script(&self, name: &str, source: &str) -> Result<()> {
        let dependencies =
            format!("express-runtime = {source}\n[build-dependencies]\nexpress-codegen = {source}");
        let files = [
            ("build-script/build.rs", "build.rs"),
            ("build-script/library.exp", "library.exp"),
            ("build-script/src/main.rs", "src/main.rs"),
        ];
        let project = self.project(name, &dependencies, &files)?;
        let printed = output(&mut self.cargo(&project, "run"))?;
        expect(&printed, "book.has_pages is FALSE")
    }

    /// Packages each crate, and has Cargo use the unpacked copies in place of the registry's.
    /// Gives the folder that holds them.
    fn package_and_unpack(&self) -> Result<PathBuf> {
        let checkout = self.home.join("checkout");
        let mut clone = Command::new("git");
        output(clone.arg("clone").arg(crate::root()).arg(&checkout))?;
        let mut package = self.cargo(&checkout, "package --no-verify");
        output(package.args(PUBLISHED.map(|name| format!("--package={name}"))))?;

        let unpacked = self.home.join("unpacked");
        fs::create_dir(&unpacked)?;
        let mut patches = "[patch.crates-io]\n".to_owned();
        for name in PUBLISHED {
            let stem = format!("{name}-{VERSION}");
            let archive = self.home.join(format!("target/package/{stem}.crate"));
            let mut tar = Command::new("tar");
            output(tar.current_dir(&unpacked).arg("-xzf").arg(archive))?;
            patches += &format!("{name} = {{ path = {:?} }}\n", unpacked.join(stem));
        }

        // Without the checkout, a package cannot rely on a file that it left out.
        fs::remove_dir_all(checkout)?;
        fs::write(self.home.join("cargo/config.toml"), patches)?;
        Ok(unpacked)
    }

    fn use_packages(&self, unpacked: &Path) -> Result<()> {
        let version = format!("\"{VERSION}\"");
        let dependencies = format!("ifc4x3 = {version}\nexpress-example = {version}");
        self.depend("from-package", &dependencies)?;
        self.build_script("own-schema-from-package", &version)?;

        let expressc = unpacked.join(format!("expressc-{VERSION}"));
        let mut generate = self.cargo(&expressc, "run generate --out generated");
        let printed = output(generate.arg(crate::root().join("schema/orchard.exp")))?;
        expect(&printed, "6 entities")
    }
}
