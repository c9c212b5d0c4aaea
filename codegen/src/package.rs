//! The files of a generated crate that are not its library: manifest, README and example.

use std::path::PathBuf;

use crate::{Error, Generator};

/// Names that Rust or the runtime already has. `gen` is a keyword that `syn` does not know as one.
const RESERVED_NAMES: [&str; 7] = [
    "std",
    "core",
    "alloc",
    "test",
    "proc_macro",
    "express_runtime",
    "gen",
];

/// The keys of `[package]` that a member of a workspace inherits.
const WORKSPACE_KEYS: [&str; 5] = ["version", "edition", "rust-version", "license", "keywords"];

/// Where a generated crate finds `express-runtime`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Runtime {
    /// The folder of its `Cargo.toml`: absolute, or relative to the generated crate.
    Path(PathBuf),
    /// The URL of a git repository that holds it.
    Git(String),
    /// The registry, at this crate's own version.
    Registry,
}

pub(crate) struct Package<'g> {
    generator: &'g Generator<'g>,
    name: String,
    runtime: &'g Runtime,
}

/// Whether both Cargo and Rust accept a crate of that name.
fn is_usable(name: &str) -> bool {
    let ident = name.replace('-', "_");
    let is_plain = ident.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    is_plain
        && !name.starts_with('-')
        && !RESERVED_NAMES.contains(&ident.as_str())
        && syn::parse_str::<syn::Ident>(&ident).is_ok()
}

fn default_name(schema: &str) -> String {
    let name = schema.to_ascii_lowercase();
    if is_usable(&name) {
        name
    } else {
        format!("{name}_schema")
    }
}

/// The text as a TOML string.
fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

impl<'g> Package<'g> {
    pub fn new(
        generator: &'g Generator<'g>,
        name: Option<&str>,
        runtime: &'g Runtime,
    ) -> Result<Self, Error> {
        let name = match name {
            Some(name) if is_usable(name) => name.to_owned(),
            Some(name) => {
                let problem = format!("a crate cannot be called `{}`", name.escape_debug());
                return Err(Error::Invalid(problem));
            }
            None => default_name(generator.schema.name()),
        };
        Ok(Self {
            generator,
            name,
            runtime,
        })
    }

    /// Each file's path inside the crate, and its text.
    pub fn files(&self) -> Result<Vec<(String, String)>, Error> {
        let mut files = vec![("Cargo.toml".to_owned(), self.manifest()?)];
        if self.generator.is_workspace_member {
            files.push(("README.md".to_owned(), self.readme()));
        } else {
            files.push(("examples/validate.rs".to_owned(), self.example()));
        }
        Ok(files)
    }

    /// The crate's name in Rust.
    pub fn library(&self) -> String {
        self.name.replace('-', "_")
    }

    fn example(&self) -> String {
        let template = include_str!("../templates/validate.rs");
        let library = self.library();
        format!("{template}\nstatic SCHEMA: &express_runtime::Schema = &{library}::SCHEMA;\n")
    }

    fn description(&self) -> String {
        format!(
            "Types, rules and functions of the EXPRESS schema {}",
            self.generator.schema.name()
        )
    }

    /// The key that says where the runtime is, with a comma after it. The registry needs none.
    fn runtime_source(&self) -> Result<String, Error> {
        match self.runtime {
            Runtime::Path(path) => {
                let Some(text) = path.to_str() else {
                    let problem = format!("{}: Cargo needs a path in UTF-8", path.display());
                    return Err(Error::Invalid(problem));
                };
                Ok(format!("path = {}, ", quoted(text)))
            }
            Runtime::Git(url) => Ok(format!("git = {}, ", quoted(url))),
            Runtime::Registry => Ok(String::new()),
        }
    }

    /// The lines of `[package]` after the name and the description.
    fn metadata(&self) -> String {
        if self.generator.is_workspace_member {
            let lines = WORKSPACE_KEYS.map(|key| format!("{key}.workspace = true"));
            return lines.join("\n");
        }
        let rust_version = quoted(env!("CARGO_PKG_RUST_VERSION"));
        format!("version = \"0.1.0\"\nedition = \"2024\"\nrust-version = {rust_version}")
    }

    fn manifest(&self) -> Result<String, Error> {
        let name = quoted(&self.name);
        let description = quoted(&self.description());
        let metadata = self.metadata();
        let source = self.runtime_source()?;
        let version = quoted(env!("CARGO_PKG_VERSION"));
        Ok(format!(
            r#"[package]
name = {name}
description = {description}
{metadata}

[lib]
test = false
doctest = false

[features]
default = ["parallel", "zip"]
parallel = ["express-runtime/parallel"]
zip = ["express-runtime/zip"]
xml = ["express-runtime/xml"]
migrate = ["express-runtime/migrate"]
serde = ["express-runtime/serde"]

[dependencies]
express-runtime = {{ {source}version = {version}, default-features = false }}
"#
        ))
    }

    fn readme(&self) -> String {
        let name = &self.name;
        let description = self.description();
        let license = env!("CARGO_PKG_LICENSE");
        let mut text = format!(
            "# {name}\n\n\
             {description}. Start from `Model::open`.\n\n\
             The code is under {license}, as you choose.\n"
        );
        if let Some(credit) = &self.generator.credit {
            text += &format!("\n{}\n", credit.trim());
        }
        text
    }
}
