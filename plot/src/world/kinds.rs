//! What each entity of a shape is to a plot.

use std::collections::HashMap;

use express_runtime::families::{self, GeometrySort};
use express_runtime::{AnyModel, Instance};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// It is drawn as what these attributes hold, of those that it has.
    Holder(&'static [&'static str]),
    /// It has no lines, and nobody would miss it.
    Unseen,
    Curve,
    Surface,
    Edge,
    Polygon,
    /// Faces that are indices into a list of points.
    Mesh,
    Extrusion,
    Revolution,
    /// A box from its corner, with the attributes of its sides.
    Box([&'static str; 3]),
    Mapped,
    Unknown,
}

/// By STEP's names. IFC's are the same with `Ifc` in front and no underscores. The first that fits counts.
const KINDS: &[(&str, Kind)] = &[
    ("poly_loop", Kind::Polygon),
    ("oriented_edge", Kind::Holder(&["edge_element"])),
    ("edge", Kind::Edge),
    ("oriented_path", Kind::Holder(&["path_element"])),
    ("edge_loop", Kind::Holder(&["edge_list"])),
    ("path", Kind::Holder(&["edge_list"])),
    ("face_bound", Kind::Holder(&["bound"])),
    ("oriented_face", Kind::Holder(&["face_element"])),
    ("face", Kind::Holder(&["bounds"])),
    (
        "oriented_closed_shell",
        Kind::Holder(&["closed_shell_element"]),
    ),
    ("oriented_open_shell", Kind::Holder(&["open_shell_element"])),
    ("connected_face_set", Kind::Holder(&["cfs_faces"])),
    ("connected_edge_set", Kind::Holder(&["ces_edges"])),
    ("wire_shell", Kind::Holder(&["wire_shell_extent"])),
    ("manifold_solid_brep", Kind::Holder(&["outer", "voids"])),
    ("face_based_surface_model", Kind::Holder(&["fbsm_faces"])),
    (
        "shell_based_surface_model",
        Kind::Holder(&["sbsm_boundary"]),
    ),
    (
        "edge_based_wireframe_model",
        Kind::Holder(&["ebwm_boundary"]),
    ),
    (
        "shell_based_wireframe_model",
        Kind::Holder(&["sbwm_boundary"]),
    ),
    ("geometric_set", Kind::Holder(&["elements"])),
    ("representation", Kind::Holder(&["items"])),
    ("styled_item", Kind::Holder(&["item"])),
    (
        "annotation_fill_area",
        Kind::Holder(&["outer_boundary", "inner_boundaries", "boundaries"]),
    ),
    ("tessellated_solid", Kind::Holder(&["items"])),
    ("tessellated_shell", Kind::Holder(&["items"])),
    // What is cut away would take solids to work out.
    ("boolean_result", Kind::Holder(&["first_operand"])),
    ("csg_solid", Kind::Holder(&["tree_root_expression"])),
    ("swept_disk_solid", Kind::Holder(&["directrix"])),
    ("sectioned_solid", Kind::Holder(&["directrix"])),
    ("sectioned_surface", Kind::Holder(&["directrix"])),
    ("sectioned_spine", Kind::Holder(&["spine_curve"])),
    (
        "surface_curve_swept_area_solid",
        Kind::Holder(&["directrix"]),
    ),
    (
        "fixed_reference_swept_area_solid",
        Kind::Holder(&["directrix"]),
    ),
    ("tessellated_face_set", Kind::Mesh),
    ("tessellated_face", Kind::Mesh),
    ("tessellated_surface_set", Kind::Mesh),
    ("extruded_area_solid", Kind::Extrusion),
    ("revolved_area_solid", Kind::Revolution),
    ("bounding_box", Kind::Box(["x_dim", "y_dim", "z_dim"])),
    ("block", Kind::Box(["x_length", "y_length", "z_length"])),
    ("mapped_item", Kind::Mapped),
    ("placement", Kind::Unseen),
    ("cartesian_transformation_operator", Kind::Unseen),
    ("direction", Kind::Unseen),
    ("vertex", Kind::Unseen),
    ("vertex_loop", Kind::Unseen),
    ("light_source", Kind::Unseen),
    ("descriptive_representation_item", Kind::Unseen),
    ("measure_representation_item", Kind::Unseen),
];

/// Looks each entity up once.
pub struct Kinds<'m> {
    names: Vec<(String, Kind)>,
    known: HashMap<&'m str, Kind>,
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

    pub fn of(&mut self, instance: Instance<'m>) -> Kind {
        let look_up = || {
            let listed = self.names.iter().find(|(entity, _)| instance.is_a(entity));
            match (listed, families::sort_of(instance)) {
                (Some(&(_, kind)), _) => kind,
                (None, Some(GeometrySort::Curve)) => Kind::Curve,
                (None, Some(GeometrySort::Surface)) => Kind::Surface,
                (None, Some(GeometrySort::Point)) => Kind::Unseen,
                (None, None) => Kind::Unknown,
            }
        };
        *self
            .known
            .entry(instance.entity_name())
            .or_insert_with(look_up)
    }
}
