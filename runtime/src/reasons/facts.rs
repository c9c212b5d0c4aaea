//! What a trace has found out, and how that becomes a line or two.

use rustc_hash::FxHashSet;

use crate::eval::Value;

/// Once a reason is longer than this, its further facts are only counted.
const MAX_BYTES: usize = 1200;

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

/// The start of a fact, such as `X is 5`.
#[derive(PartialEq, Eq)]
pub(super) struct Clause {
    /// What it is about.
    pub subject: String,
    pub text: String,
}

/// What follows a clause, such as `, which is not above 6`.
#[derive(PartialEq, Eq)]
pub(super) struct Contrast {
    joint: Joint,
    text: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Joint {
    Comma,
    Is,
    WhichIs,
    /// These two go on to another subject.
    But,
    AndSoIs,
}

impl Joint {
    pub fn then(self, text: String) -> Option<Contrast> {
        Some(Contrast { joint: self, text })
    }

    fn words(self) -> &'static str {
        match self {
            Self::Comma => ", ",
            Self::Is => " is ",
            Self::WhichIs => ", which is ",
            Self::But => ", but ",
            Self::AndSoIs => ", and so is ",
        }
    }
}

pub(super) struct Fact {
    /// What is said before it, such as `for example, `.
    lead: String,
    /// The function in which it holds. It is said between the lead and the clause.
    place: Option<String>,
    clause: Clause,
    /// One for each alternative that the clause rules out.
    contrasts: Vec<Contrast>,
    /// For how many more members the like holds.
    pub others: usize,
}

impl Fact {
    /// Whether it only states a value that a later fact states again.
    fn is_repeated_by(&self, later: &Self) -> bool {
        let is_bare = self.lead.is_empty() && self.contrasts.is_empty() && self.others == 0;
        is_bare && self.place.is_none() && self.clause.subject == later.clause.subject
    }

    /// Whether the next fact only adds to this one.
    fn is_continued_by(&self, next: &Self) -> bool {
        let is_in_same_place = next.place.is_none() || next.place == self.place;
        let is_alike = match (self.contrasts.last(), next.contrasts.first()) {
            (Some(own), Some(other)) => {
                own == other
                    || own.joint == other.joint && !matches!(own.joint, Joint::But | Joint::AndSoIs)
            }
            _ => true,
        };
        is_in_same_place
            && is_alike
            && next.lead.is_empty()
            && self.others + next.others == 0
            && self.clause == next.clause
    }

    /// `place` is the last that has been said.
    fn written(&self, place: &mut Option<String>) -> String {
        let mut text = self.lead.clone();
        if let Some(own) = self.place.as_ref().filter(|_| self.place != *place) {
            text.extend([own, ": "]);
            place.clone_from(&self.place);
        }
        text += &self.clause.text;
        for (at, Contrast { joint, text: own }) in self.contrasts.iter().enumerate() {
            text.extend([if at == 0 { joint.words() } else { " and " }, own]);
        }
        if self.others > 0 {
            text += &format!(" (likewise {} more)", self.others);
        }
        text
    }
}

#[derive(Default)]
pub(super) struct Facts {
    pub all: Vec<Fact>,
    related: Vec<u32>,
}

impl Facts {
    pub fn add(&mut self, subject: String, text: String) {
        self.add_contrasted(Clause { subject, text }, None);
    }

    pub fn add_contrasted(&mut self, clause: Clause, contrast: Option<Contrast>) {
        self.all.push(Fact {
            lead: String::new(),
            place: None,
            clause,
            contrasts: contrast.into_iter().collect(),
            others: 0,
        });
    }

    /// Says something before the fact at a position, if there is one.
    pub fn lead(&mut self, position: usize, words: &str) {
        if let Some(fact) = self.all.get_mut(position) {
            fact.lead.insert_str(0, words);
        }
    }

    /// Says in which function the fact at a position holds, unless an inner one has.
    pub fn place(&mut self, position: usize, place: impl FnOnce() -> Option<String>) {
        if let Some(fact) = self
            .all
            .get_mut(position)
            .filter(|fact| fact.place.is_none())
        {
            fact.place = place();
        }
    }

    /// Puts a fact before those from a position on, which become its example.
    pub fn summarize(&mut self, position: usize, clause: Clause, contrast: Option<Contrast>) {
        self.lead(position, "for example, ");
        self.add_contrasted(clause, contrast);
        self.all[position..].rotate_right(1);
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
        (joined(&merged(self.all)), self.related)
    }
}

/// `X is set; X is 5, not 1; X is 5, not 2` becomes `X is 5, not 1 and not 2`.
fn merged(facts: Vec<Fact>) -> Vec<Fact> {
    let mut kept: Vec<Fact> = Vec::new();
    for mut fact in facts {
        kept.retain(|earlier| !earlier.is_repeated_by(&fact));
        match kept.last_mut() {
            Some(last) if last.is_continued_by(&fact) => {
                fact.contrasts
                    .retain(|contrast| !last.contrasts.contains(contrast));
                last.contrasts.append(&mut fact.contrasts);
            }
            _ => kept.push(fact),
        }
    }
    kept
}

fn joined(facts: &[Fact]) -> Option<String> {
    let mut place = None;
    let mut reason = facts.first()?.written(&mut place);
    for (at, fact) in facts.iter().enumerate().skip(1) {
        if reason.len() > MAX_BYTES {
            return Some(format!("{reason}; and {} more", facts.len() - at));
        }
        reason.extend(["; ", &fact.written(&mut place)]);
    }
    Some(reason)
}

pub(super) fn cut(mut text: String, max_bytes: usize) -> String {
    if text.len() > max_bytes {
        text.truncate(text.floor_char_boundary(max_bytes));
        text += "...";
    }
    text
}
