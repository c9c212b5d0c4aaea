//! Holds the facts of a reason against the model, by reading their text as a user would.
//!
//! It uses only the public getters, and no part of the trace. A fact about a function's own variable, or about the
//! result of a call or a query, cannot be looked up so.

use express_runtime::{AnyModel, Field, Finding, Instance};

/// How the facts of some reasons came out.
#[derive(Default, Debug)]
pub struct Audit {
    pub confirmed: usize,
    pub unchecked: Vec<String>,
    pub refuted: Vec<String>,
}

impl Audit {
    pub fn add(&mut self, model: &AnyModel, finding: &Finding) {
        let scene = Scene {
            model,
            this: finding.instance.and_then(|number| model.instance(number)),
            attribute: finding.attribute,
        };
        for fact in finding
            .reason
            .iter()
            .flat_map(|reason| split(reason, &["; "]))
        {
            match scene.holds(without_frame(fact)) {
                Some(true) => self.confirmed += 1,
                Some(false) => self.refuted.push(format!("{fact}, in {finding:#}")),
                None => self.unchecked.push(fact.to_owned()),
            }
        }
    }
}

/// The positions of a text that are outside quotes and brackets.
fn outer_positions(text: &str) -> impl Iterator<Item = usize> {
    let (mut depth, mut is_quoted) = (0, false);
    text.char_indices().filter_map(move |(at, letter)| {
        let is_outer = depth == 0 && !is_quoted;
        match letter {
            '\'' => is_quoted = !is_quoted,
            '(' | '[' if !is_quoted => depth += 1,
            ')' | ']' if !is_quoted => depth -= 1,
            _ => {}
        }
        is_outer.then_some(at)
    })
}

fn split<'t>(text: &'t str, separators: &[&str]) -> Vec<&'t str> {
    let mut parts = Vec::new();
    let mut start = 0;
    for at in outer_positions(text) {
        if let Some(separator) = separators
            .iter()
            .find(|it| at >= start && text[at..].starts_with(**it))
        {
            parts.push(&text[start..at]);
            start = at + separator.len();
        }
    }
    parts.push(&text[start..]);
    parts
}

fn split_once<'t>(text: &'t str, separator: &str) -> Option<(&'t str, &'t str)> {
    let at = outer_positions(text).find(|&at| text[at..].starts_with(separator))?;
    Some((&text[..at], &text[at + separator.len()..]))
}

/// Without `for example, `, `in f, at i = 2: ` and `(likewise 3 more)`.
fn without_frame(mut fact: &str) -> &str {
    while let Some(rest) = ["for example, ", "among its terms, "]
        .iter()
        .find_map(|lead| fact.strip_prefix(lead))
    {
        fact = rest;
    }
    if ["in ", "at ", "for "]
        .iter()
        .any(|word| fact.starts_with(word))
    {
        fact = split_once(fact, ": ").map_or(fact, |(_, rest)| rest);
    }
    split_once(fact, " (likewise ").map_or(fact, |(rest, _)| rest)
}

struct Scene<'m> {
    model: &'m AnyModel,
    this: Option<Instance<'m>>,
    /// For a rule of a type, the attribute that holds the value.
    attribute: Option<&'static str>,
}

