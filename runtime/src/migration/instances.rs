//! Gives one old instance its new values.

use super::given::Given;
use super::natives::{Draft, Native};
use super::plan::{Fate, NewColumn, Plan};
use super::report::ChangeKind;
use super::run::{Place, Run};
use crate::schema::def::Type;
use crate::store::Instance;
use crate::store::cell::{Cell, tag};

/// The instance cannot do without the value of this attribute, which is lost.
pub(super) struct Incomplete(pub String);

impl Run<'_> {
    /// Puts the new values into `cells`, and what there is to say of them into `self.notes`.
    pub(super) fn convert(&mut self, index: u32, cells: &mut Vec<Cell>) -> Result<(), Incomplete> {
        cells.clear();
        self.notes.clear();
        let plan = self.source.plan(index).clone();
        let count = self.source.model.values(index).len();
        let old_value = |run: &Self, position: usize| run.source.model.values(index)[position];
        let stays_miscounted =
            count != plan.old.len() && plan.keeps_places() && self.knows_old_schema;
        let draft = match plan.fate {
            Fate::Kept(_) if !stays_miscounted => self.draft(index, &plan)?,
            Fate::Kept(_) | Fate::Carried(_) => {
                self.place = Place::Instance;
                for position in 0..count {
                    cells.push(self.carry(old_value(self, position)).unwrap_or(Cell::UNSET));
                }
                return Ok(());
            }
            Fate::Unwrapped(_) => Draft::default(),
            Fate::Converted | Fate::Dropped(_) => return Ok(()),
        };

        for (at, column) in plan.new.iter().enumerate() {
            self.place = Place::New(at);
            cells.push(self.new_value(index, &plan, column, &draft)?);
        }
        for position in plan.leftovers.iter().copied().chain(plan.old.len()..count) {
            let value = if position < count {
                old_value(self, position)
            } else {
                Cell::UNSET
            };
            let is_taken = |name: &String| plan.position(name) == Some(position);
            self.place = Place::Old(position);
            if draft.taken.iter().any(is_taken) {
                self.mark_used(value);
            } else if !matches!(value, Cell::UNSET | Cell::DERIVED) {
                self.note(ChangeKind::ValueDropped, value);
            }
        }
        Ok(())
    }

    /// What the plan's native conversions say of an instance.
    fn draft(&self, index: u32, plan: &Plan) -> Result<Draft, Incomplete> {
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
        plan: &Plan,
        column: &NewColumn,
        draft: &Draft,
    ) -> Result<Cell, Incomplete> {
        let old = column.source.map(|position| &plan.old[position]);
        let before = column
            .source
            .and_then(|position| self.source.model.values(index).get(position).copied());
        let drafted = draft
            .values
            .iter()
            .find(|(name, ..)| name.eq_ignore_ascii_case(column.name));
        let was_derived = old.and_then(|old| old.derived);

        let value = match (drafted, before) {
            (Some((_, given, is_made_up)), _) => {
                let value = self.store_for(given, column);
                let kind = if *is_made_up {
                    ChangeKind::ValueMadeUp
                } else {
                    ChangeKind::ValueConverted
                };
                value.inspect(|&value| self.note_new(kind, value))
            }
            (None, Some(before)) if column.is_derived && was_derived.is_some() => {
                return Ok(self.carry(before).unwrap_or(Cell::DERIVED));
            }
            (None, before) if column.is_derived => {
                if let Some(before) =
                    before.filter(|&before| !matches!(before, Cell::UNSET | Cell::DERIVED))
                {
                    self.note(ChangeKind::ValueDropped, before);
                }
                return Ok(Cell::DERIVED);
            }
            (None, Some(Cell::DERIVED)) if was_derived.is_some() => {
                self.derived_value(index, plan, column)
            }
            (None, before) if column.holds_old_name => self.old_name(plan, before, column),
            // What the old schema required and did not get stays so.
            (None, Some(Cell::UNSET)) if old.is_some_and(|old| old.is_required) => {
                return Ok(Cell::UNSET);
            }
            (None, Some(before)) => self.fit_column(before, old.and_then(|old| old.ty), column),
            (None, None) => Some(Cell::UNSET),
        };
        match value {
            Some(value) if value != Cell::UNSET => Ok(value),
            _ => self.filled(column, value.is_none()),
        }
    }

    fn fit_column(&mut self, before: Cell, old: Option<Type>, column: &NewColumn) -> Option<Cell> {
        self.wrap.clone_from(&column.wrap);
        // A subtype may narrow a reference. That does not change how a file spells it.
        let ty = match column.narrowed {
            Some(narrowed) if before.tag() == tag::INSTANCE => narrowed,
            _ => column.ty,
        };
        let is_narrowed_anew =
            column.narrowed.is_some() && self.source.model.schema.name() != self.new.name();
        self.fit(before, old, if is_narrowed_anew { ty } else { column.ty })
    }

    /// The value that the old schema derived, and the new one wants in the file.
    fn derived_value(&mut self, index: u32, plan: &Plan, column: &NewColumn) -> Option<Cell> {
        let instance = Instance::stored(&self.source.model, index);
        let derived = instance.attribute(&plan.old[column.source?].name).ok();
        let Some(given) = derived.and_then(Given::of_field) else {
            return Some(Cell::UNSET);
        };
        self.store_for(&given, column)
            .inspect(|&value| self.note_new(ChangeKind::ValueConverted, value))
    }

    /// The old entity's name, and then what the attribute said.
    fn old_name(&mut self, plan: &Plan, before: Option<Cell>, column: &NewColumn) -> Option<Cell> {
        let text = match before.and_then(|before| self.source.model.pool.as_text(before)) {
            Some(text) if !text.is_empty() => format!("{}: {text}", plan.name),
            _ => plan.name.clone(),
        };
        self.store_for(&text.into(), column)
    }

    /// What stands in an attribute that has got no value.
    fn filled(&mut self, column: &NewColumn, is_lost: bool) -> Result<Cell, Incomplete> {
        let is_wanted = column.is_required || column.source.is_none();
        let mut value = None;
        if let Some(given) = column.value.as_ref().filter(|_| is_wanted) {
            value = self.shared(given, column);
            if value.is_none() {
                self.unfit_value = Some(column.name);
            }
        }
        if !column.is_required && value.is_none() {
            return Ok(Cell::UNSET);
        }

        // A made-up number or list in the place of a lost one would give a wrong shape.
        let blank = self
            .blank(column.ty, 0)
            .filter(|blank| !is_lost || !matches!(blank, Given::List(list) if !list.is_empty()));
        match value.or_else(|| self.store_for(&blank?, column)) {
            Some(value) => {
                self.note_new(ChangeKind::ValueMadeUp, value);
                Ok(value)
            }
            None if is_lost => Err(Incomplete(format!("it needs its {}", column.name))),
            // The check of the result reports it.
            None => Ok(Cell::UNSET),
        }
    }
}
