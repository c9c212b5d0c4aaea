//! Each layer of the runtime imports only from those above it, and by their own paths.

use std::fs;
use std::path::{Path, PathBuf};

/// From the top. The modules of one layer may import one another.
const LAYERS: [&[&str]; 12] = [
    &["error", "finding", "logical", "parallel", "words"],
    &["schema"],
    &["store"],
    &["eval"],
    &["machine"],
    &["reasons"],
    &["report", "validate"],
    &["formats"],
    &["typed"],
    &["geometry", "migration", "natives"],
    &["ifc", "step"],
    &["families", "migrate", "spline_edits"],
];

fn layer_of(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&module))
}

fn files_below(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_below(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files
}

/// What is wrong with the imports of a file, whose path starts below `src`.
fn faults(path: &Path, source: &str) -> Vec<String> {
    let module = Path::new(path.iter().next().unwrap()).with_extension("");
    let Some(own) = layer_of(module.to_str().unwrap()) else {
        return vec![format!("{} is in no layer", path.display())];
    };
    // So many `super`s lead to the root, whose re-exports would hide where a name comes from.
    let depth = path.iter().count() - usize::from(path.ends_with("mod.rs"));
    let to_root = "super::".repeat(depth);

    let mut faults = Vec::new();
    let lines = source.lines().take_while(|line| *line != "#[cfg(test)]");
    for line in lines.filter(|line| !line.trim_start().starts_with("//")) {
        // A macro's `$crate` is for generated code, which sees the root.
        let code = line.replace("$crate::", "");
        let is_allowed = |after: &str| {
            let name = after.split(|c: char| !c.is_alphanumeric()).next();
            name.and_then(layer_of).is_some_and(|layer| layer <= own)
        };
        if code.contains(&to_root) || !code.split("crate::").skip(1).all(is_allowed) {
            faults.push(format!("{}: {}", path.display(), line.trim()));
        }
    }
    faults
}

#[test]
fn each_layer_imports_only_those_above_it() {
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut found = Vec::new();
    for file in files_below(&sources) {
        let path = file.strip_prefix(&sources).unwrap();
        if path != Path::new("lib.rs") {
            found.extend(faults(path, &fs::read_to_string(&file).unwrap()));
        }
    }
    assert_eq!(found, Vec::<String>::new());
}

#[test]
fn a_wrong_import_is_found() {
    let path = Path::new("store/edit.rs");
    assert_eq!(
        faults(path, "use crate::schema::Layout;"),
        Vec::<String>::new()
    );
    for wrong in [
        "use crate::eval::Value;",
        "use crate::Schema;",
        "use crate::{schema, eval};",
        "use super::super::eval;",
    ] {
        assert_eq!(faults(path, wrong).len(), 1, "{wrong}");
    }
}
