//! Strings: escapes, raw bytes, and what saving makes of them.

use encoding_rs::{GBK, ISO_2022_JP, SHIFT_JIS, WINDOWS_1251};
use express_runtime::{AnyModel, Severity};

use crate::support::{bytes, contains, fault_path, file, ifc_reader, model, open_fault, parse};

/// A file whose `@` is replaced by these bytes.
fn file_with(data: &str, spelling: &[u8]) -> Vec<u8> {
    let whole = file("IFC4X3_ADD2", data);
    whole
        .split('@')
        .map(str::as_bytes)
        .collect::<Vec<_>>()
        .join(spelling)
}

fn material(spelling: &[u8]) -> Vec<u8> {
    file_with("#1=IFCMATERIAL('@',$,$);", spelling)
}

/// The first material's name, and the warnings.
fn name_of(model: &AnyModel) -> (String, Vec<String>) {
    let findings = model.read_findings();
    assert!(
        findings
            .iter()
            .all(|finding| finding.severity == Severity::Warning),
        "{findings:?}"
    );
    let name = model
        .instance(1)
        .unwrap()
        .attribute("Name")
        .unwrap()
        .to()
        .unwrap();
    (
        name,
        findings
            .iter()
            .map(|finding| finding.message.clone())
            .collect(),
    )
}

