//! `cargo xtask regen`: compiles the manifest's schemas into crates and snapshots.
//! `--check` takes the same steps, and stops short of writing.

mod summary;

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use express_codegen::{
    Bindings, ChangeLog, Generated, Generator, Runtime, Schema, Snapshot, Source,
};

use crate::download::download;
use crate::manifest::{self, CrateEntry};
use summary::{Fate, Summary};

/// If more of a crate's files change than this, only their number is printed.
const MAX_LISTED_FILES: usize = 20;

#[derive(clap::Args, Default)]
pub struct RegenOptions {
    /// Change nothing, and fail if a crate or a snapshot is out of date
    #[arg(long, conflicts_with_all = ["download", "review"])]
    pub check: bool,
    /// Fail if a schema is absent, instead of leaving its crate as committed
    #[arg(long)]
    pub require_all: bool,
    /// Fetch absent schemas into schema/
    #[arg(long)]
    pub download: bool,
    /// Leave changed snapshots pending, for `cargo insta review`
    #[arg(long)]
    pub review: bool,
}

struct Regen<'a> {
    root: &'a Path,
    schema_dir: Option<&'a Path>,
    options: &'a RegenOptions,
    out: &'a mut dyn Write,
    summary: Summary,
}

/// Whether all went well. Schemas are looked for in `root/schema`, then in `schema_dir`.
pub fn run(
    root: &Path,
    schema_dir: Option<&Path>,
    options: &RegenOptions,
    out: &mut dyn Write,
) -> Result<bool> {
    let mut regen = Regen {
        root,
        schema_dir,
        options,
        out,
        summary: Summary::default(),
    };
    for entry in manifest::read(&root.join("schema/manifest.toml"))? {
        match regen.locate(&entry)? {
            Some(path) => regen.compile(&entry, &path)?,
            None => regen.report_absent(&entry)?,
        }
    }

    let summary = regen.summary;
    writeln!(out, "\n{summary}")?;
    let lacks_a_schema = options.require_all && summary.has(Fate::SchemaIsAbsent);
    Ok(!(lacks_a_schema || summary.has(Fate::Stale) || summary.has(Fate::SchemaHasErrors)))
}

