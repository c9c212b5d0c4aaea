//! The element of an instance of several entities.

use express_parser::ast::{EntityId, Subtypes};
use express_vocabulary::xml::names::{COMPLEX, COMPLEX_PARTS};

use super::XsdWriter;
use super::common::extension;
use super::node::{Node, named, node};

impl XsdWriter<'_> {
    /// `None` for a schema that has no such instances, as IFC has none.
    ///
    /// Combinations are too many to declare each, so the element may have any attributes and content.
    pub(super) fn complex_entity(&self) -> Option<Node> {
        self.schema
            .entity_ids()
            .find(|&id| self.may_join_subtypes(id))?;
        let any_element = node("any")
            .with("processContents", "skip")
            .occurring(0, None);
        let content = [
            node("sequence").child(any_element),
            named("attribute", COMPLEX_PARTS)
                .with("type", "xs:NMTOKENS")
                .with("use", "required"),
            node("anyAttribute").with("processContents", "skip"),
        ];
        let ty =
            node("complexType").child(extension("complexContent", &self.own("Entity"), content));
        let element = named("element", COMPLEX).with("substitutionGroup", self.own("Entity"));
        Some(element.child(ty))
    }

    /// Whether it has several direct subtypes, and no one ONEOF keeps them all apart.
    fn may_join_subtypes(&self, id: EntityId) -> bool {
        let entity = &self.schema[id];
        let is_direct = |subtype: &&EntityId| {
            let mut supertypes = self.schema[**subtype].supertypes.iter();
            supertypes.any(|supertype| supertype.entity() == Some(id))
        };
        let subtypes = Vec::from_iter(entity.family.iter().filter(is_direct));
        let is_kept_apart = |&&subtype: &&EntityId| {
            let Some(Subtypes::OneOf(terms)) = &entity.combinations else {
                return false;
            };
            let is_subtype = |term: &Subtypes| matches!(term, Subtypes::Entity(own) if own.entity() == Some(subtype));
            terms.iter().all(|term| matches!(term, Subtypes::Entity(_)))
                && terms.iter().any(is_subtype)
        };
        subtypes.len() > 1 && !subtypes.iter().all(is_kept_apart)
    }
}
