//! Converts numbers, texts and items into one another.

use super::gaps::MAX_MADE_UP_SIZE;
use super::given::Given;
use super::report::ChangeKind;
use super::run::MigrationRun;
use super::table::{ItemRule, look_up};
use crate::schema::def::{Bound, Ty, Type, Width};
use crate::store::Field;
use crate::store::cell::{Cell, tag};

impl<'t> MigrationRun<'t> {
    /// `wanted` has no defined type around it, unless it is an enumeration.
    pub(super) fn fit_scalar(
        &mut self,
        cell: Cell,
        old: Option<Type>,
        wanted: Type,
    ) -> Option<Cell> {
        match (wanted, self.field(cell)) {
            (Type::Real, Field::Integer(value)) => {
                let nearest = value as f64;
                let is_same = nearest as i128 == i128::from(value);
                Some(self.replace_unless(is_same, cell, Cell::real(nearest)))
            }
            (Type::Integer, Field::Real(value)) if value.abs() < i64::MAX as f64 => {
                let whole = self.pool().push_integer(value.round() as i64);
                Some(self.replace_unless(value.fract() == 0.0, cell, whole))
            }
            (Type::String(width), Field::Text(text) | Field::Item(text)) => {
                self.text(cell, text.to_owned(), width)
            }
            // In a table, a number for a text is a slip.
            (Type::String(width), number @ (Field::Integer(_) | Field::Real(_)))
                if old.is_some() =>
            {
                // The start of a number is another number.
                let digits = number.to_string();
                match width {
                    Width::Max(Bound::At(most)) | Width::Fixed(Bound::At(most))
                        if digits.len() as i64 > most =>
                    {
                        self.lose(cell)
                    }
                    _ => self.text(cell, digits, width),
                }
            }
            (Type::Defined(enumeration), Field::Item(_) | Field::Text(_) | Field::Logical(_)) => {
                self.item(cell, old, enumeration)
            }
            _ => self.lose(cell),
        }
    }

    /// Notes that one value is dropped and another stands in its place.
    pub(super) fn replace(&mut self, old: Cell, new: Cell) -> Cell {
        self.note(ChangeKind::ValueDropped, old);
        self.note_new(ChangeKind::ValueMadeUp, new);
        new
    }

    fn replace_unless(&mut self, is_same: bool, old: Cell, new: Cell) -> Cell {
        if is_same { new } else { self.replace(old, new) }
    }

    /// A text that is too long is cut, and one that is too short gets spaces at its end.
    fn text(&mut self, cell: Cell, mut text: String, width: Width) -> Option<Cell> {
        let length = text.chars().count();
        let (least, most) = match width {
            Width::Max(Bound::At(most)) => (0, most.max(0) as usize),
            Width::Fixed(Bound::At(size)) => (size.max(0) as usize, size.max(0) as usize),
            _ => (0, length),
        };
        let missing = least.saturating_sub(length);
        if missing > MAX_MADE_UP_SIZE {
            return self.lose(cell);
        }
        text.push_str(&" ".repeat(missing));
        if length > most {
            text = text.chars().take(most).collect();
            self.note(ChangeKind::ValueDropped, cell);
        }
        Some(self.pool().push_str(tag::TEXT, &text))
    }

    /// The tables' rules for the items of either enumeration.
    fn item_rules(
        &self,
        old: Option<Type>,
        enumeration: Ty,
    ) -> impl Iterator<Item = &'t ItemRule> + use<'t> {
        let old_schema = self.source.model.schema;
        let old_names = match old {
            Some(Type::Defined(ty)) => {
                [Some(ty), old_schema.chain(ty).last()].map(|ty| Some(old_schema.type_name(ty?)))
            }
            _ => [None; 2],
        };
        let names = [
            old_names[0],
            old_names[1],
            Some(self.new.type_name(enumeration)),
        ];
        let rules = self.tables.iter().flat_map(|table| &table.items);
        rules.filter(move |rule| {
            names
                .iter()
                .flatten()
                .any(|name| rule.name.eq_ignore_ascii_case(name))
        })
    }

    /// Whether a table gives an old item another name. That holds even if the new schema still has the old name.
    #[inline]
    pub(super) fn is_item_renamed(&self, cell: Cell, old: Option<Type>, wanted: Type) -> bool {
        let (Some(_), Type::Defined(enumeration)) = (old, wanted) else {
            return false;
        };
        let name = self.field(cell).item().unwrap_or_default();
        self.item_rules(old, enumeration).any(|rule| {
            look_up(&rule.renamed, name)
                .or(look_up(&rule.becomes, name))
                .is_some()
        })
    }

    /// The last item that the new enumeration has, of the old one and those that the tables make of it.
    fn item(&mut self, cell: Cell, old: Option<Type>, enumeration: Ty) -> Option<Cell> {
        let mut name = match self.field(cell) {
            Field::Text(text) => text.to_ascii_uppercase(),
            other => other.item().unwrap_or_default().to_owned(),
        };
        let mut is_same = true;
        let exists = |name: &str| self.new.item_position(enumeration, name).is_some();
        let mut found = exists(&name).then(|| (name.clone(), is_same));
        for rule in self.item_rules(old, enumeration) {
            let nearest = look_up(&rule.becomes, &name);
            let Some(next) = nearest.or(look_up(&rule.renamed, &name)) else {
                continue;
            };
            is_same &= nearest.is_none();
            name = next.to_ascii_uppercase();
            if exists(&name) {
                found = Some((name.clone(), is_same));
            }
        }
        let Some((name, is_same)) = found else {
            return self.lose(cell);
        };
        let item = self.store(&Given::item(&name))?;
        Some(self.replace_unless(is_same, cell, item))
    }
}
