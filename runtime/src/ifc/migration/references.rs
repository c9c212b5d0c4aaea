//! Classifications, documents and libraries.

use crate::geometry::reading::MAX_DEPTH;
use crate::migration::{Draft, Given, Old, Successor};

/// The item above this one, or else its classification.
fn source_of(item: Old<'_>) -> Option<Given> {
    let mut relations = item.users_through("IfcClassificationItemRelationship", "RelatedItems");
    let parent = relations.find_map(|relation| relation.given("RelatingItem"));
    parent.or_else(|| item.given("ItemOf"))
}

/// An item's relationships to those below it live on in their sources.
pub(super) fn hierarchy(item: Old<'_>) -> Option<Successor> {
    let relations = item.users_through("IfcClassificationItemRelationship", "RelatingItem");
    Some(Successor::default().absorbing(relations))
}

pub(super) fn item(item: Old<'_>) -> Option<Draft> {
    Some(Draft::taking(&["ItemOf"]).with("ReferencedSource", source_of(item)))
}

/// A notation of one facet takes the title and the source of that facet's item.
pub(super) fn notation(notation: Old<'_>) -> Option<Draft> {
    let facets = notation.instances("NotationFacets")?;
    let codes: Option<Vec<&str>> = facets
        .iter()
        .map(|facet| facet.value("NotationValue"))
        .collect();
    let draft = Draft::taking(&["NotationFacets"]).with("Identification", codes?.join(" "));
    let mut items = facets
        .iter()
        .flat_map(|facet| facet.users_through("IfcClassificationItem", "Notation"));
    Some(match items.next() {
        Some(item) if facets.len() == 1 => draft
            .with("Name", item.given("Title"))
            .with("ReferencedSource", source_of(item)),
        Some(item) => draft.with("ReferencedSource", item.given("ItemOf")),
        None => draft,
    })
}

/// In IFC2X3 a reference names its classification, and no reference above it.
pub(super) fn flat_reference(reference: Old<'_>) -> Option<Draft> {
    let sources = std::iter::successors(reference.instance("ReferencedSource"), |source| {
        source.instance("ReferencedSource")
    });
    let root = sources
        .take(MAX_DEPTH)
        .enumerate()
        .find(|(_, source)| source.is_a("IfcClassification"));
    Some(match root {
        Some((1.., root)) => Draft::default()
            .with("ReferencedSource", root)
            .losing("ReferencedSource"),
        _ => Draft::default(),
    })
}

/// IFC4 names a format by its media type.
pub(super) fn media_type(format: Old<'_>, _: Option<&str>) -> Option<Given> {
    let extension: Option<&str> = format.value("FileExtension");
    let (Some(kind), Some(subtype)) = (
        format.value::<&str>("MimeContentType"),
        format.value::<&str>("MimeSubtype"),
    ) else {
        let is_whole = format.given("MimeSubtype").is_none()
            && extension.is_some() != format.given("MimeContentType").is_some();
        let text = format
            .given("FileExtension")
            .or(format.given("MimeContentType"))?;
        return Some(if is_whole { text } else { Given::made_up(text) });
    };
    let text = Given::from(format!("{kind}/{subtype}"));
    let is_whole = extension.is_none_or(|extension| {
        extension
            .trim_start_matches('.')
            .eq_ignore_ascii_case(subtype)
    });
    Some(if is_whole { text } else { Given::made_up(text) })
}

pub(super) fn electronic_format(document: Old<'_>) -> Option<Draft> {
    const ENTITY: &str = "IfcDocumentElectronicFormat";
    let format =
        document
            .value::<&str>("ElectronicFormat")
            .map(|text| match text.split_once('/') {
                Some((kind, subtype)) => Given::instance(
                    ENTITY,
                    [
                        ("MimeContentType", kind.into()),
                        ("MimeSubtype", subtype.into()),
                    ],
                ),
                None => Given::instance(ENTITY, [("FileExtension", text.into())]),
            });
    Some(format.map_or_else(Draft::default, |format| {
        Draft::default().with("ElectronicFormat", format)
    }))
}

/// In IFC2X3 only a reference has a location, so a document or a library with one gets a further reference.
pub(super) fn location_as_reference(source: Old<'_>) -> Option<Draft> {
    let Some(location) = source.given("Location") else {
        return Some(Draft::default());
    };
    let (entity, link, list) = if source.is_a("IfcDocumentInformation") {
        (
            "IfcDocumentReference",
            "ReferencedDocument",
            "DocumentReferences",
        )
    } else {
        (
            "IfcLibraryReference",
            "ReferencedLibrary",
            "LibraryReference",
        )
    };
    let references = source.users_through(entity, link).map(Given::from);
    let further = Given::instance(entity, [("Location", location)]);
    Some(Draft::taking(&["Location"]).with(list, Given::list(references.chain([further]))))
}
