//! Reads the bounds of a face that has a surface, and draws lines on it.

use std::collections::HashMap;

use express_geometry::spline::vector::distance;
use express_runtime::Instance;
use express_runtime::geometry::reading::{Attributes, Built, edge};
use express_runtime::geometry::{Cause, Point};

use super::items::{EDGE_FINENESS, Line, sampled};
use super::loops::{Bounds, face_of};
use super::{World, iso_lines};

/// What projecting a point onto a surface counts as, among the plot's points.
const POINTS_PER_PROJECTION: usize = 2;

impl<'m> World<'m> {
    /// None for a flat face.
    pub(super) fn lines_on_face(&mut self, face: Instance<'m>) -> Built<Vec<Line>> {
        let geometry = match face.if_declared("face_geometry")? {
            Some(geometry) => geometry,
            None => face.value("FaceSurface")?,
        };
        let surface = self.builder.surface(geometry)?;
        if surface.is_plane() {
            return Ok(Vec::new());
        }
        let mut bounds = Bounds::default();
        let same_sense: bool = face.value("same_sense")?;
        for bound in face.value::<Vec<Instance<'m>>>("bounds")? {
            let is_forward = bound.value::<bool>("orientation")? == same_sense;
            self.read_loop(bound.value("bound")?, is_forward, &mut bounds)?;
        }
        self.spend(
            face,
            POINTS_PER_PROJECTION * bounds.loops.iter().map(Vec::len).sum::<usize>(),
        )?;

        let (region, windows) = face_of(&surface, &bounds)?;
        if !windows.iter().all(|window| window.is_bounded()) {
            return Err(face.fault(Cause::Unbounded));
        }
        iso_lines::on_face(&surface, windows, Some(&region))
    }

    fn read_loop(
        &mut self,
        ring: Instance<'m>,
        is_forward: bool,
        bounds: &mut Bounds,
    ) -> Built<()> {
        if let Some(vertex) = ring.if_declared("loop_vertex")? {
            bounds.vertices.push(self.vertex(vertex)?);
            return Ok(());
        }
        let mut points = Line::new();
        for corner in ring
            .if_declared::<Vec<Instance<'m>>>("polygon")?
            .unwrap_or_default()
        {
            points.push(self.builder.point(corner)?.xyz());
        }
        let mut uses: HashMap<Instance<'m>, usize> = HashMap::new();
        for oriented in ring
            .if_declared::<Vec<Instance<'m>>>("edge_list")?
            .unwrap_or_default()
        {
            let element = oriented.value("edge_element")?;
            *uses.entry(element).or_default() += 1;
            let mut line = self.edge_from_its_start(element)?;
            self.spend(ring, line.len())?;
            if !oriented.value::<bool>("orientation")? {
                line.reverse();
            }
            points.extend(line);
        }

        if !uses.is_empty() && uses.values().all(|&count| count == 2) {
            bounds.has_loop_of_seams = true;
            return Ok(());
        }
        if !is_forward {
            points.reverse();
        }
        bounds.loops.push(points);
        Ok(())
    }

    fn vertex(&mut self, vertex: Instance<'m>) -> Built<[f64; 3]> {
        self.builder
            .point(vertex.value("vertex_geometry")?)
            .map(Point::xyz)
    }

    /// An edge with one vertex is its whole curve, which may start elsewhere and run the other way.
    fn edge_from_its_start(&mut self, element: Instance<'m>) -> Built<Line> {
        let mut line = sampled(&edge(&mut self.builder, element)?, EDGE_FINENESS)?;
        let start = self.vertex(element.value("edge_start")?)?;
        if start != self.vertex(element.value("edge_end")?)? {
            return Ok(line);
        }
        if element.if_declared("same_sense")? == Some(false) {
            line.reverse();
        }
        let gap = |&at: &usize| distance(line[at], start);
        let nearest = (0..line.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)));
        line.rotate_left(nearest.unwrap_or(0));
        line[0] = start;
        line.push(start);
        Ok(line)
    }
}
