//! Searches ever more of an endless shape, until the rest is proved to be no nearer.

use super::Tree;
use super::search::{Found, Goal};
use super::zone::Zone;
use crate::pieces::{Cutter, Piece};
use crate::{Cause, GeometryError, ParameterRange};

/// Each round searches a window this many times as wide.
const GROWTH: f64 = 4.0;
const MAX_ROUNDS: usize = 64;
/// A window is made this much wider than is needed, so that the need stays inside it in spite of rounding.
const MARGIN: f64 = 1.001;

type Windows = [ParameterRange; 2];

impl Goal<'_> {
    /// `windows` gives the parameters that come into a zone, and `cut` gives their pieces.
    pub fn search_endless(
        &self,
        mut best: Found,
        cutter: &mut Cutter<'_>,
        windows: impl Fn(Zone, &mut Cutter<'_>) -> Result<Windows, GeometryError>,
        cut: impl Fn(Windows, &mut Cutter<'_>) -> Result<Vec<Piece>, GeometryError>,
    ) -> Result<Found, GeometryError> {
        let within = |radius: f64, cutter: &mut Cutter<'_>| {
            let windows = windows(Zone::ball(self.target, radius), cutter)?;
            let is_proved = windows.iter().all(|window| window.is_bounded());
            is_proved
                .then_some(windows)
                .ok_or_else(|| self.subject.fault(Cause::Unbounded))
        };
        let mut width = 1.0;
        for _ in 0..MAX_ROUNDS {
            let radius = if best.distance.is_finite() {
                MARGIN * best.distance
            } else {
                width
            };
            let needed = within(radius, cutter)?;
            let searched = [0, 1].map(|way| {
                let (window, centre) = (needed[way], needed[way].at(0.5));
                if self.ranges[way].is_bounded() {
                    return window;
                }
                ParameterRange::between(
                    window.start.max(centre - width),
                    window.end.min(centre + width),
                )
            });
            best = self.search(&Tree::new(cut(searched, cutter)?), best, cutter)?;

            if best.distance.is_finite() {
                let holds = |outer: Windows, inner: Windows| {
                    (0..2).all(|way| {
                        outer[way].start <= inner[way].start && inner[way].end <= outer[way].end
                    })
                };
                let had_all = best.distance <= radius && holds(searched, needed);
                if had_all
                    || best.distance == 0.0
                    || holds(searched, within(best.distance, cutter)?)
                {
                    return Ok(Found {
                        is_rough: true,
                        ..best
                    });
                }
            }
            width *= GROWTH;
        }
        Err(self.subject.fault(if best.distance.is_finite() {
            Cause::TooLong
        } else {
            "it has no points".into()
        }))
    }
}
