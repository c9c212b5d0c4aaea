//! Bad schemas and their diagnostics; schema files as people have them; limits.

use express_parser::{Checked, Source};

fn check(text: &str) -> Checked {
    express_parser::check(&[Source::new("a.exp", text)])
}

/// A schema whose one entity has an attribute `x` and this WHERE rule.
fn with_rule(condition: &str) -> String {
    format!("SCHEMA a; ENTITY e; x : REAL; WHERE r : {condition}; END_ENTITY; END_SCHEMA;")
}

/// A schema whose rule has `x` inside `depth` pairs of `open` and `close`.
fn with_nested_rule(open: &str, close: &str, depth: usize) -> String {
    let opening = open.repeat(depth);
    let closing = close.repeat(depth);
    with_rule(&format!("{opening}x{closing} > 0"))
}

#[test]
fn bad_schemas() {
    insta::glob!("bad/*.exp", |path| {
        let name = path.file_name().unwrap().to_string_lossy();
        let text = std::fs::read_to_string(path).unwrap();
        let checked = express_parser::check(&[Source::new(name, &text)]);

        let accepted = [
            "warnings.exp",
            "doubtful.exp",
            "dead_attribute.exp",
            "trailing_nul.exp",
        ];
        let has_only_warnings = accepted.iter().any(|file| path.ends_with(file));
        assert_eq!(checked.schema.is_some(), has_only_warnings);

        let rendered: Vec<String> = checked
            .diagnostics
            .iter()
            .map(|diagnostic| diagnostic.render(false))
            .collect();
        insta::assert_snapshot!(rendered.join("\n\n"));
    });
}

#[test]
fn encodings_and_line_ends_keep_lines_and_columns() {
    let text = "schema a; -- é\n\tentity e; (* é *) x : nothing;\nend_entity; end_schema;";
    let marked = format!("\u{FEFF}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    };
    let cases = [
        ("UTF-8", text.as_bytes().to_vec()),
        ("CR LF", text.replace('\n', "\r\n").into_bytes()),
        ("CR", text.replace('\n', "\r").into_bytes()),
        ("UTF-8 with a mark", marked.as_bytes().to_vec()),
        ("Latin-1", text.chars().map(|c| c as u8).collect()),
        ("UTF-16LE with a mark", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE with a mark", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE", utf16(text, u16::to_le_bytes)),
    ];

    for (case, bytes) in cases {
        let checked = express_parser::check(&[Source::from_bytes("a.exp", &bytes)]);
        let found: Vec<_> = checked
            .diagnostics
            .iter()
            .map(|diagnostic| (diagnostic.code, diagnostic.line, diagnostic.column))
            .collect();
        assert_eq!(found, [("unknown-name", 2, 24)], "{case}");
    }
}

#[test]
fn nesting_up_to_the_limit_parses() {
    const LIMIT: usize = 100;

    // Backtracking at each level would take 2^100 steps here, with or without the error.
    let parentheses = check(&with_nested_rule("(", ")", LIMIT));
    assert!(parentheses.schema.is_some());

    let calls = check(&with_nested_rule("ABS(-", ")", LIMIT));
    assert!(calls.schema.is_some());

    let unclosed = check(&with_nested_rule("ABS([", "", LIMIT / 2));
    assert_eq!(unclosed.diagnostics[0].code, "syntax");
}

#[test]
fn nesting_beyond_the_limit_is_refused() {
    const DEPTH: usize = 20_000;

    let lists = "LIST OF ".repeat(DEPTH);
    let conditionals = "IF TRUE THEN ".repeat(DEPTH);
    let functions = "FUNCTION f : REAL; ".repeat(DEPTH);
    let subtypes: String = (0..300)
        .map(|number| format!("ENTITY e{number} SUBTYPE OF (e{}); END_ENTITY;", number + 1))
        .collect();
    let cases = [
        with_nested_rule("(", ")", DEPTH),
        with_nested_rule("x + ", "", DEPTH),
        with_nested_rule("NOT ", "", DEPTH),
        with_nested_rule("", "[1]", DEPTH),
        with_nested_rule("(*", "*)", DEPTH),
        format!("SCHEMA a; TYPE t = {lists}REAL; END_TYPE; END_SCHEMA;"),
        format!("SCHEMA a; FUNCTION f : REAL; {conditionals}"),
        format!("SCHEMA a; {functions}"),
        format!("SCHEMA a; {subtypes} ENTITY e300; END_ENTITY; END_SCHEMA;"),
    ];

    for text in cases {
        let opening = &text[..80];
        assert_eq!(check(&text).diagnostics[0].code, "too-deep", "{opening}");
    }
}

#[test]
fn only_the_members_of_a_cycle_depend_on_themselves() {
    // `entry` leads into one cycle, and `bridge` from there into another.
    let checked = check(
        "SCHEMA s; CONSTANT
           entry : INTEGER := a; a : INTEGER := b + bridge; b : INTEGER := a + c; c : INTEGER := b;
           bridge : INTEGER := own; own : INTEGER := own + last; last : INTEGER := 0;
         END_CONSTANT; END_SCHEMA;",
    );
    let messages = checked.diagnostics.iter().map(|found| &found.message);
    let names: Vec<&str> = messages
        .filter_map(|message| message.split('`').nth(1))
        .collect();
    assert_eq!(names, ["a", "b", "c", "own"]);
}

#[test]
fn every_truncation_is_a_syntax_error() {
    let text = include_str!("bad/warnings.exp").trim_end();
    for length in 0..text.len() {
        let diagnostics = check(&text[..length]).diagnostics;
        let Some(first) = diagnostics.first() else {
            panic!("no diagnostic when cut at {length}");
        };
        assert_eq!(first.code, "syntax", "cut at {length}");
        assert!(!first.render(false).is_empty(), "cut at {length}");
    }
}

#[test]
fn a_schema_on_one_line_keeps_its_columns_and_short_excerpts() {
    let types: String = (10_000..13_000)
        .map(|number| format!("TYPE t{number} = nothing; END_TYPE;(*é*)"))
        .collect();
    let text = format!("SCHEMA a; {types} END_SCHEMA;");
    let last_mistake = text.rfind("nothing").unwrap();
    let column = text[..last_mistake].chars().count() + 1;

    let shown = check(&text).diagnostics[2_999].render(false);
    assert!(shown.contains(&format!("a.exp:1:{column}\n")), "{shown}");
    assert!(shown.contains("t12999 = nothing"), "{shown}");
    assert!(shown.len() < 1000, "{shown}");
}
