//! Moves a model to another schema. It knows no schema's names: those come from tables.
//!
//! `route` picks the tables, and `planner` settles what becomes of each entity. `run` then takes each instance
//! through `instances`, which has `fitting`, `lists` and `making` give each attribute its value.

mod fitting;
mod given;
mod instances;
mod lists;
mod logging;
mod making;
mod old;
mod plan;
mod planner;
mod report;
mod route;
mod run;
mod table;

pub(crate) use given::{Draft, Given};
pub(crate) use old::{Native, Old};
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
        .filter_map(|rule| rule.native.as_ref())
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
    let (mut model, log) = run::Run::new(model, &planner, knows_old_schema).finish()?;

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
