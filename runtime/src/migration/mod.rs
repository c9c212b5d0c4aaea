//! Moves a model to another schema. It knows no schema's names: those come from tables.
//!
//! `route` picks the tables, and `planner` settles what becomes of each entity. `passes` then takes each instance
//! through `instances`, which has `fitting`, `lists` and `making` give each attribute its value. `checks` holds
//! the result against the source.

mod checks;
mod columns;
mod fitting;
mod gaps;
mod given;
mod instances;
mod kinship;
mod lists;
mod logging;
mod making;
mod narrowing;
mod natives;
mod old;
mod passes;
mod plan;
mod planner;
mod report;
mod route;
mod run;
mod scalars;
mod selects;
mod table;

use checks::baseline::Baseline;
pub(crate) use checks::{Geometry, Products};
pub(crate) use given::Given;
pub(crate) use natives::{Draft, Native, Successor};
pub(crate) use old::Old;
pub use report::{Change, ChangeKind, NewFinding, Report};
pub(crate) use table::Table;

use crate::error::Error;
use crate::schema::{Schema, bare_name, is_variant_of};
use crate::store::AnyModel;

/// The tables that come with the runtime, the conversions that tables may name, and each family's geometry.
pub(crate) struct Shipped {
    pub tables: Vec<Table>,
    pub natives: &'static [(&'static str, Native)],
    pub geometries: [&'static Geometry; 2],
}

/// What a user asks for.
#[derive(Debug, Clone)]
pub(crate) struct Request {
    pub schema: &'static Schema,
    pub tables: Vec<Table>,
    /// Patterns of the losses that are accepted.
    pub accepted: Vec<String>,
}

impl Shipped {
    fn check_natives(&self, own: &[Table]) -> Result<(), Error> {
        let rules = own.iter().flat_map(|table| &table.entities);
        let is_unknown = |name: &&String| self.natives.iter().all(|(known, _)| known != *name);
        match rules.flat_map(|rule| rule.native.all()).find(is_unknown) {
            Some(name) => Err(Error::Table(format!(
                "there is no native conversion `{name}`"
            ))),
            None => Ok(()),
        }
    }

    /// False if a model that names this schema is read by a neighbouring release.
    fn is_own_schema(&self, named: &str, schema: &Schema) -> bool {
        let mut in_between = self.tables.iter().flat_map(|table| &table.between);
        let is_in_between = in_between.any(|name| name.eq_ignore_ascii_case(named));
        schema.is_called(named) || !is_in_between && is_variant_of(named, schema.name())
    }
}

/// The entry of FILE_SCHEMA that the model was read by: its position, and the name in it.
fn named_schema(model: &AnyModel) -> (usize, String) {
    let entries = model.header().schemas;
    let listed = entries.iter().position(|name| model.schema.lists(name));
    let entry = listed.unwrap_or(0);
    let name = entries
        .get(entry)
        .map_or(model.schema.name(), |name| bare_name(name));
    (entry, name.to_owned())
}

pub(crate) fn migrate(
    model: AnyModel,
    request: &Request,
    shipped: &Shipped,
) -> Result<(AnyModel, Report), Error> {
    let (old, new) = (model.schema, request.schema);
    let (entry, named) = named_schema(&model);
    shipped.check_natives(&request.tables)?;
    let tables = route::tables(&request.tables, &shipped.tables, &named, [old, new])?;
    let planner = planner::Planner {
        old,
        new,
        knows_old_schema: shipped.is_own_schema(&named, old),
        tables: &tables,
        natives: shipped.natives,
    };
    let is_shared = |geometry: &&Geometry| geometry.family.is_of(old) && geometry.family.is_of(new);
    let geometry = shipped.geometries.into_iter().find(is_shared);

    let mut run = run::MigrationRun::new(model, &planner, geometry);
    let pass = run.convert_all()?;
    let baseline = Baseline::of(&run, &pass.touches, &named);
    let (mut model, mut log) = run.take_result(pass)?;
    let to = new.name().to_ascii_uppercase();
    // An entry may have an edition's identifier, which holds only while nothing changes.
    if !new.is_called(&named) || !log.is_empty() {
        model.rename_schema(entry, &to);
    }

    let checked = baseline.check(&mut run.source, &model, &mut log)?;
    let idle = request
        .accepted
        .iter()
        .filter(|pattern| !log.has_match(pattern));
    report::check_patterns(idle, [old, new])?;
    let report = Report {
        from: named,
        to,
        changes: log.into_changes(&request.accepted),
        new_findings: checked.new_findings,
        consequences: checked.consequences,
        unchecked: checked.unchecked,
    };
    Ok((model, report))
}
