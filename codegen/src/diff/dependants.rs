//! Finds what stands on a declaration, without a pass over the whole schema for each question.

use rustc_hash::FxHashMap;

use super::parsed_type::ParsedType;
use super::type_names::NameSet;
use super::type_text::ChoiceHead;
use crate::snapshot::{Aspect, Declaration, Kind, Snapshot};

/// For each name, the declarations that refer to it directly. All are in lower case.
pub(super) struct Dependants<'s>(FxHashMap<String, Vec<&'s str>>);

impl<'s> Dependants<'s> {
    /// An entity's subtypes, in either revision.
    pub fn subtypes(sides: [&'s Snapshot; 2]) -> Self {
        Self::by(sides, |entity| {
            entity.value(Aspect::Supertypes).split(", ").collect()
        })
    }

    /// The types that are built on a type or hold it, in either revision.
    pub fn holders(sides: [&'s Snapshot; 2]) -> Self {
        Self::by(sides, |ty| {
            let members = ty.facts(Aspect::Member).map(|member| member.name.as_str());
            let head = match ty.kind {
                Kind::Type => ParsedType::new(&ty.head).innermost_name(),
                Kind::Enumeration | Kind::Select => ChoiceHead::of(ty).base,
                _ => None,
            };
            members.chain(head).collect()
        })
    }

    fn by(sides: [&'s Snapshot; 2], references: fn(&Declaration) -> Vec<&str>) -> Self {
        let mut direct: FxHashMap<String, Vec<&str>> = FxHashMap::default();
        for (key, declaration) in sides.iter().flat_map(|side| &side.declarations) {
            for name in references(declaration) {
                direct
                    .entry(name.to_ascii_lowercase())
                    .or_default()
                    .push(key);
            }
        }
        Self(direct)
    }

    /// The name, and all that depends on it at any distance.
    pub fn of(&self, name: &str) -> NameSet {
        let name = name.to_ascii_lowercase();
        let mut waiting = vec![name.as_str()];
        let mut found = NameSet::new();
        while let Some(next) = waiting.pop() {
            if found.insert(next.to_owned()) {
                waiting.extend(self.0.get(next).into_iter().flatten());
            }
        }
        found
    }
}
