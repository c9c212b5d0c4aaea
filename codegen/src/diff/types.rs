//! Compares types, from the text that a snapshot has for them.

use express_parser::ast::AggregateKind;

use super::parsed_type::{
    MAX_DEPTH, ParsedAggregate, ParsedType, SimpleKind, SimpleType, TypeForm,
};
use super::type_text::{ChoiceHead, signature_types};
use super::{Revisions, same};
use crate::snapshot::{Aspect, Declaration, Kind, Snapshot};

/// A type without the defined types that wrap it.
pub(super) struct Plain<'s> {
    pub ty: ParsedType<'s>,
    /// The WHERE rules of those defined types.
    rules: Vec<&'s str>,
}

pub(super) fn plain<'s>(side: &'s Snapshot, ty: &ParsedType<'s>) -> Plain<'s> {
    let mut ty = ty.clone();
    let mut rules = Vec::new();
    for _ in 0..MAX_DEPTH {
        let Some(named) = side.get(ty.text).filter(|named| named.kind != Kind::Entity) else {
            break;
        };
        rules.extend(named.facts(Aspect::Where).map(|rule| rule.value.as_str()));
        if named.kind != Kind::Type {
            break;
        }
        ty = ParsedType::new(&named.head);
    }
    Plain { ty, rules }
}

/// What a named type is, without the defined types that wrap it.
pub(super) fn underlying<'s>(side: &'s Snapshot, name: &'s str) -> ParsedType<'s> {
    plain(side, &ParsedType::new(name)).ty
}

/// A defined type and those that it is built on.
pub(super) fn built_on<'s>(side: &'s Snapshot, name: &str) -> Vec<&'s Declaration> {
    let defined = |name: &str| {
        side.get(name)
            .filter(|named| named.kind.is_type() && named.kind != Kind::Entity)
    };
    let base = |named: &&Declaration| defined(&named.head).filter(|_| named.kind == Kind::Type);
    std::iter::successors(defined(name), base)
        .take(MAX_DEPTH)
        .collect()
}

/// One type is gone, and another has come that says the same.
pub(super) fn is_renamed_type(
    [old, new]: [&Snapshot; 2],
    before: &Declaration,
    after: &Declaration,
) -> bool {
    new.get(&before.name).is_none()
        && old.get(&after.name).is_none()
        && same(&before.head, &after.head)
}

/// The entities and types that a select admits; for anything else, itself.
pub(super) fn leaves<'s>(side: &'s Snapshot, name: &str) -> Vec<&'s Declaration> {
    let Some(start) = side.get(name) else {
        return Vec::new();
    };

    let mut leaves = Vec::new();
    let mut seen = vec![start];
    let mut next = 0;
    while let Some(&named) = seen.get(next) {
        next += 1;
        let members = match side.get(underlying(side, &named.name).text) {
            Some(select) if select.kind == Kind::Select => select_members(side, select),
            Some(entity) if entity.kind == Kind::Entity && named.kind == Kind::Type => vec![entity],
            _ => {
                leaves.push(named);
                continue;
            }
        };
        for member in members {
            if !seen.iter().any(|known| known.name == member.name) {
                seen.push(member);
            }
        }
    }
    leaves
}

/// What a select lists, and the select that it is BASED_ON.
fn select_members<'s>(side: &'s Snapshot, select: &Declaration) -> Vec<&'s Declaration> {
    let mut names: Vec<&str> = select
        .facts(Aspect::Member)
        .map(|member| member.name.as_str())
        .collect();
    names.extend(ChoiceHead::of(select).base);
    names.iter().filter_map(|name| side.get(name)).collect()
}

/// What a type becomes in Rust.
#[derive(PartialEq)]
enum RustType {
    Option(Box<Self>),
    Vec(Box<Self>),
    Simple(SimpleKind),
    /// In lower case.
    Named(String),
    TooDeep,
}

