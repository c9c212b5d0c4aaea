//! What stands where a new attribute has got no value. It must state nothing false.

use super::given::Given;
use super::instances::Incomplete;
use super::plan::NewColumn;
use super::report::ChangeKind;
use super::run::MigrationRun;
use crate::eval::code::{Condition, behind};
use crate::eval::{self, Value};
use crate::logical::Logical;
use crate::schema::def::{Bound, Ty, Type, Width};
use crate::store::AnyModel;
use crate::store::cell::Cell;

/// A made-up list or text is no longer than this, and no deeper, whatever the schema asks for.
pub(super) const MAX_MADE_UP_SIZE: usize = 1000;
const MAX_MADE_UP_DEPTH: usize = 4;

/// Why there is no value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    /// The old model had none.
    NoValue,
    /// It had one that does not fit. So 0 or FALSE in its place would be wrong.
    LostValue,
    /// The same, for a value that leads to other instances. The instance cannot do without it.
    LostInstance,
}

impl MigrationRun<'_> {
    /// The table's value, or else a neutral one if a value is required, or else none.
    pub(super) fn filled(&mut self, column: &NewColumn, gap: Gap) -> Result<Cell, Incomplete> {
        let first_note = self.notes.len();
        let mut value = None;
        let is_wanted = column.is_required || column.source.is_none();
        if let Some(given) = column.value.as_ref().filter(|_| is_wanted) {
            value = self.shared(given, column);
            if value.is_none() {
                self.unfit_value = Some(column.name);
            }
        }
        let is_exact = column.is_exact && (value.is_some() || gap == Gap::NoValue);
        if value.is_none() && column.is_required {
            value = self
                .neutral(column.narrowest(), gap, 0)
                .and_then(|given| self.store_for(&given, column));
        }
        match value {
            Some(value) => {
                self.note_new(ChangeKind::ValueMadeUp, value);
                self.set_exact_from(first_note, is_exact);
                Ok(value)
            }
            None if column.is_required && gap == Gap::LostInstance => {
                Err(Incomplete(format!("it needs its {}", column.name)))
            }
            // If it is required, the check of the result reports it.
            None => Ok(Cell::UNSET),
        }
    }

    /// The member that fills a place in an array, which may not stay empty.
    pub(super) fn filled_member(&mut self, ty: Type) -> Option<Cell> {
        let given = Given::made_up(self.neutral(ty, Gap::NoValue, 0)?);
        self.store(&given)
    }

    /// The value of a type that says least. There is none for a reference.
    fn neutral(&self, ty: Type, gap: Gap, depth: usize) -> Option<Given> {
        let was_absent = gap == Gap::NoValue;
        Some(match self.new.unwrapped(ty) {
            Type::Integer | Type::Number if was_absent && self.allows_zero(ty) => 0.into(),
            Type::Real if was_absent && self.allows_zero(ty) => 0.0.into(),
            Type::Boolean if was_absent => false.into(),
            Type::Logical => Given::Plain(Logical::Unknown.into()),
            Type::String(Width::Fixed(Bound::At(size))) => {
                " ".repeat((size as usize).min(MAX_MADE_UP_SIZE)).into()
            }
            Type::String(_) => "".into(),
            Type::Defined(enumeration) => Given::item(self.neutral_item(enumeration)?),
            Type::Aggregate(aggregate) if depth < MAX_MADE_UP_DEPTH => match aggregate.sizes().0 {
                0 => Given::List(Vec::new()),
                least @ ..=MAX_MADE_UP_SIZE if was_absent && aggregate.optional => {
                    Given::list(vec![None::<Given>; least])
                }
                least @ ..=MAX_MADE_UP_SIZE if was_absent => {
                    Given::List(vec![
                        self.neutral(*aggregate.member, gap, depth + 1)?;
                        least
                    ])
                }
                _ => return None,
            },
            _ => return None,
        })
    }

    /// An item that the tables say means nothing.
    fn neutral_item(&self, enumeration: Ty) -> Option<&str> {
        let mut defaults = self
            .tables
            .iter()
            .filter_map(|table| table.default_item.as_deref());
        defaults.find(|item| {
            self.new
                .item_position(enumeration, &item.to_ascii_uppercase())
                .is_some()
        })
    }

    /// Whether the rules of a type of numbers hold for 0. A positive length is never 0.
    fn allows_zero(&self, ty: Type) -> bool {
        let Type::Defined(ty) = ty else {
            return true;
        };
        let model = AnyModel::without_header(self.new);
        let zero = Cell::real(0.0);
        self.new.chain(ty).all(|link| {
            let mut rules = self
                .new
                .defined(link)
                .into_iter()
                .flat_map(|defined| defined.rules);
            rules.all(|rule| {
                let holds =
                    || behind::<Condition>(rule.check).on(&Value::load_defined(&model, zero, link));
                eval::evaluate(&model, holds) != Ok(Logical::False)
            })
        })
    }
}