#[test]
fn every_escape_of_the_standard() {
    for (spelling, expected) in [
        (r"Don''t \\ /* x */ #2=;", r"Don't \ /* x */ #2=;"),
        (r"\S\Drger h\S\ttel \S\'", "Ärger hôtel §"),
        (r"\S\\", "Ü"),
        (r"A:\S\Drger", "A:Ärger"),
        (r"\PE\\S\P\PA\\S\P", "аÐ"),
        (
            r"\PB\\S\#\PC\\S\!\PD\\S\!\PF\\S\G\PG\\S\a\PH\\S\`\PI\\S\p",
            "ŁĦĄ\u{627}α\u{5D0}ğ",
        ),
        (r"\X\E9\X\0A\X\80", "é\n\u{80}"),
        (r"\X2\00E94E00\X0\", "é一"),
        (r"\X4\0001F600\X0\\\", "😀\\"),
        (r"one\N\two\F\\S\'", "onetwo§"),
        ("it'\r\n's \\X\n2\\00\nE9\\X0\n\\ \\S\n\\'", "it's é §"),
    ] {
        let model = parse(material(spelling.as_bytes())).unwrap();
        assert_eq!(name_of(&model), (expected.to_owned(), vec![]));
    }
}

#[test]
fn what_the_author_meant_gets_one_warning_and_is_saved_by_the_standard() {
    for (spelling, expected, warning) in [
        ("Größe 😀".as_bytes(), "Größe 😀", "read as UTF-8"),
        (b"Gr\xF6\xDFe \x80", "Größe €", "read as Windows-1252"),
        (b"20 \xB0C", "20 °C", "read as Windows-1252"),
        (b"a\tb\0", "a\tb\0", "a control character"),
        (br"\X2\00e4\X0\\X\e9", "äé", "lower case"),
        (br"\X2\D83DDE00\X0\", "😀", "surrogates"),
        (br"C:\Users\x", r"C:\Users\x", "a backslash"),
        (br"C:\Users\N\Andr\X\E9", r"C:\Users\N\André", "a backslash"),
        (br"\\server\share", r"\\server\share", "a backslash"),
        (br"dir\\X2\00E9\X0\.xls", r"dir\é.xls", "a backslash"),
    ] {
        let model = parse(material(spelling)).unwrap();
        let (name, warnings) = name_of(&model);
        assert_eq!(name, expected);
        assert!(
            matches!(&warnings[..], [only] if only.contains(warning)),
            "{expected}: {warnings:?}"
        );
        assert_eq!(name_of(&parse(bytes(&model)).unwrap()), (name, vec![]));
    }
}

#[test]
fn what_cannot_be_decoded_is_saved_byte_for_byte() {
    for (spelling, expected, warning) in [
        (
            &br"a\X2\D83D\X0\b"[..],
            r"a\X2\D83D\X0\b",
            r"escape `\X2\D83D\X0\`",
        ),
        (
            br"\S\Drger \X2\00E\X0\",
            r"Ärger \X2\00E\X0\",
            r"escape `\X2\00E\X0\`",
        ),
        (
            br"\X4\00110000\X0\",
            r"\X4\00110000\X0\",
            r"escape `\X4\00110000\X0\`",
        ),
        (br"\X\G1", r"\X\G1", r"escape `\X\G1`"),
        (br"\PZ\a", r"\PZ\a", r"escape `\PZ\a`"),
        (br"\X2\\X0\", "", "no characters"),
        (br"C:\S\", r"C:\S\", "a backslash"),
        (br"C:\M\S\|ller\S\plan", r"C:\Müller\S\plan", "a backslash"),
        (br"..\a\PB\X\12\S\", r"..\a\PB\X\12\S\", "a backslash"),
        (b"\xD1\xF2\xE5\xED\xE0", "Ñòåíà", "pass --encoding"),
    ] {
        let original = file_with("#1=IFCMATERIAL('@','','@');", spelling);
        let model = parse(&original).unwrap();
        let (name, warnings) = name_of(&model);
        assert_eq!(name, expected);
        assert!(
            matches!(&warnings[..], [only] if only.contains(warning)),
            "{expected}: {warnings:?}"
        );
        assert_eq!(bytes(&model), original, "{expected}");
    }
    for name in ["x2-odd-digits", "x2-unclosed", "1251", "gbk"] {
        let name = format!("models/{name}.ifc");
        assert_eq!(
            bytes(&open_fault(&name)),
            std::fs::read(fault_path(&name)).unwrap(),
            "{name}"
        );
    }
}

#[test]
fn a_short_string_is_kept_if_others_show_another_encoding() {
    // Alone, each of these is good Windows-1252 or good UTF-8.
    for (short, long, encoding) in [("5 м", "Стена", WINDOWS_1251), ("墙", "墙体", GBK)] {
        let data = format!("'{short}','{long}'");
        let original = file_with("#1=IFCMATERIAL(@,$);", &encoding.encode(&data).0);
        assert_eq!(bytes(&parse(&original).unwrap()), original, "{short}");
    }
}

#[test]
fn raw_bytes_are_read_in_the_encoding_given() {
    for (name, label, escaped) in [
        ("1251", "windows-1251", "042104420435043D0430"),
        ("gbk", "GBK", "58994F53"),
    ] {
        let model = ifc_reader()
            .encoding(label)
            .unwrap()
            .open(fault_path(&format!("models/{name}.ifc")));
        assert!(
            contains(
                &bytes(&model.unwrap()),
                format!(r"('\X2\{escaped}\X0\')").as_bytes()
            ),
            "{label}"
        );
    }
    // In the first, each character ends with a backslash's byte. The second has apostrophes' bytes.
    for (text, encoding) in [("ソ表", SHIFT_JIS), ("しДом", ISO_2022_JP)] {
        let reader = ifc_reader().encoding(encoding.name()).unwrap();
        let (name, warnings) = name_of(&reader.parse(material(&encoding.encode(text).0)).unwrap());
        assert_eq!((&*name, warnings.len()), (text, 1), "{warnings:?}");
    }

    let not_gbk = material(b"a\xFF");
    let model = ifc_reader()
        .encoding("gbk")
        .unwrap()
        .parse(&not_gbk)
        .unwrap();
    assert!(name_of(&model).1[0].contains("not GBK"));
    assert_eq!(bytes(&model), not_gbk);
    assert!(
        ifc_reader()
            .encoding("klingon")
            .unwrap_err()
            .to_string()
            .contains("'klingon' is no encoding")
    );
}

#[test]
fn an_instance_displays_as_a_line_that_reads_back() {
    let line = r"#1=IFCMATERIAL('it''s','C:\\a',$)";
    let model = model(&format!("{line};"));
    assert_eq!(model.instance(1).unwrap().to_string(), line);
}