fn rust_type(side: &Snapshot, ty: &ParsedType<'_>, depth: usize) -> RustType {
    if depth > MAX_DEPTH {
        return RustType::TooDeep;
    }
    let of_inner = |inner| Box::new(rust_type(side, inner, depth + 1));
    let ty = plain(side, ty).ty;
    match &ty.form {
        TypeForm::Optional(inner) => RustType::Option(of_inner(inner)),
        TypeForm::Aggregate(aggregate) => RustType::Vec(of_inner(&aggregate.member)),
        TypeForm::Simple(simple) if simple.kind == SimpleKind::Number => {
            RustType::Simple(SimpleKind::Real)
        }
        TypeForm::Simple(simple) => RustType::Simple(simple.kind),
        TypeForm::Named => RustType::Named(ty.text.to_ascii_lowercase()),
    }
}

impl Snapshot {
    /// Whether the generated crate has a view of it: see `has_view` in `rust/names.rs`.
    pub(super) fn has_view(&self, declaration: &Declaration) -> bool {
        let borrows = |member: &&Declaration| match underlying(self, &member.name).form {
            TypeForm::Aggregate(_) => true,
            TypeForm::Simple(simple) => simple.kind == SimpleKind::String,
            TypeForm::Optional(_) | TypeForm::Named => member.kind == Kind::Entity,
        };
        match declaration.kind {
            Kind::Select => {
                ChoiceHead::of(declaration).is_open()
                    || leaves(self, &declaration.name).iter().any(borrows)
            }
            kind => kind == Kind::Entity,
        }
    }
}

