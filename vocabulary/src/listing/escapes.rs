//! Any text as one argument: all but letters, digits, `.` and `_` is `%` and the two digits of each byte.

use std::borrow::Cow;

pub fn escaped(text: &str) -> String {
    let mut argument = String::with_capacity(text.len());
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_') {
            argument.push(byte.into());
        } else {
            argument += &format!("%{byte:02X}");
        }
    }
    argument
}

/// `None` if [`escaped`] cannot have written it.
pub fn unescaped(argument: &str) -> Option<Cow<'_, str>> {
    let Some((start, rest)) = argument.split_once('%') else {
        return Some(argument.into());
    };
    let mut bytes = start.as_bytes().to_vec();
    for part in rest.split('%') {
        let (digits, plain) = part.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(plain.as_bytes());
    }
    String::from_utf8(bytes).ok().map(Cow::Owned)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_comes_back_and_has_no_separator_on_the_way() {
        for text in ["", "a.b_1", "50% of a, b\n", "Tür"] {
            let argument = escaped(text);
            assert!(!argument.contains([' ', ',', '\n']), "{argument}");
            assert_eq!(unescaped(&argument).as_deref(), Some(text));
        }
    }
}
