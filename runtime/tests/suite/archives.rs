//! Packed models: which member is read, and what saving keeps.

use std::collections::BTreeSet;
use std::io::{Read, Write};

use express_runtime::{AnyModel, Reader};
use rawzip::{CompressionMethod, CreatorSystem, ZipArchive, ZipArchiveWriter};

use crate::support::{IFC4, fault_path, file, findings, ifc_reader, open_fault, parse};
use express_test_support::data;

fn zipped(members: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = ZipArchiveWriter::new(Vec::new());
    for (name, content) in members {
        let (mut entry, checksum) = archive.new_file(*name).start().unwrap();
        let mut file = checksum.wrap(&mut entry);
        file.write_all(content.as_ref()).unwrap();
        let (_, descriptor) = file.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap()
}

fn saved(model: &AnyModel, name: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    model.save(&path).unwrap();
    std::fs::read(path).unwrap()
}

/// Each member's name, date and content.
fn members(bytes: &[u8]) -> Vec<(String, String, Vec<u8>)> {
    let archive = ZipArchive::from_slice(bytes).unwrap();
    let mut members = Vec::new();
    for member in archive.entries() {
        let member = member.unwrap();
        let entry = archive.get_entry(member.wayfinder()).unwrap();
        let unpacked: Box<dyn Read> = match member.compression_method() {
            CompressionMethod::STORE => Box::new(entry.data()),
            _ => Box::new(flate2::read::DeflateDecoder::new(entry.data())),
        };
        let mut content = Vec::new();
        entry
            .verifying_reader(unpacked)
            .read_to_end(&mut content)
            .unwrap();
        let name = String::from_utf8(member.file_path().as_bytes().to_vec()).unwrap();
        members.push((name, member.last_modified().to_string(), content));
    }
    members
}

#[test]
fn the_model_in_the_root_is_read() {
    for name in ["linked", "side-stp", "appledouble"] {
        let model = open_fault(&format!("archives/{name}.ifczip"));
        assert_eq!((model.len(), findings(&model)), (1, vec![]), "{name}");
    }
    assert_eq!(
        findings(&open_fault("archives/subfolder.ifczip")),
        [
            "syntax: the model should be in the archive's root, but is linked/other.ifc; it was read all the same"
        ]
    );
}

#[test]
fn one_of_several_models_in_the_root() {
    let model = file("IFC4", "#1=IFCVERTEX();");
    let read = |members: &[(&str, &str)]| Reader::new(&[*IFC4]).parse(zipped(members));
    assert_eq!(
        read(&[("part.stp", ""), ("house.ifc", &model)])
            .unwrap()
            .len(),
        1
    );
    assert_eq!(
        read(&[("part.stp", ""), ("ISO-10303.p21", &model)])
            .unwrap()
            .len(),
        1
    );
    assert_eq!(
        read(&[("a.ifc", &model), ("b.ifc", &model), ("old/c.ifc", &model)])
            .unwrap_err()
            .to_string(),
        "this zip archive holds 2 models, not one: a.ifc, b.ifc"
    );
}

#[test]
fn saving_keeps_the_other_files_and_all_dates() {
    for name in ["archives/texture.ifczip", "archives/linked.ifczip"] {
        let before = members(&std::fs::read(fault_path(name)).unwrap());
        assert_eq!(
            members(&saved(&open_fault(name), "other.ifczip")),
            before,
            "{name}"
        );
    }
}

#[test]
fn members_are_written_as_every_reader_needs() {
    let original = zipped(&[
        ("Ziegel/grün.png", "picture"),
        ("Häuser.ifc", &file("IFC4", "")),
    ]);
    let model = parse(original).unwrap();
    for (bytes, count) in [
        (saved(&model, "a.ifczip"), 2),
        (saved(&AnyModel::new(*IFC4), "Häuser.ifczip"), 1),
    ] {
        let archive = ZipArchive::from_slice(&bytes).unwrap();
        assert_eq!(archive.entries().count(), count);
        assert_eq!(members(&bytes)[0].0, "Häuser.ifc");
        for member in archive.entries().map(Result::unwrap) {
            // Java refuses a stored member with a data descriptor, and `unzip` a UTF-8 name from DOS.
            assert_eq!(member.compression_method(), CompressionMethod::DEFLATE);
            assert_eq!(
                member.version_made_by().creator_system(),
                CreatorSystem::UNIX
            );
            assert!(member.flags().is_utf8());
        }
    }
}

#[test]
fn a_new_archive_is_dated_by_the_header() {
    let bytes = saved(&open_fault("syntax/base.ifc"), "a.ifczip");
    assert_eq!(members(&bytes)[0].1, "2026-01-02T03:04:04");
}

#[test]
fn a_model_that_shrinks_too_well_can_be_read_back() {
    let mut model = AnyModel::new(*IFC4);
    let name = ("Name", "a".repeat(65 << 20).into());
    model.insert_by_name(&["IfcMaterial"], [name]).unwrap();
    let bytes = saved(&model, "dense.ifczip");
    assert!(bytes.len() < 4 << 20, "{} bytes", bytes.len());
    assert_eq!(parse(bytes).unwrap().len(), 1);
}

#[test]
fn the_model_in_an_archive_is_named_like_one() {
    for (name, inner) in [
        ("a.zip", "a.ifc"),
        ("a.v2.zip", "a.v2.ifc"),
        ("a.IFC.zip", "a.IFC"),
    ] {
        assert_eq!(members(&saved(&AnyModel::new(*IFC4), name))[0].0, inner);
    }
}

#[test]
fn a_name_that_promises_another_format_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let error = AnyModel::new(*IFC4)
        .save(folder.path().join("model.ifc.gz"))
        .unwrap_err();
    assert!(error.to_string().contains(".gz is not written"), "{error}");
}

