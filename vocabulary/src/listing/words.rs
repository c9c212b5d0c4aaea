//! The words of a listing. Writer and reader match on them with no wildcard, so neither can lack one.

use crate::{BinaryOp, Builtin};

/// Declares an enum from rows of: variant, spelling. Variants that wrap another enum come last.
macro_rules! words {
    (
        $(#[$doc:meta])* $name:ident { $($variant:ident $spelling:literal,)* }
        $($wrapper:ident($inner:ty, $spell:path, $read:path))*
    ) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum $name { $($variant,)* $($wrapper($inner),)* }

        impl $name {
            pub fn spelling(self) -> &'static str {
                match self {
                    $(Self::$variant => $spelling,)*
                    $(Self::$wrapper(inner) => $spell(inner),)*
                }
            }

            pub fn spelt(text: &str) -> Option<Self> {
                match text {
                    $($spelling => Some(Self::$variant),)*
                    _ => None$(.or_else(|| $read(text).map(Self::$wrapper)))*,
                }
            }
        }

        $(impl From<$inner> for $name {
            fn from(inner: $inner) -> Self {
                Self::$wrapper(inner)
            }
        })*
    };
}

words! {
    /// What a token starts with.
    Word {}
    Part(PartWord, PartWord::spelling, PartWord::spelt)
    Statement(StatementWord, StatementWord::spelling, StatementWord::spelt)
    Operation(OperationWord, OperationWord::spelling, OperationWord::spelt)
}

words! {
    /// Whether a routine can reach itself.
    RecursionWord {
        Recursive "recursive",
        Plain "plain",
    }
}

words! {
    /// A part of a statement: a block, an arm of a CASE, or a qualifier on the left of an assignment.
    PartWord {
        Block "block",
        Arm "arm",
        Index "at",
        IndexOrNext "at_or_next",
        Attribute "in",
    }
}

words! {
    StatementWord {
        Assign "set",
        Call "do",
        Insert "INSERT",
        Remove "REMOVE",
        If "if",
        Case "case",
        Repeat "repeat",
        Return "return",
        Escape "escape",
        Skip "skip",
        Populate "populate",
        Check "check",
    }
}

words! {
    /// An argument of a REPEAT, which says that it has this condition.
    ControlWord {
        While "while",
        Until "until",
    }
}

words! {
    /// `express_ir::Op` lists the operands of each. What EXPRESS has a word for is spelt so.
    OperationWord {
        Indeterminate "?",
        Integer "integer",
        Real "real",
        True "TRUE",
        False "FALSE",
        Unknown "UNKNOWN",
        Text "text",
        Bits "bits",
        Item "item",

        This "SELF",
        Variable "read",
        SharedVariable "shared",
        Take "take",
        Lend "lend",
        Lazy "lazy",
        Call "call",
        Deep "deep",

        Get "get",
        Find "find",
        Group "group",
        Index "index",
        Slice "slice",
        Splice "splice",
        Negate "negate",
        Not "NOT",
        Interval "interval",

        Construct "construct",
        Combine "combine",
        Aggregate "aggregate",
        Repeated "repeated",
        Query "query",
        Count "count",

        IsType "is",
        CountTypes "count_types",
        UsedIn "used_in",
        Users "users",

        Truth "truth",
        OfType "of_type",
        IntoList "into_list",
        IntoSet "into_set",
        IntoBag "into_bag",
        IntoArray "into_array",
        IntoMember "into_member",
        WithBounds "with_bounds",
        OfConstant "of_constant",
    }
    Binary(BinaryOp, BinaryOp::symbol, BinaryOp::from_symbol)
    Builtin(Builtin, Builtin::name, Builtin::named)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_that_two_kinds_could_claim_is_read_as_it_was_written() {
        for word in [
            Word::Part(PartWord::Attribute),
            Word::Operation(OperationWord::Binary(BinaryOp::In)),
            Word::Statement(StatementWord::Insert),
            Word::Operation(OperationWord::UsedIn),
            Word::Operation(OperationWord::Builtin(Builtin::UsedIn)),
        ] {
            assert_eq!(Word::spelt(word.spelling()), Some(word));
        }
        assert_eq!(Word::spelt("no_such_word"), None);
    }
}
