//! The header section of a file.

use std::time::{SystemTime, UNIX_EPOCH};

use super::cell::Cell;
use super::{AnyModel, Data, Field};
use crate::Schema;

/// A statement that is no instance.
#[derive(Clone)]
pub(crate) enum Statement {
    /// A header entry or DATA, with the list of its values if it has one.
    Keyword { keyword: String, values: Option<Cell>, line: Option<usize> },
    /// Text that could not be read, kept so that saving loses nothing.
    Unread(Vec<u8>),
}

/// What a file says about itself. An entry that is missing or of the wrong type reads as empty.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// What the file holds; IFC names its model view here.
    pub description: Vec<String>,
    /// The edition and conformance class of ISO 10303-21, such as `2;1`.
    pub implementation_level: String,
    /// The file's name.
    pub name: String,
    /// When it was made, in ISO 8601.
    pub time_stamp: String,
    /// Who made it.
    pub author: Vec<String>,
    /// Their organisations.
    pub organization: Vec<String>,
    /// The program that wrote it.
    pub preprocessor_version: String,
    /// The program that the data came from.
    pub originating_system: String,
    /// Who approved it.
    pub authorization: String,
    /// The schemas that govern it.
    pub schemas: Vec<String>,
}

impl Header {
    pub(super) fn new(schema: &Schema) -> Self {
        Self {
            description: vec![String::new()],
            implementation_level: "2;1".to_owned(),
            time_stamp: time_stamp(
                SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_secs()),
            ),
            author: vec![String::new()],
            organization: vec![String::new()],
            preprocessor_version: concat!("express-runtime ", env!("CARGO_PKG_VERSION")).to_owned(),
            schemas: vec![schema.name().to_ascii_uppercase()],
            ..Self::default()
        }
    }
}

impl AnyModel {
    /// A copy of the header's three required entries.
    pub fn header(&self) -> Header {
        let value =
            |entry, position| self.header_entry(entry).and_then(|(_, values)| values.get(position).copied());
        let text = |entry, position| value(entry, position).and_then(Field::to::<String>).unwrap_or_default();
        let texts =
            |entry, position| value(entry, position).and_then(Field::to::<Vec<String>>).unwrap_or_default();
        Header {
            description: texts("FILE_DESCRIPTION", 0),
            implementation_level: text("FILE_DESCRIPTION", 1),
            name: text("FILE_NAME", 0),
            time_stamp: text("FILE_NAME", 1),
            author: texts("FILE_NAME", 2),
            organization: texts("FILE_NAME", 3),
            preprocessor_version: text("FILE_NAME", 4),
            originating_system: text("FILE_NAME", 5),
            authorization: text("FILE_NAME", 6),
            schemas: texts("FILE_SCHEMA", 0),
        }
    }

    /// Replaces the three required entries, and keeps any others.
    pub fn set_header(&mut self, header: &Header) {
        let it = header.clone();
        let name = vec![
            Data::from(it.name),
            it.time_stamp.into(),
            it.author.into(),
            it.organization.into(),
            it.preprocessor_version.into(),
            it.originating_system.into(),
            it.authorization.into(),
        ];
        let entries = [
            ("FILE_DESCRIPTION", vec![it.description.into(), it.implementation_level.into()]),
            ("FILE_NAME", name),
            ("FILE_SCHEMA", vec![it.schemas.into()]),
        ];
        for (position, (name, values)) in entries.into_iter().enumerate() {
            let values = Some(self.store(&Data::List(values)));
            self.header
                .retain(|entry| !matches!(entry, Statement::Keyword { keyword, .. } if keyword == name));
            self.header.insert(position, Statement::Keyword { keyword: name.to_owned(), values, line: None });
        }
    }

    /// The line and values of the first entry of that name.
    pub(crate) fn header_entry(&self, name: &str) -> Option<(Option<usize>, Vec<Field<'_>>)> {
        self.header.iter().find_map(|entry| match entry {
            Statement::Keyword { keyword, values, line } if keyword == name => {
                let cells = values.map_or(&[][..], |values| self.pool.members(values));
                Some((*line, cells.iter().map(|&cell| self.origin().field(cell)).collect()))
            }
            _ => None,
        })
    }
}

fn time_stamp(seconds: u64) -> String {
    let is_leap =
        |year: u64| year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    let (mut year, mut month, mut day) = (1970, 0, seconds / 86_400);
    loop {
        let length = [31, 28 + u64::from(is_leap(year)), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month];
        if day < length {
            let (hour, minute, second) = (seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
            return format!("{year}-{:02}-{:02}T{hour:02}:{minute:02}:{second:02}Z", month + 1, day + 1);
        }
        (year, month, day) = (year + u64::from(month == 11), (month + 1) % 12, day - length);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn time_stamps_follow_the_calendar() {
        assert_eq!(super::time_stamp(0), "1970-01-01T00:00:00Z");
        assert_eq!(super::time_stamp(1_709_251_199), "2024-02-29T23:59:59Z");
        assert_eq!(super::time_stamp(4_107_542_400), "2100-03-01T00:00:00Z");
    }
}
