//! `cargo xtask regen`, on small repositories in temporary folders.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use sha2::{Digest, Sha256};
use xtask::regen::{self, RegenOptions};

const SCHEMA: &str =
    "SCHEMA shop;\nENTITY item; n : INTEGER; WHERE some : n > 0; END_ENTITY;\nEND_SCHEMA;\n";
const WRITE: RegenOptions = RegenOptions {
    check: false,
    require_all: false,
    download: false,
    review: false,
};
const CHECK: RegenOptions = RegenOptions {
    check: true,
    ..WRITE
};

/// What one run of `regen` gave.
struct RegenRun {
    passed: bool,
    output: String,
}

impl RegenRun {
    fn new(root: &Path, schema_dir: Option<&Path>, options: &RegenOptions) -> Self {
        let mut out = Vec::new();
        let passed = regen::run(root, schema_dir, options, &mut out).unwrap();
        let output = String::from_utf8(out).unwrap();
        Self { passed, output }
    }

    #[track_caller]
    fn passes(&self) -> &Self {
        assert!(self.passed, "expected it to pass:\n{}", self.output);
        self
    }

    #[track_caller]
    fn fails(&self) -> &Self {
        assert!(!self.passed, "expected it to fail:\n{}", self.output);
        self
    }

    #[track_caller]
    fn says(&self, words: &str) -> &Self {
        let output = &self.output;
        assert!(output.contains(words), "expected `{words}` in:\n{output}");
        self
    }

    #[track_caller]
    fn does_not_say(&self, words: &str) -> &Self {
        let output = &self.output;
        assert!(
            !output.contains(words),
            "unexpected `{words}` in:\n{output}"
        );
        self
    }
}

struct Repository(tempfile::TempDir);

impl Repository {
    /// The manifest is of format 1, as users have stored it.
    fn new(urls: &[String]) -> Self {
        let repository = Self(tempfile::tempdir().unwrap());
        let hash: String = Sha256::digest(SCHEMA)
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect();
        let manifest = format!(
            "format = 1
            [[crates]]
            name = 'shop'
            package = 'my-shop'
            file = 'shop.exp'
            sha256 = '{hash}'
            urls = {urls:?}
            bindings = []
            also_reads = ['OLD']
            credit = 'Ours.'"
        );
        fs::create_dir(repository.path("schema")).unwrap();
        repository.write("schema/manifest.toml", &manifest);
        repository
    }

    fn root(&self) -> &Path {
        self.0.path()
    }

    fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn modified(&self, name: &str) -> SystemTime {
        fs::metadata(self.path(name)).unwrap().modified().unwrap()
    }

    fn regen(&self, options: &RegenOptions) -> RegenRun {
        RegenRun::new(self.root(), None, options)
    }
}

/// Serves each body once, on the loopback interface. Gives a URL for each.
fn serve(bodies: Vec<String>) -> Vec<String> {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    let urls = (0..bodies.len())
        .map(|index| format!("http://{address}/{index}"))
        .collect();
    std::thread::spawn(move || {
        for (body, stream) in bodies.iter().zip(listener.incoming().flatten()) {
            respond(&stream, body);
        }
    });
    urls
}

fn respond(mut stream: &TcpStream, body: &str) {
    // The request ends at its first empty line.
    for line in BufReader::new(stream).lines().map_while(Result::ok) {
        if line.is_empty() {
            break;
        }
    }
    let length = body.len();
    let head = format!("HTTP/1.1 200 OK\r\nContent-Length: {length}\r\nConnection: close\r\n");
    write!(stream, "{head}\r\n{body}").unwrap();
}

#[test]
fn the_committed_example_is_up_to_date() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    RegenRun::new(&root, None, &CHECK)
        .passes()
        .says("(native: list_to_array): up to date");
}

#[test]
fn an_absent_schema_is_an_error_only_on_request() {
    let repository = Repository::new(&[]);
    repository
        .regen(&WRITE)
        .passes()
        .says("shop.exp is absent")
        .says("Wrote nothing.\nLeft, as the schema is absent: generated/shop.")
        .says("--download")
        .says("EXPRESS_SCHEMA_DIR");

    let require_all = RegenOptions {
        require_all: true,
        ..WRITE
    };
    repository.regen(&require_all).fails().says("error");

    // The schema is found in another folder, and its crate stays once that is no longer given.
    repository.write("shop.exp", SCHEMA);
    let schema_dir = Some(repository.root());
    RegenRun::new(repository.root(), schema_dir, &WRITE)
        .passes()
        .says("1 entities, 0 types, 1 rules, 0 functions: wrote");
    repository.regen(&CHECK).passes().says("left as committed");
    let item = repository.path("generated/shop/src/entities/item.rs");
    assert!(item.exists());
}

