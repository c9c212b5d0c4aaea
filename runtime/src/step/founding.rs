//! Which representations each item of a model is founded in, through the items that use it.
//!
//! STEP asks that of every item, and its functions walk every path upwards to find out. This walks
//! the model once. The table depends on the model alone, and an edit drops it.

use rustc_hash::FxHashSet;

use crate::eval::spend;
use crate::schema::Schema;
use crate::schema::def::{Attr, Ty};
use crate::store::AnyModel;
use crate::store::computed::Keeper;

/// A longer list is not kept, which bounds the table's memory. It is worked out at each call.
const MAX_KEPT: usize = 32;

/// The names of ISO 10303-43 in one schema. No instance is of an entity that the schema lacks.
#[derive(Clone, Copy)]
pub(super) struct FoundingNames {
    pub item: Ty,
    founded_item: Ty,
    pub representation: Ty,
    /// `representation.items`.
    pub items: Attr,
}

impl FoundingNames {
    pub fn of(schema: &'static Schema) -> Self {
        Self {
            item: entity(schema, "representation_item"),
            founded_item: entity(schema, "founded_item"),
            representation: entity(schema, "representation"),
            items: attribute(schema, "representation", "items"),
        }
    }

    fn is_item(self, model: &AnyModel, index: u32) -> bool {
        let layout = model.layout(index);
        layout.is(self.item) || layout.is(self.founded_item)
    }

    /// Adds the items that refer to an instance, in the order of USEDIN.
    fn add_users(self, model: &AnyModel, index: u32, users: &mut Vec<u32>) {
        model.each_use(index, None, |used| {
            if used.via != Attr::NONE && self.is_item(model, used.referrer) {
                users.push(used.referrer);
            }
        });
    }

    /// Visits the representations that list an instance themselves.
    fn each_listing(self, model: &AnyModel, index: u32, visit: impl FnMut(u32)) {
        model.each_referrer(index, self.representation, self.items, visit);
    }

    /// An instance, and then the items that use it, directly or not, depth first. A path ends before
    /// an item that `may_pass` refuses.
    pub fn with_users(
        self,
        model: &AnyModel,
        start: u32,
        may_pass: impl Fn(u32) -> bool,
    ) -> Vec<u32> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut waiting = vec![start];
        while let Some(index) = waiting.pop()
            && spend(1)
        {
            if !seen.insert(index) || index != start && !may_pass(index) {
                continue;
            }
            found.push(index);
            let before = waiting.len();
            self.add_users(model, index, &mut waiting);
            waiting[before..].reverse();
        }
        found
    }
}

pub(super) fn entity(schema: &Schema, name: &str) -> Ty {
    schema.entity_named(name).unwrap_or(Ty::NONE)
}

pub(super) fn attribute(schema: &'static Schema, entity: &str, name: &str) -> Attr {
    let entity = schema.entity_named(entity);
    let attr = entity.and_then(|entity| schema.layout(entity).attribute_named(name));
    attr.map_or(Attr::NONE, |attr| schema.root(attr))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum FoundingEntry {
    Unseen,
    /// Its users are being worked out. One that meets it again lies on a cycle.
    Open,
    /// On or below a cycle, or in too many representations.
    NotKept,
    /// Its representations lie in this part of `lists`. Most items share their user's.
    Kept {
        start: u32,
        length: u8,
    },
}

pub(super) struct Founding {
    pub names: FoundingNames,
    /// By the index of an instance.
    entries: Vec<FoundingEntry>,
    lists: Vec<u32>,
}

impl Founding {
    pub fn of(model: &AnyModel) -> &Self {
        model
            .computed
            .table(Keeper::NativeFunctions, || Self::build(model))
    }

    /// The representations that use an instance, directly or not, in the order of `using_representations`.
    pub fn each_representation(&self, model: &AnyModel, index: u32, mut visit: impl FnMut(u32)) {
        if let Some(kept) = self.list(self.entries[index as usize]) {
            kept.iter().copied().for_each(visit);
            return;
        }
        let mut seen = FxHashSet::default();
        for user in self.names.with_users(model, index, |_| true) {
            self.names.each_listing(model, user, |representation| {
                if spend(1) && seen.insert(representation) {
                    visit(representation);
                }
            });
        }
    }

    fn list(&self, entry: FoundingEntry) -> Option<&[u32]> {
        match entry {
            FoundingEntry::Kept { start, length } => {
                Some(&self.lists[start as usize..][..length.into()])
            }
            _ => None,
        }
    }

    fn build(model: &AnyModel) -> Self {
        let names = FoundingNames::of(model.schema);
        let mut table = Self {
            names,
            entries: vec![FoundingEntry::Unseen; model.records.len()],
            lists: Vec::new(),
        };
        let mut waiting = Vec::new();
        let mut users = Vec::new();
        let mut list = Vec::new();
        for (first, record) in (0..).zip(&model.records) {
            if record.is_live() && names.is_item(model, first) {
                waiting.push((first, FoundingEntry::Unseen));
            }
            // Each item is met twice: to put its users before it, and once they are done.
            while let Some((index, expected)) = waiting.pop() {
                if table.entries[index as usize] != expected {
                    continue;
                }
                users.clear();
                names.add_users(model, index, &mut users);
                users.dedup();
                let is_unseen =
                    |user: &&u32| table.entries[**user as usize] == FoundingEntry::Unseen;
                if expected == FoundingEntry::Unseen && users.iter().any(|user| is_unseen(&user)) {
                    waiting.push((index, FoundingEntry::Open));
                    waiting.extend(
                        users
                            .iter()
                            .filter(is_unseen)
                            .map(|&user| (user, FoundingEntry::Unseen)),
                    );
                    table.entries[index as usize] = FoundingEntry::Open;
                } else {
                    table.entries[index as usize] = table.entry(model, index, &users, &mut list);
                }
            }
        }
        table
    }

    /// An item's entry, from those of its users. `list` is a buffer.
    fn entry(
        &mut self,
        model: &AnyModel,
        index: u32,
        users: &[u32],
        list: &mut Vec<u32>,
    ) -> FoundingEntry {
        list.clear();
        self.names
            .each_listing(model, index, |representation| list.push(representation));
        for &user in users {
            let Some(above) = self
                .list(self.entries[user as usize])
                .filter(|_| list.len() <= MAX_KEPT)
            else {
                return FoundingEntry::NotKept;
            };
            for representation in above {
                if !list.contains(representation) {
                    list.push(*representation);
                }
            }
        }

        let first_user = users.first().map(|&user| self.entries[user as usize]);
        if let Some(entry) = first_user.filter(|&entry| self.list(entry) == Some(list)) {
            return entry;
        }
        let (Ok(start), length @ ..=MAX_KEPT) = (u32::try_from(self.lists.len()), list.len())
        else {
            return FoundingEntry::NotKept;
        };
        self.lists.extend_from_slice(list);
        FoundingEntry::Kept {
            start,
            length: length as u8,
        }
    }
}
