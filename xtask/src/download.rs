//! Fetches a published schema, and keeps it only if its hash is the manifest's.

use std::path::Path;

use anyhow::{Result, bail, ensure};

use crate::manifest::CrateEntry;

/// Tries each URL in turn, and gives the one that served the file.
pub fn download<'e>(entry: &'e CrateEntry, to: &Path) -> Result<&'e str> {
    let mut failures = String::new();
    for url in &entry.urls {
        match fetch(entry, url) {
            Ok(bytes) => {
                express_files::write(to, bytes)?;
                return Ok(url);
            }
            Err(error) => failures += &format!("\n  {url}: {error}"),
        }
    }
    bail!("cannot download {}:{failures}", entry.file)
}

fn fetch(entry: &CrateEntry, url: &str) -> Result<Vec<u8>> {
    ensure!(
        entry.sha256.is_some(),
        "the manifest has no sha256 to check it against"
    );

    let bytes = get(url)?;
    ensure!(
        entry.is_published(&bytes) == Some(true),
        "its SHA-256 is not the one in the manifest"
    );
    Ok(bytes)
}

#[cfg(feature = "download")]
fn get(url: &str) -> Result<Vec<u8>> {
    /// How long one URL may take in all, before the next is tried.
    const TIMEOUT: std::time::Duration = std::time::Duration::from_secs(60);

    // This fails only if an earlier call has installed the provider.
    #[allow(
        deprecated,
        reason = "ring has no post-quantum secrecy, which a public file with a known hash does not need"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();

    let config = ureq::Agent::config_builder()
        .timeout_global(Some(TIMEOUT))
        .build();
    let agent = ureq::Agent::from(config);
    Ok(agent.get(url).call()?.body_mut().read_to_vec()?)
}

#[cfg(not(feature = "download"))]
fn get(_url: &str) -> Result<Vec<u8>> {
    bail!("this xtask was built without its feature `download`")
}
