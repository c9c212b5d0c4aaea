//! Whether a processing instruction still agrees with the XML beside it.
//!
//! `<?express Name VALUE?>` holds a value that XML cannot, but another tool may have edited the XML since. So we write
//! that value as XML, read it back, and use the instruction only if the result is the document's value.
//! Reformatting passes this test, and a changed value does not.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::prolog::release_in;
use crate::formats::part21::value_text;
use crate::formats::xml::forms::{self, Form};
use crate::formats::xml::header;
use crate::formats::xml::ids::XmlId;
use crate::formats::xml::instructions::{InstructionFormat, named_instances};
use crate::formats::xml::write::{ElementPlans, visible_header, visible_instances};
use crate::schema::Schema;
use crate::schema::def::AggregateKind;
use crate::store::cell::Cell;
use crate::store::{AnyModel, Header};

/// What an instruction says of one value.
pub(super) struct Claim {
    pub index: u32,
    pub position: usize,
    pub format: InstructionFormat,
    pub value: Cell,
}

impl Claim {
    /// Sets the attribute, and returns the value that it had.
    fn replace_value(&self, model: &mut AnyModel, value: Cell) -> Cell {
        let at = model.records[self.index as usize].start as usize + self.position;
        std::mem::replace(&mut model.pool.cells[at], value)
    }
}

/// `instruction_schema` is what `<?express-schema?>` says.
pub(super) fn header_agrees(
    instruction_header: &Header,
    instruction_schema: Option<&str>,
    xml_header: &Header,
    namespace_schema: &Schema,
) -> bool {
    let has_same_schema = match instruction_schema {
        Some(name) => xml_header
            .schemas
            .iter()
            .any(|own| own.eq_ignore_ascii_case(name)),
        // An earlier version of this crate wrote the file, with any FILE_SCHEMA. We can see a mismatch only
        // between IFC4 and IFC4X3, which have namespaces of their own.
        None => instruction_header.schemas.iter().all(|name| {
            let release = release_with_namespace(name);
            namespace_schema.reads(name)
                || release.is_none()
                || release == release_with_namespace(namespace_schema.name())
        }),
    };
    has_same_schema && visible_header(instruction_header) == header::texts(xml_header)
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
pub(super) fn apply_agreeing_claims(
    model: &mut AnyModel,
    claims: &[Claim],
    ids: &FxHashMap<u32, &str>,
) -> Vec<bool> {
    if claims.is_empty() {
        return Vec::new();
    }
    let from_xml = Vec::from_iter(
        claims
            .iter()
            .map(|claim| claim.replace_value(model, claim.value)),
    );

    let plans = ElementPlans::of(model);
    let reread_model = written_and_read(model, &plans, claims);
    let holds = |(claim, &from_xml): (&Claim, &Cell)| {
        let number = model.records[claim.index as usize].number;
        let Some(instance) = reread_model
            .as_ref()
            .and_then(|reread_model| reread_model.instance(number))
        else {
            return false;
        };
        match instance.cells().get(claim.position) {
            Some(&Cell::UNSET) => agrees_with_inverses(model, &plans, claim, from_xml, ids),
            Some(&reread) => value_text(instance.model(), reread) == value_text(model, from_xml),
            None => false,
        }
    };
    let verdicts = Vec::from_iter(claims.iter().zip(&from_xml).map(holds));

    for ((claim, from_xml), holds) in claims.iter().zip(from_xml).zip(&verdicts) {
        if !holds {
            claim.replace_value(model, from_xml);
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
    let format_of = |index, position| {
        *formats
            .get(&(index, position))
            .unwrap_or(&InstructionFormat::Version2)
    };
    let instances = BTreeSet::from_iter(claims.iter().map(|claim| claim.index));
    let document = visible_instances(model, plans, instances.into_iter(), format_of);
    let schema = model.schema;
    super::read(document.as_bytes(), None, &[schema], |_| Ok(schema)).ok()
}

/// For a value that its own instance's element does not show. It shows only in the inverses of the instances that it names.
fn agrees_with_inverses(
    model: &AnyModel,
    plans: &ElementPlans<'_>,
    claim: &Claim,
    from_xml: Cell,
    ids: &FxHashMap<u32, &str>,
) -> bool {
    let mut columns = model.layout(claim.index).columns.iter();
    let Some(column) = columns.find(|column| column.position == claim.position) else {
        return false;
    };
    // The instances whose inverses would list this one, in the claim's order.
    let mut listing = BTreeSet::new();
    let mut in_order = Vec::new();
    let mut has_repeat = false;
    for target in members(model, claim.value)
        .into_iter()
        .filter_map(Cell::as_instance)
    {
        if listing.contains(&target) {
            has_repeat = true;
        } else if plans.has_inverse_for(target, column.attr, claim.index) {
            listing.insert(target);
            in_order.push(target);
        }
    }

    let is_omitted = forms::form(model.schema, column) == Form::Omitted;
    let repeats_ids = claim.format == InstructionFormat::Version2 && is_omitted;
    if repeats_ids && !ids_are_unchanged(model, claim.value, &listing, ids) {
        return false;
    }
    let aggregate = forms::nesting(model.schema, *column.ty)
        .levels
        .first()
        .copied();
    // If a list stands where one instance belongs, or the reverse, the inverses may show any part of it.
    let is_list_as_declared = model.pool.as_list(claim.value).is_some() == aggregate.is_some();
    if from_xml == Cell::UNSET {
        return listing.is_empty() || !is_list_as_declared;
    }
    let in_xml: Option<Vec<u32>> = members(model, from_xml)
        .into_iter()
        .map(Cell::as_instance)
        .collect();
    let Some(in_xml) = in_xml.filter(|in_xml| !in_xml.is_empty()) else {
        return false;
    };
    // Only the inverses of an omitted attribute carry their positions. Where a member repeats, the
    // positions tell which one it is, even in a bag.
    let is_unordered =
        aggregate.is_some_and(|own| matches!(own.kind, AggregateKind::Set | AggregateKind::Bag));
    if !is_list_as_declared {
        in_xml.iter().all(|target| listing.contains(target))
    } else if is_omitted && (!is_unordered || has_repeat) {
        in_xml == in_order
    } else {
        BTreeSet::from_iter(in_xml) == listing
    }
}

/// Those of a list, or else the value itself, if it is set.
fn members(model: &AnyModel, value: Cell) -> Vec<Cell> {
    match model.pool.as_list(value) {
        Some(members) => members.to_vec(),
        None => Vec::from_iter(Some(value).filter(|&value| value != Cell::UNSET)),
    }
}

/// Whether each instance of a value is in `listing`, or else still has the id that it repeats.
fn ids_are_unchanged(
    model: &AnyModel,
    value: Cell,
    listing: &BTreeSet<u32>,
    ids: &FxHashMap<u32, &str>,
) -> bool {
    let is_unchanged = |index: &u32| {
        let id = XmlId(model.records[*index as usize].number).to_string();
        listing.contains(index) || ids.get(index).is_some_and(|&repeated| repeated == id)
    };
    named_instances(&model.pool, value).is_some_and(|named| named.iter().all(is_unchanged))
}
