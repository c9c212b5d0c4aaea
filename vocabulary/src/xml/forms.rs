//! Whether an attribute is an XML attribute or an element, and what that holds.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// An XML attribute. A list is flat, with spaces between its values.
    Attribute,
    /// An element that is the instance.
    Instance,
    /// An element that holds a binary, a select's value, or the members of a list.
    Holder,
    /// An element that holds one for each inner list.
    Rows,
    /// An inverse of the instance that it names stands for it.
    Omitted,
}

/// The form that bindings ask for, in place of the usual one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Departure {
    Omitted,
    Flat,
    Rows,
}

/// What a type holds inside all its aggregates.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Entity,
    /// A select's value, or a generic one.
    Choice,
    Text,
    Binary,
    /// A number, a logical or an item.
    Word,
}

/// One aggregate of a type.
#[derive(Debug, Clone, Copy)]
pub struct Level {
    /// Whether all its values have one length, which is not 0.
    pub has_fixed_length: bool,
    /// Whether it is an ARRAY OF OPTIONAL.
    pub has_gaps: bool,
}

/// Whether the values can stand as one text, with spaces between them, and lose nothing. Levels are from the outside.
pub fn is_flat(levels: &[Level], content: Content) -> bool {
    match content {
        Content::Text => levels.is_empty(),
        Content::Word => {
            levels.iter().all(|level| !level.has_gaps)
                && levels.iter().skip(1).all(|level| level.has_fixed_length)
        }
        Content::Entity | Content::Choice | Content::Binary => false,
    }
}

/// A departure that the type cannot follow is passed over.
pub fn form(levels: &[Level], content: Content, departure: Option<Departure>) -> Form {
    let is_textual = matches!(content, Content::Text | Content::Binary | Content::Word);
    match departure {
        Some(Departure::Omitted) => Form::Omitted,
        Some(Departure::Flat) if is_textual && !levels.is_empty() => Form::Attribute,
        Some(Departure::Rows) if is_textual && levels.len() > 1 => Form::Rows,
        _ if is_flat(levels, content) => Form::Attribute,
        _ if content == Content::Entity && levels.is_empty() => Form::Instance,
        _ => Form::Holder,
    }
}
