//! Empty: `Cargo.toml` says why this folder is a package.
