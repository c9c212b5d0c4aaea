//! The bindings and errata of IFC and of STEP, which apply by themselves where they fit.

use express_ir::bindings::Entries;
use express_parser::Schema;
use express_runtime::{ifc, step};

/// A schema is of a family if it has all of these entities.
const IFC_ENTITIES: [&str; 2] = ["IfcRoot", "IfcGeometricRepresentationItem"];
const STEP_ENTITIES: [&str; 2] = ["representation_item", "representation_context"];

pub(crate) fn bindings_for(schema: &Schema) -> Entries {
    let has_all = |entities: [&str; 2]| entities.iter().all(|name| schema.find(name).is_some());
    let mut bindings = Entries::default();
    if has_all(IFC_ENTITIES) {
        bindings.extend(own(ifc::BINDINGS));
        for errata in express_ifc_errata::ALL {
            bindings.extend(own(errata));
        }
    } else if has_all(STEP_ENTITIES) {
        bindings.extend(own(step::BINDINGS));
    }
    bindings.methods.clear();
    bindings.where_they_fit()
}

fn own(toml: &str) -> Entries {
    Entries::parse(toml).expect("our own bindings can be read")
}
