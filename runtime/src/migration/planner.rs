//! Makes each entity's plan from the two schemas and the tables.

use std::sync::Arc;

use super::natives::Native;
use super::plan::{EntityPlan, Fate, OldColumn};
use super::report::ChangeKind;
use super::table::{EntityRule, Fallback, Table};
use crate::schema::def::{Attr, Ty};
use crate::schema::{Column, InstanceShape, Layout, Schema, is_user_defined};

/// How an instance's new entity is chosen.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum EntityChoice {
    /// By the schemas and the tables.
    Usual,
    /// By a native conversion.
    Chosen(&'static str),
    /// By a table's fallback, because the instance has lost a required value.
    Fallback,
    /// It gets none. Native conversions can still read the instance.
    Gone,
}

pub(super) struct Planner<'t> {
    pub old: &'static Schema,
    pub new: &'static Schema,
    /// False if the model was read by a neighbouring release, whose entities and types may not be its own.
    pub knows_old_schema: bool,
    pub tables: &'t [Table],
    pub natives: &'t [(&'static str, Native)],
}

/// What the tables make of one entity's name.
struct Succession<'t> {
    /// Its name before and after each rule.
    names: Vec<&'t str>,
    /// The rule that ends it as an instance.
    end: Option<&'t EntityRule>,
    is_replaced: bool,
}

/// What becomes of one of an instance's most specific entities.
enum PartOutcome<'t> {
    /// This rule drops the instance, or turns it into a value.
    Ended(&'t EntityRule),
    Successor(Ty),
    /// It has no successor, so a supertype or a fallback takes its place.
    StandIn(Ty),
    /// The old schema lacks it too.
    Unknown,
    LeftOut,
}

/// The new entities of an instance, and what the report says of them if the instance stays.
#[derive(Default)]
struct KeptParts {
    entities: Vec<Ty>,
    remarks: Vec<(ChangeKind, String)>,
    has_stand_in: bool,
}

impl KeptParts {
    fn add_successor(&mut self, old_name: &str, entity: Ty, is_replaced: bool, new: &Schema) {
        let new_name = new.type_name(entity);
        let kind = if is_replaced {
            ChangeKind::EntityReplaced
        } else {
            ChangeKind::EntityRenamed
        };
        if !new_name.eq_ignore_ascii_case(old_name) {
            self.remarks
                .push((kind, format!("{old_name} becomes {new_name}")));
        }
        self.entities.push(entity);
    }

    fn add_stand_in(&mut self, old_name: &str, entity: Ty, choice: EntityChoice, new: &Schema) {
        let cause = if choice == EntityChoice::Fallback {
            "has lost a required value"
        } else {
            "has no successor"
        };
        let text = format!("{old_name} {cause}, and becomes {}", new.type_name(entity));
        self.remarks.push((ChangeKind::EntityLost, text));
        self.has_stand_in = true;
        self.entities.push(entity);
    }
}

impl<'t> Planner<'t> {
    /// The entity of that name that the new schema lets a file have by itself.
    fn concrete(&self, name: &str) -> Option<Ty> {
        self.new
            .entity_named(name)
            .filter(|&entity| !self.new.entity(entity).is_abstract)
    }

    /// The conversions that the rules name, each once.
    fn natives_of(&self, rules: &[&EntityRule]) -> Vec<Native> {
        let is_named = |name: &str| rules.iter().any(|rule| rule.native.has(name));
        let named = self.natives.iter().filter(|(name, _)| is_named(name));
        named.map(|&(_, native)| native).collect()
    }

    fn has_native_value(&self, rule: &EntityRule) -> bool {
        let natives = self.natives_of(&[rule]);
        natives.iter().any(|native| native.as_value().is_some())
    }

