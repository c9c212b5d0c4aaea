//! Small pieces of Rust, and the way from tokens to text.

use std::f64::consts;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use crate::Error;

pub(super) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

pub(super) fn integer(value: i64) -> TokenStream {
    let sign = (value < 0).then(|| quote!(-));
    let digits = Literal::u64_unsuffixed(value.unsigned_abs());
    quote!(#sign #digits)
}

pub(super) fn real(value: f64) -> TokenStream {
    let sign = value.is_sign_negative().then(|| quote!(-));
    match value.abs() {
        consts::PI => quote!(#sign std::f64::consts::PI),
        consts::E => quote!(#sign std::f64::consts::E),
        size => {
            // `Debug` uses an exponent where `Literal` would write hundreds of digits.
            let digits: Literal = format!("{size:?}")
                .parse()
                .expect("a finite real is a Rust literal");
            quote!(#sign #digits)
        }
    }
}

/// Rust from the bindings, such as a path or a type.
pub(super) fn from_binding<T: syn::parse::Parse>(text: &str) -> Result<T, Error> {
    syn::parse_str(text).map_err(|error| {
        Error::Invalid(format!(
            "the binding `{}` is not valid Rust: {error}",
            text.escape_debug()
        ))
    })
}

/// Items that stand together, and the doc comment of the first.
pub(super) struct Group {
    /// Already text: long docs are slow to pass through tokens.
    pub comment: String,
    pub code: TokenStream,
}

impl From<TokenStream> for Group {
    fn from(code: TokenStream) -> Self {
        Self {
            comment: String::new(),
            code,
        }
    }
}

/// Formats each group of items, with a blank line between groups. An error names `subject`.
pub(super) fn format(
    groups: impl IntoIterator<Item: Into<Group>>,
    subject: impl Fn() -> String,
) -> Result<String, Error> {
    let mut texts = Vec::new();
    for Group { comment, code } in groups.into_iter().map(Into::into) {
        if code.is_empty() {
            continue;
        }
        let file = syn::parse2(code).map_err(|error| {
            Error::Invalid(format!("{} cannot be translated: {error}", subject()))
        })?;
        texts.push(comment + &prettyplease::unparse(&file));
    }
    Ok(texts.join("\n"))
}
