//! Moves a model to another schema, or to another revision of its own. It needs the `migrate` feature.
//!
//! Start from [`Migration`].

use crate::error::Error;
use crate::ifc::migration::{NATIVES, TABLES};
use crate::migration::{self, Shipped, Table};
use crate::schema::Schema;
use crate::step::MIGRATION_TABLE;
use crate::store::AnyModel;

pub use crate::migration::{Change, ChangeKind, Report};

/// The way to one schema. Tables for IFC's releases, and from AP203 to AP214, are built in; add your own with [`Self::table`].
///
/// ```
/// use ifc4::runtime::migrate::Migration;
///
/// let model = ifc4x3::Model::open("../examples/pavilion.ifc")?;
/// let (model, report) = Migration::to(&ifc4::SCHEMA).run(model)?;
/// assert_eq!((model.schema().name(), report.losses()), ("IFC4", 0));
/// # Ok::<(), ifc4::runtime::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Migration {
    schema: &'static Schema,
    tables: Vec<Table>,
}

impl Migration {
    /// A migration from any schema to this one.
    pub fn to(schema: &'static Schema) -> Self {
        Self {
            schema,
            tables: Vec::new(),
        }
    }

    /// Adds a table, in TOML. It says what a comparison of the schemas cannot know, such as a renaming.
    ///
    /// # Errors
    /// If the text is no table.
    pub fn table(mut self, toml: &str) -> Result<Self, Error> {
        self.tables.push(Table::parse(toml)?);
        Ok(self)
    }

    /// The model in the new schema, and all that was changed or lost on the way.
    ///
    /// # Errors
    /// If one of your tables does not fit the two schemas, or the result shows a bug of ours. A loss is no error: see [`Report::losses`].
    pub fn run(&self, model: impl Into<AnyModel>) -> Result<(AnyModel, Report), Error> {
        let texts = TABLES.into_iter().chain([MIGRATION_TABLE]);
        let shipped = Shipped {
            tables: texts.map(Table::parse).collect::<Result<_, _>>()?,
            natives: NATIVES,
        };
        migration::migrate(model.into(), self.schema, &self.tables, &shipped)
    }
}
