//! Matches the attributes of an old entity with those of its successor.

use super::plan::{EntityPlan, NewColumn, OldColumn};
use super::table::{EntityRule, look_up};
use crate::schema::def::Attr;
use crate::schema::{Column, Layout, Slot};

/// What an old attribute and a new one must share. Names may repeat, so the matches are made in this order.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Needs {
    Renaming,
    SameDeclarer,
    SameName,
}

impl EntityPlan {
    pub fn match_columns(&mut self, old: &Layout, new: &Layout, rules: &[&EntityRule]) {
        let columns: Vec<&Column> = new.placed_columns().collect();
        for column in &columns {
            self.new
                .push(NewColumn::of(new.schema, column).with_rules(rules));
        }
        let mut is_placed = vec![false; self.old.len()];
        for needs in [Needs::Renaming, Needs::SameDeclarer, Needs::SameName] {
            for (position, is_placed) in is_placed.iter_mut().enumerate() {
                let declarer = |at: usize| new.schema.type_name(columns[at].attr.entity);
                if !*is_placed && let Some(at) = self.place_for(position, needs, rules, &declarer) {
                    self.new[at].source = Some(position);
                    *is_placed = true;
                }
            }
        }
        self.leftovers = (0..self.old.len())
            .filter(|&position| !is_placed[position])
            .collect();
        for column in &mut self.old {
            column.follow(rules);
        }
        for column in self.new.iter_mut().filter(|column| column.source.is_none()) {
            column.computed = computed_namesake(old, column.name, rules);
        }
        self.remark_on_columns(&new.name);
    }

    /// The free new attribute that the old one at a position belongs in.
    fn place_for(
        &self,
        position: usize,
        needs: Needs,
        rules: &[&EntityRule],
        declarer: &dyn Fn(usize) -> &'static str,
    ) -> Option<usize> {
        let old = &self.old[position];
        let names = names_of(&old.name, rules);
        let candidates = if needs == Needs::Renaming {
            &names[1..]
        } else {
            &names[..1]
        };
        let fits = |name: &str, at: usize| {
            self.new[at].source.is_none()
                && self.new[at].name.eq_ignore_ascii_case(name)
                && (needs != Needs::SameDeclarer
                    || old
                        .declarer
                        .is_some_and(|old| declarer(at).eq_ignore_ascii_case(old)))
        };
        let mut latest_first = candidates.iter().rev();
        latest_first.find_map(|name| (0..self.new.len()).find(|&at| fits(name, at)))
    }
}

impl OldColumn {
    /// Takes on what the tables say of it.
    pub fn follow(&mut self, rules: &[&EntityRule]) {
        self.is_exact = rules.iter().any(|rule| rule.exact.covers(&self.name));
        self.implied = rules
            .iter()
            .find_map(|rule| look_up(&rule.implied, &self.name))
            .cloned();
    }
}

impl NewColumn {
    /// With what the tables say of it.
    pub fn with_rules(self, rules: &[&EntityRule]) -> Self {
        let named = rules_by_name(self.name, rules);
        let value = named
            .iter()
            .find_map(|(rule, name)| look_up(&rule.values, name));
        let wrap = named
            .iter()
            .find_map(|(rule, name)| look_up(&rule.wrap, name));
        Self {
            value: value.cloned(),
            type_for_bare_value: wrap.cloned(),
            is_exact: named.iter().any(|(rule, name)| rule.exact.covers(name)),
            ..self
        }
    }
}

/// The old derived or inverse attribute that has this name, by itself or after the rules.
fn computed_namesake(old: &Layout, name: &str, rules: &[&EntityRule]) -> Option<Attr> {
    old.attributes().find(|&attr| {
        let is_computed = matches!(
            old.slot(attr),
            Some(Slot::Derived(_) | Slot::Inverse { .. })
        );
        let names = names_of(old.schema.attribute(attr).name, rules);
        is_computed && names.iter().any(|own| own.eq_ignore_ascii_case(name))
    })
}

/// An attribute's name, and then its name after each rule that renames it.
fn names_of<'n>(name: &'n str, rules: &[&'n EntityRule]) -> Vec<&'n str> {
    let mut names = vec![name];
    for rule in rules {
        names.extend(look_up(&rule.renamed, names[names.len() - 1]).map(String::as_str));
    }
    names
}

/// Each rule, with what a new attribute is called just after it. A later rule may rename the attribute.
fn rules_by_name<'n>(
    mut name: &'n str,
    rules: &[&'n EntityRule],
) -> Vec<(&'n EntityRule, &'n str)> {
    let mut named = Vec::new();
    for &rule in rules.iter().rev() {
        named.push((rule, name));
        let renaming = rule
            .renamed
            .iter()
            .find(|(_, new)| new.eq_ignore_ascii_case(name));
        name = renaming.map_or(name, |(old, _)| old);
    }
    named.reverse();
    named
}
