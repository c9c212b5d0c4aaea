//! Writes a model as Part 21 text.

use std::fmt::{self, Write as _};
use std::io::{self, BufWriter, Write};

use crate::error::Error;
use crate::schema::InstanceShape;
use crate::store::cell::{Cell, tag};
use crate::store::{AnyModel, Field, Instance, MAX_NUMBER, Statement};

impl AnyModel {
    /// Writes the model as Part 21 text. Numbers, header, order and every value are kept, valid or
    /// not; remarks and spacing are not. A string that could not be decoded keeps its bytes.
    ///
    /// # Errors
    /// If writing fails, a real is not finite, or a reference is to a computed instance.
    pub fn write(&self, out: impl Write) -> Result<(), Error> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        out.write_all(b"ISO-10303-21;\n")?;
        self.write_statements(&mut out, &self.surroundings.opening)?;
        out.write_all(b"HEADER;\n")?;
        self.write_statements(&mut out, &self.surroundings.header)?;
        out.write_all(b"ENDSEC;\n")?;
        self.write_statements(&mut out, &self.surroundings.preface)?;
        self.write_data(&mut out)?;
        out.write_all(b"END-ISO-10303-21;\n")?;
        self.write_statements(&mut out, &self.surroundings.trailer)?;
        Ok(out.flush()?)
    }

    fn write_data(&self, out: &mut impl Write) -> Result<(), Error> {
        let mut interludes = self.surroundings.interludes.iter().peekable();
        match interludes.next_if(|(before, first)| *before == 0 && first.opens_data()) {
            Some((_, data)) => self.write_statement(out, data)?,
            None => out.write_all(b"DATA;\n")?,
        }
        let mut line = Line::new(self, "");
        for index in 0..=self.records.len() {
            while let Some((_, statement)) = interludes.next_if(|(before, _)| *before <= index) {
                if statement.opens_data() {
                    out.write_all(b"ENDSEC;\n")?;
                }
                self.write_statement(out, statement)?;
            }
            if self
                .records
                .get(index)
                .is_some_and(|record| record.is_live())
            {
                let instance = Instance::stored(self, index as u32);
                line.bytes.clear();
                line.instance(instance).map_err(|_| unwritable(instance))?;
                out.write_all(&line.bytes)?;
            }
        }
        Ok(out.write_all(b"ENDSEC;\n")?)
    }

    fn write_statements(&self, out: &mut impl Write, statements: &[Statement]) -> io::Result<()> {
        statements
            .iter()
            .try_for_each(|statement| self.write_statement(out, statement))
    }

    fn write_statement(&self, out: &mut impl Write, statement: &Statement) -> io::Result<()> {
        match statement {
            Statement::Unread(text) => out.write_all(text)?,
            Statement::Keyword {
                keyword, values, ..
            } => {
                let mut line = Line::new(self, keyword);
                if let Some(values) = values {
                    line.value(*values).map_err(io::Error::other)?;
                }
                line.bytes.push(b';');
                out.write_all(&line.bytes)?;
            }
        }
        out.write_all(b"\n")
    }
}

fn unwritable(instance: Instance<'_>) -> Error {
    let model = instance.model();
    let fails = |&cell: &Cell| Line::new(model, "").value(cell).is_err();
    let position = instance.cells().iter().position(fails);
    let column = instance
        .layout()
        .columns
        .iter()
        .find(|column| Some(column.position) == position);
    let name = column.map_or("a value", |column| model.schema.attribute(column.attr).name);
    let problem =
        "holds a real that is not finite or the id of a computed instance, which no file can";
    instance.misfit(name, problem.to_owned())
}

/// One statement on its way out. Its methods fail on a value that no file can hold.
struct Line<'m> {
    model: &'m AnyModel,
    bytes: Vec<u8>,
    /// Whether a string that may have been misread keeps its bytes.
    keeps_spellings: bool,
}

impl<'m> Line<'m> {
    fn new(model: &'m AnyModel, start: &str) -> Self {
        Self {
            model,
            bytes: start.into(),
            keeps_spellings: true,
        }
    }
}

