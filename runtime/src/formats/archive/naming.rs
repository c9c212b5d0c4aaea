//! Names the members of a new archive, so that reading it finds the model.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::members::{is_content, is_in_root, likeliest};
use crate::formats::names::{extension, is_xml_name};

/// Whether the model's name in its old archive still says what format it has.
pub(super) fn can_keep(old: &str, wanted: &str) -> bool {
    let (old, wanted) = (Path::new(old), Path::new(wanted));
    extension(old) != "gz" && is_xml_name(old) == is_xml_name(wanted)
}

/// A name that is taken for a model's, and is as near to the wanted one as can be.
pub(super) fn for_model(wanted: &str, has_company: bool) -> String {
    let path = Path::new(wanted);
    let is_plain = is_content(wanted) && is_in_root(wanted);
    let stem = path.file_stem().filter(|_| is_plain);
    let stem = stem.map_or("model".into(), |stem| stem.to_string_lossy());
    match &*extension(path) {
        // Any other XML file would have the same claim.
        "xml" if has_company => format!("{stem}.ifcxml"),
        _ if is_plain => wanted.to_owned(),
        extension => format!("{stem}.{extension}"),
    }
}

/// For each other member, its new name if it has as good a claim to be the model as the model has.
pub(super) fn moved_rivals(model: &str, others: &[String]) -> Vec<Option<String>> {
    let mut taken: FxHashSet<String> = others.iter().map(|name| name.to_lowercase()).collect();
    let mut folder = 1;
    let moved = |name: &String| {
        let is_beaten = likeliest(&[model.to_owned(), name.clone()]) == [0];
        if is_beaten {
            return None;
        }
        loop {
            let new_name = format!("other-{folder}/{}", name.trim_start_matches("./"));
            if taken.insert(new_name.to_lowercase()) {
                return Some(new_name);
            }
            folder += 1;
        }
    };
    others.iter().map(moved).collect()
}