impl Regen<'_> {
    /// Finds the entry's schema, or downloads it if that was asked for.
    fn locate(&mut self, entry: &CrateEntry) -> Result<Option<PathBuf>> {
        let local = self.root.join("schema").join(&entry.file);
        if local.is_file() {
            return Ok(Some(local));
        }
        if let Some(folder) = self.schema_dir {
            let elsewhere = folder.join(&entry.file);
            if elsewhere.is_file() {
                return Ok(Some(elsewhere));
            }
        }
        if !self.options.download || entry.urls.is_empty() {
            return Ok(None);
        }

        match download(entry, &local) {
            Ok(url) => writeln!(self.out, "{}: downloaded {url}", entry.name)?,
            Err(error) => writeln!(self.out, "{}: {error}", entry.name)?,
        }
        Ok(local.is_file().then_some(local))
    }

    fn report_absent(&mut self, entry: &CrateEntry) -> Result<()> {
        let CrateEntry { name, file, .. } = entry;
        let outcome = if self.options.require_all {
            "error"
        } else {
            "left as committed"
        };
        writeln!(self.out, "{name}: {outcome}: {file} is absent")?;
        self.summary
            .note(Fate::SchemaIsAbsent, format!("generated/{name}"));
        if let Some(url) = entry.urls.first() {
            writeln!(self.out, "  it is published at {url}")?;
        }
        Ok(())
    }

    /// The path as it is printed: relative to the repository, if it lies inside.
    fn shown(&self, path: &Path) -> String {
        let relative = path.strip_prefix(self.root).unwrap_or(path);
        relative.display().to_string()
    }

    /// Updates one schema's crate and snapshot.
    fn compile(&mut self, entry: &CrateEntry, path: &Path) -> Result<()> {
        let name = &entry.name;
        let folder = format!("generated/{name}");
        let Some(schema) = self.read_schema(entry, path)? else {
            writeln!(self.out, "{name}: left as it was: the schema has errors")?;
            self.summary.note(Fate::SchemaHasErrors, folder);
            return Ok(());
        };
        let fate = self.update_crate(entry, &schema)?;
        self.summary.note(fate, folder);

        let snapshot = format!("schema/{name}.snap");
        let fate = self.update_snapshot(&snapshot, &schema)?;
        self.summary.note(fate, snapshot);
        Ok(())
    }

    /// Checks the schema and prints its diagnostics. `None` if it has errors.
    fn read_schema(&mut self, entry: &CrateEntry, path: &Path) -> Result<Option<Schema>> {
        let name = &entry.name;
        let shown = self.shown(path);
        let bytes = std::fs::read(path).context(shown.clone())?;
        let is_published = entry.is_published(&bytes);
        if is_published == Some(false) {
            writeln!(
                self.out,
                "{name}: {shown} is not the published file; taking it as a new revision"
            )?;
        }

        let checked = express_parser::check(&[Source::from_bytes(shown, &bytes)]);
        for diagnostic in &checked.diagnostics {
            if is_published == Some(true) {
                // The user cannot mend a published file, so one line for each defect is enough.
                writeln!(self.out, "{diagnostic}")?;
            } else {
                writeln!(self.out, "{}\n", diagnostic.render(false))?;
            }
        }
        Ok(checked.schema)
    }

    fn generate(&self, entry: &CrateEntry, schema: &Schema) -> Result<Generated> {
        let mut bindings = Bindings::default();
        for file in &entry.bindings {
            let path = match &**file {
                family @ ("ifc" | "step") => {
                    crate::root().join(format!("runtime/src/{family}/bindings.toml"))
                }
                _ => self.root.join("schema").join(file),
            };
            bindings = bindings.merge(Bindings::read(path)?);
        }

        let mut generator = Generator::new(schema)
            .bindings(bindings)
            .also_reads(&entry.also_reads)
            .workspace_member();
        if let Some(credit) = &entry.credit {
            generator = generator.credit(credit);
        }

        let package = entry.package.as_ref().unwrap_or(&entry.name);
        let runtime = Runtime::Path("../../runtime".into());
        Ok(generator.package(Some(package), &runtime)?)
    }

    fn update_crate(&mut self, entry: &CrateEntry, schema: &Schema) -> Result<Fate> {
        let name = &entry.name;
        let generated = self.generate(entry, schema)?;
        let summary = generated.summary();
        for warning in &summary.warnings {
            writeln!(self.out, "{name}: warning: {warning}")?;
        }

        let plan = generated.plan(self.root.join("generated").join(name))?;
        let writes = plan.writes().len();
        let removals = plan.removals().len();
        let stale = writes + removals;
        let (fate, outcome) = if stale == 0 {
            (Fate::Current, "up to date".to_owned())
        } else if self.options.check {
            (
                Fate::Stale,
                format!("{stale} files are out of date; run `cargo xtask regen`"),
            )
        } else {
            plan.apply()?;
            (
                Fate::Written,
                format!("wrote {writes} files, removed {removals}"),
            )
        };

        writeln!(self.out, "generated/{name}: {summary}: {outcome}")?;
        if stale <= MAX_LISTED_FILES {
            for path in plan.writes().chain(plan.removals()) {
                let shown = self.shown(path);
                writeln!(self.out, "  {shown}")?;
            }
        }
        Ok(fate)
    }

    fn update_snapshot(&mut self, shown: &str, schema: &Schema) -> Result<Fate> {
        let path = self.root.join(shown);
        let pending = self.root.join(format!("{shown}.new"));
        let snapshot = Snapshot::of(schema);
        let text = snapshot.to_string();

        let mut is_current = false;
        if path.exists() {
            let stored = Source::read(&path).context(shown.to_owned())?;
            is_current = without_header(stored.text()) == without_header(&text)
                || self.options.check && lacks_only_later_facts(stored.text(), &text);
            if !is_current {
                self.print_changes(shown, &stored, &snapshot)?;
            }
        }
        if pending.exists() && !self.options.check {
            std::fs::remove_file(&pending)?;
        }

        if is_current {
            return Ok(Fate::Current);
        }

        let (fate, outcome) = if self.options.check {
            (Fate::Stale, "out of date; run `cargo xtask regen`")
        } else if self.options.review {
            express_files::write(&pending, text)?;
            (Fate::Pending, "pending; run `cargo insta review`")
        } else {
            express_files::write(&path, text)?;
            (Fate::Written, "written")
        };
        writeln!(self.out, "{shown}: {outcome}")?;
        Ok(fate)
    }

    fn print_changes(&mut self, shown: &str, stored: &Source, new: &Snapshot) -> Result<()> {
        let old = match Snapshot::from_source(stored) {
            Ok(old) => old,
            Err(error) => bail!("{error}\nRestore {shown} from git, or delete it to start afresh."),
        };
        writeln!(self.out, "\n{}\n", ChangeLog::between(&old, new))?;
        Ok(())
    }
}

/// insta rewrites the header when it accepts a snapshot, so only the rest is compared.
fn without_header(snapshot: &str) -> Option<&str> {
    let (_, facts) = snapshot.split_once("\n---\n")?;
    Some(facts.trim_end())
}

/// Whether a snapshot has all facts but those of the kinds that its release did not write yet.
fn lacks_only_later_facts(stored: &str, new: &str) -> bool {
    let (Some(stored), Some(new)) = (without_header(stored), without_header(new)) else {
        return false;
    };
    let is_of = |kind: &str, line: &str| line.split(' ').nth(1) == Some(kind);
    let mut unwritten = vec!["shape", "locals", "reads"];
    unwritten.retain(|kind| !stored.lines().any(|line| is_of(kind, line)));
    let is_older_fact = |line: &&str| !unwritten.iter().any(|kind| is_of(kind, line));
    new.lines().filter(is_older_fact).eq(stored.lines())
}
