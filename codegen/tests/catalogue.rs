//! Makes each change in the catalogue of `docs/schema-revisions.md`, and checks that it breaks what
//! the catalogue says.

use std::sync::LazyLock;

use express_codegen::{Breaks, ChangeLog, Snapshot, Source};

use Edit::{Everywhere, Once};

/// With a function that nothing calls, so that it can change alone.
static BASE: LazyLock<String> = LazyLock::new(|| {
    let idle = "FUNCTION idle : REAL; RETURN (0); END_FUNCTION; RULE few_kits";
    include_str!("revisions/base.exp").replace("RULE few_kits", idle)
});
const MANUAL: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/schema-revisions.md");

/// Replaces the first text with the second in `base.exp`.
#[derive(Debug, Clone, Copy)]
enum Edit {
    /// The text must occur exactly once.
    Once(&'static str, &'static str),
    Everywhere(&'static str, &'static str),
}

struct Case {
    /// The first cell of the catalogue's row.
    row: &'static str,
    /// Each of these makes that change and no other.
    edits: &'static [Edit],
}

/// A row of the catalogue.
struct Row {
    change: String,
    breaks: Vec<Breaks>,
}

#[test]
fn every_row_of_the_catalogue() {
    let rows = catalogue();
    let documented: Vec<&str> = rows.iter().map(|row| row.change.as_str()).collect();
    let tested: Vec<&str> = CASES.iter().map(|case| case.row).collect();
    assert_eq!(
        documented, tested,
        "each row needs a case, in the same order"
    );

    for (row, case) in rows.iter().zip(CASES) {
        for &edit in case.edits {
            let log = ChangeLog::between(&snapshot(&BASE), &snapshot(&edited(edit)));
            let context = format!("{}, by {edit:?}:\n{log}", case.row);

            // When two attributes swap places, each is reported.
            let is_swap =
                log.changes.len() == 2 && log.to_string().contains("position 2 -> position 1");
            assert!(
                log.changes.len() == 1 || is_swap,
                "expected one change for {context}"
            );
            for change in &log.changes {
                assert_eq!(change.breaks, row.breaks, "{context}");
            }
        }
    }
}

fn snapshot(text: &str) -> Snapshot {
    Snapshot::from_source(&Source::new("base", text)).unwrap()
}

fn edited(edit: Edit) -> String {
    match edit {
        Once(from, to) => {
            let count = BASE.matches(from).count();
            assert_eq!(count, 1, "`{from}` should occur once in base.exp");
            BASE.replace(from, to)
        }
        Everywhere(from, to) => BASE.replace(from, to),
    }
}

fn catalogue() -> Vec<Row> {
    let manual = std::fs::read_to_string(MANUAL).unwrap();
    manual
        .lines()
        .skip_while(|line| !line.starts_with("| change | data | api |"))
        .skip(2) // The head, and the dashes below it.
        .map_while(|line| line.strip_prefix("| "))
        .map(read_row)
        .collect()
}

fn read_row(line: &str) -> Row {
    let cells: Vec<&str> = line.split('|').map(str::trim).collect();
    let [change, data, api, ..] = cells[..] else {
        panic!("expected three cells in `{line}`");
    };

    let mut breaks = Vec::new();
    if data == "yes" {
        breaks.push(Breaks::Data);
    }
    if api == "yes" {
        breaks.push(Breaks::Api);
    }
    Row {
        change: change.to_owned(),
        breaks,
    }
}