#[test]
fn each_archive_that_is_saved_is_read_back_with_all_its_files() {
    const OLD_NAMES: [&str; 12] = [
        "a.ifc",
        "A.IFC",
        "a.ifcxml",
        "a.xml",
        "a.stp",
        "b.ifc",
        "b.ifcxml",
        "ISO-10303.p21",
        "a.ifc.gz",
        "other-1/a.ifcxml",
        "sub/a.ifc",
        "t.png",
    ];
    const NEW_NAMES: [&str; 8] = [
        "a.ifczip",
        "a.ifcxmlzip",
        "a.xml.zip",
        "a.stpZ",
        "a.zip",
        "._a.ifczip",
        "a\\b.ifcxmlzip",
        "b.ifcxml.zip",
    ];
    let mut saved_count = 0;
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let count = rng.usize(1..5);
        let names = rng.choose_multiple(OLD_NAMES, count).into_iter();
        let named_model = |name| {
            (
                name,
                file("IFC4", &format!("#1=IFCMATERIAL('{name}',$,$);")),
            )
        };
        let Ok(model) = ifc_reader().parse(zipped(&Vec::from_iter(names.map(named_model)))) else {
            continue;
        };

        let bytes = saved(&model, rng.choice(NEW_NAMES).unwrap());
        let back = ifc_reader().parse(&bytes);
        let back = back.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_eq!(data(&back), data(&model), "seed {seed}");
        let names = members(&bytes).into_iter().map(|(name, ..)| name);
        assert_eq!(BTreeSet::from_iter(names).len(), count, "seed {seed}");
        saved_count += 1;
    }
    assert!(saved_count > 200, "{saved_count}");
}

#[test]
fn the_archives_that_the_second_release_could_not_read_back_are_read() {
    let model = file("IFC4", "#1=IFCVERTEX();");
    for [own, other] in [["a.ifcxml", "a.ifcxml"], ["a.xml", "t.png"]] {
        let archive = zipped(&[(own, &*model), (other, "")]);
        assert_eq!(ifc_reader().parse(archive).unwrap().len(), 1);
    }
}

fn gzipped(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn gzip_is_known_by_its_content() {
    let text = file("IFC4", "#1=IFCVERTEX();");
    let (start, end) = text.split_at(30);
    let xml = saved(&ifc_reader().parse(&text).unwrap(), "a.ifcxml");
    for bytes in [
        gzipped(&text),
        gzipped(xml),
        [gzipped(start), gzipped(end), vec![0; 9]].concat(),
        gzipped(zipped(&[("a.ifc", &text)])),
        zipped(&[("t.png", vec![]), ("a.ifc.gz", gzipped(&text))]),
    ] {
        let model = ifc_reader().read(&bytes[..]).unwrap();
        assert_eq!((model.len(), model.read_findings()), (1, &[][..]));
    }
    let from_freecad = Reader::assuming(*IFC4).open(fault_path("xml/gzip.stpZ"));
    assert!(!from_freecad.unwrap().is_empty());
}

#[test]
fn a_gzip_file_that_is_damaged_or_too_dense_is_refused() {
    let whole = gzipped(file("IFC4", "#1=IFCVERTEX();"));
    let refusal = |bytes: &[u8]| ifc_reader().parse(bytes).unwrap_err().to_string();
    for end in 2..whole.len() {
        assert!(refusal(&whole[..end]).contains("gzip file cannot be read"));
    }
    assert!(refusal(&[&whole[..], b"more"].concat()).contains("follows its end"));

    let bomb = gzipped(vec![b' '; 1 << 20]).repeat(65);
    assert!(refusal(&bomb).contains("200 times its own size"));
    assert!(refusal(&gzipped(bomb)).contains("200 times its own size"));
}
