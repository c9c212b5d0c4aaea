//! Reads the shared files of ifcXML, and sends the other models through XML and back.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use express_runtime::{AnyModel, Field, Finding, Kind, Reader};

use crate::models;

/// The files whose forms in Part 21 have as many instances of each entity, and those forms.
const TWINS: [(&str, &str); 3] = [
    ("4walls1floorSite.ifcxml", "4walls1floorSite.ifc"),
    (
        "AC11-Institute-Var-2.ifcxmlzip",
        "AC11-Institute-Var-2.ifczip",
    ),
    ("Example_7_Dimensions.ifcxml", "Example_7_Dimensions.ifc"),
];

/// Says which files fail, and how many pass.
fn check_each(what: &str, files: &[PathBuf], mut check: impl FnMut(&Path) -> Result<()>) -> bool {
    let mut failures = 0;
    for file in files {
        if let Err(error) = check(file) {
            println!("FAILED: {what} {}: {error}", file.display());
            failures += 1;
        }
    }
    println!("{what} {} files: {failures} failed", files.len());
    failures == 0
}

pub fn check_reading(files: &[PathBuf]) -> Result<bool> {
    let mut twins = 0;
    let has_passed = check_each("reading", files, |file| {
        let model = models::built_in().open(file)?;
        let first_values = model
            .instances()
            .filter_map(|instance| instance.fields().next());
        let read: BTreeSet<&str> = first_values.filter_map(Field::to).collect();
        let text = String::from_utf8_lossy(&std::fs::read(file)?).into_owned();
        if let Some(missing) = global_ids(&text).into_iter().find(|id| !read.contains(id)) {
            bail!("the GlobalId {missing} is lost");
        }
        if let Some((_, twin)) = TWINS.iter().find(|(name, _)| file.ends_with(name)) {
            let twin = models::built_in().open(file.with_file_name(twin))?;
            ensure!(
                census(&model) == census(&twin),
                "its twin has other instances"
            );
            twins += 1;
        }
        Ok(())
    });
    Ok(has_passed && twins == TWINS.len())
}

/// Found without an XML parser. Those in comments do not count.
fn global_ids(text: &str) -> Vec<&str> {
    let mut ids = Vec::new();
    for (position, part) in text.split("<!--").enumerate() {
        let outside = if position == 0 {
            part
        } else {
            part.split_once("-->").unwrap_or_default().1
        };
        for start in [" GlobalId=\"", "<GlobalId>"] {
            ids.extend(
                outside
                    .split(start)
                    .skip(1)
                    .filter_map(|rest| rest.split(['"', '<']).next()),
            );
        }
    }
    ids
}

fn census(model: &AnyModel) -> BTreeMap<&str, usize> {
    let mut counts = BTreeMap::new();
    for instance in model.instances() {
        *counts.entry(instance.entity_name()).or_default() += 1;
    }
    counts
}

pub fn check_round_trips(files: &[PathBuf]) -> Result<bool> {
    let [mut whole, mut warned, mut refused] = [0; 3];
    let has_passed = check_each("through XML,", files, |file| {
        let Ok(model) = Reader::new(&[&ifc4::SCHEMA, &ifc4x3::SCHEMA]).open(file) else {
            return Ok(());
        };
        let before = model.validate();
        let mut xml = Vec::new();
        let warnings = match model.write_xml(&mut xml) {
            Ok(warnings) => warnings,
            Err(error) => {
                let is_structural = |finding: &Finding| finding.kind <= Kind::Attribute;
                let has_section = error.to_string().contains("'ANCHOR")
                    || error.to_string().contains("'SIGNATURE");
                ensure!(
                    has_section || before.iter().any(is_structural),
                    "a sound model is refused: {error}"
                );
                refused += 1;
                return Ok(());
            }
        };

        let back = models::built_in().parse(xml)?;
        ensure!(
            back.read_findings().is_empty(),
            "reading it back: {}",
            back.read_findings()[0]
        );
        ensure!(
            back.header() == model.header() && back.len() == model.len(),
            "the header or the count differs"
        );
        for (old, new) in model.instances().zip(back.instances()) {
            // A complex instance that could be simple comes back simple.
            let is_respelt =
                old.to_string().contains("=(") && old.entity_name() == new.entity_name();
            ensure!(
                old.to_string() == new.to_string() || is_respelt,
                "{old} became {new}"
            );
        }
        ensure!(
            verdicts(before) == verdicts(back.validate()),
            "the findings differ"
        );
        whole += 1;
        warned += usize::from(!warnings.is_empty());
        Ok(())
    });
    println!(
        "{whole} came back whole, {warned} of them with a warning; {refused} with structural faults, anchors or signatures were refused"
    );
    Ok(has_passed && whole > 0)
}

/// The findings that are not about the file's text.
fn verdicts(findings: Vec<Finding>) -> Vec<(Option<u64>, String)> {
    let about_values = findings
        .into_iter()
        .filter(|finding| finding.kind > Kind::Header);
    about_values
        .map(|finding| (finding.instance, finding.description()))
        .collect()
}
