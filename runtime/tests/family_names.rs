//! Only a family's own folder names its entities. The compiler and the shared layers work for any schema.

use std::fs;
use std::path::{Path, PathBuf};

const GENERAL: [&str; 6] = [
    "codegen/src",
    "express-parser/src",
    "geometry/src",
    "ir/src",
    "runtime/src",
    "vocabulary/src",
];
const FAMILIES: [&str; 2] = ["runtime/src/ifc", "runtime/src/step"];

/// STEP's entities have no prefix, so its commonest stand for them all.
const STEP_NAMES: [&str; 6] = [
    "axis2_placement",
    "b_spline_curve",
    "cartesian_point",
    "product_definition",
    "representation_item",
    "shape_representation",
];

fn names_an_entity(code: &str) -> bool {
    let starts_name = |rest: &str| rest.starts_with(|next: char| next.is_ascii_uppercase());
    let is_keyword = |rest: &str| rest.bytes().take_while(u8::is_ascii_uppercase).count() > 3;
    let quoted = Vec::from_iter(code.split('"').skip(1).step_by(2))
        .join(" ")
        .to_lowercase();
    code.split("Ifc").skip(1).any(starts_name)
        || code.split("IFC").skip(1).any(is_keyword)
        || STEP_NAMES.iter().any(|name| quoted.contains(name))
}

fn files_below(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries
            .flat_map(|entry| files_below(&entry.unwrap().path()))
            .collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The lines that name an entity. Comments and tests may give examples.
fn mentions(file: &Path) -> Vec<String> {
    let source = fs::read_to_string(file).unwrap();
    let lines = source.lines().take_while(|line| *line != "#[cfg(test)]");
    lines
        .filter(|line| !line.trim_start().starts_with("//") && names_an_entity(line))
        .map(|line| format!("{}: {}", file.display(), line.trim()))
        .collect()
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

#[test]
fn general_code_names_no_entity_of_ifc_or_step() {
    let is_general = |file: &PathBuf| !FAMILIES.iter().any(|it| file.starts_with(root().join(it)));
    let files = GENERAL.iter().flat_map(|it| files_below(&root().join(it)));
    let found = Vec::from_iter(files.filter(is_general).flat_map(|file| mentions(&file)));
    assert_eq!(found, [""; 0]);
}

#[test]
fn the_search_finds_the_names_in_each_familys_folder() {
    for family in FAMILIES {
        let files = files_below(&root().join(family));
        assert!(files.iter().any(|file| !mentions(file).is_empty()));
    }
}
