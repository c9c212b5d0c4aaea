//! Bytes above 127 in a string. Nothing in a file says what they mean, so unless the user does,
//! the reading is a guess. This judges how good a guess it is.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::oddity::Oddity;
use super::strings::Decoded;
use crate::store::pool::Doubt;

/// Signs that Western text seldom has, and that other encodings' letters turn into.
const RARE: &str = "ƒ†‡ˆ‰‹›‚˜¤¦¨¬¯¸¹¶";
/// Signs that stand next to an accented letter, or between two letters.
const PUNCTUATION: &str = "\u{A0}\u{AD}‘’“”„«»´–—…·×°¿¡";
/// Up to this many characters of another encoding may be valid UTF-8 by chance.
const VALID_BY_CHANCE: usize = 2;

pub(super) fn decode(bytes: &[u8], encoding: Option<&'static Encoding>) -> Decoded {
    let (text, doubt, oddity) = match (std::str::from_utf8(bytes), encoding) {
        (Ok(text), _) if text.is_ascii() => (text.into(), Doubt::None, None),
        (_, Some(encoding)) => match encoding.decode_without_bom_handling(bytes) {
            (text, true) => (text, Doubt::Great, Some(Oddity::NotInEncoding(encoding))),
            (text, false) if encoding == UTF_8 => (text, Doubt::None, Some(Oddity::RawUtf8)),
            (text, false) => (text, Doubt::None, Some(Oddity::RawInEncoding(encoding))),
        },
        (Ok(text), None) => (text.into(), doubt_of_utf8(text), Some(Oddity::RawUtf8)),
        (Err(_), None) => {
            let (text, _) = WINDOWS_1252.decode_without_bom_handling(bytes);
            let doubt = doubt_of_western(&text);
            let oddity = if doubt == Doubt::Great {
                Oddity::RawUnknown
            } else {
                Oddity::RawWindows1252
            };
            (text, doubt, Some(oddity))
        }
    };
    Decoded {
        text: text.into_owned(),
        doubt,
        oddities: oddity.into_iter().collect(),
    }
}

fn doubt_of_utf8(text: &str) -> Doubt {
    let count = text.chars().filter(|c| !c.is_ascii()).count();
    if count > VALID_BY_CHANCE || runs(text).iter().any(NonAsciiRun::is_accent_in_word) {
        Doubt::None
    } else {
        Doubt::Slight
    }
}

/// Western text has its accents one or two at a time, inside words of ASCII letters.
fn doubt_of_western(text: &str) -> Doubt {
    let runs = runs(text);
    if !runs.iter().all(NonAsciiRun::is_western) {
        Doubt::Great
    } else if runs.iter().any(NonAsciiRun::is_accent_in_word) {
        Doubt::None
    } else {
        Doubt::Slight
    }
}

/// Characters outside ASCII that follow one another.
struct NonAsciiRun {
    characters: Vec<char>,
    /// How many of its two neighbours are ASCII letters.
    letters_beside: usize,
}

fn runs(text: &str) -> Vec<NonAsciiRun> {
    let characters: Vec<char> = text.chars().collect();
    let is_letter = |at: Option<usize>| {
        at.and_then(|at| characters.get(at))
            .is_some_and(char::is_ascii_alphabetic)
    };
    let mut runs = Vec::new();
    let mut start: usize = 0;
    for chunk in characters.chunk_by(|a, b| a.is_ascii() == b.is_ascii()) {
        let end = start + chunk.len();
        if !chunk[0].is_ascii() {
            let letters_beside =
                usize::from(is_letter(start.checked_sub(1))) + usize::from(is_letter(Some(end)));
            runs.push(NonAsciiRun {
                characters: chunk.to_vec(),
                letters_beside,
            });
        }
        start = end;
    }
    runs
}

/// A Latin letter with an accent. `µ`, `ª` and `º` are letters to Unicode, but are used as signs.
fn is_accented(character: char) -> bool {
    character.is_alphabetic() && ('À'..='ž').contains(&character)
}

impl NonAsciiRun {
    /// Two accented capitals do not count: they are as likely one Chinese character.
    fn is_accent_in_word(&self) -> bool {
        let accented: Vec<char> = self
            .characters
            .iter()
            .copied()
            .filter(|&c| is_accented(c))
            .collect();
        self.letters_beside > 0
            && (accented.len() == 1 || accented.iter().any(|c| c.is_lowercase()))
    }

    fn is_western(&self) -> bool {
        if self
            .characters
            .iter()
            .any(|&c| c.is_control() || RARE.contains(c))
        {
            return false;
        }
        let content: Vec<char> = self
            .characters
            .iter()
            .copied()
            .filter(|&c| !PUNCTUATION.contains(c))
            .collect();
        let is_alone = content.len() == self.characters.len();
        match content[..] {
            [] => self.characters.len() <= 2,
            [letter] if is_accented(letter) => is_alone || self.letters_beside > 0,
            [_sign] => self.letters_beside < 2,
            [first, second] if is_accented(first) && is_accented(second) => {
                self.letters_beside > 0 && !(first.is_lowercase() && second.is_uppercase())
            }
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1253};

    use super::*;

    #[test]
    fn western_text_is_told_from_other_encodings() {
        for (text, encoding, expected) in [
            ("Größe", WINDOWS_1252, Doubt::None),
            ("Fundação nº 2", WINDOWS_1252, Doubt::None),
            ("« Béton » l’étage", WINDOWS_1252, Doubt::None),
            ("pääty 20 m²", WINDOWS_1252, Doubt::None),
            ("Ø 12, 20 °C, 5 €", WINDOWS_1252, Doubt::Slight),
            ("5 м", WINDOWS_1251, Doubt::Slight),
            ("Стена", WINDOWS_1251, Doubt::Great),
            ("5 мм", WINDOWS_1251, Doubt::Great),
            ("Τοίχος", WINDOWS_1253, Doubt::Great),
            ("biały", WINDOWS_1250, Doubt::Great),
            ("墙体", GBK, Doubt::Great),
            ("门A", GBK, Doubt::Slight),
            ("墙", GBK, Doubt::Slight),
            ("壁", SHIFT_JIS, Doubt::Great),
            ("ドア", SHIFT_JIS, Doubt::Great),
            ("牆體", BIG5, Doubt::Great),
            ("벽체", EUC_KR, Doubt::Great),
            ("Größe", UTF_8, Doubt::None),
            ("Стена", UTF_8, Doubt::None),
        ] {
            let (bytes, ..) = encoding.encode(text);
            assert_eq!(
                decode(&bytes, None).doubt,
                expected,
                "{text} in {}",
                encoding.name()
            );
        }
    }
}
