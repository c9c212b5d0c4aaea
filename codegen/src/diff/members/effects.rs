//! What each change to a member breaks.

use super::Members;
use crate::diff::inheritance::file_attributes;
use crate::diff::renames::role;
use crate::diff::type_text::{Declared, Inverse, is_redeclaration, origin};
use crate::diff::{Effect, same};
use crate::rust::identifiers::{camel_case, snake_case};
use crate::snapshot::{Aspect, Declaration, Fact, Kind, Snapshot};

impl Members<'_> {
    pub(super) fn effect_of_adding(&self, new: &Fact) -> Effect {
        let displaces_a_rule = || self.revisions.is_a_rules_name(&new.name, &self.owner.name);
        match self.aspect {
            Aspect::Attribute | Aspect::Redeclares => Effect::BOTH,
            Aspect::Derive => Effect {
                data: is_redeclaration(&new.value),
                api: self.derives_explicit(new) || displaces_a_rule(),
            },
            Aspect::Inverse => Effect {
                data: Inverse::new(&new.value).limits_count(),
                api: is_redeclaration(&new.value) || displaces_a_rule(),
            },
            Aspect::Item | Aspect::Member => Effect {
                data: false,
                api: !self.was_open,
            },
            Aspect::Alias => Effect::NONE,
            _ => Effect::DATA,
        }
    }

    pub(super) fn effect_of_removing(&self, old: &Fact) -> Effect {
        // It may have moved up to a supertype.
        let inherited = self.inherited_namesake(old).map(|(_, fact)| fact);
        match self.aspect {
            Aspect::Attribute => match inherited {
                Some(new) if self.keeps_file_position(old) => self.effect_of_modifying(old, new),
                _ => Effect::BOTH,
            },
            Aspect::Alias => Effect::DATA,
            Aspect::Item => Effect::BOTH,
            // Its search is a function of this entity alone, and is not named after the label.
            Aspect::Unique => Effect::API,
            Aspect::Member => Effect {
                data: !self.revisions.select_admits(&old.name, &self.owner.name),
                api: true,
            },
            Aspect::Derive if self.derives_explicit(old) => Effect::BOTH,
            _ => {
                let api = match inherited {
                    Some(new) => self.effect_of_modifying(old, new).api,
                    None => self.is_public(),
                };
                Effect { data: false, api }
            }
        }
    }

    pub(super) fn effect_of_renaming(&self, old: &Fact, new: &Fact) -> Effect {
        let rust_name = match self.aspect {
            Aspect::Item => camel_case,
            _ => snake_case,
        };
        Effect {
            data: self.leaves_a_role_behind(old, new),
            api: self.is_public() && rust_name(&old.name) != rust_name(&new.name),
        }
    }

    pub(super) fn effect_of_modifying(&self, old: &Fact, new: &Fact) -> Effect {
        let old = old.value.as_str();
        let new = new.value.as_str();
        let renames = self.revisions.renames;
        match self.aspect {
            Aspect::Attribute | Aspect::Redeclares => {
                self.explicit_effect(Declared::new(old), Declared::new(new))
            }
            Aspect::Derive => self.derived_effect(Declared::new(old), Declared::new(new)),
            Aspect::Inverse => self.inverse_effect(Inverse::new(old), Inverse::new(new)),
            Aspect::Unique if renames.explain_unique(old, new) => Effect::NONE,
            Aspect::Unique => Effect::BOTH,
            _ => Effect {
                data: !renames.explain(old, new),
                api: false,
            },
        }
    }

    fn explicit_effect(&self, old: Declared<'_>, new: Declared<'_>) -> Effect {
        Effect {
            data: !self.revisions.admits(&old.ty, &new.ty),
            api: !self.revisions.is_same_rust_type(&old.ty, &new.ty),
        }
    }

    fn derived_effect(&self, old: Declared<'_>, new: Declared<'_>) -> Effect {
        let revisions = self.revisions;
        // An aggregate's kind and bounds shape the value that rules see.
        let is_same_shape = revisions.is_same_shape(&old.ty, &new.ty);
        let is_same_expression = match (old.expression, new.expression) {
            (Some(old), Some(new)) => revisions.renames.explain(old, new),
            (old, new) => old == new,
        };
        Effect {
            data: !is_same_shape || !is_same_expression,
            api: !revisions.is_same_rust_type(&old.ty, &new.ty),
        }
    }

    fn inverse_effect(&self, old: Inverse<'_>, new: Inverse<'_>) -> Effect {
        let revisions = self.revisions;
        let counts_the_same = revisions.renames.explain(old.attribute, new.attribute)
            && same(old.entity(), new.entity());
        let allows_old_counts = counts_the_same && new.bounds().contains(old.bounds());
        let is_stricter = new.limits_count() && !allows_old_counts;
        Effect {
            data: old.is_bag() != new.is_bag() || is_stricter,
            api: !revisions.is_same_rust_type(&old.ty, &new.ty),
        }
    }

    /// Whether members of this aspect are fields, methods or variants.
    fn is_public(&self) -> bool {
        match self.aspect {
            Aspect::Unique => false,
            Aspect::Where => self.owner.kind == Kind::Entity,
            _ => true,
        }
    }

    /// The member of the same name that the owner inherits in the new revision, and from whom.
    pub(super) fn inherited_namesake(&self, member: &Fact) -> Option<(&Declaration, &Fact)> {
        let ancestors = self.revisions.new.ancestors(&self.owner.name);
        ancestors.into_iter().rev().find_map(|supertype| {
            let mut inherited = supertype.facts(self.aspect);
            Some((
                supertype,
                inherited.find(|fact| same(&fact.name, &member.name))?,
            ))
        })
    }

    fn keeps_file_position(&self, attribute: &Fact) -> bool {
        let position = |side: &Snapshot| {
            file_attributes(side, &self.owner.name)
                .iter()
                .position(|other| same(&other.name, &attribute.name))
        };
        position(self.revisions.old) == position(self.revisions.new)
    }

    /// Whether a rule still asks USEDIN for a renamed attribute by its old name.
    fn leaves_a_role_behind(&self, old: &Fact, new: &Fact) -> bool {
        if self.aspect != Aspect::Attribute || same(&old.name, &new.name) {
            return false;
        }
        let old_role = role(&self.owner.name, &old.name);
        let declarations = self.revisions.new.declarations.values();
        declarations
            .flat_map(|declaration| &declaration.facts)
            .any(|fact| fact.value.contains(&old_role))
    }

    /// Whether a derived attribute replaces an explicit one, which a file then writes as `*`.
    fn derives_explicit(&self, derived: &Fact) -> bool {
        let Some((entity, attribute)) = origin(&derived.value) else {
            return false;
        };
        [self.revisions.old, self.revisions.new]
            .into_iter()
            .filter_map(|side| side.get(entity))
            .any(|entity| entity.has_named(Aspect::Attribute, attribute))
    }
}
