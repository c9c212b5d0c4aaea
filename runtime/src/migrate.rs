//! Moves a model to another schema, or to another revision of its own. It needs the `migrate` feature.
//!
//! Start from [`Migration`].

use crate::error::Error;
use crate::ifc::migration as ifc;
use crate::migration::{self, Request, Shipped, Table};
use crate::schema::Schema;
use crate::step::migration as step;
use crate::store::AnyModel;

pub use crate::migration::{Change, ChangeKind, NewFinding, Report};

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
pub struct Migration(Request);

impl Migration {
    /// A migration from any schema to this one.
    pub fn to(schema: &'static Schema) -> Self {
        Self(Request {
            schema,
            tables: Vec::new(),
            accepted: Vec::new(),
        })
    }

    /// Adds a table, in TOML. It says what a comparison of the schemas cannot know, such as a renaming.
    ///
    /// # Errors
    /// If the text is no table.
    pub fn table(mut self, toml: &str) -> Result<Self, Error> {
        self.0.tables.push(Table::parse(toml)?);
        Ok(self)
    }

    /// Accepts the losses of an `Entity` and its subtypes, of an `Attribute`, or of `Entity.Attribute`.
    /// They are still reported, but [`Report::unaccepted_losses`] leaves them out.
    #[must_use]
    pub fn accept(mut self, pattern: impl Into<String>) -> Self {
        self.0.accepted.push(pattern.into());
        self
    }

    /// The model in the new schema, and all that was changed or lost on the way. Both models are validated.
    ///
    /// # Errors
    /// If one of your tables or patterns does not fit the two schemas, or the result shows a bug of ours.
    /// A loss is no error: see [`Report::losses`].
    pub fn run(&self, model: impl Into<AnyModel>) -> Result<(AnyModel, Report), Error> {
        let texts = ifc::TABLES.into_iter().chain([step::TABLE]);
        let shipped = Shipped {
            tables: texts.map(Table::parse).collect::<Result<_, _>>()?,
            natives: ifc::NATIVES,
            geometries: [&ifc::GEOMETRY, &step::GEOMETRY],
        };
        migration::migrate(model.into(), &self.0, &shipped)
    }
}
