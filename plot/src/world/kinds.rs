//! What each entity of a shape is to a plot.

use std::collections::HashMap;

use express_runtime::families::{self, GeometrySort};
use express_runtime::{AnyModel, Instance};

use super::primitives::Primitive;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ItemKind {
    /// It is drawn as what these attributes hold, of those that it has.
    Holder(&'static [&'static str]),
    /// It has no lines, and nobody would miss it.
    Unseen,
    Point,
    PointList,
    Curve,
    Surface,
    /// A face that has a surface.
    Face,
    Edge,
    Polygon,
    /// Faces that are indices into a list of points.
    Mesh,
    Extrusion,
    Revolution,
    /// A solid along a directrix, which is drawn as that curve.
    Sweep,
    Primitive(Primitive),
    Boolean,
    HalfSpace,
    Mapped,
    Unknown,
}

/// By STEP's names. IFC's are the same with `Ifc` in front and no underscores. The first that fits counts.
const KINDS: &[(&str, ItemKind)] = &[
    ("poly_loop", ItemKind::Polygon),
    ("oriented_edge", ItemKind::Holder(&["edge_element"])),
    ("edge", ItemKind::Edge),
    ("oriented_path", ItemKind::Holder(&["path_element"])),
    ("edge_loop", ItemKind::Holder(&["edge_list"])),
    ("path", ItemKind::Holder(&["edge_list"])),
    ("face_bound", ItemKind::Holder(&["bound"])),
    ("oriented_face", ItemKind::Holder(&["face_element"])),
    ("face_surface", ItemKind::Face),
    ("face", ItemKind::Holder(&["bounds"])),
    (
        "oriented_closed_shell",
        ItemKind::Holder(&["closed_shell_element"]),
    ),
    (
        "oriented_open_shell",
        ItemKind::Holder(&["open_shell_element"]),
    ),
    ("connected_face_set", ItemKind::Holder(&["cfs_faces"])),
    ("connected_edge_set", ItemKind::Holder(&["ces_edges"])),
    ("wire_shell", ItemKind::Holder(&["wire_shell_extent"])),
    ("manifold_solid_brep", ItemKind::Holder(&["outer", "voids"])),
    (
        "face_based_surface_model",
        ItemKind::Holder(&["fbsm_faces"]),
    ),
    (
        "shell_based_surface_model",
        ItemKind::Holder(&["sbsm_boundary"]),
    ),
    (
        "edge_based_wireframe_model",
        ItemKind::Holder(&["ebwm_boundary"]),
    ),
    (
        "shell_based_wireframe_model",
        ItemKind::Holder(&["sbwm_boundary"]),
    ),
    ("geometric_set", ItemKind::Holder(&["elements"])),
    ("representation", ItemKind::Holder(&["items"])),
    ("styled_item", ItemKind::Holder(&["item"])),
    (
        "annotation_fill_area",
        ItemKind::Holder(&["outer_boundary", "inner_boundaries", "boundaries"]),
    ),
    ("tessellated_solid", ItemKind::Holder(&["items"])),
    ("tessellated_shell", ItemKind::Holder(&["items"])),
    ("boolean_result", ItemKind::Boolean),
    ("half_space_solid", ItemKind::HalfSpace),
    ("csg_solid", ItemKind::Holder(&["tree_root_expression"])),
    ("swept_disk_solid", ItemKind::Sweep),
    ("sectioned_solid", ItemKind::Holder(&["directrix"])),
    ("sectioned_surface", ItemKind::Holder(&["directrix"])),
    ("sectioned_spine", ItemKind::Holder(&["spine_curve"])),
    ("surface_curve_swept_area_solid", ItemKind::Sweep),
    ("fixed_reference_swept_area_solid", ItemKind::Sweep),
    ("tessellated_face_set", ItemKind::Mesh),
    ("tessellated_face", ItemKind::Mesh),
    ("tessellated_surface_set", ItemKind::Mesh),
    ("extruded_area_solid", ItemKind::Extrusion),
    ("revolved_area_solid", ItemKind::Revolution),
    ("bounding_box", ItemKind::Primitive(Primitive::Box)),
    ("block", ItemKind::Primitive(Primitive::Box)),
    ("right_angular_wedge", ItemKind::Primitive(Primitive::Wedge)),
    (
        "rectangular_pyramid",
        ItemKind::Primitive(Primitive::Pyramid),
    ),
    (
        "right_circular_cylinder",
        ItemKind::Primitive(Primitive::Cylinder),
    ),
    ("right_circular_cone", ItemKind::Primitive(Primitive::Cone)),
    ("sphere", ItemKind::Primitive(Primitive::Sphere)),
    ("torus", ItemKind::Primitive(Primitive::Torus)),
    ("cartesian_point_list", ItemKind::PointList),
    ("vertex_point", ItemKind::Holder(&["vertex_geometry"])),
    ("mapped_item", ItemKind::Mapped),
    ("placement", ItemKind::Unseen),
    ("cartesian_transformation_operator", ItemKind::Unseen),
    ("direction", ItemKind::Unseen),
    ("vertex", ItemKind::Unseen),
    ("vertex_loop", ItemKind::Unseen),
    ("light_source", ItemKind::Unseen),
    ("descriptive_representation_item", ItemKind::Unseen),
    ("measure_representation_item", ItemKind::Unseen),
];

/// Looks each entity up once.
pub struct Kinds<'m> {
    names: Vec<(String, ItemKind)>,
    known: HashMap<&'m str, ItemKind>,
}

impl<'m> Kinds<'m> {
    pub fn new(model: &AnyModel) -> Self {
        let is_ifc = families::is_ifc(model);
        let name = |name: &str| {
            if is_ifc {
                format!("Ifc{}", name.replace('_', ""))
            } else {
                name.to_owned()
            }
        };
        Self {
            names: KINDS
                .iter()
                .map(|&(entity, kind)| (name(entity), kind))
                .collect(),
            known: HashMap::new(),
        }
    }

    pub fn of(&mut self, instance: Instance<'m>) -> ItemKind {
        let look_up = || {
            let listed = self.names.iter().find(|(entity, _)| instance.is_a(entity));
            match (listed, families::sort_of(instance)) {
                (Some(&(_, kind)), _) => kind,
                (None, Some(GeometrySort::Curve)) => ItemKind::Curve,
                (None, Some(GeometrySort::Surface)) => ItemKind::Surface,
                (None, Some(GeometrySort::Point)) => ItemKind::Point,
                (None, None) => ItemKind::Unknown,
            }
        };
        *self
            .known
            .entry(instance.entity_name())
            .or_insert_with(look_up)
    }
}
