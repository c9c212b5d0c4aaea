//! The schema files in `$EXPRESS_SCHEMA_DIR`, and which of them a model asks for.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use express_parser::Source;
use express_parser::outline::{Outline, outlines};
use express_runtime::choice::{is_variant_of, plain_name};

use super::editions::Edition;

/// Links may form a cycle, and the variable may name a whole disk by mistake.
pub const MAX_DEPTH: usize = 4;
/// A larger file is no schema.
const MAX_BYTES: u64 = 64 << 20;

pub struct SchemaFile {
    pub path: PathBuf,
    edition: Option<Edition>,
    schemas: Vec<Outline>,
}

impl SchemaFile {
    /// `None` if it cannot be read. It may well be a file that nobody wants.
    fn survey(path: PathBuf) -> Option<Self> {
        let metadata = fs::metadata(&path).ok()?;
        if !metadata.is_file() || metadata.len() > MAX_BYTES {
            return None;
        }
        let bytes = fs::read(&path).ok()?;
        let is_utf16 = bytes.iter().take(4).any(|&byte| byte == 0);
        if is_utf16 {
            return Some(Self::of_text(
                path,
                Source::from_bytes("", &bytes).text().as_bytes(),
            ));
        }
        Some(Self::of_text(path, &bytes))
    }

    pub fn of_text(path: PathBuf, text: &[u8]) -> Self {
        Self {
            path,
            edition: Edition::of_schema_file(text),
            schemas: outlines(text),
        }
    }

    /// Its schema with the longest name that one of these FILE_SCHEMA entries starts with; else its only one.
    pub fn schema_for(&self, entries: &[String]) -> Option<&str> {
        let mut names = self.schemas.iter().map(|schema| &*schema.name);
        if self.has_one_schema() {
            return names.next_back();
        }
        let stem_of = |entry: &String| {
            names
                .clone()
                .filter(|name| is_variant_of(entry, name))
                .max_by_key(|name| name.len())
        };
        entries.iter().find_map(stem_of)
    }

    pub fn has_one_schema(&self) -> bool {
        self.schemas.len() == 1
    }

    fn has_schema(&self, name: &str) -> bool {
        self.schemas.iter().any(|schema| schema.name == name)
    }

    fn declared(&self) -> impl Iterator<Item = &String> {
        self.schemas.iter().flat_map(|schema| &schema.declared)
    }

    /// Whether its schemas use no others than one another.
    pub fn stands_alone(&self) -> bool {
        self.imports().all(|name| self.has_schema(name))
    }

    fn imports(&self) -> impl Iterator<Item = &String> {
        self.schemas.iter().flat_map(|schema| &schema.imports)
    }
}

#[derive(Default)]
pub struct Folder {
    files: Vec<SchemaFile>,
}

impl Folder {
    /// The `.exp` files in a folder, and in so many levels of folders below it.
    pub fn survey(root: &Path, depth: usize) -> Self {
        let mut paths = Vec::new();
        add_files(root, depth, &mut paths);
        // Links may lead to one file by several ways. The shortest is kept.
        paths.sort_by_cached_key(|path| (path.components().count(), path.clone()));
        let mut seen = BTreeSet::new();
        paths.retain(|path| seen.insert(path.canonicalize().ok()));
        paths.sort();
        Self {
            files: paths.into_iter().filter_map(SchemaFile::survey).collect(),
        }
    }

    /// The files whose schema has the very name of a FILE_SCHEMA entry.
    pub fn called(&self, entry: &str) -> Vec<&SchemaFile> {
        let name = plain_name(entry);
        let is_called = |schema: &Outline| plain_name(&schema.name) == name;
        self.files
            .iter()
            .filter(|file| file.schemas.iter().any(is_called))
            .collect()
    }

    /// The files whose schema has the longest name that the entry starts with.
    pub fn with_stem_of(&self, entry: &str) -> Vec<&SchemaFile> {
        let names = self
            .files
            .iter()
            .flat_map(|file| &file.schemas)
            .map(|schema| &schema.name);
        match names
            .filter(|name| is_variant_of(entry, name))
            .max_by_key(|name| name.len())
        {
            Some(stem) => self.called(stem),
            None => Vec::new(),
        }
    }
}

/// The other files that a file's schemas use, directly or not. Those beside their user are preferred.
pub fn imported_by<'f>(file: &'f SchemaFile, folders: [&'f Folder; 2]) -> Vec<&'f SchemaFile> {
    let mut all = vec![file];
    let mut next = 0;
    while let Some(&user) = all.get(next) {
        for name in user.imports() {
            if all.iter().any(|known| known.has_schema(name)) {
                continue;
            }
            let files = folders.iter().flat_map(|folder| &folder.files);
            let sources = files.filter(|other| other.has_schema(name));
            all.extend(sources.min_by_key(|other| {
                (
                    other.path.parent() != user.path.parent(),
                    other.schemas.len(),
                )
            }));
        }
        next += 1;
    }
    all.split_off(1)
}

/// Of several files with one schema name, those that suit a model best, the newest first: by its
/// identifier if one has that, else by how many of its keywords they know.
pub fn best_editions<'f>(
    mut files: Vec<&'f SchemaFile>,
    entry: &str,
    keywords: impl FnOnce() -> BTreeSet<String>,
) -> Vec<&'f SchemaFile> {
    if let Some(edition) = Edition::stated_in(entry)
        && files.iter().any(|file| file.edition == Some(edition))
    {
        files.retain(|file| file.edition == Some(edition));
    }
    if files.len() > 1 {
        let keywords = keywords();
        let known = |file: &SchemaFile| {
            file.declared()
                .filter(|&name| keywords.contains(name))
                .count()
        };
        let most = files.iter().map(|file| known(file)).max();
        files.retain(|file| Some(known(file)) == most);
    }
    // A later edition mostly declares more, which is all that tells where an identifier is lacking.
    let all_are_stated = files.iter().all(|file| file.edition.is_some());
    files.sort_by_key(|file| {
        Reverse((
            file.edition.filter(|_| all_are_stated),
            file.declared().count(),
        ))
    });
    files
}

fn add_files(folder: &Path, depth: usize, paths: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let path = entry.path();
        if !path.is_dir() {
            let is_express = path
                .extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("exp"));
            if is_express {
                paths.push(path);
            }
        } else if depth > 0 {
            add_files(&path, depth - 1, paths);
        }
    }
}
