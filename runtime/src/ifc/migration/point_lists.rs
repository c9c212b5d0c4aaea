//! The points of an IfcCartesianPointList, as instances.

use rustc_hash::FxHashMap;

use super::making::point;
use crate::migration::{Draft, Given, Old};
use crate::store::{Field, List};

/// Each point that is asked for becomes one new instance, however often it is used.
pub(super) struct Points<'s> {
    rows: List<'s, Field<'s>>,
    made: FxHashMap<i64, Given>,
}

impl<'s> Points<'s> {
    pub fn of(list: Old<'s>) -> Option<Self> {
        Some(Self {
            rows: list.value("CoordList")?,
            made: FxHashMap::default(),
        })
    }

    pub fn count(&self) -> i64 {
        self.rows.len() as i64
    }

    /// An index counts from 1.
    pub fn coordinates(&self, index: i64) -> Option<Vec<f64>> {
        self.rows
            .get(usize::try_from(index).ok()?.checked_sub(1)?)?
            .to()
    }

    pub fn instance(&mut self, index: i64) -> Option<Given> {
        if !self.made.contains_key(&index) {
            self.made
                .insert(index, Given::once(point(&self.coordinates(index)?)));
        }
        self.made.get(&index).cloned()
    }

    pub fn instances(&mut self, indices: &[i64]) -> Option<Given> {
        let points = indices.iter().map(|&index| self.instance(index));
        Some(Given::List(points.collect::<Option<_>>()?))
    }
}

/// A draft that stands for the point list in an attribute. Its tags have no successor, so a list with any is lost.
pub(super) fn taking_points(owner: Old<'_>, attribute: &str) -> Draft {
    match owner
        .instance(attribute)
        .and_then(|list| list.given("TagList"))
    {
        Some(_) => Draft::default().losing(attribute),
        None => Draft::taking(&[attribute]),
    }
}