fn plain(field: Field<'_>) -> Field<'_> {
    match field {
        Field::Typed(typed) => plain(typed.value()),
        Field::Dangling(_) | Field::Invalid(_) | Field::Derived => Field::Unset,
        other => other,
    }
}

fn size(field: Field<'_>) -> Option<usize> {
    match field {
        Field::List(list) => Some(list.len()),
        _ => None,
    }
}

/// Whether a value is the one that a reason shows.
fn is_shown_as(field: Field<'_>, shown: &str) -> Option<bool> {
    Some(match plain(field) {
        Field::Unset => shown == "not set" || shown == "?",
        Field::Integer(value) => shown.parse() == Ok(value as f64),
        Field::Real(value) => shown.parse() == Ok(value),
        Field::Logical(value) => shown == value.to_string(),
        Field::Instance(instance) if instance.is_computed() => shown.starts_with("a computed "),
        Field::Instance(instance) => shown.split(' ').next()? == format!("#{}", instance.number()),
        Field::List(list) if list.is_empty() => shown == "empty" || shown == "()",
        Field::List(_) if shown == "(...)" => true,
        Field::List(list) => {
            let members = split(shown.strip_prefix('(')?.strip_suffix(')')?, &[", "]);
            let agrees = |(at, &member): (usize, &&str)| match list.get(at) {
                Some(own) => member == "..." || is_shown_as(own, member) == Some(true),
                None => false,
            };
            members.iter().enumerate().all(agrees)
                && (members.len() == list.len() || members.contains(&"..."))
        }
        // A file has it in hexadecimal, and a reason as bits.
        Field::Binary(_) => return None,
        other => match shown.strip_suffix("...") {
            Some(start) => other.to_string().starts_with(start),
            None => other.to_string() == shown,
        },
    })
}

/// The value itself, or a member at any depth.
fn part_shown_as<'m>(field: Field<'m>, shown: &str) -> Option<Field<'m>> {
    match plain(field) {
        own if is_shown_as(own, shown) == Some(true) => Some(own),
        Field::List(list) => list.iter().find_map(|member| part_shown_as(member, shown)),
        _ => None,
    }
}

