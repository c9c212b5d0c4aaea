//! The code generated from `schemas/`, for `tests/suite`; and the manual, so that its samples are compiled.

macro_rules! schemas {
    ($($name:ident),*) => {$(
        pub mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    )*};
}

schemas!(algorithms, hierarchy, interfaces, names, operators, types);

#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident $path:literal),*) => {$(
            #[doc = include_str!($path)]
            struct $name;
        )*};
    }

    pages!(
        Readme "../../README.md",
        Architecture "../../docs/architecture.md",
        CommandLine "../../docs/command-line.md",
        ExpressInRust "../../docs/express-in-rust.md",
        Geometry "../../docs/geometry.md",
        Models "../../docs/models.md",
        OwnSchemas "../../docs/own-schemas.md",
        Revisions "../../docs/schema-revisions.md",
        Validation "../../docs/validation.md"
    );
}
