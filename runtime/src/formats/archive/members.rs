//! Tells an archive's model from the files that come with it.

use super::{Archive, Member, damaged};
use crate::error::Error;
use crate::formats::names::is_model_name;

/// How many names an error lists.
const LISTED: usize = 5;

pub(super) struct Members<'a> {
    pub model: Member<'a>,
    /// Everything else, folders included, in the archive's order.
    pub others: Vec<Member<'a>>,
}

impl<'a> Members<'a> {
    pub fn of(archive: &'a Archive<'_>) -> Result<Self, Error> {
        let mut others: Vec<Member<'a>> = archive
            .entries()
            .collect::<Result<_, _>>()
            .map_err(damaged)?;
        let model = others.remove(position_of_model(&others)?);
        Ok(Self { model, others })
    }
}

pub(super) fn name_of(member: &Member<'_>) -> String {
    String::from_utf8_lossy(member.file_path().as_bytes()).into_owned()
}

pub(super) fn is_in_root(name: &str) -> bool {
    !name.trim_start_matches("./").contains(['/', '\\'])
}

/// Whether it is a file with content of its own. macOS adds files that only describe others.
pub(super) fn is_content(name: &str) -> bool {
    let file_name = name.rsplit(['/', '\\']).next().unwrap_or_default();
    !file_name.is_empty() && !name.starts_with("__MACOSX/") && !file_name.starts_with("._")
}

fn ends_in(name: &str, ending: &str) -> bool {
    name.to_lowercase().ends_with(ending)
}

/// The positions of the names that are most like the model's. It is empty if none is like one at all.
pub(super) fn likeliest(names: &[String]) -> Vec<usize> {
    // The first of these that any file has.
    let kinds: [fn(&str) -> bool; 3] = [
        is_model_name,
        |name| {
            name.to_lowercase()
                .strip_suffix(".gz")
                .is_some_and(is_model_name)
        },
        |name| ends_in(name, ".xml"),
    ];
    let of_kind = |is_of_kind: fn(&str) -> bool| {
        let fits = |&at: &usize| is_content(&names[at]) && is_of_kind(&names[at]);
        Some(Vec::from_iter((0..names.len()).filter(fits))).filter(|found| !found.is_empty())
    };
    let mut candidates = kinds.into_iter().find_map(of_kind).unwrap_or_default();

    // Each preference narrows the choice, unless that would leave nothing.
    let preferences: [fn(&str) -> bool; 4] = [
        is_in_root,
        // The name that ISO 10303-21 gives to the root file.
        |name| name.eq_ignore_ascii_case("ISO-10303.p21"),
        // An IFC model may refer to STEP files, but not the other way round.
        |name| ends_in(name, ".ifc"),
        |name| ends_in(name, ".ifcxml"),
    ];
    for is_preferred in preferences {
        if candidates.iter().any(|&at| is_preferred(&names[at])) {
            candidates.retain(|&at| is_preferred(&names[at]));
        }
    }
    candidates
}

fn position_of_model(members: &[Member<'_>]) -> Result<usize, Error> {
    let names: Vec<String> = members.iter().map(name_of).collect();
    let mut candidates = likeliest(&names);
    let count = candidates.len();
    if count == 0 {
        candidates.extend((0..names.len()).filter(|&at| is_content(&names[at])));
    }

    match candidates[..] {
        [only] => return Ok(only),
        // The second release wrote the model first, even if another member had its name.
        [0, other] if names[0] == names[other] => return Ok(0),
        _ => {}
    }
    let listed = candidates.iter().take(LISTED);
    let listed = Vec::from_iter(listed.map(|&at| names[at].escape_debug().to_string()));
    Err(Error::NotPart21(format!(
        "this zip archive holds {count} models, not one: {}",
        listed.join(", ")
    )))
}
