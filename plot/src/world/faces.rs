//! The edges of flat faces. One between two faces in the same plane is left out, since it only
//! divides a polygon into triangles.

use std::collections::HashMap;

use express_geometry::spline::vector::{add, cross, dot, sub, unit};
use express_runtime::geometry::reading::{Attributes, Built, point_list};
use express_runtime::{Instance, List};

use super::World;
use super::items::Line;

/// Two faces are in one plane if the cosine between their normals is at least this: half a degree.
const SAME_PLANE: f64 = 0.999_96;

struct Edge {
    ends: [[f64; 3]; 2],
    /// That of the first face that has the edge.
    normal: [f64; 3],
    faces: usize,
    is_crease: bool,
}

#[derive(Default)]
pub struct Faces {
    edges: Vec<Edge>,
    /// Each edge's position, by the bits of its ends in rising order.
    positions: HashMap<[[u64; 3]; 2], usize>,
}

impl Faces {
    pub fn add(&mut self, corners: &[[f64; 3]]) {
        let sides = || corners.iter().zip(corners.iter().cycle().skip(1));
        let area = sides().fold([0.0; 3], |sum, (&from, &to)| {
            add(sum, cross(sub(from, corners[0]), sub(to, corners[0])))
        });
        // A face with no area joins the triangles of a strip.
        let Some(normal) = unit(area) else {
            return;
        };
        for (&from, &to) in sides() {
            let mut key = [from, to].map(|end| end.map(|part| (part + 0.0).to_bits()));
            key.sort_unstable();
            let position = *self.positions.entry(key).or_insert(self.edges.len());
            if position == self.edges.len() {
                self.edges.push(Edge {
                    ends: [from, to],
                    normal,
                    faces: 0,
                    is_crease: false,
                });
            }
            let edge = &mut self.edges[position];
            edge.faces += 1;
            edge.is_crease |= dot(edge.normal, normal).abs() < SAME_PLANE;
        }
    }

    /// The edges that show, joined where one starts at the end of the one before.
    pub fn edges(self) -> Vec<Line> {
        let mut lines: Vec<Line> = Vec::new();
        for edge in self
            .edges
            .iter()
            .filter(|edge| edge.is_crease || edge.faces == 1)
        {
            let [from, to] = edge.ends;
            match lines.last_mut() {
                Some(line) if line.last() == Some(&from) => line.push(to),
                _ => lines.push(vec![from, to]),
            }
        }
        lines
    }
}

type Rows<'m> = List<'m, List<'m, i64>>;

/// The indices of each face of a tessellation, in IFC's attributes or STEP's.
fn index_rows(mesh: Instance<'_>) -> Built<Vec<Vec<i64>>> {
    let rows_in = |instance: Instance<'_>, name: &str| -> Built<Vec<Vec<i64>>> {
        let rows = instance.if_declared::<Rows<'_>>(name)?;
        Ok(rows.into_iter().flatten().map(|row| row.to_vec()).collect())
    };
    let mut rows = rows_in(mesh, "CoordIndex")?;
    rows.extend(rows_in(mesh, "triangles")?);
    for face in mesh
        .if_declared::<Vec<Instance<'_>>>("Faces")?
        .unwrap_or_default()
    {
        rows.push(face.value("CoordIndex")?);
        rows.extend(rows_in(face, "InnerCoordIndices")?);
    }
    for strip in rows_in(mesh, "triangle_strips")? {
        rows.extend(strip.windows(3).map(<[i64]>::to_vec));
    }
    for fan in rows_in(mesh, "triangle_fans")? {
        rows.extend(
            fan.windows(2)
                .skip(1)
                .map(|pair| vec![fan[0], pair[0], pair[1]]),
        );
    }
    Ok(rows)
}

/// Indices count from 1.
fn pick<T: Copy>(list: &[T], index: i64) -> Option<T> {
    list.get(usize::try_from(index).ok()?.checked_sub(1)?)
        .copied()
}

impl<'m> World<'m> {
    pub(super) fn mesh(&mut self, mesh: Instance<'m>, faces: &mut Faces) -> Built<()> {
        let (points, _) = point_list(&mut self.builder, mesh.value("coordinates")?)?;
        let renumbering: Vec<i64> = mesh.if_declared("PnIndex")?.unwrap_or_default();
        let corner = |&index: &i64| {
            let index = if renumbering.is_empty() {
                index
            } else {
                pick(&renumbering, index)?
            };
            pick(&points, index)
        };
        for row in index_rows(mesh)? {
            self.spend(mesh, row.len())?;
            let corners: Option<Line> = row.iter().map(corner).collect();
            faces.add(&corners.ok_or_else(|| mesh.fault("it has an index outside its points"))?);
        }
        Ok(())
    }
}
