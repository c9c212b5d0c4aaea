//! Boolean results. Half-spaces are cut from an extrusion; any other cut is reported as not drawn.

use std::collections::HashSet;

use express_geometry::spline::vector::scale;
use express_runtime::geometry::Cause;
use express_runtime::geometry::reading::{Attributes, Built};
use express_runtime::{Field, Instance};

use super::World;
use super::clipping::{Clipped, Column, HalfSpace, Plane};
use super::items::{Line, PROFILE_FINENESS, sampled};
use super::kinds::ItemKind;
use super::sweeps::placed;

const NOT_CUT: &str = "what it cuts from another solid is not drawn";
/// Holding a point against so many planes counts as one of the plot's points.
const TESTS_PER_POINT: usize = 64;

impl<'m> World<'m> {
    /// The lines of a clipped extrusion. Any other operand is added to those that wait to be drawn.
    pub(super) fn boolean(
        &mut self,
        result: Instance<'m>,
        waiting: &mut Vec<Instance<'m>>,
    ) -> Built<Vec<Line>> {
        let mut half_spaces = Vec::new();
        let mut seen = HashSet::new();
        let mut solid = result;
        while self.kinds.of(solid) == ItemKind::Boolean {
            self.spend(solid, 1)?;
            if !seen.insert(solid) {
                return Err(solid.fault(Cause::Cycle));
            }
            let second = solid.value("second_operand")?;
            match (
                solid.value::<Field<'m>>("operator")?.item(),
                self.kinds.of(second),
            ) {
                (Some("UNION"), _) => waiting.push(second),
                (Some("DIFFERENCE"), ItemKind::HalfSpace) => half_spaces.push(second),
                _ => self.fail(second, second.fault(NOT_CUT)),
            }
            solid = solid.value("first_operand")?;
        }

        let is_prism = self.kinds.of(solid) == ItemKind::Extrusion && !solid.has("end_swept_area");
        if is_prism
            && !half_spaces.is_empty()
            && let Some(lines) = self.clipped(solid, &half_spaces)?
        {
            return Ok(lines);
        }
        for half_space in half_spaces {
            self.fail(half_space, half_space.fault(NOT_CUT));
        }
        waiting.push(solid);
        Ok(Vec::new())
    }

    /// `None` if the extrusion has no volume, or so many faces that cutting it would use up the plot's budget.
    fn clipped(
        &mut self,
        solid: Instance<'m>,
        half_spaces: &[Instance<'m>],
    ) -> Built<Option<Vec<Line>>> {
        let (outlines, along) = self.placed_profile(solid)?;
        let Some(column) = Column::new(outlines, along) else {
            return Ok(None);
        };
        let mut cutters = Vec::new();
        for &half_space in half_spaces {
            self.attempt(half_space, |world| {
                cutters.push(world.half_space(half_space)?);
                Ok(())
            });
        }
        let clipped = Clipped { column, cutters };
        let cost = clipped.cost() / TESTS_PER_POINT;
        if cost > self.points_left / 8 {
            return Ok(None);
        }
        self.spend(solid, cost)?;
        Ok(Some(clipped.edges(&self.extrusion(solid)?)))
    }

    fn half_space(&mut self, solid: Instance<'m>) -> Built<HalfSpace> {
        let surface = self.builder.surface(solid.value("base_surface")?)?;
        if !surface.is_plane() {
            return Err(solid.fault(NOT_CUT));
        }
        // If the flag is TRUE, the normal points away from the half-space's material.
        let sense = if solid.value("agreement_flag")? {
            -1.0
        } else {
            1.0
        };
        let plane = Plane {
            origin: surface.point_at(0.0, 0.0)?.xyz(),
            normal: scale(surface.normal(0.0, 0.0)?, sense),
        };
        let Some(boundary) = solid.if_declared("PolygonalBoundary")? else {
            return Ok(HalfSpace { plane, bound: None });
        };
        let position = self.position(solid)?;
        let outline = sampled(&self.builder.curve(boundary)?, PROFILE_FINENESS)?;
        let column = Column::new(placed(position, vec![outline]), position.axes[2]);
        let bound =
            column.ok_or_else(|| solid.fault_of("PolygonalBoundary", "encloses nothing"))?;
        Ok(HalfSpace {
            plane,
            bound: Some(bound),
        })
    }
}