#[test]
fn a_revision_is_logged_and_check_changes_nothing() {
    let repository = Repository::new(&[]);
    repository.write("schema/shop.exp", SCHEMA);
    repository.regen(&CHECK).fails().says("out of date");
    assert!(!repository.path("generated").exists());

    repository
        .regen(&WRITE)
        .passes()
        .says("Wrote: generated/shop, schema/shop.snap.\nNext: review with")
        .does_not_say("not the published");
    let library = "generated/shop/src/lib.rs";
    let snapshot = "schema/shop.snap";
    let library_time = repository.modified(library);
    let snapshot_time = repository.modified(snapshot);
    repository.regen(&WRITE).passes().says("up to date");

    // A rule changes.
    repository.write("schema/shop.exp", &SCHEMA.replace("n > 0", "n > 1"));
    repository
        .regen(&CHECK)
        .fails()
        .says("not the published file")
        .says("modified rule some: n > 0 -> n > 1")
        .says("Out of date: generated/shop, schema/shop.snap.\nNext: run `cargo xtask regen`.");
    let review = RegenOptions {
        review: true,
        ..WRITE
    };
    repository
        .regen(&review)
        .passes()
        .says("wrote 2 files")
        .says("Left for review: schema/shop.snap.\nNext: run `cargo insta review`.");
    assert_eq!(repository.modified(library), library_time);
    assert_eq!(repository.modified(snapshot), snapshot_time);

    // The pending snapshot is accepted.
    let pending = repository.path("schema/shop.snap.new");
    fs::rename(pending, repository.path(snapshot)).unwrap();
    repository.regen(&CHECK).passes();

    // The rule gets a syntax error.
    repository.write("schema/shop.exp", &SCHEMA.replace("n > 0", "n >"));
    repository
        .regen(&WRITE)
        .fails()
        .says("shop.exp:2:43")
        .says("expected an expression")
        .says("Left, as the schema has errors: generated/shop.\nNext: mend");
}

#[test]
fn a_download_is_kept_only_if_its_hash_is_right() {
    let download = RegenOptions {
        download: true,
        require_all: true,
        ..WRITE
    };

    let forged = Repository::new(&serve(vec![SCHEMA.replace('0', "1")]));
    forged.regen(&download).fails().says("SHA-256");
    assert!(!forged.path("schema/shop.exp").exists());

    // The first URL serves something else. The second has the schema, with other line ends.
    let urls = serve(vec!["<html>".to_owned(), SCHEMA.replace('\n', "\r\n")]);
    let mirrored = Repository::new(&urls);
    mirrored.regen(&WRITE).passes().says("is absent");
    mirrored
        .regen(&download)
        .passes()
        .says(&format!("downloaded {}\n", urls[1]))
        .says("wrote");
}

#[test]
fn a_manifest_of_another_format_is_refused() {
    let repository = Repository::new(&[]);
    repository.write("schema/manifest.toml", "format = 2");
    let error = regen::run(repository.root(), None, &WRITE, &mut Vec::new()).unwrap_err();
    let message = format!("{error:#}");
    assert!(
        message.contains("expected `format = 1`"),
        "it should name format 1: {message}"
    );
}

#[test]
fn insta_finds_the_snapshots_because_their_folder_is_in_the_workspace() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../schema");
    let found = std::process::Command::new(env!("CARGO"))
        .current_dir(folder)
        .args(["pkgid", "--offline"])
        .output()
        .unwrap();
    let package_id = String::from_utf8_lossy(&found.stdout);
    assert!(
        package_id.contains("/schema#"),
        "expected a package in schema/: {found:?}"
    );
}

#[test]
fn a_snapshot_of_an_earlier_release_passes_the_check_and_regen_completes_it() {
    let repository = Repository::new(&[]);
    let function = "FUNCTION f (x : GENERIC) : INTEGER; RETURN (SIZEOF(TYPEOF(x))); END_FUNCTION;";
    let schema = SCHEMA.replace("END_SCHEMA;", &format!("{function} END_SCHEMA;"));
    repository.write("schema/shop.exp", &schema);
    repository.regen(&WRITE).passes();
    let whole = fs::read_to_string(repository.path("schema/shop.snap")).unwrap();

    for unwritten in [&[" reads"][..], &[" reads", " shape "]] {
        assert!(unwritten.iter().all(|kind| whole.contains(kind)));
        let is_older = |line: &&str| !unwritten.iter().any(|kind| line.contains(kind));
        let older: String = whole.split_inclusive('\n').filter(is_older).collect();
        repository.write("schema/shop.snap", &older);
        repository.regen(&CHECK).passes();
        repository
            .regen(&WRITE)
            .says("no changes")
            .says("Wrote: schema/shop.snap.");
    }
}

#[test]
fn a_download_by_https_opens_with_a_handshake() {
    const TLS_HANDSHAKE: u8 = 22;

    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("https://{}/shop.exp", listener.local_addr().unwrap());
    let server = std::thread::spawn(move || {
        let mut first_byte = [0];
        let (mut stream, _) = listener.accept().unwrap();
        stream.read_exact(&mut first_byte).unwrap();
        first_byte
    });

    let download = RegenOptions {
        download: true,
        require_all: true,
        ..WRITE
    };
    Repository::new(&[url])
        .regen(&download)
        .fails()
        .says("cannot download");
    assert_eq!(server.join().unwrap(), [TLS_HANDSHAKE]);
}
