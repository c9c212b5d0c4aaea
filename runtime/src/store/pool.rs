//! The flat arrays that cells point into.

use rustc_hash::FxHashMap;

use super::cell::{Cell, tag};
use crate::schema::def::Ty;

/// In a cell's length: the true length is stored in front of the span.
const LONG: u16 = u16::MAX;
/// A long text's length takes this many hexadecimal digits.
const LENGTH_DIGITS: usize = 8;

#[derive(Clone, Default)]
pub(crate) struct Pool {
    pub cells: Vec<Cell>,
    pub text: String,
    /// How the file spelt the strings that may have been misread. Saving writes these bytes.
    pub spellings: FxHashMap<Cell, Spelling>,
}

/// How likely a string is to have been misread.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Doubt {
    None,
    /// It is too short to tell, so the file's other strings decide.
    Slight,
    Great,
}

#[derive(Clone)]
pub(crate) struct Spelling {
    pub bytes: Box<[u8]>,
    pub doubt: Doubt,
}

/// A value of more than 48 bits.
pub(crate) enum Wide {
    Integer(i64),
    Number(u64),
}

impl Pool {
    /// The start and length of a cell's members.
    #[inline]
    pub fn span(&self, cell: Cell) -> (usize, usize) {
        match cell.short() {
            LONG => (
                cell.start() + 1,
                self.cells[cell.start()].payload() as usize,
            ),
            length => (cell.start(), length.into()),
        }
    }

    #[inline]
    pub fn members(&self, cell: Cell) -> &[Cell] {
        let (start, length) = self.span(cell);
        &self.cells[start..start + length]
    }

    #[inline]
    pub fn str(&self, cell: Cell) -> &str {
        let text = &self.text[cell.start()..];
        match cell.short() {
            LONG => {
                let (digits, text) = text.split_at(LENGTH_DIGITS);
                &text[..usize::from_str_radix(digits, 16).unwrap_or_default()]
            }
            length => &text[..length.into()],
        }
    }

    pub fn as_list(&self, cell: Cell) -> Option<&[Cell]> {
        (cell.tag() == tag::LIST).then(|| self.members(cell))
    }

    pub fn as_text(&self, cell: Cell) -> Option<&str> {
        (cell.tag() == tag::TEXT).then(|| self.str(cell))
    }

    /// The value inside a typed cell.
    #[inline]
    pub fn inner(&self, cell: Cell) -> Cell {
        self.cells[cell.start() + usize::from(cell.ty() == Ty::NONE)]
    }

    /// The name of a typed cell whose type the schema lacks.
    pub fn unknown_type(&self, cell: Cell) -> &str {
        self.str(self.cells[cell.start()])
    }

    pub fn wide(&self, cell: Cell) -> Wide {
        match self.str(cell).strip_prefix('#') {
            Some(number) => Wide::Number(number.parse().unwrap_or_default()),
            None => Wide::Integer(self.str(cell).parse().unwrap_or_default()),
        }
    }

    /// The number in a reference that is not resolved.
    #[inline]
    pub fn number(&self, cell: Cell) -> Option<u64> {
        match cell.tag() {
            tag::NUMBERED => Some(cell.payload()),
            tag::WIDE => self.str(cell).strip_prefix('#')?.parse().ok(),
            _ => None,
        }
    }

    #[inline]
    pub fn push_members(&mut self, tag: u16, members: &[Cell]) -> Cell {
        let start = self.cells.len();
        let length = u16::try_from(members.len()).unwrap_or(LONG);
        if length == LONG {
            self.cells
                .push(Cell::new(tag::INTEGER, members.len() as u64));
        }
        self.cells.extend_from_slice(members);
        Cell::pair(tag, length, start)
    }

    #[inline]
    pub fn push_str(&mut self, tag: u16, text: &str) -> Cell {
        let start = self.text.len();
        let length = u16::try_from(text.len()).unwrap_or(LONG);
        if length == LONG {
            self.text
                .push_str(&format!("{:0LENGTH_DIGITS$x}", text.len()));
        }
        self.text.push_str(text);
        Cell::pair(tag, length, start)
    }

    /// Stores a string, and its spelling too if there is any doubt about it.
    pub fn push_decoded(&mut self, text: &str, spelling: Vec<u8>, doubt: Doubt) -> Cell {
        if doubt == Doubt::None {
            return self.push_str(tag::TEXT, text);
        }
        // With a blank on each side, not even an empty string shares its cell with a neighbour.
        self.text.push(' ');
        let cell = self.push_str(tag::TEXT, text);
        self.text.push(' ');
        self.spellings.insert(
            cell,
            Spelling {
                bytes: spelling.into(),
                doubt,
            },
        );
        cell
    }

    /// Calls `visit` with each string in a value whose spelling is kept.
    pub fn each_spelt(&self, cell: Cell, visit: &mut impl FnMut(Cell)) {
        if self.spellings.is_empty() {
            return;
        }
        match cell.tag() {
            tag::TEXT if self.spellings.contains_key(&cell) => visit(cell),
            tag::TYPED => self.each_spelt(self.inner(cell), visit),
            tag::LIST => {
                for &member in self.members(cell) {
                    self.each_spelt(member, visit);
                }
            }
            _ => {}
        }
    }

    #[inline]
    pub fn push_typed(&mut self, ty: Ty, value: Cell) -> Cell {
        let start = self.cells.len();
        self.cells.push(value);
        Cell::pair(tag::TYPED, ty.0, start)
    }

    /// For a type that the schema may lack. Its name is kept only then.
    pub fn push_typed_by_name(&mut self, ty: Option<Ty>, name: &str, value: Cell) -> Cell {
        if let Some(ty) = ty {
            return self.push_typed(ty, value);
        }
        let start = self.cells.len();
        let name = self.push_str(tag::ITEM, &name.to_ascii_uppercase());
        self.cells.extend([name, value]);
        Cell::pair(tag::TYPED, Ty::NONE.0, start)
    }

    #[inline]
    pub fn push_integer(&mut self, value: i64) -> Cell {
        Cell::narrow_integer(value).unwrap_or_else(|| self.push_str(tag::WIDE, &value.to_string()))
    }

    #[inline]
    pub fn push_number(&mut self, number: u64) -> Cell {
        Cell::narrow_number(number)
            .unwrap_or_else(|| self.push_str(tag::WIDE, &format!("#{number}")))
    }

    /// Calls `visit` with each instance that a value refers to.
    #[inline]
    pub fn references(&self, cell: Cell, visit: &mut impl FnMut(u32)) {
        match cell.tag() {
            tag::INSTANCE => visit(cell.instance_index()),
            tag::LIST | tag::TYPED => self.nested_references(cell, visit),
            _ => {}
        }
    }

    fn nested_references(&self, cell: Cell, visit: &mut impl FnMut(u32)) {
        if cell.tag() == tag::TYPED {
            return self.references(self.inner(cell), visit);
        }
        for &member in self.members(cell) {
            self.references(member, visit);
        }
    }

    /// Whether every place still fits the 32 bits that a cell has for it.
    pub fn fits(&self) -> bool {
        u32::try_from(self.cells.len().max(self.text.len())).is_ok()
    }
}