impl Revisions<'_> {
    pub(super) fn is_same_rust_type(self, old: &ParsedType<'_>, new: &ParsedType<'_>) -> bool {
        rust_type(self.old, old, 0) == rust_type(self.new, new, 0)
    }

    /// The same for a function's `(name : TYPE; name : TYPE) : TYPE`.
    pub(super) fn is_same_rust_signature(self, old: &str, new: &str) -> bool {
        let rust_types = |side, signature| -> Vec<RustType> {
            let types = signature_types(signature).into_iter();
            types.map(|ty| rust_type(side, &ty, 0)).collect()
        };
        rust_types(self.old, old) == rust_types(self.new, new)
    }

    /// Whether two aggregates are of one kind and, if they are arrays, start at the same index.
    pub(super) fn is_same_shape(self, old: &ParsedType<'_>, new: &ParsedType<'_>) -> bool {
        self.is_same_shape_within(old, new, 0)
    }

    fn is_same_shape_within(
        self,
        old: &ParsedType<'_>,
        new: &ParsedType<'_>,
        depth: usize,
    ) -> bool {
        // A change to a named type is reported at that type.
        if same(old.text, new.text) || depth > MAX_DEPTH {
            return true;
        }
        let forms = (plain(self.old, old).ty.form, plain(self.new, new).ty.form);
        let (TypeForm::Aggregate(old), TypeForm::Aggregate(new)) = forms else {
            return true;
        };

        let [old_first, new_first] = [old.bounds.low, new.bounds.low].map(|low| low.to_string());
        let keeps_first_index =
            old.kind != AggregateKind::Array || self.renames.explain(&old_first, &new_first);
        old.kind == new.kind
            && keeps_first_index
            && self.is_same_shape_within(&old.member, &new.member, depth + 1)
    }

    /// Whether every value of the old type is valid for the new type, and means the same.
    pub(super) fn admits(self, old: &ParsedType<'_>, new: &ParsedType<'_>) -> bool {
        self.admits_within(old, new, 0)
    }

    fn admits_within(self, old: &ParsedType<'_>, new: &ParsedType<'_>, depth: usize) -> bool {
        if depth > MAX_DEPTH {
            return false;
        }
        // A change to a named type is reported at that type.
        if same(old.text, new.text) || self.differs_by_renamed_bounds(old, new) {
            return true;
        }
        if let TypeForm::Optional(inner) = &new.form {
            return self.admits_within(old.required(), inner, depth + 1);
        }

        if !self.are_kin(old.text, new.text) {
            return false;
        }
        let old = plain(self.old, old);
        let new = plain(self.new, new);
        let had_rule = |rule: &str| old.rules.iter().any(|old_rule| same(old_rule, rule));
        if !new.rules.iter().all(|rule| had_rule(rule)) {
            return false;
        }

        match (&old.ty.form, &new.ty.form) {
            (TypeForm::Aggregate(old), TypeForm::Aggregate(new)) => {
                self.admits_aggregate(old, new, depth)
            }
            (TypeForm::Simple(old), TypeForm::Simple(new)) => admits_simple(old, new),
            (TypeForm::Named, TypeForm::Named) => {
                match (self.old.get(old.ty.text), self.new.get(new.ty.text)) {
                    (Some(old), Some(new)) => self.admits_named(old, new),
                    _ => old.ty.text == new.ty.text,
                }
            }
            // A file writes a simple value one way, and a value of a named type another.
            _ => false,
        }
    }

    /// Whether a value means the same in both. Inches and millimetres are both reals, and neither is built on the other.
    fn are_kin(self, old: &str, new: &str) -> bool {
        let (old, new) = (built_on(self.old, old), built_on(self.new, new));
        let is_plain_value =
            |types: &[&Declaration]| types.last().is_some_and(|last| last.kind == Kind::Type);
        if !is_plain_value(&old) || !is_plain_value(&new) {
            return true;
        }
        let continues = |old: &Declaration, new: &Declaration| {
            same(&old.name, &new.name) || is_renamed_type([self.old, self.new], old, new)
        };
        old.iter().any(|base| continues(base, new[0]))
            || new.iter().any(|base| continues(old[0], base))
    }

    fn differs_by_renamed_bounds(self, old: &ParsedType<'_>, new: &ParsedType<'_>) -> bool {
        old.names_the_same(new) && self.renames.explain(old.text, new.text)
    }

    fn admits_aggregate(
        self,
        old: &ParsedAggregate<'_>,
        new: &ParsedAggregate<'_>,
        depth: usize,
    ) -> bool {
        use AggregateKind::{Array, Bag, List, Set};
        let keeps_meaning = match (old.kind, new.kind) {
            (Array, Array) => old.bounds == new.bounds,
            (Array, _) | (_, Array) | (List, Set | Bag) => false,
            _ => new.bounds.contains(old.bounds),
        };
        let becomes_unique = new.is_unique && !old.is_unique;
        keeps_meaning && !becomes_unique && self.admits_within(&old.member, &new.member, depth + 1)
    }

    fn admits_named(self, old: &Declaration, new: &Declaration) -> bool {
        match (old.kind, new.kind) {
            (Kind::Enumeration, Kind::Enumeration) => old
                .facts(Aspect::Item)
                .all(|item| new.has_named(Aspect::Item, &item.name)),
            // In a file, an item in a select names its type, and a bare item does not.
            (Kind::Enumeration, _) | (_, Kind::Enumeration) => false,
            _ => self.select_admits(&old.name, &new.name),
        }
    }

    /// Whether each entity and type that `old` stood for is admitted by the new select or entity.
    pub(super) fn select_admits(self, old: &str, new: &str) -> bool {
        let new_leaves = leaves(self.new, new);
        leaves(self.old, old).iter().all(|old_leaf| {
            new_leaves
                .iter()
                .any(|new_leaf| self.new.is_a(&old_leaf.name, &new_leaf.name))
        })
    }
}

fn admits_simple(old: &SimpleType<'_>, new: &SimpleType<'_>) -> bool {
    use SimpleKind::{Boolean, Integer, Logical, Number, Real};
    let fits = old.kind == new.kind && old.width.is_at_most(new.width);
    match (old.kind, new.kind) {
        (Integer | Real, Number) | (Boolean, Logical) => true,
        // A precision does not limit the values in a file.
        (Real, Real) => true,
        _ if new.is_fixed => fits && old.is_fixed && new.width.is_at_most(old.width),
        _ => fits,
    }
}
