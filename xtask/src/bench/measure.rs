//! Times whole processes, taking turns so that a busy moment hits every side alike.

use std::fmt;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

/// Medians.
#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub mebibytes: f64,
}

impl Cost {
    pub fn median_of(costs: &[Self]) -> Self {
        Self {
            seconds: median(costs.iter().map(|cost| cost.seconds).collect()),
            mebibytes: median(costs.iter().map(|cost| cost.mebibytes).collect()),
        }
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { seconds, mebibytes } = self;
        if *seconds < 1.0 {
            write!(f, "{:.1} ms", seconds * 1e3)
        } else {
            write!(f, "{seconds:.2} s")
        }?;
        write!(f, ", {mebibytes:.0} MiB")
    }
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Peak memory comes from GNU time. A validator's status of 1 is no failure.
pub fn once(command: &Command) -> Result<Cost> {
    let (report, mut timed) = (tempfile::NamedTempFile::new()?, Command::new("time"));
    timed
        .args(["--format=%M", "--output"])
        .arg(report.path())
        .arg(command.get_program())
        .args(command.get_args());
    timed.envs(
        command
            .get_envs()
            .filter_map(|(name, value)| Some((name, value?))),
    );
    timed
        .current_dir(command.get_current_dir().unwrap_or(".".as_ref()))
        .stdout(Stdio::null());
    let start = Instant::now();
    let done = timed.output().context("cannot run GNU `time`")?;
    let seconds = start.elapsed().as_secs_f64();
    ensure!(
        matches!(done.status.code(), Some(0 | 1)),
        "{command:?}: {}",
        String::from_utf8_lossy(&done.stderr)
    );
    let kibibytes: f64 = std::fs::read_to_string(report.path())?
        .lines()
        .last()
        .unwrap_or_default()
        .parse()?;
    Ok(Cost {
        seconds,
        mebibytes: kibibytes / 1024.0,
    })
}

/// Each side makes its command anew for each run, and may clear up first.
pub fn side_by_side<const N: usize>(
    runs: usize,
    sides: [&dyn Fn() -> Result<Command>; N],
) -> Result<[Cost; N]> {
    let mut costs = [(); N].map(|()| Vec::new());
    for _ in 0..runs {
        for (side, costs) in sides.iter().zip(&mut costs) {
            costs.push(once(&side()?)?);
        }
    }
    Ok(costs.map(|costs| Cost::median_of(&costs)))
}
