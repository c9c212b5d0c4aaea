//! The built-in functions and procedures.

/// Declares [`Builtin`] from rows of: variant, name in EXPRESS, number of arguments.
macro_rules! builtins {
    ($($builtin:ident $name:literal $arity:literal,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Builtin { $($builtin),* }

        impl Builtin {
            pub const ALL: &[Self] = &[$(Self::$builtin),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$builtin => $name),* }
            }

            pub fn arity(self) -> usize {
                match self { $(Self::$builtin => $arity),* }
            }
        }
    };
}

builtins! {
    Abs "ABS" 1,
    Acos "ACOS" 1,
    Asin "ASIN" 1,
    Atan "ATAN" 2,
    Blength "BLENGTH" 1,
    Cos "COS" 1,
    Exists "EXISTS" 1,
    Exp "EXP" 1,
    Format "FORMAT" 2,
    HiBound "HIBOUND" 1,
    HiIndex "HIINDEX" 1,
    Insert "INSERT" 3,
    Length "LENGTH" 1,
    LoBound "LOBOUND" 1,
    Log "LOG" 1,
    Log2 "LOG2" 1,
    Log10 "LOG10" 1,
    LoIndex "LOINDEX" 1,
    Nvl "NVL" 2,
    Odd "ODD" 1,
    Remove "REMOVE" 2,
    RolesOf "ROLESOF" 1,
    Sin "SIN" 1,
    SizeOf "SIZEOF" 1,
    Sqrt "SQRT" 1,
    Tan "TAN" 1,
    TypeOf "TYPEOF" 1,
    UsedIn "USEDIN" 2,
    Value "VALUE" 1,
    ValueIn "VALUE_IN" 2,
    ValueUnique "VALUE_UNIQUE" 1,
}

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|builtin| builtin.name().eq_ignore_ascii_case(name))
    }

    pub fn is_procedure(self) -> bool {
        matches!(self, Self::Insert | Self::Remove)
    }
}
