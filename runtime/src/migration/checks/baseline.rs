//! Keeps what the checks need of the source, whose memory the result takes over, and then runs them all.

use super::items::OldItems;
use super::products::OldProducts;
use super::{Geometry, Touch, findings, integrity};
use crate::error::Error;
use crate::migration::old::OldModel;
use crate::migration::report::{Consequence, Log, NewFinding};
use crate::migration::run::MigrationRun;
use crate::store::AnyModel;
use crate::words::counted;

pub(in crate::migration) struct Baseline {
    /// The number of each record.
    numbers: Vec<u64>,
    items: Option<(&'static Geometry, OldItems)>,
    products: Option<OldProducts>,
    unchecked: Vec<String>,
}

/// What the checks add to the report, besides the losses that they log.
pub(in crate::migration) struct Checked {
    pub new_findings: Vec<NewFinding>,
    pub consequences: Vec<Consequence>,
    pub unchecked: Vec<String>,
}

impl Baseline {
    /// `named` is what the source calls its schema.
    pub fn of(run: &MigrationRun<'_>, touches: &[Touch], named: &str) -> Self {
        let MigrationRun {
            source,
            geometry,
            knows_old_schema,
            ..
        } = run;
        let items = geometry
            .filter(|_| *knows_old_schema)
            .map(|geometry| (geometry, OldItems::of(geometry, source, touches)));
        let products = geometry
            .and_then(|geometry| OldProducts::of(geometry, source, touches, *knows_old_schema));

        let mut unchecked = Vec::new();
        if !knows_old_schema {
            unchecked.push(format!(
                "the source, since the schema {named} is not at hand. So all of the result's findings count as new, \
                 and no place or curve was compared"
            ));
        } else if let Some(count @ 1..) = products.as_ref().map(OldProducts::unplaced) {
            unchecked.push(format!(
                "the place of {}, which the source does not tell",
                counted(count, "product")
            ));
        }
        if let Some(count @ 1..) = items.as_ref().map(|(_, items)| items.unevaluated) {
            let items = counted(count, "converted item");
            unchecked.push(format!(
                "the points of {items}, which cannot be evaluated in the source"
            ));
        }
        Self {
            numbers: source
                .model
                .records
                .iter()
                .map(|record| record.number)
                .collect(),
            items,
            products,
            unchecked,
        }
    }

    pub fn check(
        self,
        source: &mut OldModel,
        result: &AnyModel,
        log: &mut Log,
    ) -> Result<Checked, Error> {
        let layouts = (0..).map(|index| source.plan(index).fate.layout().map(|layout| &**layout));
        integrity::check(result, self.numbers.into_iter().zip(layouts))?;
        if let Some((geometry, items)) = self.items {
            items.compare(geometry, source, result, log);
        }
        let consequences = self
            .products
            .map(|products| products.compare(source, result, log));
        Ok(Checked {
            new_findings: findings::compare(source, result, log),
            consequences: consequences.unwrap_or_default(),
            unchecked: self.unchecked,
        })
    }
}
