//! IFC2X3's dates, times and spans of time as the texts of ISO 8601 that IFC4 has.

use super::units::seconds_per_unit;
use crate::migration::{Draft, Given, Old};

pub(super) const MIDNIGHT: &str = "00:00:00";

pub(super) fn text(instance: Old<'_>, wanted: Option<&str>) -> Option<Given> {
    let (day, hour) = if instance.has("DateComponent") {
        (
            Some(instance.instance("DateComponent")?),
            Some(instance.instance("TimeComponent")?),
        )
    } else if instance.has("HourComponent") {
        (None, Some(instance))
    } else {
        (Some(instance), None)
    };
    Some(match (day, hour, wanted) {
        (Some(day), Some(hour), Some("IfcDate")) => {
            let text = Given::typed("IfcDate", date(day)?);
            if time(hour)? == MIDNIGHT {
                text
            } else {
                Given::made_up(text)
            }
        }
        (Some(day), Some(hour), _) => {
            Given::typed("IfcDateTime", format!("{}T{}", date(day)?, time(hour)?))
        }
        (Some(day), None, Some("IfcDateTime")) => {
            Given::typed("IfcDateTime", format!("{}T{MIDNIGHT}", date(day)?))
        }
        (Some(day), None, _) => Given::typed("IfcDate", date(day)?),
        (None, _, Some("IfcDate" | "IfcDateTime")) => return None,
        (None, hour, _) => Given::typed("IfcTime", time(hour?)?),
    })
}

fn date(date: Old<'_>) -> Option<String> {
    let [year, month, day] =
        ["YearComponent", "MonthComponent", "DayComponent"].map(|name| date.value::<i64>(name));
    Some(format!("{:04}-{:02}-{:02}", year?, month?, day?))
}

fn time(time: Old<'_>) -> Option<String> {
    let hour: i64 = time.value("HourComponent")?;
    let minute: i64 = time.value("MinuteComponent").unwrap_or(0);
    let second = time.real("SecondComponent").unwrap_or(0.0);
    let padding = if second < 10.0 { "0" } else { "" };
    let clock = format!("{hour:02}:{minute:02}:{padding}{second}");
    let Some(zone) = time.instance("Zone") else {
        return Some(clock);
    };

    let minutes = |instance: Old<'_>, name: &str, each: i64| {
        instance
            .value::<i64>(name)
            .unwrap_or(0)
            .saturating_mul(each)
    };
    let sense = if zone.item("Sense") == Some("BEHIND") {
        -1
    } else {
        1
    };
    let standard = minutes(zone, "HourOffset", 60).checked_add(minutes(zone, "MinuteOffset", 1))?;
    let offset =
        standard
            .checked_mul(sense)?
            .checked_add(minutes(time, "DaylightSavingOffset", 60))?;
    let sign = if offset < 0 { '-' } else { '+' };
    Some(format!(
        "{clock}{sign}{:02}:{:02}",
        offset.unsigned_abs() / 60,
        offset.unsigned_abs() % 60
    ))
}

fn duration(instance: Old<'_>, attribute: &str) -> Option<Given> {
    let seconds = instance.real(attribute)? * seconds_per_unit(instance)?;
    let sign = if seconds < 0.0 { "-" } else { "" };
    Some(Given::typed(
        "IfcDuration",
        format!("{sign}PT{}S", seconds.abs()),
    ))
}

pub(super) fn durations(control: Old<'_>) -> Option<Draft> {
    let mut draft = Draft::default();
    for pair in control
        .pairs()
        .filter(|pair| pair.new_type == Some("IfcDuration"))
    {
        if let Some(duration) = duration(control, pair.old_name) {
            draft = draft.with(pair.new_name, duration);
        }
    }
    Some(draft)
}

pub(super) fn lag_time(sequence: Old<'_>) -> Option<Draft> {
    let lag = |lag| {
        Given::instance(
            "IfcLagTime",
            [
                ("LagValue", lag),
                ("DurationType", Given::item("NOTDEFINED")),
            ],
        )
    };
    Some(match duration(sequence, "TimeLag") {
        Some(_) if sequence.real("TimeLag") == Some(0.0) => Draft::default().with("TimeLag", None),
        Some(duration) => Draft::default().with("TimeLag", lag(duration)),
        None => Draft::default(),
    })
}
