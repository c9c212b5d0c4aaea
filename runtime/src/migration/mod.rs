//! Moves a model to another schema. It knows no schema's names: those come from tables.
//!
//! `route` picks the tables, and `planner` settles what becomes of each entity. `passes` then takes each instance
//! through `instances`, which has `fitting`, `lists` and `making` give each attribute its value. `checks` holds
//! the result against the source.

mod checks;
mod fitting;
mod given;
mod instances;
mod lists;
mod logging;
mod making;
mod natives;
mod old;
mod passes;
mod plan;
mod planner;
mod report;
mod route;
mod run;
mod table;

pub(crate) use given::Given;
pub(crate) use natives::{Draft, Native, Successor};
pub(crate) use old::Old;
pub use report::{Change, ChangeKind, Report};
pub(crate) use table::Table;

use crate::error::Error;
use crate::schema::{Schema, bare_name, is_variant_of};
use crate::store::AnyModel;

/// The tables that come with the runtime, and the conversions that tables may name.
pub(crate) struct Shipped {
    pub tables: Vec<Table>,
    pub natives: &'static [(&'static str, Native)],
}

pub(crate) fn migrate(
    model: AnyModel,
    new: &'static Schema,
    own: &[Table],
    shipped: &Shipped,
) -> Result<(AnyModel, Report), Error> {
    let old = model.schema;
    let entries = model.header().schemas;
    let entry = entries.iter().position(|name| old.lists(name)).unwrap_or(0);
    let named = entries
        .get(entry)
        .map_or(old.name(), |name| bare_name(name))
        .to_owned();
    let tables = route::tables(own, &shipped.tables, &named, [old, new])?;
    for name in own
        .iter()
        .flat_map(|table| &table.entities)
        .flat_map(|rule| rule.native.all())
    {
        if shipped.natives.iter().all(|(known, _)| known != name) {
            return Err(Error::Table(format!(
                "there is no native conversion `{name}`"
            )));
        }
    }

    let is_release_in_between = shipped.tables.iter().any(|table| {
        table
            .between
            .iter()
            .any(|name| name.eq_ignore_ascii_case(&named))
    });
    let knows_old_schema =
        old.is_called(&named) || !is_release_in_between && is_variant_of(&named, old.name());
    let planner = planner::Planner {
        old,
        new,
        tables: &tables,
        natives: shipped.natives,
    };
    let numbers = Vec::from_iter(model.records.iter().map(|record| record.number));
    let mut run = run::Run::new(model, &planner, knows_old_schema);
    let pass = run.convert_all()?;
    let (mut model, log) = run.take_result(pass)?;
    let layouts = (0..).map(|index| run.source.plan(index).fate.layout().map(|layout| &**layout));
    checks::integrity::check(&model, numbers.into_iter().zip(layouts))?;

    let changes = log.into_changes();
    let to = new.name().to_ascii_uppercase();
    // An entry may have an edition's identifier, which holds only while nothing changes.
    if !new.is_called(&named) || !changes.is_empty() {
        model.rename_schema(entry, &to);
    }
    Ok((
        model,
        Report {
            from: named,
            to,
            changes,
        },
    ))
}
