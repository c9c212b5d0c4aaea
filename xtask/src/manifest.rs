//! `schema/manifest.toml`: the list of crates to generate.

use std::collections::HashSet;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use sha2::{Digest, Sha256};

const FORMAT: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    /// Checked first, because another format may have other fields.
    #[serde(rename = "format")]
    _format: u32,
    crates: Vec<CrateEntry>,
}

/// One generated crate. Paths are relative to `schema/`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CrateEntry {
    /// The crate's folder in `generated/`, and its snapshot's name.
    pub name: String,
    /// The crate's own name, if it is not the folder's.
    pub package: Option<String>,
    /// The schema.
    pub file: String,
    /// The hash of the published file, with CRLF turned into LF.
    pub sha256: Option<String>,
    /// Where the file is published, in the order to try.
    #[serde(default)]
    pub urls: Vec<String>,
    #[serde(default)]
    pub bindings: Vec<String>,
    #[serde(default)]
    pub also_reads: Vec<String>,
    pub credit: Option<String>,
}

pub fn read(path: &Path) -> Result<Vec<CrateEntry>> {
    let context = || path.display().to_string();
    let text = std::fs::read_to_string(path).with_context(context)?;
    parse(&text).with_context(context)
}

fn parse(text: &str) -> Result<Vec<CrateEntry>> {
    let table: toml::Table = text.parse()?;
    let format = table.get("format").and_then(toml::Value::as_integer);
    ensure!(
        format == Some(FORMAT.into()),
        "expected `format = {FORMAT}`, the only format that this version reads"
    );

    let Manifest { crates, .. } = toml::from_str(text)?;
    let mut seen = HashSet::new();
    for CrateEntry { name, .. } in &crates {
        ensure!(
            is_plain(name),
            "`{name}` cannot be the name of a crate's folder"
        );
        let is_new = seen.insert(name);
        ensure!(is_new, "`{name}` is listed twice");
    }
    Ok(crates)
}

fn is_plain(name: &str) -> bool {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    !name.is_empty() && name.chars().all(is_allowed)
}

impl CrateEntry {
    /// Whether these bytes are the published file; `None` if the manifest has no hash.
    pub fn is_published(&self, bytes: &[u8]) -> Option<bool> {
        let expected = self.sha256.as_ref()?;
        Some(hash_with_lf(bytes).eq_ignore_ascii_case(expected))
    }
}

/// The SHA-256 in hexadecimal, with each CRLF read as LF.
fn hash_with_lf(bytes: &[u8]) -> String {
    let mut hasher = Sha256::new();
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        match line.strip_suffix(b"\r\n") {
            Some(content) => hasher.update([content, b"\n"].concat()),
            None => hasher.update(line),
        }
    }
    let hash = hasher.finalize();
    hash.iter().map(|byte| format!("{byte:02x}")).collect()
}
