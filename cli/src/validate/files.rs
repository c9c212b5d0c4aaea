//! From the arguments of `validate` to a list of files.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use express_runtime::Reader;

use crate::catalogue::BUILT_IN;

/// What counts as a model in a folder, in any case. A file that is named may have any extension.
const EXTENSIONS: [&str; 8] = [
    "ifc",
    "ifcxml",
    "ifcxmlzip",
    "ifczip",
    "p21",
    "step",
    "stp",
    "stpz",
];
/// Other files end so too, so the rest of the name or the content decides.
const GENERAL_EXTENSIONS: [&str; 3] = ["gz", "xml", "zip"];

/// The arguments in their order, with each folder replaced by the models below it.
pub fn named_by(arguments: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for argument in arguments {
        if crate::terminal::is_dash(argument) || !argument.is_dir() {
            files.push(argument.clone());
            continue;
        }
        let found = models_below(argument)?;
        ensure!(
            !found.is_empty(),
            "the folder {} has no file that ends in .{}",
            argument.display(),
            EXTENSIONS.join(", .")
        );
        files.extend(found);
    }
    Ok(files)
}

/// Sorted by path. Links to folders are not followed, as they may form a loop.
fn models_below(root: &Path) -> Result<Vec<PathBuf>> {
    let mut models = Vec::new();
    let mut folders = vec![root.to_owned()];
    while let Some(folder) = folders.pop() {
        let context = || format!("cannot read the folder {}", folder.display());
        for entry in std::fs::read_dir(&folder).with_context(context)? {
            let entry = entry.with_context(context)?;
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if entry.file_type().with_context(context)?.is_dir() {
                folders.push(path);
            } else if is_model(&path) {
                models.push(path);
            }
        }
    }
    models.sort();
    Ok(models)
}

fn is_model(path: &Path) -> bool {
    if !has_extension(path, &GENERAL_EXTENSIONS) {
        return has_extension(path, &EXTENSIONS);
    }
    has_extension(&path.with_extension(""), &EXTENSIONS) || holds_model(path)
}

/// A reader asks for a schema as soon as it knows that it has a model.
fn holds_model(path: &Path) -> bool {
    let mut was_asked = false;
    if path.is_file() {
        let _ = Reader::new(&BUILT_IN).open_choosing(Some(path), |_| {
            was_asked = true;
            None
        });
    }
    was_asked
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let own = path.extension().unwrap_or_default();
    extensions
        .iter()
        .any(|extension| own.eq_ignore_ascii_case(extension))
}

/// About how many bytes of text a file has; `None` for a pipe, which does not tell.
pub fn size_of_text(path: &Path) -> Option<u64> {
    /// A model's text packs to about a tenth.
    const PACKING: u64 = 10;

    let file = path.metadata().ok().filter(|found| found.is_file())?;
    let is_packed = has_extension(path, &["gz", "ifcxmlzip", "ifczip", "stpz", "zip"]);
    Some(
        file.len()
            .saturating_mul(if is_packed { PACKING } else { 1 }),
    )
}