const CASES: &[Case] = &[
    Case {
        row: "schema renamed",
        edits: &[Everywhere("WORKSHOP", "GARAGE")],
    },
    Case {
        row: "entity, type, function or constant added",
        edits: &[
            Once(
                "END_RULE;",
                "END_RULE; ENTITY pad SUBTYPE OF (part); END_ENTITY;",
            ),
            Once(
                "ONEOF (nut, bolt); END_SUBTYPE_CONSTRAINT;",
                "ONEOF (nut, pad, bolt); END_SUBTYPE_CONSTRAINT; ENTITY pad SUBTYPE OF (fastener); END_ENTITY;",
            ),
            Once("END_RULE;", "END_RULE; TYPE t = REAL; END_TYPE;"),
        ],
    },
    Case {
        row: "global rule added",
        edits: &[Once(
            "END_RULE;",
            "END_RULE; RULE r FOR (nut); WHERE TRUE; END_RULE;",
        )],
    },
    Case {
        row: "concrete entity removed",
        edits: &[Once("ENTITY spare; END_ENTITY;", "")],
    },
    Case {
        row: "abstract entity or type removed",
        edits: &[
            Once("ENTITY idea ABSTRACT; END_ENTITY;", ""),
            Once("TYPE unused = REAL; END_TYPE;", ""),
        ],
    },
    Case {
        row: "constant or global rule removed, or global rule renamed",
        edits: &[
            Once("CONSTANT most : INTEGER := 9; END_CONSTANT;", ""),
            Once("RULE few_kits", "RULE not_many"),
        ],
    },
    Case {
        row: "function removed or renamed",
        edits: &[
            Once("FUNCTION idle : REAL; RETURN (0); END_FUNCTION;", ""),
            Everywhere("double", "doubled"),
        ],
    },
    Case {
        row: "function's parameters or result changed, with the same Rust types",
        edits: &[
            Once("(n : NUMBER)", "(n : REAL)"),
            Once("idle : REAL", "idle : unused"),
        ],
    },
    Case {
        row: "the same, with other Rust types",
        edits: &[
            Once("(n : NUMBER)", "(n : INTEGER)"),
            Once("idle : REAL", "idle : INTEGER"),
            Once("idle :", "idle(n : REAL) :"),
        ],
    },
    Case {
        row: "declaration or member respelt, with another Rust name",
        edits: &[
            Once("ENTITY spare", "ENTITY sPare"),
            Once("remark :", "reMark :"),
        ],
    },
    Case {
        row: "declaration or member respelt, with the same Rust name",
        edits: &[
            Once("ENTITY spare", "ENTITY SPARE"),
            Once("remark :", "REMARK :"),
        ],
    },
    Case {
        row: "declaration becomes another kind",
        edits: &[Once(
            "ENTITY spare; END_ENTITY;",
            "TYPE spare = REAL; END_TYPE;",
        )],
    },
    Case {
        row: "body of a function or global rule, or a constant, changed",
        edits: &[
            Once("RETURN (2 * n)", "RETURN (3 * n)"),
            Once(":= 9", ":= 8"),
        ],
    },
    Case {
        row: "ABSTRACT added",
        edits: &[Once("ENTITY spare", "ENTITY spare ABSTRACT")],
    },
    Case {
        row: "ABSTRACT removed",
        edits: &[Once("idea ABSTRACT", "idea")],
    },
    Case {
        row: "supertype gained, with no attributes or rules",
        edits: &[Once("ENTITY spare", "ENTITY spare SUBTYPE OF (idea)")],
    },
    Case {
        row: "supertype gained, with rules",
        edits: &[Once("ENTITY spare", "ENTITY spare SUBTYPE OF (checked)")],
    },
    Case {
        row: "supertype gained with attributes, or lost",
        edits: &[
            Once("ENTITY spare", "ENTITY spare SUBTYPE OF (part)"),
            Once("washer SUBTYPE OF (checked)", "washer"),
        ],
    },
    Case {
        row: "ONEOF, AND or TOTAL_OVER added or changed",
        edits: &[Once("ONEOF (nut, bolt)", "nut AND bolt")],
    },
    Case {
        row: "ONEOF, AND or TOTAL_OVER dropped",
        edits: &[Once("ONEOF (nut, bolt)", "nut ANDOR bolt")],
    },
    Case {
        row: "explicit attribute added, removed, moved or redeclared",
        edits: &[
            Once(
                "count : INTEGER;",
                "count : INTEGER; extra : OPTIONAL REAL;",
            ),
            Once("remark : OPTIONAL STRING(80);", ""),
            Once("inner : REAL; outer : REAL;", "outer : REAL; inner : REAL;"),
            Once(
                "nut SUBTYPE OF (fastener);",
                "nut SUBTYPE OF (fastener); SELF\\part.count : positive;",
            ),
            Once(
                "nut SUBTYPE OF (fastener);",
                "nut SUBTYPE OF (fastener); DERIVE SELF\\part.count : INTEGER := 1;",
            ),
        ],
    },
    Case {
        row: "attribute, inverse or entity's rule renamed",
        edits: &[
            Once("remark :", "comment :"),
            Once("kits :", "sets :"),
            Once("some :", "any :"),
        ],
    },
    Case {
        row: "type widened or renamed, with the same Rust type",
        edits: &[
            Once("count : INTEGER", "count : whole"),
            Once("STRING(80)", "STRING"),
            Once("SET [1:4] OF part", "LIST [0:?] OF part"),
            Once("unused = REAL", "unused = NUMBER"),
        ],
    },
    Case {
        row: "type narrowed, with the same Rust type",
        edits: &[
            Once("count : INTEGER", "count : positive"),
            Once("STRING(80)", "STRING(40)"),
            Once("SET [1:4] OF part", "SET [2:4] OF part"),
            Once("LIST OF REAL", "LIST OF UNIQUE REAL"),
        ],
    },
    Case {
        row: "type widened, with another Rust type; OPTIONAL added",
        edits: &[
            Once("count : INTEGER", "count : NUMBER"),
            Once("count : INTEGER", "count : OPTIONAL INTEGER"),
            Once("main : bolt", "main : fastener"),
            Once("main : bolt", "main : content"),
        ],
    },
    Case {
        row: "type otherwise changed; OPTIONAL removed",
        edits: &[
            Once("count : INTEGER", "count : REAL"),
            Once("count : INTEGER", "count : content"),
            Once("OPTIONAL STRING(80)", "STRING(80)"),
            Once("main : bolt", "main : nut"),
        ],
    },
    Case {
        row: "derived attribute, or inverse without bounds, added",
        edits: &[
            Once("DERIVE", "DERIVE one : INTEGER := 1;"),
            Once("INVERSE", "INVERSE more : SET OF kit FOR main;"),
        ],
    },
    Case {
        row: "the same, with the name of a rule",
        edits: &[Once("DERIVE", "DERIVE some : INTEGER := 1;")],
    },
    Case {
        row: "derived attribute's expression, kind of aggregate or first index changed",
        edits: &[Once("double(count)", "double(count + 1)")],
    },
    Case {
        row: "inverse with bounds added; its bounds narrowed, or its SET made a BAG",
        edits: &[
            Once("SET [0:2] OF kit", "BAG [0:2] OF kit"),
            Once("INVERSE", "INVERSE more : kit FOR main;"),
            Once("SET [0:2] OF kit", "SET [1:2] OF kit"),
        ],
    },
    Case {
        row: "inverse's bounds widened",
        edits: &[Once("SET [0:2] OF kit", "SET OF kit")],
    },
    Case {
        row: "derived attribute, inverse or entity's rule removed",
        edits: &[
            Once("DERIVE twice : INTEGER := double(count);", ""),
            Once("WHERE some : count > 0;", ""),
        ],
    },
    Case {
        row: "WHERE rule added or changed, or UNIQUE clause added",
        edits: &[
            Once("count > 0", "count > 1"),
            Once("count > 0;", "count > 0; few : count < 9;"),
            Once("UNIQUE ur1 : main", "UNIQUE ur1 : main; ur2 : parts"),
            Once("SIZEOF(kit) < 9", "SIZEOF(kit) < 8"),
        ],
    },
    Case {
        row: "UNIQUE clause changed",
        edits: &[Once("UNIQUE ur1 : main", "UNIQUE ur1 : main, parts")],
    },
    Case {
        row: "UNIQUE clause removed",
        edits: &[Once("UNIQUE ur1 : main;", "")],
    },
    Case {
        row: "UNIQUE clause renamed, or type's rule removed or renamed",
        edits: &[
            Once("UNIQUE ur1 :", "UNIQUE one :"),
            Once("WHERE above : SELF > 0;", ""),
            Once("above :", "over :"),
        ],
    },
    Case {
        row: "enumeration item or select member added",
        edits: &[
            Once("steel, brass", "steel, wood, brass"),
            Once("(part, whole)", "(part, whole, kit)"),
        ],
    },
    Case {
        row: "the same, to an EXTENSIBLE type",
        edits: &[Once("(matt)", "(matt, gloss)")],
    },
    Case {
        row: "enumeration item or select member removed",
        edits: &[
            Once("steel, brass", "steel"),
            Once("(part, whole)", "(part)"),
        ],
    },
    Case {
        row: "enumeration items or select members reordered",
        edits: &[
            Once("steel, brass", "brass, steel"),
            Once("(part, whole)", "(whole, part)"),
        ],
    },
    Case {
        row: "the same, where an expression compares its items by `<` or `>`",
        edits: &[Once("small, large", "large, small")],
    },
    Case {
        row: "name given by USE FROM .. AS",
        edits: &[Once(
            ", wrench AS spanner",
            ", wrench AS spanner, wrench AS key",
        )],
    },
    Case {
        row: "such a name dropped",
        edits: &[Once(", wrench AS spanner", ", wrench")],
    },
];