impl<'m> Scene<'m> {
    /// The value of a path such as `Points[2].Dim` or `#12.Name`, or the size of one.
    fn value(&self, path: &str) -> Option<Field<'m>> {
        if let Some(inner) = path.strip_prefix("SIZEOF(") {
            return Some(Field::Integer(
                size(self.value(inner.strip_suffix(')')?)?)? as i64
            ));
        }
        if let Some((base, index)) = path
            .strip_suffix(']')
            .and_then(|rest| rest.rsplit_once('['))
        {
            let index = index.parse().ok()?;
            return match self.value(base)? {
                Field::List(list) => Some(list.at(index).map_or(Field::Unset, plain)),
                Field::Unset => Some(Field::Unset),
                _ => None,
            };
        }
        match path.rsplit_once('.') {
            Some((base, name)) if name.chars().all(|it| it.is_alphanumeric() || it == '_') => {
                match self.value(base)? {
                    Field::Instance(owner) => {
                        Some(owner.attribute(name).map_or(Field::Unset, plain))
                    }
                    _ => Some(Field::Unset),
                }
            }
            Some(_) => None,
            None if matches!(path, "SELF" | "it") => self.this.map(Field::Instance),
            None => match path.strip_prefix('#') {
                Some(number) => self
                    .model
                    .instance(number.split(' ').next()?.parse::<u64>().ok()?)
                    .map(Field::Instance),
                None => self.this?.attribute(path).ok().map(plain),
            },
        }
    }

    /// `None` if it cannot be looked up.
    fn holds(&self, fact: &str) -> Option<bool> {
        let parts = split(
            fact,
            &[
                ", but ",
                ", and so is ",
                ", which is ",
                ", not ",
                " and ",
                ", and ",
                ", which ",
            ],
        );
        let (value, is_true) = self.clause(parts[0])?;
        let mut all_hold = is_true;
        let mut at = parts[0].len();
        for part in &parts[1..] {
            let start = at + fact[at..].find(part)?;
            all_hold &= self.contrast(value, &fact[at..start + part.len()])?;
            at = start + part.len();
        }
        Some(all_hold)
    }

    /// What the clause says is compared with, and whether it holds.
    fn clause(&self, clause: &str) -> Option<(Field<'m>, bool)> {
        let counted = |count: usize, stated: &str| {
            let stated = if stated == "no" {
                0
            } else {
                stated.parse().ok()?
            };
            Some((Field::Integer(count as i64), count == stated))
        };
        if let Some((users, target)) = split_once(clause, " refers to ") {
            let (stated, entity) = users.split_once(' ')?;
            return counted(self.users(entity, target)?, stated);
        }
        if let Some((subject, members)) = split_once(clause, " has ") {
            return counted(self.size_of(subject)?, members.split(' ').next()?);
        }
        let (subject, shown) = split_once(clause, " is ")?;
        if shown == "empty" {
            return counted(self.size_of(subject)?, "no");
        }
        if subject == "the value" {
            let held = self.this?.attribute(self.attribute?).ok()?;
            let found = part_shown_as(held, shown);
            return Some((found.unwrap_or(Field::Unset), found.is_some()));
        }
        let value = self.value(subject)?;
        let is_true = match shown {
            "set" | "there" => value != Field::Unset,
            _ if shown.contains("of type ")
                || shown.starts_with("none of ")
                || shown.starts_with("of ") =>
            {
                self.is_described(value, shown)?
            }
            _ => is_shown_as(value, shown)?,
        };
        Some((value, is_true))
    }

    /// Of a path, or else of an entity's population.
    fn size_of(&self, subject: &str) -> Option<usize> {
        match self.value(subject) {
            Some(value) => size(value),
            None => Some(self.model.instances_of(subject).count())
                .filter(|&count| count > 0 && self.this.is_none()),
        }
    }

    /// `target` is as in `#12 by Items`.
    fn users(&self, entity: &str, target: &str) -> Option<usize> {
        let (path, attribute) =
            split_once(target, " by ").map_or((target, None), |(path, name)| (path, Some(name)));
        let Field::Instance(target) = self.value(path)? else {
            return Some(0);
        };
        fn mentions(field: Field<'_>, target: Instance<'_>) -> bool {
            match plain(field) {
                Field::List(list) => list.iter().any(|member| mentions(member, target)),
                Field::Instance(other) => other.number() == target.number(),
                _ => false,
            }
        }
        let uses = |user: &Instance<'_>| {
            attribute.is_none_or(|name| {
                user.is_a(entity) && user.attribute(name).is_ok_and(|it| mentions(it, target))
            })
        };
        Some(target.referrers().into_iter().filter(uses).count())
    }

    fn contrast(&self, value: Field<'m>, contrast: &str) -> Option<bool> {
        if let Some(clause) = contrast.strip_prefix(", but ") {
            return Some(self.clause(clause)?.1);
        }
        if let Some(path) = contrast.strip_prefix(", and so is ") {
            return Some(self.value(path)?.to_string() == value.to_string());
        }
        let words = [", which is ", " and ", ", "]
            .iter()
            .find_map(|opening| contrast.strip_prefix(opening))?;
        self.is_described(value, words)
    }

    fn is_described(&self, value: Field<'m>, words: &str) -> Option<bool> {
        if let Some(words) = words.strip_prefix("not ") {
            return self.is_described(value, words).map(|holds| !holds);
        }
        let is_a = |name: &str| match value {
            // A name that no instance has may be a select's, which the getters do not know.
            Field::Instance(instance) => self
                .model
                .instances_of(name)
                .next()
                .map(|_| instance.is_a(name)),
            _ => None,
        };
        let number = |other: &str| match split_once(other, " = ") {
            Some((path, shown)) => shown.parse().ok().filter(|_| {
                self.value(path)
                    .is_none_or(|it| is_shown_as(it, shown) == Some(true))
            }),
            None => other.parse::<f64>().ok(),
        };
        match words.split_once(' ') {
            Some(("of", rest)) if let Some(name) = rest.strip_prefix("type ") => is_a(name),
            Some(("of", rest)) => rest
                .split_once(": ")?
                .1
                .split(", ")
                .try_fold(true, |all, name| Some(all && is_a(name)?)),
            Some(("none", rest)) => rest
                .strip_prefix("of ")?
                .split(", ")
                .try_fold(true, |all, name| Some(all && !is_a(name)?)),
            Some(("above", other)) => Some(value.to::<f64>()? > number(other)?),
            Some(("below", other)) => Some(value.to::<f64>()? < number(other)?),
            Some(("in", list)) => {
                let members = split(list.strip_prefix('(')?.strip_suffix(')')?, &[", "]);
                Some(
                    members
                        .iter()
                        .any(|member| is_shown_as(value, member) == Some(true)),
                )
            }
            _ if words.starts_with(|first: char| first.is_ascii_lowercase())
                && words != "empty" =>
            {
                None
            }
            _ => is_shown_as(value, words),
        }
    }
}