/// A value in ASCII; `None` if it has what no file can hold, or a token that means nothing.
#[cfg(feature = "xml")]
pub(in crate::formats) fn value_text(model: &AnyModel, value: Cell) -> Option<String> {
    model.origin().field(value).to_data()?;
    let mut line = Line {
        keeps_spellings: false,
        ..Line::new(model, "")
    };
    line.value(value).ok()?;
    String::from_utf8(line.bytes).ok()
}

/// The header's entries in ASCII, on one line.
#[cfg(feature = "xml")]
pub(in crate::formats) fn header_text(model: &AnyModel) -> io::Result<String> {
    let mut text = String::new();
    for statement in &model.surroundings.header {
        if let Statement::Keyword {
            keyword,
            values: Some(values),
            ..
        } = statement
        {
            let cannot = || {
                io::Error::other(format!(
                    "the header's {keyword} has a token that means nothing"
                ))
            };
            text.extend([
                keyword,
                &value_text(model, *values).ok_or_else(cannot)?,
                ";",
            ]);
        }
    }
    Ok(text)
}

impl fmt::Write for Line<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.bytes.extend_from_slice(text.as_bytes());
        Ok(())
    }
}

impl Line<'_> {
    fn instance(&mut self, instance: Instance<'_>) -> fmt::Result {
        write!(self, "#{}=", instance.number())?;
        let mut cells = instance.cells();
        match &instance.layout().shape {
            InstanceShape::Simple(keyword) => {
                self.write_str(keyword)?;
                self.list(cells)?;
            }
            InstanceShape::Complex(parts) => {
                self.bytes.push(b'(');
                for (keyword, count) in parts {
                    let (own, later) = cells.split_at(*count);
                    self.write_str(keyword)?;
                    self.list(own)?;
                    cells = later;
                }
                self.bytes.push(b')');
            }
        }
        self.write_str(";\n")
    }

    fn list(&mut self, cells: &[Cell]) -> fmt::Result {
        self.bytes.push(b'(');
        for (position, &cell) in cells.iter().enumerate() {
            if position > 0 {
                self.bytes.push(b',');
            }
            self.value(cell)?;
        }
        self.bytes.push(b')');
        Ok(())
    }

    fn value(&mut self, cell: Cell) -> fmt::Result {
        let pool = &self.model.pool;
        if cell.tag() == tag::LIST {
            return self.list(pool.members(cell));
        }
        match self.model.origin().field(cell) {
            Field::Typed(typed) => {
                self.bytes.extend(
                    typed
                        .type_name()
                        .bytes()
                        .map(|byte| byte.to_ascii_uppercase()),
                );
                self.list(&[pool.inner(cell)])
            }
            Field::Text(text) => {
                self.bytes.push(b'\'');
                match pool.spellings.get(&cell).filter(|_| self.keeps_spellings) {
                    Some(spelling) => self.bytes.extend_from_slice(&spelling.bytes),
                    None => self.escaped(text)?,
                }
                self.write_char('\'')
            }
            Field::Real(value) if !value.is_finite() => Err(fmt::Error),
            Field::Dangling(number) if number > MAX_NUMBER => Err(fmt::Error),
            other => crate::store::spelling::write_field(self, other),
        }
    }

    fn escaped(&mut self, text: &str) -> fmt::Result {
        let mut open = Escape::None;
        for character in text.chars() {
            let needed = match character {
                ' '..='~' => Escape::None,
                ..='\u{FFFF}' => Escape::TwoBytes,
                _ => Escape::FourBytes,
            };
            if needed != open {
                self.write_str(open.closing())?;
                self.write_str(needed.opening())?;
                open = needed;
            }
            match (open, character) {
                (Escape::None, '\'' | '\\') => self.bytes.extend([character as u8; 2]),
                (Escape::None, _) => self.bytes.push(character as u8),
                (Escape::TwoBytes, _) => write!(self, "{:04X}", u32::from(character))?,
                (Escape::FourBytes, _) => write!(self, "{:08X}", u32::from(character))?,
            }
        }
        self.write_str(open.closing())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Escape {
    None,
    TwoBytes,
    FourBytes,
}

impl Escape {
    fn opening(self) -> &'static str {
        match self {
            Self::None => "",
            Self::TwoBytes => r"\X2\",
            Self::FourBytes => r"\X4\",
        }
    }

    fn closing(self) -> &'static str {
        if self == Self::None { "" } else { r"\X0\" }
    }
}
