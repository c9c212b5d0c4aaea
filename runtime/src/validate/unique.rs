//! Checks UNIQUE clauses: each covers the whole tuple, over an entity and all its subtypes.

use rustc_hash::FxHashMap;

use super::{Rank, Ranked};
use crate::eval::{self, Index, Value, hash_of_tuple};
use crate::finding::{Finding, Kind, MAX_RELATED};
use crate::schema::def::{self, Ty};
use crate::store::{AnyModel, Instance};

pub(super) fn check(model: &AnyModel, entity: Ty, clause: &def::Unique) -> Vec<Ranked> {
    let values = |index: u32| {
        clause
            .attributes
            .iter()
            .map(move |&attr| Value::Instance(model, index).get(attr))
    };
    let mut hashes = Index::default();
    let mut distinct = Vec::new();
    let mut found = Vec::new();
    // For each first instance of some values, the positions in `found` of those that repeat it.
    let mut repeats: FxHashMap<u32, Vec<usize>> = FxHashMap::default();
    for index in model.population(entity) {
        let search = || {
            let hash = hash_of_tuple(values(index))?;
            let is_same = |&other: &u32| {
                values(other)
                    .zip(values(index))
                    .all(|(a, b)| a.is_identical(&b))
            };
            let earlier = hashes.candidates(hash).map(|at| distinct[at]).find(is_same);
            Some((hash, earlier))
        };
        let rule = || format!("{}.{}", model.schema.type_name(entity), clause.label);
        let finding = match eval::evaluate(model, search) {
            Ok(None) => continue,
            Ok(Some((hash, None))) => {
                hashes.push(hash);
                distinct.push(index);
                continue;
            }
            Ok(Some((_, Some(first)))) => {
                repeats.entry(first).or_default().push(found.len());
                let first = Instance::stored(model, first).number();
                Finding::new(
                    Kind::Unique,
                    format!(
                        "{} asks for unique values, but #{first} has the same",
                        rule()
                    ),
                )
            }
            Err(error) => Finding::new(
                Kind::Evaluation,
                format!("{} cannot be evaluated ({error})", rule()),
            ),
        };
        let instance = Instance::stored(model, index);
        let shown = |&attr| {
            let name = model.schema.attribute(attr).name;
            let value = instance.field(attr).ok()?;
            Some((name, value.brief()))
        };
        let values = clause.attributes.iter().filter_map(shown).collect();
        let finding = Finding {
            rule: Some(rule()),
            declared_in: model.schema.if_one_of_several(model.schema.home(entity)),
            values,
            ..finding
        };
        found.push((Rank::Instance(index), finding.about(instance)));
    }
    for (first, positions) in repeats {
        relate(
            &mut found,
            Instance::stored(model, first).number(),
            &positions,
        );
    }
    found
}

/// Names in each finding of a group all the other instances that have its values.
fn relate(found: &mut [Ranked], first: u64, positions: &[usize]) {
    let later = positions
        .iter()
        .filter_map(|&position| found[position].1.instance);
    let numbers: Vec<u64> = [first]
        .into_iter()
        .chain(later)
        .take(MAX_RELATED + 1)
        .collect();
    for (own, &position) in (1..).zip(positions) {
        let others = numbers.iter().enumerate().filter(|&(at, _)| at != own);
        let finding = &mut found[position].1;
        finding.related = others
            .map(|(_, &number)| number)
            .take(MAX_RELATED)
            .collect();
        finding.related_count = positions.len();
    }
}
