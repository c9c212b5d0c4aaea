//! The tables between IFC's releases, and the conversions in them that need code.

mod alignments;
mod calendar;
mod dates;
mod defaults;
mod georeferencing;
mod indexed_curves;
mod kinds;
mod linear;
mod making;
mod meshes;
mod parameters;
mod placements;
mod point_lists;
mod properties;
mod references;
mod representations;
mod roots;
mod schedules;
mod segments;
mod splines;
mod stiffness;
mod styles;
mod units;
mod validity;

use crate::migration::Native::{self, Choice, Instance, Value};
use crate::migration::{Geometry, Products};

pub(crate) const TABLES: [&str; 6] = [
    include_str!("ifc2x3-to-ifc4.toml"),
    include_str!("ifc4-revisions.toml"),
    include_str!("ifc4-to-ifc4x3.toml"),
    include_str!("ifc4x1-to-ifc4x3.toml"),
    include_str!("ifc4x3-to-ifc4.toml"),
    include_str!("ifc4-to-ifc2x3.toml"),
];

pub(crate) static GEOMETRY: Geometry = Geometry {
    family: &super::geometry::FAMILY,
    parts: &[
        "IfcProductRepresentation",
        "IfcProfileDef",
        "IfcRepresentation",
        "IfcRepresentationItem",
        "IfcRepresentationMap",
    ],
    details: &[
        "CentreOfGravityInX",
        "CentreOfGravityInY",
        "Normals",
        "TagList",
    ],
    products: Some(Products {
        entity: "IfcProduct",
        placement: "ObjectPlacement",
        shape: "Representation",
        world_frame: super::geometry::world::world_frame,
    }),
};

pub(crate) const NATIVES: &[(&str, Native)] = &[
    ("alignment", Instance(alignments::alignment)),
    ("alignment_curve", Instance(alignments::curve)),
    ("alignment_shape", Instance(alignments::shape)),
    ("aspect_of_type", Choice(validity::aspect_of_type)),
    (
        "assignment_with_times",
        Instance(schedules::assignment_with_times),
    ),
    (
        "assignment_without_times",
        Instance(schedules::assignment_without_times),
    ),
    ("bezier_chain", Instance(splines::bezier_chain)),
    ("bezier_knots", Instance(splines::bezier_knots)),
    ("change_action", Instance(validity::change_action)),
    ("classification_hierarchy", Choice(references::hierarchy)),
    ("classification_item", Instance(references::item)),
    ("classification_notation", Instance(references::notation)),
    ("containment", Instance(validity::containment)),
    (
        "containment_of_features",
        Choice(validity::containment_of_features),
    ),
    (
        "conversion_as_set",
        Instance(georeferencing::conversion_as_set),
    ),
    ("currency", Instance(kinds::currency)),
    ("date_text", Value(dates::text)),
    ("dates_from_texts", Instance(calendar::from_texts)),
    ("defaults_written_out", Instance(defaults::written_out)),
    ("distance", Instance(linear::distance)),
    ("durations", Instance(dates::durations)),
    ("electronic_format", Instance(references::electronic_format)),
    ("entity_of_map_set", Choice(georeferencing::entity_of_set)),
    (
        "entity_with_attributes",
        Choice(properties::entity_with_attributes),
    ),
    ("facility_part", Instance(kinds::facility_part)),
    ("flat_reference", Instance(references::flat_reference)),
    ("from_map_set", Instance(georeferencing::from_set)),
    ("grid_for_ifc2x3", Choice(placements::grid_for_ifc2x3)),
    ("grid_for_ifc4", Choice(placements::grid_for_ifc4)),
    ("horizontal", Instance(alignments::horizontal)),
    ("horizontal_segment", Instance(segments::horizontal)),
    ("indexed_curve", Instance(indexed_curves::values)),
    ("kerb", Instance(kinds::kerb)),
    ("kind_of_alignment_curve", Choice(alignments::kind_of_curve)),
    ("kind_of_assignment", Choice(schedules::kind_of_assignment)),
    ("kind_of_count", Choice(kinds::of_count)),
    (
        "kind_of_distribution_point",
        Choice(kinds::of_distribution_point),
    ),
    ("kind_of_facility_part", Choice(kinds::of_facility_part)),
    ("kind_of_indexed_curve", Choice(indexed_curves::kind)),
    ("kind_of_mesh", Choice(meshes::kind)),
    ("kind_of_shading", Choice(kinds::of_shading)),
    ("lag_time", Instance(dates::lag_time)),
    ("layer_items", Instance(validity::layer_items)),
    ("linear_placement", Instance(linear::placement)),
    (
        "location_as_reference",
        Instance(references::location_as_reference),
    ),
    ("lower_placement", Instance(placements::lower)),
    ("media_type", Value(references::media_type)),
    ("mesh", Instance(meshes::values)),
    ("number", Instance(kinds::number)),
    ("offset_curve", Instance(linear::offset_curve)),
    ("old_north", Choice(validity::old_north)),
    ("own_placement", Instance(placements::own_placement)),
    ("pavement", Instance(kinds::pavement)),
    ("point_parameter", Instance(parameters::of_point)),
    ("properties", Instance(properties::from_attributes)),
    (
        "properties_as_attributes",
        Instance(properties::to_attributes),
    ),
    ("proxy_name", Instance(validity::proxy_name)),
    ("relative_to_grid", Instance(placements::relative_to_grid)),
    ("repeat_factors", Value(styles::repeat_factors)),
    (
        "representation_for_ifc2x3",
        Instance(representations::for_ifc2x3),
    ),
    (
        "representation_for_ifc4",
        Instance(representations::for_ifc4),
    ),
    ("sections", Instance(linear::sections)),
    ("space_boundary", Instance(validity::space_boundary)),
    ("stiffness_as_flags", Instance(stiffness::as_flags)),
    ("stiffness_as_numbers", Instance(stiffness::as_numbers)),
    ("style_assignment", Instance(styles::style_assignment)),
    ("sweep_parameters", Instance(parameters::of_sweep)),
    ("system_as_set", Instance(georeferencing::system_as_set)),
    ("task_with_times", Instance(schedules::task_with_times)),
    (
        "task_without_times",
        Instance(schedules::task_without_times),
    ),
    ("time_control", Instance(schedules::time_control)),
    ("time_lag", Instance(calendar::time_lag)),
    ("trim_parameters", Instance(parameters::of_trims)),
    ("true_north", Instance(validity::true_north)),
    ("type_of_occurrences", Choice(validity::type_of_occurrences)),
    ("user_defined", Instance(validity::user_defined)),
    ("vertical_segment", Instance(segments::vertical)),
    ("zeros_left_out", Instance(defaults::zeros_left_out)),
];
