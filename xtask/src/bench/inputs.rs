//! The models that the benchmarks read, made once and kept in `target/bench`.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

pub fn folder() -> PathBuf {
    crate::root().join("target/bench")
}

/// A model of `shared`, that many times over.
pub fn scaled(shared: &Path, model: &str, copies: usize) -> Result<PathBuf> {
    let path = folder().join(format!("{copies}x-{}", model.replace('/', "-")));
    if !path.exists() {
        eprintln!("making {}", path.display());
        let partial = tempfile::NamedTempFile::new_in(folder())?;
        let mut scale = Command::new("python3");
        scale
            .arg(shared.join("tools/scale_model.py"))
            .arg(shared.join("models").join(model))
            .arg(copies.to_string());
        ensure!(scale.stdout(partial.reopen()?).status()?.success(), "{scale:?} failed");
        partial.persist(&path)?;
    }
    Ok(path)
}

/// The shapes that invite quadratic work, each with its size.
pub const SHAPES: [(&str, usize); 3] = [
    ("members of one SET", 200_000),
    ("referrers of one instance", 200_000),
    ("properties of one set", 50_000),
];

pub fn shape(index: usize, size: usize) -> Result<PathBuf> {
    let each = |line: &dyn Fn(usize) -> String| {
        (10..10 + size).map(|number| format!("#{number}={};\n", line(number))).collect::<String>()
    };
    let all = (10..10 + size).rev().map(|number| format!("#{number}")).collect::<Vec<_>>().join(",");
    let data = match index {
        0 => {
            each(&|number| format!("IFCCARTESIANPOINT(({number}.,0.))"))
                + &format!("#1=IFCGEOMETRICSET(({all}));")
        }
        1 => each(&|_| "IFCAXIS2PLACEMENT2D(#1,$)".to_owned()) + "#1=IFCCARTESIANPOINT((0.,0.));",
        _ => {
            each(&|number| format!("IFCPROPERTYSINGLEVALUE('p{number}',$,$,$)"))
                + &format!("#1=IFCPROPERTYSET('0000000000000000000001',$,'s',$,({all}));")
        }
    };
    let header = "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('IFC4'));";
    let path = folder().join(format!("shape-{index}-{size}.ifc"));
    std::fs::write(
        &path,
        format!("ISO-10303-21;HEADER;{header}ENDSEC;DATA;\n{data}\nENDSEC;END-ISO-10303-21;\n"),
    )?;
    Ok(path)
}
