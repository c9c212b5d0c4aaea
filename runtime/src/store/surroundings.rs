//! All that a file holds besides its instances, kept so that saving loses nothing.

use rustc_hash::FxHashSet;

use super::cell::Cell;

/// A statement that is no instance.
#[derive(Clone)]
pub(crate) enum Statement {
    /// A header entry or DATA, with the list of its values if it has one.
    Keyword {
        keyword: String,
        values: Option<Cell>,
        line: Option<usize>,
    },
    /// Text that was not read, as the file has it.
    Unread(Vec<u8>),
}

impl Statement {
    pub fn opens_data(&self) -> bool {
        matches!(self, Self::Keyword { keyword, .. } if keyword == "DATA")
    }
}

#[derive(Clone, Default)]
pub(crate) struct Surroundings {
    /// Text before `HEADER;`. After it, a fragment could join with the first entry.
    pub opening: Vec<Statement>,
    pub header: Vec<Statement>,
    /// What stands between the header and the data.
    pub preface: Vec<Statement>,
    /// What stands among the instances, DATA included, by the index of the next one.
    pub interludes: Vec<(usize, Statement)>,
    /// What follows the end of the exchange structure.
    pub trailer: Vec<Statement>,
    /// The numbers of the instances that could not be read.
    pub skipped: FxHashSet<u64>,
    /// The numbers that stand for instances of other files.
    pub external: FxHashSet<u64>,
    #[cfg(feature = "zip")]
    pub archived: Option<Archived>,
}

/// What is kept of the archive that a model came in.
#[cfg(feature = "zip")]
#[derive(Clone)]
pub(crate) struct Archived {
    /// The model's date, as zip packs it.
    pub date: [u8; 4],
    /// The archive itself, if it holds other files too.
    pub whole: Option<std::sync::Arc<Vec<u8>>>,
}