    fn succession<'n>(&self, name: &'n str) -> Succession<'n>
    where
        't: 'n,
    {
        let mut succession = Succession {
            names: vec![name],
            end: None,
            is_replaced: false,
        };
        for table in self.tables {
            let current = succession.names[succession.names.len() - 1];
            let is_gone = self.concrete(current).is_none();
            for rule in table.entities.iter().filter(|rule| rule.name.has(current)) {
                let becomes_value = rule.unwrap.is_some() || self.has_native_value(rule);
                if rule.drop || is_gone && becomes_value {
                    succession.end = Some(rule);
                    return succession;
                }
                let replacement = rule.becomes.as_deref().filter(|_| is_gone);
                succession.is_replaced |= replacement.is_some();
                succession
                    .names
                    .extend(rule.renamed_to.as_deref().or(replacement));
            }
        }
        succession
    }

    /// The rules for an instance, in the tables' order. A rule holds for subtypes too, in either schema.
    pub fn rules(&self, old: &Layout, names: &[&str], new: Option<&Layout>) -> Vec<&'t EntityRule> {
        let is_a = |layout: &Layout, name: &str| {
            layout
                .schema
                .entity_named(name)
                .is_some_and(|ty| layout.is(ty))
        };
        let applies = |rule: &&EntityRule| {
            let is_named = names.iter().any(|name| rule.name.has(name));
            // A `becomes` rule applies only to the entity that it names, and only if the replacement happened.
            match &rule.becomes {
                Some(successor) => {
                    is_named
                        && names
                            .iter()
                            .any(|name| name.eq_ignore_ascii_case(successor))
                }
                None if is_named => true,
                None => {
                    let mut own = rule.name.all().iter();
                    own.any(|name| is_a(old, name) || new.is_some_and(|new| is_a(new, name)))
                }
            }
        };
        self.tables
            .iter()
            .flat_map(|table| &table.entities)
            .filter(applies)
            .collect()
    }

    /// The attributes that a table declares for an instance with that many values, if the schema's do not fit.
    fn declared(&self, layout: &Layout, count: usize) -> Option<&'t [String]> {
        if layout.is_known && layout.columns.len() == count {
            return None;
        }
        let mut rules = self.tables.iter().flat_map(|table| &table.entities);
        let rule = rules.find(|rule| {
            count > 0 && rule.attributes.len() == count && rule.name.has(&layout.name)
        })?;
        Some(&rule.attributes)
    }

    /// Decides what becomes of the instances that have this layout and so many values. They are dropped
    /// unless an entity is found for them.
    pub fn plan(&self, layout: &Arc<Layout>, count: usize, choice: EntityChoice) -> EntityPlan {
        let mut plan = EntityPlan {
            layout: Some(layout.clone()),
            old: self.old_columns(layout, count),
            can_fall_back: choice != EntityChoice::Fallback
                && self.fallbacks(layout).next().is_some(),
            ..EntityPlan::dropping(layout.name.clone())
        };
        if choice == EntityChoice::Gone {
            return EntityPlan {
                can_fall_back: false,
                ..plan
            };
        }
        if layout.is_foreign {
            plan.fate = Fate::Carried(Arc::new(Layout::foreign(self.new, layout.shape.clone())));
            return plan;
        }

        let mut names = Vec::new();
        let mut kept = KeptParts::default();
        for leaf in &layout.parts {
            let succession = self.succession(leaf);
            match self.outcome_of_part(layout, leaf, &succession, choice, plan.can_fall_back) {
                PartOutcome::Ended(rule) => return self.ended(plan, rule),
                PartOutcome::Successor(entity) => {
                    let is_replaced = succession.is_replaced || choice != EntityChoice::Usual;
                    kept.add_successor(leaf, entity, is_replaced, self.new);
                }
                PartOutcome::StandIn(entity) => kept.add_stand_in(leaf, entity, choice, self.new),
                PartOutcome::Unknown => {
                    // Copy it if it is user-defined, or if we have the file's very schema. Otherwise it may
                    // belong to a release that we lack, so drop it.
                    if self.knows_old_schema || is_user_defined(leaf) {
                        plan.fate = Fate::Carried(self.new.layout_of_shape(&layout.shape));
                    }
                    return plan;
                }
                PartOutcome::LeftOut => {
                    let text = format!("{leaf} is left out of {}", layout.name);
                    kept.remarks.push((ChangeKind::EntityLost, text));
                }
            }
            names.extend(succession.names);
        }
        if kept.entities.is_empty() {
            // A native conversion may still pick an entity for some instances.
            plan.natives = self.natives_of(&self.rules(layout, &names, None));
            return plan;
        }
        self.keep(&mut plan, (layout, count), &names, kept);
        plan
    }

    /// Completes the plan of an instance that stays. `names` are its entities', before and after each rule.
    fn keep(
        &self,
        plan: &mut EntityPlan,
        (layout, count): (&Arc<Layout>, usize),
        names: &[&str],
        kept: KeptParts,
    ) {
        let new = self.new_layout(layout, &kept.entities);
        let rules = self.rules(layout, names, Some(&new));
        plan.remarks = kept.remarks;
        plan.natives = self.natives_of(&rules);
        plan.match_columns(layout, &new, &rules);
        describe_changes(plan, layout, &new, count);
        // A supertype that stands in keeps the old name too, in the attribute that the nearest fallback names.
        let mut fallbacks = self.fallbacks(layout).filter(|_| kept.has_stand_in);
        if let Some(name) = fallbacks.find_map(|fallback| fallback.old_name_in.as_deref()) {
            for column in &mut plan.new {
                column.holds_old_name = column.name.eq_ignore_ascii_case(name);
            }
        }
        plan.fate = Fate::Kept(new);
    }

    fn outcome_of_part<'n>(
        &self,
        layout: &Layout,
        name: &str,
        succession: &Succession<'n>,
        choice: EntityChoice,
        can_fall_back: bool,
    ) -> PartOutcome<'n> {
        if let Some(rule) = succession.end.filter(|rule| !rule.drop || !can_fall_back) {
            return PartOutcome::Ended(rule);
        }
        let successor = match choice {
            EntityChoice::Usual => self.successor(layout, succession),
            EntityChoice::Chosen(name) => self.concrete(name),
            EntityChoice::Fallback | EntityChoice::Gone => None,
        };
        match successor {
            Some(entity) => PartOutcome::Successor(entity),
            None if !layout.is_known => PartOutcome::Unknown,
            None => self
                .stand_in(name, choice, layout.is_complex())
                .map_or(PartOutcome::LeftOut, PartOutcome::StandIn),
        }
    }

    /// The last of its names that the new schema has.
    fn successor(&self, layout: &Layout, succession: &Succession<'_>) -> Option<Ty> {
        // In a complex instance an entity may be abstract, and a faulty instance stays faulty.
        let may_be_abstract = layout.is_complex() || !layout.faults.is_empty() && layout.is_known;
        let find = |name: &&str| {
            if may_be_abstract {
                self.new.entity_named(name)
            } else {
                self.concrete(name)
            }
        };
        succession
            .names
            .iter()
            .rev()
            .find_map(find)
            .filter(|_| succession.end.is_none())
    }

    /// The plan for an entity that the rule drops or turns into a value.
    fn ended(&self, mut plan: EntityPlan, rule: &EntityRule) -> EntityPlan {
        for column in &mut plan.old {
            column.follow(&[rule]);
        }
        plan.natives = self.natives_of(&[rule]);
        plan.fate = match rule.unwrap.as_ref().and_then(|name| plan.position(name)) {
            Some(position) => {
                plan.leftovers = (0..plan.old.len())
                    .filter(|&other| other != position)
                    .collect();
                Fate::Unwrapped(position)
            }
            None if self.has_native_value(rule) => Fate::Converted,
            None => Fate::Dropped {
                is_exact: rule.exact.covers_all(),
            },
        };
        plan
    }

    /// The fallbacks of the instance's entities, the nearest first.
    fn fallbacks(&self, layout: &Layout) -> impl Iterator<Item = &'t Fallback> {
        layout
            .entities
            .iter()
            .rev()
            .filter_map(|&entity| self.fallback_of(entity))
    }

    fn fallback_of(&self, entity: Ty) -> Option<&'t Fallback> {
        let mut all = self.tables.iter().flat_map(|table| &table.fallbacks);
        all.find(|fallback| {
            fallback
                .name
                .eq_ignore_ascii_case(self.old.type_name(entity))
                && self.concrete(&fallback.becomes).is_some()
        })
    }

    /// For an entity with no successor: the nearest supertype that lasts, or that has a fallback.
    fn stand_in(&self, name: &str, choice: EntityChoice, may_be_abstract: bool) -> Option<Ty> {
        let lineage = &self.old.layout(self.old.entity_named(name)?).entities;
        lineage.iter().rev().find_map(|&entity| {
            let name = self.old.type_name(entity);
            let lasting = match choice {
                EntityChoice::Fallback => None,
                _ if may_be_abstract => self.new.entity_named(name),
                _ => self.concrete(name),
            };
            lasting.or_else(|| self.concrete(&self.fallback_of(entity)?.becomes))
        })
    }

    /// A complex instance keeps its spelling if each of its parts has the same attributes as before.
    fn new_layout(&self, old: &Layout, entities: &[Ty]) -> Arc<Layout> {
        let wanted = Layout::of_entities(self.new, entities);
        let shape = wanted.shape_in_file();
        let becomes_simple = old.is_complex() && matches!(shape, InstanceShape::Simple(_));
        if matches!(old.shape, InstanceShape::Complex(_)) && !becomes_simple {
            let same = self.new.layout_of_shape(&old.shape);
            let is_same = same.name.eq_ignore_ascii_case(&wanted.name)
                && column_names(&same) == column_names(old);
            if is_same && same.faults.len() <= old.faults.len() {
                return same;
            }
        }
        self.new.layout_of_shape(&shape)
    }

    fn old_columns(&self, layout: &Layout, count: usize) -> Vec<OldColumn> {
        let untyped = |name: &str| OldColumn {
            name: name.to_owned(),
            declarer: None,
            ty: None,
            is_required: false,
            derived: None,
            is_exact: false,
            implied: None,
        };
        if let Some(names) = self.declared(layout, count) {
            return names.iter().map(|name| untyped(name)).collect();
        }
        if !layout.is_known {
            // Its values are taken to stand where its successor has them.
            let successor = self.successor(layout, &self.succession(&layout.name));
            let columns = successor.map_or(&[][..], |entity| &self.new.layout(entity).columns);
            return columns
                .iter()
                .map(|column| untyped(self.new.attribute(column.attr).name))
                .collect();
        }

        let length = layout
            .placed_columns()
            .map(|column| column.position + 1)
            .max();
        let mut columns = vec![untyped("a further value"); length.unwrap_or(0)];
        for column in layout.placed_columns() {
            columns[column.position] = OldColumn {
                declarer: Some(self.old.type_name(column.attr.entity)),
                ty: Some(*column.ty),
                is_required: !column.optional && !column.derived,
                derived: column.derived.then_some(column.attr),
                ..untyped(self.old.attribute(column.attr).name)
            };
        }
        columns
    }
}

