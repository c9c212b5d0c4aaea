//! Gives one old instance its new values.

use super::gaps::Gap;
use super::given::Given;
use super::natives::{Draft, Native};
use super::plan::{EntityPlan, Fate, NewColumn, OldColumn};
use super::report::ChangeKind;
use super::run::{MigrationRun, ValuePlace};
use crate::schema::def::Attr;
use crate::store::cell::Cell;
use crate::store::{Data, Instance};

/// Why an instance cannot be completed, as a clause for the report, such as `it needs its Name`.
pub(super) struct Incomplete(pub String);

impl MigrationRun<'_> {
    /// Puts the new values into `cells`, and what there is to say of them into `self.notes`.
    pub(super) fn convert(&mut self, index: u32, cells: &mut Vec<Cell>) -> Result<(), Incomplete> {
        cells.clear();
        self.notes.clear();
        self.made_once.clear();
        let plan = self.source.plan(index).clone();
        let count = self.source.model.values(index).len();
        let old_value = |run: &Self, position: usize| run.source.model.values(index)[position];
        let stays_miscounted = plan.is_miscounted && plan.keeps_places && self.knows_old_schema;
        let draft = match plan.fate {
            Fate::Kept(_) if !stays_miscounted => self.draft(index, &plan)?,
            Fate::Kept(_) | Fate::Carried(_) => {
                self.place = ValuePlace::Instance;
                for position in 0..count {
                    cells.push(self.carry(old_value(self, position)).unwrap_or(Cell::UNSET));
                }
                return Ok(());
            }
            Fate::Unwrapped(_) => Draft::default(),
            Fate::Converted | Fate::Dropped { .. } => return Ok(()),
        };

        for (at, column) in plan.new.iter().enumerate() {
            self.place = ValuePlace::New(at);
            cells.push(self.new_value(index, &plan, column, &draft)?);
        }
        self.account_for_old_values(index, &plan, &draft);
        self.place = ValuePlace::Instance;
        for given in &draft.added {
            let refusal = || Incomplete("an instance that it needs cannot be made".to_owned());
            self.store(given).ok_or_else(refusal)?;
        }
        Ok(())
    }

    /// Notes the old values that nothing stands for in the new model.
    fn account_for_old_values(&mut self, index: u32, plan: &EntityPlan, draft: &Draft) {
        let count = self.source.model.values(index).len();
        let positions =
            |names: &[String]| Vec::from_iter(names.iter().filter_map(|name| plan.position(name)));
        let (taken, lost) = (positions(&draft.taken), positions(&draft.lost));
        for &position in taken.iter().filter(|&&position| position < count) {
            self.mark_read_by_conversion(self.source.model.values(index)[position]);
        }
        let leftovers = plan.leftovers.iter().copied().chain(plan.old.len()..count);
        let unplaced =
            leftovers.filter(|position| !taken.contains(position) && !lost.contains(position));
        for position in unplaced
            .chain(lost.iter().copied())
            .filter(|&position| position < count)
        {
            let value = self.source.model.values(index)[position];
            let says_nothing = |implied: &Given| implied.is(self.field(value));
            let old = plan.old.get(position);
            let is_exact = old
                .is_some_and(|old| old.is_exact || old.implied.as_ref().is_some_and(says_nothing));
            self.place = ValuePlace::Old(position);
            self.drop_unplaced(value, is_exact);
        }
    }

    /// What the plan's native conversions say of an instance.
    fn draft(&self, index: u32, plan: &EntityPlan) -> Result<Draft, Incomplete> {
        let mut draft = Draft::default();
        for convert in plan.natives.iter().filter_map(Native::as_instance) {
            let refusal = || Incomplete("its values make no successor".to_owned());
            draft.extend(convert(self.source.at(index)).ok_or_else(refusal)?);
        }
        Ok(draft)
    }

    fn new_value(
        &mut self,
        index: u32,
        plan: &EntityPlan,
        column: &NewColumn,
        draft: &Draft,
    ) -> Result<Cell, Incomplete> {
        let old = column.source.map(|position| &plan.old[position]);
        let values = self.source.model.values(index);
        let before = column
            .source
            .and_then(|position| values.get(position).copied());
        let was_derived = old.and_then(|old| old.derived);
        self.type_for_bare_value
            .clone_from(&column.type_for_bare_value);

        if column.is_derived {
            return Ok(self.derived_value(before, was_derived.is_some(), column));
        }
        let first_note = self.notes.len();
        let drafted = draft.value_of(column.name);
        // As in all fitting, `None` means that it failed. A value that was never there fits, as `UNSET`.
        let fitted = match (drafted, before) {
            (Some(given), _) => self.drafted_value(given, column),
            (None, Some(Cell::DERIVED)) if was_derived.is_some() => {
                self.computed_value(index, was_derived, column)
            }
            (None, before) if column.holds_old_name => self.old_name(plan, before, column),
            // A required value that was already missing stays missing.
            (None, Some(Cell::UNSET)) if old.is_some_and(|old| old.is_required) => {
                return Ok(Cell::UNSET);
            }
            (None, Some(before)) => self.fit_column(index, before, old, column),
            (None, None) if column.value.is_none() => {
                self.computed_value(index, column.computed, column)
            }
            (None, None) => Some(Cell::UNSET),
        };
        let gap = match fitted {
            Some(Cell::UNSET) => Gap::NoValue,
            Some(value) => return Ok(value),
            None if drafted.is_some() => Gap::LostInstance,
            None if before.is_some_and(|before| self.has_references(before)) => Gap::LostInstance,
            None => Gap::LostValue,
        };
        let filled = self.filled(column, gap)?;
        // If the old value was already invalid and nothing replaces it, keep it, rather than leave a required one unset.
        if filled == Cell::UNSET
            && column.is_required
            && gap == Gap::LostValue
            && let Some(before) = before.filter(|_| self.had_fault(index, old))
        {
            self.notes.truncate(first_note);
            return Ok(self.carry(before).unwrap_or(Cell::UNSET));
        }
        Ok(filled)
    }

    /// For an attribute that the new schema derives. An old value that the file gave is dropped.
    fn derived_value(
        &mut self,
        before: Option<Cell>,
        was_derived: bool,
        column: &NewColumn,
    ) -> Cell {
        match before {
            Some(before) if was_derived => self.carry(before).unwrap_or(Cell::DERIVED),
            _ => {
                self.drop_unplaced(before.unwrap_or(Cell::UNSET), column.is_exact);
                Cell::DERIVED
            }
        }
    }

    fn had_fault(&self, index: u32, old: Option<&OldColumn>) -> bool {
        let number = self.source.model.records[index as usize].number;
        old.is_some_and(|old| self.source.findings.has_fault(number, &old.name))
    }

    fn has_references(&self, value: Cell) -> bool {
        let mut has_any = false;
        self.source
            .model
            .pool
            .references(value, &mut |_| has_any = true);
        has_any
    }

    fn drafted_value(&mut self, given: &Given, column: &NewColumn) -> Option<Cell> {
        let value = self.store_for(given, column)?;
        if !matches!(given, Given::MadeUp(_)) {
            self.note_new(ChangeKind::ValueConverted, value);
        }
        Some(value)
    }

    fn fit_column(
        &mut self,
        index: u32,
        before: Cell,
        old: Option<&OldColumn>,
        column: &NewColumn,
    ) -> Option<Cell> {
        let mut value = self.fit(before, old.and_then(|old| old.ty), column.ty)?;
        if column.narrowed.is_empty() || self.had_fault(index, old) {
            return Some(value);
        }
        for &narrowed in &column.narrowed {
            value = self.narrow(value, *narrowed)?;
        }
        Some(value)
    }

    /// The value of a derived or inverse attribute that the new schema wants in the file.
    fn computed_value(
        &mut self,
        index: u32,
        attr: Option<Attr>,
        column: &NewColumn,
    ) -> Option<Cell> {
        let instance = Instance::stored(&self.source.model, index);
        let computed = attr.and_then(|attr| instance.field(attr).ok());
        match computed.and_then(Given::of_field) {
            None | Some(Given::Plain(Data::Unset)) => Some(Cell::UNSET),
            Some(Given::List(members)) if members.is_empty() && !column.is_required => {
                Some(Cell::UNSET)
            }
            Some(given) => self.drafted_value(&given, column),
        }
    }

    /// The old entity's name, and then what the attribute said.
    fn old_name(
        &mut self,
        plan: &EntityPlan,
        before: Option<Cell>,
        column: &NewColumn,
    ) -> Option<Cell> {
        let text = match before.and_then(|before| self.source.model.pool.as_text(before)) {
            Some(text) if !text.is_empty() => format!("{}: {text}", plan.name),
            _ => plan.name.clone(),
        };
        self.store_for(&text.into(), column)
    }
}
