//! Finds Rust names that change because another name collides with them, or no longer does.

use std::collections::BTreeMap;

use super::{Change, Effect, Revisions};
use crate::rust::identifiers::{camel_case, snake_case};
use crate::rust::names::{
    method_namespace, rule_name, type_namespace, value_namespace, variant_names, view_name,
};
use crate::snapshot::{Aspect, Declaration, Fact, Kind, Snapshot};

/// A declaration in lower case, and a member of it or nothing.
type NameOwner = (String, Option<(Aspect, String)>);

/// What a name would be by itself, and what it is.
struct RustName {
    plain: String,
    given: String,
}

impl Revisions<'_> {
    pub(super) fn collisions(self) -> Vec<Change> {
        // A snapshot file has lost the order of rules and of derived attributes.
        let keeps_order = self.old.is_from_schema && self.new.is_from_schema;
        let [old, new] = [self.old, self.new].map(|side| member_names(side, keeps_order));
        let [(old_types, old_views), (new_types, new_views)] = [self.old, self.new].map(type_names);

        let mut changes = self.displaced("Rust name", &old_types, &new_types);
        let mut views = self.displaced("Rust name of the view", &old_views, &new_views);
        views.retain(|view| {
            changes
                .iter()
                .all(|change| change.declaration != view.declaration)
        });
        changes.extend(views);
        changes.extend(self.displaced("Rust name of", &old, &new));
        let [old, new] = [self.old, self.new].map(function_names);
        changes.extend(self.displaced("Rust name", &old, &new));
        changes
    }

    fn displaced(
        self,
        subject: &'static str,
        old: &BTreeMap<NameOwner, RustName>,
        new: &BTreeMap<NameOwner, RustName>,
    ) -> Vec<Change> {
        let mut changes = Vec::new();
        for (place @ (key, member), after) in new {
            // A name that is itself respelt has a line already.
            let is_displaced =
                |before: &&RustName| before.plain == after.plain && before.given != after.given;
            if let Some(before) = old.get(place).filter(is_displaced) {
                let mut change =
                    Change::modified(subject, &before.given, &after.given).breaking(Effect::API);
                change.declaration = self.new.declarations[key].name.clone();
                change.member = member.as_ref().map(|(_, name)| name.clone());
                change.note = Some("through a collision".to_owned());
                changes.push(change);
            }
        }
        changes
    }
}

/// The name without its schema's.
fn own_name(declaration: &Declaration) -> &str {
    declaration.name.rsplit('.').next().unwrap_or_default()
}

fn function_names(side: &Snapshot) -> BTreeMap<NameOwner, RustName> {
    let mut functions = Vec::from_iter(&side.declarations);
    functions.retain(|(_, found)| found.kind == Kind::Function);
    functions.sort_by_cached_key(|(key, found)| {
        (own_name(found).to_ascii_uppercase(), key.contains('.'))
    });

    let mut namespace = value_namespace();
    let mut names = BTreeMap::new();
    for (key, function) in functions {
        let plain = snake_case(own_name(function));
        let given = namespace.claim(&plain);
        names.insert((key.clone(), None), RustName { plain, given });
    }
    names
}

/// The names of the entities and types, and of their views.
fn type_names(side: &Snapshot) -> (BTreeMap<NameOwner, RustName>, BTreeMap<NameOwner, RustName>) {
    let mut public: Vec<_> = side
        .declarations
        .iter()
        .filter(|(_, found)| found.kind.is_type())
        .collect();
    public.sort_by_cached_key(|(key, found)| {
        (
            found.kind != Kind::Entity,
            own_name(found).to_ascii_uppercase(),
            key.contains('.'),
        )
    });

    let mut namespace = type_namespace();
    let mut types = BTreeMap::new();
    for (key, declaration) in &public {
        let plain = camel_case(own_name(declaration));
        let given = namespace.claim(&plain);
        types.insert(((*key).clone(), None), RustName { plain, given });
    }
    let mut views = BTreeMap::new();
    for (key, _) in public.iter().filter(|(_, found)| side.has_view(found)) {
        let place = ((*key).clone(), None);
        let given = namespace.claim(&view_name(&types[&place].given));
        let plain = types[&place].plain.clone();
        views.insert(place, RustName { plain, given });
    }
    (types, views)
}

/// The names of variants, getters and rules' methods.
fn member_names(side: &Snapshot, keeps_order: bool) -> BTreeMap<NameOwner, RustName> {
    let mut names = BTreeMap::new();
    for (key, declaration) in &side.declarations {
        let mut add = |fact: &Fact, plain: String, given: String| {
            let place = (key.clone(), Some((fact.aspect, fact.name.clone())));
            names.insert(place, RustName { plain, given });
        };
        let items: Vec<String> = declaration
            .facts(Aspect::Item)
            .map(|item| item.name.clone())
            .collect();
        for (item, given) in declaration.facts(Aspect::Item).zip(variant_names(&items)) {
            add(item, camel_case(&item.name), given);
        }
        if declaration.kind != Kind::Entity {
            continue;
        }

        let mut methods = method_namespace();
        for aspect in [
            Aspect::Attribute,
            Aspect::Derive,
            Aspect::Inverse,
            Aspect::Where,
        ] {
            let mut facts: Vec<&Fact> = declaration.facts(aspect).collect();
            if !keeps_order && aspect != Aspect::Attribute {
                facts.sort_by_key(|fact| &fact.name);
            }
            for fact in facts {
                let plain = match aspect {
                    Aspect::Where => method_of_rule(side, declaration, fact),
                    _ => snake_case(&fact.name),
                };
                let given = methods.claim(&plain);
                add(fact, plain, given);
            }
        }
    }
    names
}

/// A rule gives way to a getter. That is reported at the getter.
fn method_of_rule(side: &Snapshot, entity: &Declaration, rule: &Fact) -> String {
    let name = rule_name(&rule.name);
    let lineage = side.lineage(&entity.name);
    let mut getters = lineage
        .iter()
        .flat_map(|owner| &owner.facts)
        .filter(|fact| fact.is_attribute());
    if getters.any(|getter| snake_case(&getter.name) == name) {
        return name + "_rule";
    }
    name
}
