//! Spells values and instances.

use std::fmt::{self, Write};

use crate::schema::Shape;
use crate::{Field, Instance};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// As the standard says. Fails on a real that is not finite, and on the id of a computed instance.
    Standard,
    /// For people: text is not encoded.
    Readable,
}

/// What follows `#n=`, without the semicolon.
pub(crate) fn write_instance(
    out: &mut impl Write,
    instance: Instance<'_>,
    spelling: Spelling,
) -> fmt::Result {
    let mut values = instance.fields();
    match &instance.layout().shape {
        Shape::Simple(keyword) => {
            out.write_str(keyword)?;
            write_list(out, values, spelling)
        }
        Shape::Complex(parts) => {
            out.write_char('(')?;
            for (keyword, count) in parts {
                out.write_str(keyword)?;
                write_list(out, values.by_ref().take(*count), spelling)?;
            }
            out.write_char(')')
        }
    }
}

fn write_list<'m>(
    out: &mut impl Write,
    values: impl Iterator<Item = Field<'m>>,
    spelling: Spelling,
) -> fmt::Result {
    out.write_char('(')?;
    for (position, value) in values.enumerate() {
        if position > 0 {
            out.write_char(',')?;
        }
        write_field(out, value, spelling)?;
    }
    out.write_char(')')
}

pub(crate) fn write_field(out: &mut impl Write, field: Field<'_>, spelling: Spelling) -> fmt::Result {
    match field {
        Field::Unset => out.write_char('$'),
        Field::Derived => out.write_char('*'),
        Field::Integer(value) => write!(out, "{value}"),
        Field::Real(value) if value.is_finite() => write_real(out, value),
        Field::Real(value) if spelling == Spelling::Readable => write!(out, "{value}"),
        Field::Real(_) => Err(fmt::Error),
        Field::Logical(value) => write!(out, ".{}.", value.letter()),
        Field::Text(text) if spelling == Spelling::Readable => write!(out, "'{text}'"),
        Field::Text(text) => write_text(out, text),
        Field::Binary(encoded) => write!(out, "\"{encoded}\""),
        Field::Item(name) => write!(out, ".{name}."),
        Field::Instance(instance) if instance.is_computed() => write_instance(out, instance, spelling),
        Field::Instance(instance) => write!(out, "#{}", instance.number()),
        Field::Dangling(number) if number > super::MAX_NUMBER && spelling == Spelling::Standard => {
            Err(fmt::Error)
        }
        Field::Dangling(number) => write!(out, "#{number}"),
        Field::List(list) => write_list(out, list.iter(), spelling),
        Field::Typed(typed) => {
            typed.type_name().chars().try_for_each(|c| out.write_char(c.to_ascii_uppercase()))?;
            write_list(out, [typed.value()].into_iter(), spelling)
        }
        Field::Invalid(token) => out.write_str(token),
    }
}

/// The shortest digits that read back to the same bits, always with a point: `0.`, `1.E-05`.
fn write_real(out: &mut impl Write, value: f64) -> fmt::Result {
    if value == 0.0 || (1e-4..1e15).contains(&value.abs()) {
        write!(out, "{value}")?;
        return if value.fract() == 0.0 { out.write_char('.') } else { Ok(()) };
    }
    let text = format!("{value:E}");
    let (mantissa, exponent) = text.split_once('E').ok_or(fmt::Error)?;
    let point = if mantissa.contains('.') { "" } else { "." };
    write!(out, "{mantissa}{point}E{:+03}", exponent.parse::<i32>().map_err(|_| fmt::Error)?)
}

fn write_text(out: &mut impl Write, text: &str) -> fmt::Result {
    out.write_char('\'')?;
    // The bytes for each character of the escape that is open, or 0.
    let mut open = 0;
    for c in text.chars() {
        let needed = match c {
            ' '..='~' => 0,
            ..='\u{FFFF}' => 2,
            _ => 4,
        };
        if needed != open && open != 0 {
            out.write_str("\\X0\\")?;
        }
        if needed != open && needed != 0 {
            write!(out, "\\X{needed}\\")?;
        }
        open = needed;
        match c {
            '\'' => out.write_str("''"),
            '\\' => out.write_str("\\\\"),
            _ if needed == 0 => out.write_char(c),
            _ => write!(out, "{:0digits$X}", u32::from(c), digits = needed * 2),
        }?;
    }
    out.write_str(if open == 0 { "'" } else { "\\X0\\'" })
}
