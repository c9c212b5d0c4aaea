//! Guesses where a statement starts, without reading what comes before it.

use super::text::Input;

fn starts_instance(text: &[u8]) -> bool {
    let Some(text) = text.strip_prefix(b"#") else { return false };
    let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    digits > 0 && text[digits..].trim_ascii_start().starts_with(b"=")
}

fn starts_statement(text: &[u8]) -> bool {
    const WORDS: [&[u8]; 7] =
        [b"ENDSEC", b"DATA;", b"DATA(", b"HEADER;", b"FILE_", b"ISO-10303-21;", b"END-ISO"];
    starts_instance(text)
        || WORDS.iter().any(|word| text.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word)))
}

/// Where the next instance seems to start. Inside a string or a remark this can be wrong.
pub(super) fn next_instance(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr::memchr3(b';', b'\n', b'\r', &text[at..])? + 1;
        at += text[at..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        if starts_instance(&text[at..]) {
            return Some(at);
        }
    }
}

/// The first statement after a `;` or a line break, outside remarks. An apostrophe may be missing or
/// stray, so after one, `/*` opens a remark only where a statement could start.
pub(super) fn next_statement(input: &Input<'_>, mut at: usize) -> Option<usize> {
    let (mut may_start, mut may_be_quoted) = (false, false);
    loop {
        match input.text[at..] {
            [] => return None,
            [b';', ..] => may_start = true,
            [b'\n' | b'\r', ..] => (may_start, may_be_quoted) = (true, false),
            [b' ' | b'\t' | 0x0C, ..] => {}
            [b'/', b'*', ..] if may_start || !may_be_quoted => {
                at = input.end_of_remark(at).map_or(at, |end| end - 1)
            }
            _ if may_start && starts_statement(&input.text[at..]) => return Some(at),
            [byte, ..] => (may_start, may_be_quoted) = (false, may_be_quoted || byte == b'\''),
        }
        at += 1;
    }
}

/// Where the section that starts at `at` ends, unless something in it belongs elsewhere.
pub(super) fn end_of_section(input: &Input<'_>, mut at: usize) -> Option<usize> {
    loop {
        at = next_statement(input, at)?;
        let rest = &input.text[at..];
        if rest.get(..6).is_some_and(|word| word.eq_ignore_ascii_case(b"ENDSEC")) {
            return Some(input.text.len() - rest[6..].trim_ascii_start().strip_prefix(b";")?.len());
        }
        // The entries of REFERENCE look like instances, up to their `<`.
        let value =
            rest[memchr::memchr(b'=', rest).filter(|_| starts_instance(rest))? + 1..].trim_ascii_start();
        value.starts_with(b"<").then_some(())?;
    }
}
