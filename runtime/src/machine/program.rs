//! The routines of a listing. Each is decoded when it first runs.

use std::sync::OnceLock;

use express_vocabulary::listing::keys::{is_search, plain_name};
use rustc_hash::FxHashMap;

use super::decode;
use super::keys::attribute;
use super::tree::Routine;
use crate::eval::Native;
use crate::eval::code::behind;
use crate::schema::Schema;
use crate::schema::def::{Attr, Listing};

pub struct Program {
    lines: Vec<ListingLine>,
    positions: FxHashMap<&'static str, usize>,
    listing: Listing,
    /// Whether AND and OR try a plain side before one that calls a function. That changes no result, but
    /// it does change the steps taken, which have to be those of generated code when verdicts depend on them.
    pub(super) tries_plain_sides_first: bool,
}

struct ListingLine {
    key: &'static str,
    text: &'static str,
    routine: OnceLock<Routine>,
    /// For a line that is a list of attributes.
    attributes: OnceLock<&'static [Attr]>,
}

impl Program {
    pub fn new(listing: Listing) -> Self {
        let line = |line: &'static str| {
            let (key, text) = line.split_once(' ').unwrap_or((line, ""));
            ListingLine {
                key,
                text,
                routine: OnceLock::new(),
                attributes: OnceLock::new(),
            }
        };
        let lines: Vec<ListingLine> = listing.text.lines().map(line).collect();
        Self {
            positions: lines.iter().map(|line| line.key).zip(0..).collect(),
            lines,
            listing,
            tries_plain_sides_first: false,
        }
    }

    /// The schema's own, for tracing its rules.
    pub(crate) fn for_tracing(schema: &'static Schema) -> &'static Self {
        let make = || Self {
            tries_plain_sides_first: true,
            ..Self::new(schema.listing)
        };
        let program = schema.caches.traced.get_or_init(|| Box::new(make()));
        program
            .downcast_ref()
            .expect("only a program is kept there")
    }

    pub(crate) fn position(&self, key: &str) -> Option<usize> {
        self.positions.get(key).copied()
    }

    /// Call it only within an evaluation, whose schema gives the listing's names their meaning.
    #[inline]
    pub(crate) fn routine(&self, position: usize) -> &Routine {
        let line = &self.lines[position];
        line.routine.get_or_init(|| {
            let native = self
                .listing
                .natives
                .iter()
                .find(|(key, _)| *key == line.key);
            let native = native.map(|&(_, handle)| *behind::<Native>(handle));
            decode::routine(self, plain_name(line.key), line.text, native)
        })
    }

    /// The attributes of a list, or of the line that it names.
    pub(super) fn attributes(&self, list: &str) -> &'static [Attr] {
        let decoded = |list: &str| {
            &*list
                .split_terminator(',')
                .map(attribute)
                .collect::<Vec<_>>()
                .leak()
        };
        match self.position(list) {
            Some(position) if is_search(list) => {
                let line = &self.lines[position];
                line.attributes.get_or_init(|| decoded(line.text))
            }
            _ => decoded(list),
        }
    }
}
