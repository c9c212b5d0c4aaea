//! A printed expression, and the borrows and brackets that it needs in each position.

use proc_macro2::TokenStream;
use quote::quote;

/// What a printed expression is in Rust.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CodeShape {
    /// A number, a string or an enumeration's item.
    Literal,
    Logical,
    /// A `Logical` under `!`.
    Negation,
    /// A `Value` that a method can be called on.
    Temporary,
    /// A `Value` from an operator of this precedence.
    Arithmetic(u8),
    /// A variable of type `Value`.
    Variable,
    /// A variable of type `&Value`.
    Borrowed,
    /// A variable of type `&mut Value`.
    Mutable,
    /// A variable that derefs to a `Value`.
    Lazy,
}

pub(super) struct Code {
    pub tokens: TokenStream,
    pub shape: CodeShape,
}

impl Code {
    pub fn new(shape: CodeShape, tokens: TokenStream) -> Self {
        Self { tokens, shape }
    }

    pub fn value(tokens: TokenStream) -> Self {
        Self::new(CodeShape::Temporary, tokens)
    }

    fn needs_wrapping(&self) -> bool {
        matches!(
            self.shape,
            CodeShape::Literal | CodeShape::Logical | CodeShape::Negation
        )
    }

    /// For a method of `Value` to be called on.
    pub fn receiver(self) -> TokenStream {
        let tokens = &self.tokens;
        match self.shape {
            _ if self.needs_wrapping() => quote!(val(#tokens)),
            CodeShape::Arithmetic(_) => quote!((#tokens)),
            _ => self.tokens,
        }
    }

    /// For a method of `Logical` to be called on.
    pub fn logical_receiver(self) -> TokenStream {
        let Self { tokens, shape } = self;
        if shape == CodeShape::Negation {
            quote!((#tokens))
        } else {
            tokens
        }
    }

    /// For an `impl Into<Value>`.
    pub fn operand(self) -> TokenStream {
        let Self { tokens, shape } = self;
        match shape {
            CodeShape::Variable => quote!(&#tokens),
            CodeShape::Mutable | CodeShape::Lazy => quote!(&*#tokens),
            _ => tokens,
        }
    }

    /// For an `impl Into<Value>` that must not borrow a variable that changes.
    pub fn detached(self) -> TokenStream {
        match self.shape {
            CodeShape::Variable | CodeShape::Mutable => self.owned(),
            _ => self.operand(),
        }
    }

    /// For one side of an operator of at least this precedence.
    pub fn term(self, at_least: u8) -> TokenStream {
        match self.shape {
            CodeShape::Arithmetic(level) if level < at_least => self.receiver(),
            _ => self.operand(),
        }
    }

    /// [`Self::term`] for the left side, which has to be a `Value` already.
    pub fn first_term(self, at_least: u8) -> TokenStream {
        if self.needs_wrapping() {
            self.receiver()
        } else {
            self.term(at_least)
        }
    }

    /// As a `&Value`.
    pub fn reference(self) -> TokenStream {
        if matches!(self.shape, CodeShape::Borrowed | CodeShape::Mutable) {
            return self.tokens;
        }
        let value = self.receiver();
        quote!(&#value)
    }

    /// As a `Value`.
    pub fn owned(self) -> TokenStream {
        let tokens = &self.tokens;
        match self.shape {
            _ if self.needs_wrapping() => quote!(val(#tokens)),
            CodeShape::Variable | CodeShape::Borrowed | CodeShape::Mutable | CodeShape::Lazy => {
                quote!(#tokens.clone())
            }
            _ => self.tokens,
        }
    }

    /// As a `Value` that a method can consume.
    pub fn owned_receiver(self) -> TokenStream {
        match self.shape {
            CodeShape::Arithmetic(_) => self.receiver(),
            _ => self.owned(),
        }
    }
}