/// Sets the flags of a plan whose instances are kept. They have `count` values.
fn describe_changes(plan: &mut EntityPlan, layout: &Layout, new: &Layout, count: usize) {
    plan.counts_as_changed = plan.remarks.iter().any(|(kind, _)| {
        matches!(
            kind,
            ChangeKind::EntityRenamed | ChangeKind::EntityReplaced | ChangeKind::AttributeRenamed
        )
    });
    plan.is_miscounted = match layout.shape {
        InstanceShape::Simple(_) => count != plan.old.len(),
        InstanceShape::Complex(_) => is_miscounted(layout),
    };
    plan.keeps_places = match (&layout.shape, &new.shape) {
        (InstanceShape::Simple(_), InstanceShape::Simple(_)) => {
            let mut places = plan.new.iter().enumerate();
            plan.old.len() == plan.new.len() && places.all(|(at, column)| column.source == Some(at))
        }
        (before, after) => before == after,
    };
}

/// Each attribute with its declarer, in file order.
fn column_names(layout: &Layout) -> Vec<String> {
    let schema = layout.schema;
    let name = |attr: Attr| {
        format!(
            "{}.{}",
            schema.type_name(attr.entity),
            schema.attribute(attr).name
        )
    };
    layout
        .columns
        .iter()
        .map(|column| name(column.attr).to_ascii_lowercase())
        .collect()
}

/// Whether a part of a complex instance has too few or too many values.
fn is_miscounted(layout: &Layout) -> bool {
    let InstanceShape::Complex(parts) = &layout.shape else {
        return false;
    };
    let count: usize = parts.iter().map(|(_, count)| count).sum();
    count != layout.columns.len() || !layout.columns.iter().all(Column::has_place)
}
