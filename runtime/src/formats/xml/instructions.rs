//! Our processing instructions. They hold, as Part 21 text, what the layout has no form for. Other tools pass over
//! them, and the file stays valid by its XSD.
//!
//! An instruction holds only while the XML beside it is what we would write for its value.

use crate::store::cell::{Cell, tag};
use crate::store::pool::Pool;

/// `<?express-header ENTRIES?>` gives the whole header.
pub(super) const HEADER: &str = "express-header";
/// `<?express-schema NAME?>` says which schema the namespace named when the header's instruction was written.
pub(super) const SCHEMA: &str = "express-schema";
/// `<?express-id i4?>` repeats the id of an instance that only an instruction refers to, so that renumbering shows.
pub(super) const ID: &str = "express-id";

/// `<?express Attribute VALUE?>` gives an attribute of the instance around it. Its format says what XML was written
/// for the value. We write `Version1` wherever both say the same, since earlier versions of this crate read only that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum InstructionFormat {
    /// An element that could not hold the whole value was left out, even if that made the file invalid.
    Version1,
    /// As much was written as is valid. Each instance that only the instruction refers to repeats its id.
    Version2,
}

impl InstructionFormat {
    pub fn target(self) -> &'static str {
        match self {
            Self::Version1 => "express",
            Self::Version2 => "express-2",
        }
    }

    pub fn of_target(target: &str) -> Option<Self> {
        let mut all = [Self::Version1, Self::Version2].into_iter();
        all.find(|format| format.target() == target)
    }
}

/// `?>` would end it. In Part 21 text that can only stand in a string, which has an escape for it.
pub(super) fn written(target: &str, content: &str) -> String {
    format!("<?{target} {}?>", content.replace("?>", r"?\X\3E"))
}

/// The instances that a value names, at any depth. `None` if one of its references dangles.
pub(super) fn named_instances(pool: &Pool, value: Cell) -> Option<Vec<u32>> {
    let mut instances = Vec::new();
    let mut open = vec![value];
    while let Some(cell) = open.pop() {
        match cell.tag() {
            tag::INSTANCE => instances.push(cell.instance_index()),
            tag::LIST => open.extend(pool.members(cell)),
            tag::TYPED => open.push(pool.inner(cell)),
            _ if pool.number(cell).is_some() => return None,
            _ => {}
        }
    }
    Some(instances)
}
