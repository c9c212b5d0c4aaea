//! The errata of IFC's releases, as bindings in TOML. It is no part of the stable interface.
//!
//! Manifests name these files by their paths. The interpreter gets them through this crate, because a package
//! cannot include a file outside its own folder.
#![doc(hidden)]

pub const ALL: [&str; 3] = [
    include_str!("ifc2x3.toml"),
    include_str!("ifc4.toml"),
    include_str!("ifc4x3.toml"),
];
