//! A family's table of hand-written functions and checks. Generated code calls them by their paths, and the
//! interpreter looks the same paths up.

use crate::eval::{GlobalRule, Native};
use crate::validate::InformalCheck;

/// What a path in a family's bindings leads to.
#[derive(Clone, Copy)]
pub enum NativeCode {
    Function { run: Native, arity: usize },
    GlobalRule(fn(&mut GlobalRule<'_>)),
    Informal(InformalCheck),
}

/// Each piece of code with its path.
pub type NativeTable = &'static [(&'static str, NativeCode)];

/// Re-exports each item from its module of the family, and lists them all in `TABLE`.
macro_rules! native_table {
    (
        family $family:ident
        functions { $($($function_module:ident)::+ : $function:ident($($parameter:ident),*),)* }
        global_rules { $($($rule_module:ident)::+ : $rule:ident,)* }
        informal_checks { $($($check_module:ident)::+ : $check:ident,)* }
    ) => {
        $(pub use $crate::$family::$($function_module)::+::$function;)*
        $(pub use $crate::$family::$($rule_module)::+::$rule;)*
        $(pub use $crate::$family::$($check_module)::+::$check;)*

        pub const TABLE: $crate::natives::NativeTable = {
            use $crate::eval::Native;
            use $crate::natives::NativeCode;
            use $crate::validate::{InformalCheck, remarks};
            &[
                $((
                    concat!(module_path!(), "::", stringify!($function)),
                    NativeCode::Function {
                        run: Native(|arguments| match arguments {
                            [$($parameter),*] => $function($($parameter),*),
                            _ => unreachable!("the interpreter has checked the arity"),
                        }),
                        arity: [$(stringify!($parameter)),*].len(),
                    },
                ),)*
                $((concat!(module_path!(), "::", stringify!($rule)), NativeCode::GlobalRule($rule)),)*
                $((
                    concat!(module_path!(), "::", stringify!($check)),
                    NativeCode::Informal(InformalCheck(|model| remarks($check(model)))),
                ),)*
            ]
        };
    };
}

pub(crate) use native_table;
