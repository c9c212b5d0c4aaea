//! What a trace has found out, and how that becomes a line or two.

use rustc_hash::FxHashSet;

use crate::eval::Value;

/// A reason drops its first facts while it is longer than this, since a rule's demand comes after its
/// exceptions. One fact that is longer is cut.
const MAX_BYTES: usize = 260;

/// How far to follow a condition.
#[derive(Clone, Copy)]
pub(super) struct Detail {
    /// Whether to go into functions and queries. Of several sides, only the last does.
    pub goes_inside: bool,
    /// Whether the instances that a fact reads are related. Within a query, only its members are.
    pub relates_operands: bool,
}

impl Detail {
    pub const FULL: Self = Self {
        goes_inside: true,
        relates_operands: true,
    };
    pub const BRIEF: Self = Self {
        goes_inside: false,
        relates_operands: false,
    };

    pub fn within_query(self) -> Self {
        Self {
            relates_operands: false,
            ..self
        }
    }
}

pub(super) struct Fact {
    /// What it is about. A later fact about the same takes its place.
    subject: String,
    pub text: String,
    /// Whether the text says in which function it holds.
    pub has_place: bool,
    /// For how many more members of a query the like holds.
    pub others: usize,
}

/// The start of a fact, such as `X is 5`.
pub(super) struct Clause {
    /// What it is about.
    pub subject: String,
    pub text: String,
}

#[derive(Default)]
pub(super) struct Facts {
    pub all: Vec<Fact>,
    related: Vec<u32>,
}

impl Facts {
    pub fn add(&mut self, subject: String, text: String) {
        self.all.push(Fact {
            subject,
            text,
            has_place: false,
            others: 0,
        });
    }

    pub fn relate(&mut self, value: &Value<'_>) {
        if let Value::Instance(_, index) = value {
            self.related.push(*index);
        }
    }

    /// The reason, and the related instances in the order found, each once and without `this`.
    pub fn finish(mut self, this: &Value<'_>) -> (Option<String>, Vec<u32>) {
        self.related
            .retain(|index| !matches!(this, Value::Instance(_, own) if own == index));
        if self.related.len() > 1 {
            let mut seen = FxHashSet::default();
            self.related.retain(|&index| seen.insert(index));
        }

        let mut kept: Vec<Fact> = Vec::new();
        let mut bytes = 0;
        let mut is_cut = false;
        for fact in self.all.into_iter().rev() {
            if !fact.has_place && kept.iter().any(|later| later.subject == fact.subject) {
                continue;
            }
            bytes += fact.text.len();
            if bytes > MAX_BYTES && !kept.is_empty() {
                is_cut = true;
                break;
            }
            kept.push(fact);
        }
        let texts = kept.into_iter().rev().map(|fact| match fact.others {
            0 => cut(fact.text, MAX_BYTES),
            others => format!("{} (likewise {others} more)", cut(fact.text, MAX_BYTES)),
        });
        let texts = is_cut.then(|| "...".to_owned()).into_iter().chain(texts);
        (texts.reduce(|all, text| all + "; " + &text), self.related)
    }
}

pub(super) fn cut(mut text: String, max_bytes: usize) -> String {
    if text.len() > max_bytes {
        text.truncate(text.floor_char_boundary(max_bytes));
        text += "...";
    }
    text
}
