//! The code generated from `schemas/`, for `tests/suite`; and the manual, so that its samples are compiled.

macro_rules! schemas {
    ($($name:ident),*) => {$(
        pub mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    )*};
}

schemas!(
    algorithms, hierarchy, interfaces, names, operators, shapes, types, wording
);

#[cfg(doctest)]
mod manual {
    include!(concat!(env!("OUT_DIR"), "/manual.rs"));
}
