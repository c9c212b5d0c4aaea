//! Line breaks that a writer put in only to keep lines short. The standard says to ignore them.

use memchr::{memchr_iter, memchr2, memmem};

use super::strings::end_of_string;

/// How much of a file's start is looked at to learn its writer's habits.
const SAMPLE: usize = 1 << 16;

/// Each line, and the offset at which its line break ends.
fn lines(text: &[u8]) -> impl Iterator<Item = (&[u8], usize)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let rest = text.get(start..).filter(|rest| !rest.is_empty())?;
        let length = memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        start += length + if rest[length..].starts_with(b"\r\n") { 2 } else { 1 };
        Some((&rest[..length], start.min(text.len())))
    })
}

fn sample(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    lines(&text[..text.len().min(SAMPLE)]).map(|(line, _)| line)
}

/// Whether the writer breaks statements between their values, as STEP's do and IFC's do not.
pub(super) fn breaks_statements(text: &[u8]) -> bool {
    let is_broken = |line: &&[u8]| {
        let is_outside_strings = memchr_iter(b'\'', line).count() % 2 == 0;
        line.starts_with(b"#")
            && is_outside_strings
            && matches!(line.trim_ascii_end(), [.., b',' | b'(' | b')'])
    };
    sample(text).any(|line| is_broken(&line))
}

/// The width at which every longer line was cut, wherever that fell.
fn fixed_width(text: &[u8]) -> Option<usize> {
    let width = sample(text).map(<[u8]>::len).max().filter(|&width| width >= 40)?;
    let unfinished =
        || sample(text).filter(|line| !matches!(line.trim_ascii_end(), [] | [.., b';'] | [.., b'*', b'/']));
    let full = unfinished().filter(|line| line.len() == width).count();
    (full >= 2 && full * 2 > unfinished().count() && lines(text).all(|(line, _)| line.len() <= width))
        .then_some(width)
}

/// A file that was cut at a fixed width, with each cut moved to the next `,` or `;` outside strings
/// and remarks. So tokens are whole again, and instances stay on their lines.
pub(super) fn rejoined(text: &[u8]) -> Option<Vec<u8>> {
    let width = fixed_width(text)?;
    let (mut joined, mut cuts, mut start) = (Vec::with_capacity(text.len()), Vec::new(), 0);
    for (line, end) in lines(text) {
        if line.len() == width {
            joined.extend_from_slice(line);
            cuts.push((joined.len(), &text[start + width..end]));
        } else {
            joined.extend_from_slice(&text[start..end]);
        }
        start = end;
    }
    let (mut out, mut cuts, mut at) = (Vec::with_capacity(text.len()), &cuts[..], 0);
    // Breaks that all lie in strings may have been typed there.
    let mut cuts_syntax = false;
    while at < joined.len() {
        let end = match joined[at..] {
            [b'\'', ..] => end_of_string(&joined, at + 1).map_or(joined.len(), |end| end + 1),
            [b'/', b'*', ..] => {
                memmem::find(&joined[at + 2..], b"*/").map_or(joined.len(), |length| at + length + 4)
            }
            _ => at + 1,
        };
        out.extend_from_slice(&joined[at..end]);
        cuts_syntax = cuts_syntax
            || joined[at] != b';' && cuts.binary_search_by_key(&end, |(offset, _)| *offset).is_ok();
        if matches!(joined[at], b',' | b';' | b'/') {
            let (passed, ahead) = cuts.split_at(cuts.iter().take_while(|(offset, _)| *offset <= end).count());
            passed.iter().for_each(|(_, line_break)| out.extend_from_slice(line_break));
            cuts = ahead;
        }
        at = end;
    }
    cuts_syntax.then_some(out)
}
