//! Wording that diagnostics, and the tools built on this crate, share.

/// A misspelling may have one edit for this many characters: longer names get more slips.
const CHARACTERS_PER_EDIT: usize = 3;

/// With more edits than this it is another name, however long.
const MAX_EDITS: usize = 3;

/// The candidate that `name` is most likely a misspelling of, if any is near.
pub fn closest_name<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let name = name.to_ascii_lowercase();
    let allowed = (name.len() / CHARACTERS_PER_EDIT).clamp(1, MAX_EDITS);
    let edits_to = |candidate: &str| strsim::osa_distance(&name, &candidate.to_ascii_lowercase());

    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= allowed)
        // Counting edits is slow, and most candidates fail this first.
        .filter(|candidate| letters_apart(&name, candidate) <= 2 * allowed)
        .map(|candidate| (edits_to(candidate), candidate))
        .filter(|&(edits, _)| edits <= allowed && edits < name.len())
        .min()
        .map(|(_, candidate)| candidate)
}

/// How many letters one name has that the other lacks, or fewer. An edit changes that by at most two.
fn letters_apart(first: &str, second: &str) -> usize {
    // A letter has the same low bits in both cases.
    let mut surplus = [0_isize; 32];
    for (name, sign) in [(first, 1), (second, -1)] {
        for letter in name.bytes().filter(u8::is_ascii) {
            surplus[usize::from(letter) % 32] += sign;
        }
    }
    surplus.iter().map(|count| count.unsigned_abs()).sum()
}

/// What to put after a sentence that says `name` is not among the candidates; it may be empty.
pub fn hint<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    closest_name(name, candidates)
        .map(|near| format!("; did you mean `{near}`?"))
        .unwrap_or_default()
}

/// `1 error`, `2 errors`.
pub fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{plural}")
}
