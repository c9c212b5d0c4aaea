//! FORMAT: a number as text, by a symbolic format such as `+7.2F` or a picture such as `##.##`.

use super::value::TextType;
use super::{Value, spend};

/// The most characters or decimals that a format may ask for.
const MAX_WIDTH: usize = 1000;
/// The decimals of an `F` format that states none.
const DEFAULT_DECIMALS: usize = 2;
/// The characters of an `E` format that are not decimals.
const EXPONENT_FRAME: usize = "-1.E+00".len();

impl<'m> Value<'m> {
    /// FORMAT; `?` if the format means nothing.
    pub fn format(&self, format: impl Into<Self>) -> Self {
        let format = format.into();
        let Some(number) = self.real() else {
            return Self::Indeterminate;
        };
        let Self::Text(format, _) = &format else {
            return Self::Indeterminate;
        };
        let text = match &**format {
            "" if matches!(self, Self::Integer(..)) => symbolic(number, "7I"),
            "" => symbolic(number, "10E"),
            format if format.contains('#') => picture(number, format),
            format => symbolic(number, format),
        };
        text.map_or(Self::Indeterminate, |text| {
            Self::Text(text.into(), TextType::PLAIN)
        })
    }
}

/// A size past the limit ends the evaluation, so that no rule gets a verdict from a cut text.
fn within_limit(size: usize) -> Option<usize> {
    if size > MAX_WIDTH && !spend(usize::MAX) {
        return None;
    }
    Some(size)
}

fn symbolic(number: f64, format: &str) -> Option<String> {
    let unsigned = format.trim_start_matches(['+', '-']);
    let (sizes, kind) = unsigned.split_at_checked(unsigned.len().checked_sub(1)?)?;
    let size = |digits: &str| within_limit(digits.parse().ok()?);
    let (width, decimals) = match sizes.split_once('.') {
        Some((width, decimals)) => (size(width)?, Some(size(decimals)?)),
        None => (size(sizes)?, None),
    };
    let digits = match kind {
        "I" => format!("{:.0}", number.abs().round()),
        "F" => format!("{:.*}", decimals.unwrap_or(DEFAULT_DECIMALS), number.abs()),
        "E" => {
            let decimals = decimals.unwrap_or(width.saturating_sub(EXPONENT_FRAME).max(1));
            let plain = format!("{:.*E}", decimals, number.abs());
            let (mantissa, exponent) = plain.split_once('E')?;
            format!("{mantissa}E{:+03}", exponent.parse::<i32>().ok()?)
        }
        _ => return None,
    };
    let sign = if number < 0.0 {
        "-"
    } else if format.starts_with('+') {
        "+"
    } else {
        ""
    };
    Some(if sizes.starts_with('0') {
        format!(
            "{sign}{digits:0>rest$}",
            rest = width.saturating_sub(sign.len())
        )
    } else {
        format!("{:>width$}", format!("{sign}{digits}"))
    })
}

fn picture(number: f64, format: &str) -> Option<String> {
    // With both marks, the later one is the decimal mark; a comma alone groups thousands.
    let split = if format.contains('.') {
        format.rfind(['.', ','])?
    } else {
        format.rfind('#').map_or(0, |at| at + 1)
    };
    let (whole_part, fraction_part) = format.split_at(split);
    let decimals = within_limit(fraction_part.matches('#').count())?;
    let digits = format!("{:.*}", decimals, number.abs());
    let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));

    let is_negative = number < 0.0;
    let has_place_for_sign = format.contains(['+', '-', '(']);
    let mut whole: Vec<char> = whole.chars().collect();
    if is_negative && !has_place_for_sign {
        whole.insert(0, '-');
    }

    let mut text = fill_from_right(whole_part, whole, is_negative);
    let mut fraction = fraction.chars();
    for symbol in fraction_part.chars() {
        if symbol == '#' {
            text.push(fraction.next().unwrap_or('0'));
        } else {
            text.push(shown_as(symbol, is_negative));
        }
    }
    Some(text)
}

/// Fills the part of a picture before its decimal mark. Digits that do not fit widen it.
fn fill_from_right(picture: &str, mut pending: Vec<char>, is_negative: bool) -> String {
    let mut reversed = Vec::new();
    let mut places = picture.matches('#').count();
    for symbol in picture.chars().rev() {
        match symbol {
            '#' => {
                reversed.push(pending.pop().unwrap_or(' '));
                places -= 1;
                if places == 0 {
                    reversed.extend(pending.drain(..).rev());
                }
            }
            // A mark between groups shows only if a digit comes before it.
            '.' | ',' if !pending.last().is_some_and(char::is_ascii_digit) => {
                reversed.push(pending.pop().unwrap_or(' '))
            }
            _ => reversed.push(shown_as(symbol, is_negative)),
        }
    }
    pending
        .into_iter()
        .chain(reversed.into_iter().rev())
        .collect()
}

/// What a picture's symbol, other than `#`, shows for a number of that sign.
fn shown_as(symbol: char, is_negative: bool) -> char {
    match symbol {
        '+' | '-' if is_negative => '-',
        '-' | '(' | ')' if !is_negative => ' ',
        _ => symbol,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbolic_formats() {
        for (number, format, expected) in [
            (10.0, "+7I", "    +10"),
            (10.0, "+07I", "+000010"),
            (10.0, "10.3E", " 1.000E+01"),
            (123.456_789, "8.2F", "  123.46"),
            (-0.001_234, "8.2E", "-1.23E-03"),
            (32.777, "6I", "    33"),
        ] {
            assert_eq!(symbolic(number, format).as_deref(), Some(expected));
        }
        assert_eq!(symbolic(1.0, "7Q"), None);
        assert_eq!(symbolic(1.0, "99999999I"), None);
    }

    #[test]
    fn pictures() {
        for (number, format, expected) in [
            (10.0, "###", " 10"),
            (10.0, "(###)", "  10 "),
            (-10.0, "(###)", "( 10)"),
            (-10.0, "####", " -10"),
            (7123.456, "###,###.##", "  7,123.46"),
            (7123.456, "###.###,##", "  7.123,46"),
            (1234.0, "##", "1234"),
        ] {
            assert_eq!(picture(number, format).as_deref(), Some(expected));
        }
    }
}
