//! Compiles each schema in `schemas/`, as a user's build script would, and makes doc tests of the manual
//! and of the runtime's docs.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    for name in [
        "algorithms",
        "hierarchy",
        "interfaces",
        "names",
        "operators",
        "types",
        "wording",
    ] {
        express_codegen::build(
            &[format!("schemas/{name}.exp")],
            &Default::default(),
            &format!("{name}.rs"),
        )?;
    }
    let step = express_codegen::Bindings::read("../runtime/src/step/bindings.toml")?;
    express_codegen::build(&["schemas/shapes.exp"], &step, "shapes.rs")?;
    Ok(fs::write(
        PathBuf::from(env::var("OUT_DIR")?).join("manual.rs"),
        manual()?,
    )?)
}

/// A module for each page, with the page as its documentation.
fn manual() -> Result<String, Box<dyn Error>> {
    println!("cargo::rerun-if-changed=../README.md\ncargo::rerun-if-changed=../docs");
    let mut pages = vec![PathBuf::from("../README.md")];
    for entry in fs::read_dir("../docs")? {
        pages.extend(
            Some(entry?.path()).filter(|path| path.extension().is_some_and(|it| it == "md")),
        );
    }
    let mut modules = String::new();
    for page in pages {
        let name = page
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
            .replace('-', "_");
        modules += &format!(
            "#[doc = {:?}]\nmod {name} {{}}\n",
            runnable(&fs::read_to_string(&page)?)
        );
    }
    for name in ["example", "ifc2x3", "ifc4", "ifc4x3"] {
        modules += &format!(
            "#[doc = {:?}]\nmod front_of_{name} {{}}\n",
            front_page(name)?
        );
    }
    for (number, docs) in docs_with_examples(Path::new("../runtime/src"))?
        .iter()
        .enumerate()
    {
        modules += &format!("#[doc = {docs:?}]\nmod runtime_{number} {{}}\n");
    }
    Ok(modules)
}

/// The doc comments of each file below a folder, if they have an example. The runtime leaves its own to this
/// crate, so that its tests need no generated crate.
fn docs_with_examples(folder: &Path) -> Result<Vec<String>, Box<dyn Error>> {
    println!("cargo::rerun-if-changed={}", folder.display());
    let mut all = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            all.extend(docs_with_examples(&path)?);
            continue;
        }
        let source = fs::read_to_string(path)?;
        let lines = source.lines().map(str::trim_start);
        let docs = lines.filter_map(|line| line.strip_prefix("///").or(line.strip_prefix("//!")));
        all.extend(Some(Vec::from_iter(docs).join("\n")).filter(|docs| docs.contains("```")));
    }
    Ok(all)
}

/// The docs of a generated crate's root. The crates have no doc tests of their own, to spare users the time.
fn front_page(name: &str) -> Result<String, Box<dyn Error>> {
    let path = format!("../generated/{name}/src/lib.rs");
    println!("cargo::rerun-if-changed={path}");
    let root = fs::read_to_string(path)?;
    let docs = root.lines().filter_map(|line| line.strip_prefix("//!"));
    Ok(docs.collect::<Vec<_>>().join("\n"))
}

/// The page with the set-up that its samples leave out: they run in the repository's root, and may use `?`.
fn runnable(page: &str) -> String {
    let mut parts: Vec<String> = page.split("```").map(String::from).collect();
    for at in (1..parts.len()).step_by(2) {
        // `xtask::manual` looks after a block that has an instruction above it.
        let has_instruction = parts[at - 1].trim_end().ends_with("-->");
        let output = parts
            .get(at + 2)
            .filter(|_| parts[at + 1].trim() == "It prints:")
            .cloned();
        let block = &mut parts[at];
        if !block.starts_with("rust") {
            continue;
        }
        if has_instruction {
            block.replace_range(.."rust".len(), "text");
            continue;
        }
        *block = block
            .replace("\"examples/", "\"../examples/")
            .replace("\"schema/", "\"../schema/")
            .replace("\"tests/", "\"../tests/");
        if !block.contains("fn main") {
            block.push_str("Ok::<(), Box<dyn std::error::Error>>(())\n");
        }
        if let Some(output) = output {
            *block = checking_output(block, output.trim_start_matches("text\n"));
        }
    }
    parts.join("```")
}

/// A whole program, changed so that it fails unless it prints just this.
fn checking_output(block: &str, output: &str) -> String {
    let program = block
        .trim_start_matches("rust")
        .replace("fn main", "fn program");
    format!(
        "rust
static PRINTED: std::sync::Mutex<String> = std::sync::Mutex::new(String::new());
macro_rules! println {{
    ($($parts:tt)*) => {{ *PRINTED.lock().unwrap() += &(format!($($parts)*) + \"\\n\") }};
}}
{program}
fn main() {{
    program().unwrap();
    assert_eq!(*PRINTED.lock().unwrap(), {output:?});
}}
"
    )
}
