//! Whether an instruction agrees with the XML beside it.
//!
//! It does if its value, written and read again, gives what the document gave. So any equal way to write the XML
//! agrees, and no edit does.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::prolog::release_in;
use crate::formats::part21::value_text;
use crate::formats::xml::forms::{self, Form};
use crate::formats::xml::header;
use crate::formats::xml::instructions::{Format, named_instances};
use crate::formats::xml::write::{ElementPlans, visible_header, visible_instances};
use crate::schema::Schema;
use crate::schema::def::AggregateKind;
use crate::store::cell::{Cell, tag};
use crate::store::{AnyModel, Header};

/// What an instruction says of one value.
pub(super) struct Claim {
    pub index: u32,
    pub position: usize,
    pub format: Format,
    pub value: Cell,
}

impl Claim {
    /// Gives the value that was there.
    fn put(&self, model: &mut AnyModel, value: Cell) -> Cell {
        let at = model.records[self.index as usize].start as usize + self.position;
        std::mem::replace(&mut model.pool.cells[at], value)
    }
}

/// `written_for` is what `<?express-schema?>` says, and `named` the schema of the namespace.
pub(super) fn of_header(
    given: &Header,
    written_for: Option<&str>,
    read: &Header,
    named: &Schema,
) -> bool {
    let has_same_schema = match written_for {
        Some(name) => read
            .schemas
            .iter()
            .any(|own| own.eq_ignore_ascii_case(name)),
        // The second release kept any FILE_SCHEMA, so only a release with a namespace of its own tells.
        None => given.schemas.iter().all(|name| {
            let release = release_with_namespace(name);
            named.reads(name)
                || release.is_none()
                || release == release_with_namespace(named.name())
        }),
    };
    has_same_schema && visible_header(given) == header::texts(read)
}

/// Other releases, such as IFC4X1, were written in the namespace of a near one.
fn release_with_namespace(name: &str) -> Option<&'static str> {
    let release = release_in(name)?;
    let without_edition = release.split('_').next()?;
    ["IFC4", "IFC4X3"]
        .into_iter()
        .find(|written| *written == without_edition)
}

/// Puts each claim that holds into the model, and says which do. `ids` has the ids that instances repeat.
pub(super) fn settle(
    model: &mut AnyModel,
    claims: &[Claim],
    ids: &FxHashMap<u32, &str>,
) -> Vec<bool> {
    if claims.is_empty() {
        return Vec::new();
    }
    let stated = Vec::from_iter(claims.iter().map(|claim| claim.put(model, claim.value)));

    let plans = ElementPlans::of(model);
    let again = written_and_read(model, &plans, claims);
    let holds = |(claim, &stated): (&Claim, &Cell)| {
        let number = model.records[claim.index as usize].number;
        let Some(instance) = again.as_ref().and_then(|again| again.instance(number)) else {
            return false;
        };
        match instance.cells().get(claim.position) {
            Some(&Cell::UNSET) => by_inverses(model, &plans, claim, stated, ids),
            Some(&shown) => value_text(instance.model(), shown) == value_text(model, stated),
            None => false,
        }
    };
    let verdicts = Vec::from_iter(claims.iter().zip(&stated).map(holds));

    for ((claim, stated), holds) in claims.iter().zip(stated).zip(&verdicts) {
        if !holds {
            claim.put(model, stated);
        }
    }
    verdicts
}

fn written_and_read(
    model: &AnyModel,
    plans: &ElementPlans<'_>,
    claims: &[Claim],
) -> Option<AnyModel> {
    let formats = FxHashMap::from_iter(
        claims
            .iter()
            .map(|claim| ((claim.index, claim.position), claim.format)),
    );
    let format_of = |index, position| *formats.get(&(index, position)).unwrap_or(&Format::Second);
    let instances = BTreeSet::from_iter(claims.iter().map(|claim| claim.index));
    let document = visible_instances(model, plans, instances.into_iter(), format_of);
    let schema = model.schema;
    super::read(document.as_bytes(), None, &[schema], |_| Ok(schema)).ok()
}

/// A value that its own instance's element does not show can show only in the inverses of the instances that it names.
fn by_inverses(
    model: &AnyModel,
    plans: &ElementPlans<'_>,
    claim: &Claim,
    stated: Cell,
    ids: &FxHashMap<u32, &str>,
) -> bool {
    let mut columns = model.layout(claim.index).columns.iter();
    let Some(column) = columns.find(|column| column.position == claim.position) else {
        return false;
    };
    let members = |value: Cell| match model.pool.as_list(value) {
        Some(members) => members.to_vec(),
        None => Vec::from_iter(Some(value).filter(|&value| value != Cell::UNSET)),
    };
    let index_of = |member: &Cell| (member.tag() == tag::INSTANCE).then(|| member.instance_index());
    let is_carried = |index: &u32| plans.carries(*index, column.attr, claim.index);
    let has_its_id = |index: u32| {
        let number = model.records[index as usize].number;
        ids.get(&index) == Some(&&*format!("i{number}"))
    };

    let carried = BTreeSet::from_iter(
        members(claim.value)
            .iter()
            .filter_map(index_of)
            .filter(is_carried),
    );
    let is_omitted = forms::form(model.schema, column) == Form::Omitted;
    if claim.format == Format::Second && is_omitted {
        let is_still_there = |index: &u32| carried.contains(index) || has_its_id(*index);
        let named = named_instances(&model.pool, claim.value);
        if !named.is_some_and(|named| named.iter().all(is_still_there)) {
            return false;
        }
    }
    let aggregate = forms::levels(model.schema, *column.ty).0.first().copied();
    // Of a list where one instance belongs, or the reverse, all, some or none may show.
    let has_form = model.pool.as_list(claim.value).is_some() == aggregate.is_some();
    if stated == Cell::UNSET {
        return carried.is_empty() || !has_form;
    }
    let shown: Option<Vec<u32>> = members(stated).iter().map(index_of).collect();
    let Some(shown) = shown.filter(|shown| !shown.is_empty()) else {
        return false;
    };
    match aggregate.map(|aggregate| aggregate.kind) {
        _ if !has_form => shown.iter().all(|index| carried.contains(index)),
        Some(AggregateKind::Set | AggregateKind::Bag) => BTreeSet::from_iter(shown) == carried,
        // Only the inverses of an omitted attribute carry their positions.
        _ if !is_omitted => BTreeSet::from_iter(shown) == carried,
        _ => {
            let mut unseen = carried;
            let claimed = members(claim.value);
            let in_order = claimed.iter().filter_map(index_of);
            in_order.filter(|index| unseen.remove(index)).eq(shown)
        }
    }
}
