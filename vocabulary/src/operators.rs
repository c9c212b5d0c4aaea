//! The operators that stand between two operands.

/// Declares [`BinaryOp`] from rows of: variant, symbol, precedence.
macro_rules! binary_operators {
    ($($operator:ident $symbol:literal $precedence:literal,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum BinaryOp { $($operator),* }

        impl BinaryOp {
            pub fn from_symbol(symbol: &str) -> Option<Self> {
                [$(Self::$operator),*]
                    .into_iter()
                    .find(|operator| operator.symbol().eq_ignore_ascii_case(symbol))
            }

            pub fn symbol(self) -> &'static str {
                match self { $(Self::$operator => $symbol),* }
            }

            /// Higher binds tighter.
            pub fn precedence(self) -> u8 {
                match self { $(Self::$operator => $precedence),* }
            }
        }
    };
}

binary_operators! {
    Equal "=" 1,
    NotEqual "<>" 1,
    Less "<" 1,
    LessOrEqual "<=" 1,
    Greater ">" 1,
    GreaterOrEqual ">=" 1,
    Same ":=:" 1,
    NotSame ":<>:" 1,
    In "IN" 1,
    Like "LIKE" 1,
    Add "+" 2,
    Subtract "-" 2,
    Or "OR" 2,
    Xor "XOR" 2,
    Multiply "*" 3,
    Divide "/" 3,
    Div "DIV" 3,
    Mod "MOD" 3,
    And "AND" 3,
    Join "||" 3,
    Power "**" 4,
}

impl BinaryOp {
    /// Comparisons bind loosest of all.
    pub const COMPARISON_PRECEDENCE: u8 = 1;

    pub fn is_comparison(self) -> bool {
        self.precedence() == Self::COMPARISON_PRECEDENCE
    }

    pub fn is_logical(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Xor)
    }
}
