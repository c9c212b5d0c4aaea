//! The words and symbols of a schema's text, without its remarks and strings. This is far quicker than the grammar.

/// The deepest nesting of brackets, statements, aggregate types or remarks.
pub(crate) const MAX_NESTING: usize = 100;

#[derive(Clone, Copy)]
pub(crate) enum Lexeme<'t> {
    Word(&'t [u8]),
    /// One byte that is in no word.
    Symbol(u8),
    UnclosedString,
    UnclosedRemark,
    TooDeepRemark,
}

/// Gives each lexeme with the offset of its start.
pub(crate) struct Lexemes<'t> {
    text: &'t [u8],
    at: usize,
}

impl<'t> Lexemes<'t> {
    pub fn of(text: &'t [u8]) -> Self {
        Self { text, at: 0 }
    }

    fn pass_line(&mut self) {
        let is_on_line = |byte: &&u8| !matches!(byte, b'\r' | b'\n');
        self.at += self.text[self.at..].iter().take_while(is_on_line).count();
    }

    /// Moves past the closing apostrophe, or gives the fault.
    fn pass_string(&mut self) -> Option<Lexeme<'t>> {
        let rest = &self.text[self.at..];
        let length = rest.iter().position(|&byte| byte == b'\'');
        // A string may span lines. But if one of them ends in `;`, its apostrophe was likely left out.
        match length.filter(|&length| !rest[..length].windows(2).any(|pair| pair == b";\n")) {
            Some(length) => self.at += length + 1,
            None => return Some(Lexeme::UnclosedString),
        }
        None
    }

    /// Moves past the `*)` that closes the remark at `start`, or gives the fault. Remarks nest.
    fn pass_remark(&mut self, start: usize) -> Option<Lexeme<'t>> {
        self.at = start + "(*".len();
        let mut depth = 1;
        while depth > 0 {
            match self.text[self.at..] {
                _ if depth > MAX_NESTING => return Some(Lexeme::TooDeepRemark),
                [] => return Some(Lexeme::UnclosedRemark),
                [b'(', b'*', ..] => {
                    self.at += "(*".len();
                    depth += 1;
                }
                [b'*', b')', ..] => {
                    self.at += "*)".len();
                    depth -= 1;
                }
                _ => self.at += 1,
            }
        }
        None
    }
}

impl<'t> Iterator for Lexemes<'t> {
    type Item = (usize, Lexeme<'t>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let start = self.at;
            let first = *self.text.get(start)?;
            self.at += 1;
            let lexeme = match (first, self.text.get(self.at)) {
                (b'(', Some(b'*')) => self.pass_remark(start),
                (b'\'', _) => self.pass_string(),
                (b'-', Some(b'-')) => {
                    self.pass_line();
                    None
                }
                _ if first.is_ascii_alphabetic() => {
                    self.at = word_end(self.text, start);
                    Some(Lexeme::Word(&self.text[start..self.at]))
                }
                _ if first.is_ascii_whitespace() => None,
                _ => Some(Lexeme::Symbol(first)),
            };
            if let Some(lexeme) = lexeme {
                return Some((start, lexeme));
            }
        }
    }
}

/// The offset past the letters, digits and underscores at `from`.
pub(crate) fn word_end(bytes: &[u8], from: usize) -> usize {
    let is_in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || **byte == b'_';
    from + bytes[from..].iter().take_while(is_in_word).count()
}
