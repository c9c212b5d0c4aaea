//! IFC4's texts of ISO 8601 as the dates, times and spans of time that IFC2X3 has.

use super::dates::MIDNIGHT;
use super::units::seconds_per_unit;
use crate::migration::{Draft, Given, Old};

/// The seconds in each unit of a duration, before its `T` and after it. Years and months have no one length.
const DAY_UNITS: [(char, f64); 4] = [
    ('Y', f64::NAN),
    ('M', f64::NAN),
    ('W', 604_800.0),
    ('D', 86_400.0),
];
const TIME_UNITS: [(char, f64); 3] = [('H', 3600.0), ('M', 60.0), ('S', 1.0)];

/// Each text that the new attribute wants as an instance or as a number.
pub(super) fn from_texts(instance: Old<'_>) -> Option<Draft> {
    let mut draft = Draft::default();
    for pair in instance.pairs() {
        let Some(text) = instance.value::<&str>(pair.old_name) else {
            continue;
        };
        let value = match pair.new_type {
            Some("IfcTimeMeasure") => span(instance, text).map(Given::from),
            Some(wanted @ ("IfcCalendarDate" | "IfcDateAndTime" | "IfcDateTimeSelect")) => {
                moment(text, wanted)
            }
            _ => None,
        };
        if let Some(value) = value {
            draft = draft.with(pair.new_name, value);
        }
    }
    Some(draft)
}

fn moment(text: &str, wanted: &str) -> Option<Given> {
    let (day, hour) = match text.split_once('T') {
        Some((day, hour)) => (date(day)?, Some(hour)),
        None => (date(text)?, None),
    };
    Some(match (wanted, hour) {
        ("IfcCalendarDate", None | Some(MIDNIGHT)) | ("IfcDateTimeSelect", None) => day,
        ("IfcCalendarDate", Some(_)) => Given::made_up(day),
        (_, hour) => {
            let values = [
                ("DateComponent", day),
                ("TimeComponent", time(hour.unwrap_or(MIDNIGHT))?),
            ];
            Given::instance("IfcDateAndTime", values)
        }
    })
}

/// A number of digits alone, up to a limit.
fn whole(digits: &str, most: i64) -> Option<Given> {
    let number: i64 = digits.parse().ok()?;
    (digits.bytes().all(|byte| byte.is_ascii_digit()) && number <= most).then(|| number.into())
}

fn date(text: &str) -> Option<Given> {
    let [year, month, day] = Vec::from_iter(text.split('-')).try_into().ok()?;
    let values = [
        ("DayComponent", whole(day, 31)?),
        ("MonthComponent", whole(month, 12)?),
        ("YearComponent", whole(year, i64::MAX)?),
    ];
    Some(Given::instance("IfcCalendarDate", values))
}

fn time(text: &str) -> Option<Given> {
    let (clock, offset) = text.split_at(text.find(['Z', '+', '-']).unwrap_or(text.len()));
    let (hour, minute, second) = match Vec::from_iter(clock.split(':'))[..] {
        [hour, minute] => (hour, minute, 0.0),
        [hour, minute, second] => (
            hour,
            minute,
            second
                .parse()
                .ok()
                .filter(|second| (0.0..60.0).contains(second))?,
        ),
        _ => return None,
    };
    let zone = if offset.is_empty() {
        None
    } else {
        Some(zone(offset)?)
    };
    let values = [
        ("HourComponent", whole(hour, 23)?),
        ("MinuteComponent", whole(minute, 59)?),
        ("SecondComponent", Given::from(second)),
        ("Zone", zone.into()),
    ];
    Some(Given::instance("IfcLocalTime", values))
}

/// `Z`, `+01` or `-04:30`.
fn zone(text: &str) -> Option<Given> {
    let (sense, offset) = match text.split_at(1) {
        ("Z", "") => ("AHEAD", "00"),
        ("+", offset) => ("AHEAD", offset),
        ("-", offset) => ("BEHIND", offset),
        _ => return None,
    };
    let (hours, minutes) = offset.split_once(':').unwrap_or((offset, "00"));
    let values = [
        ("HourOffset", whole(hours, 23)?),
        ("MinuteOffset", whole(minutes, 59)?),
        ("Sense", Given::item(sense)),
    ];
    Some(Given::instance("IfcCoordinatedUniversalTimeOffset", values))
}

/// A duration such as `P1DT12H`, in the project's unit of time.
fn span(any: Old<'_>, text: &str) -> Option<f64> {
    let (sign, text) = text
        .strip_prefix('-')
        .map_or((1.0, text), |rest| (-1.0, rest));
    let text = text.strip_prefix('P').filter(|rest| !rest.is_empty())?;
    let (days, hours) = text.split_once('T').unwrap_or((text, ""));
    let total = sign * (seconds(days, &DAY_UNITS)? + seconds(hours, &TIME_UNITS)?);
    total.is_finite().then_some(total / seconds_per_unit(any)?)
}

fn seconds(mut text: &str, units: &[(char, f64)]) -> Option<f64> {
    let mut total = 0.0;
    for &(letter, size) in units {
        if let Some((count, rest)) = text.split_once(letter) {
            let count: f64 = count.parse().ok()?;
            total += if count == 0.0 { 0.0 } else { count * size };
            text = rest;
        }
    }
    text.is_empty().then_some(total)
}

pub(super) fn time_lag(sequence: Old<'_>) -> Option<Draft> {
    let Some(lag) = sequence.instance("TimeLag") else {
        return Some(Draft::default().with("TimeLag", 0.0));
    };
    let length = lag
        .value::<&str>("LagValue")
        .and_then(|text| span(lag, text));
    Some(match length {
        Some(length) if lag.item("DurationType") == Some("WORKTIME") => {
            Draft::default().with("TimeLag", Given::made_up(length))
        }
        Some(length) => Draft::taking(&["TimeLag"]).with("TimeLag", length),
        None => Draft::default(),
    })
}
