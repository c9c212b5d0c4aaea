//! New instances that need a GlobalId.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::ifc::global_id::encode;
use crate::migration::{Given, Old};

/// The same model always gets the same GlobalIds. `role` tells apart those that one instance gives rise to.
pub(super) fn global_id(origin: Old<'_>, role: &str) -> Given {
    let project = origin.all("IfcProject").next();
    let [own, of_project] = [Some(origin), project].map(|root| root?.value::<&str>("GlobalId"));
    let seed = (own, of_project, origin.stored().number(), role);
    let [high, low] = [0_u8, 1].map(|half| u128::from(FxBuildHasher.hash_one((half, seed))));
    encode(high << 64 | low).into()
}

/// A new instance of a subtype of IfcRoot, with the history of the one that gives rise to it.
pub(super) fn new_root<const N: usize>(
    entity: &str,
    origin: Old<'_>,
    values: [(&str, Given); N],
) -> Given {
    let identity = [
        ("GlobalId", global_id(origin, entity)),
        ("OwnerHistory", history(origin)),
    ];
    let values = identity.into_iter().chain(values);
    Given::New(
        entity.to_owned(),
        values
            .map(|(name, value)| (name.to_owned(), value))
            .collect(),
    )
}

/// An instance's own history, or else the project's.
pub(super) fn history(origin: Old<'_>) -> Given {
    if origin.has("OwnerHistory") {
        return origin.given("OwnerHistory").into();
    }
    let mut projects = origin.all("IfcProject");
    projects
        .find_map(|project| project.given("OwnerHistory"))
        .into()
}
