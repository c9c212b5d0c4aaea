//! Spells values and instances for people: as in a file, but with text decoded.

use std::fmt::{self, Write};

use super::{Field, Instance};
use crate::schema::InstanceShape;

/// The magnitudes of the reals that are short enough without an exponent.
const WITHOUT_EXPONENT: std::ops::Range<f64> = 1e-4..1e15;

#[derive(Clone, Copy)]
enum Quoting {
    /// A string stands between its apostrophes as it is.
    Plain,
    /// Apostrophes and backslashes are doubled, so that the line reads back.
    Doubled,
}

pub(crate) fn write_field(out: &mut impl Write, field: Field<'_>) -> fmt::Result {
    Speller {
        out,
        quoting: Quoting::Plain,
    }
    .field(field)
}

/// What follows `#n=`, without the semicolon.
pub(crate) fn write_instance(out: &mut impl Write, instance: Instance<'_>) -> fmt::Result {
    Speller {
        out,
        quoting: Quoting::Doubled,
    }
    .instance(instance)
}

struct Speller<'o, W> {
    out: &'o mut W,
    quoting: Quoting,
}

impl<W: Write> Speller<'_, W> {
    fn instance(&mut self, instance: Instance<'_>) -> fmt::Result {
        let mut values = instance.fields();
        match &instance.layout().shape {
            InstanceShape::Simple(keyword) => {
                self.out.write_str(keyword)?;
                self.list(values)
            }
            InstanceShape::Complex(parts) => {
                self.out.write_char('(')?;
                for (keyword, count) in parts {
                    self.out.write_str(keyword)?;
                    self.list(values.by_ref().take(*count))?;
                }
                self.out.write_char(')')
            }
        }
    }

    fn list<'m>(&mut self, values: impl Iterator<Item = Field<'m>>) -> fmt::Result {
        self.out.write_char('(')?;
        for (position, value) in values.enumerate() {
            if position > 0 {
                self.out.write_char(',')?;
            }
            self.field(value)?;
        }
        self.out.write_char(')')
    }

    fn field(&mut self, field: Field<'_>) -> fmt::Result {
        let out = &mut *self.out;
        match field {
            Field::Unset => out.write_char('$'),
            Field::Derived => out.write_char('*'),
            Field::Integer(value) => write!(out, "{value}"),
            Field::Real(value) if value.is_finite() => write_real(out, value),
            Field::Real(value) => write!(out, "{value}"),
            Field::Logical(value) => write!(out, ".{}.", value.letter()),
            Field::Text(text) => match self.quoting {
                Quoting::Plain => write!(out, "'{text}'"),
                Quoting::Doubled => {
                    write!(out, "'{}'", text.replace('\\', r"\\").replace('\'', "''"))
                }
            },
            Field::Binary(encoded) => write!(out, "\"{encoded}\""),
            Field::Item(name) => write!(out, ".{name}."),
            Field::Instance(instance) if instance.is_computed() => self.instance(instance),
            Field::Instance(instance) => write!(out, "#{}", instance.number()),
            Field::Dangling(number) => write!(out, "#{number}"),
            Field::List(list) => self.list(list.iter()),
            Field::Typed(typed) => {
                out.write_str(&typed.type_name().to_ascii_uppercase())?;
                self.list([typed.value()].into_iter())
            }
            Field::Invalid(token) => out.write_str(token),
        }
    }
}

/// The shortest digits that read back to the same bits, always with a point: `0.`, `1.E-05`.
fn write_real(out: &mut impl Write, value: f64) -> fmt::Result {
    if value == 0.0 || WITHOUT_EXPONENT.contains(&value.abs()) {
        write!(out, "{value}")?;
        if value.fract() == 0.0 {
            out.write_char('.')?;
        }
        return Ok(());
    }
    let text = format!("{value:E}");
    let (mantissa, exponent) = text.split_once('E').ok_or(fmt::Error)?;
    let point = if mantissa.contains('.') { "" } else { "." };
    let exponent: i32 = exponent.parse().map_err(|_| fmt::Error)?;
    write!(out, "{mantissa}{point}E{exponent:+03}")
}
