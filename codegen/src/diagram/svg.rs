//! The diagram as SVG. Entities form an indented tree, each with its attributes' types to its right,
//! so that no line crosses a box. A type is drawn again for each attribute, as on separate pages.

use super::{AttributeLine, Diagram, EntityBox, Symbol};

// All lengths are in pixels.

/// The advance of a character in the 12-pixel monospace font.
const CHARACTER: usize = 8;
/// From one attribute's line to the next.
const ROW: usize = 30;
/// The height of a type's box.
const BOX: usize = 22;
/// How far a subtype stands to the right of its first supertype.
const INDENT: usize = 34;
/// From one lane to the next. A lane carries the line from a second or later supertype.
const LANE: usize = 12;
const MARGIN: usize = 16;
/// The radius of the ring at the end of a line.
const RING: usize = 4;
/// The space between one entity's box and the next.
const ENTITY_GAP: usize = 20;
/// The space on each side of a text.
const PADDING: usize = 12;
/// From the top of a box to the baseline of its text.
const BASELINE: usize = 15;
/// From an entity's left edge to its name, and to the line down to its subtypes.
const ENTITY_INSET: usize = 10;
/// How far above an entity's bottom a line leaves for a lane.
const LANE_EXIT: usize = 3;
/// From the end of a type's box to the bar that marks its kind.
const BAR_INSET: usize = 6;
/// Where an attribute's label starts: this far along its line, and this far above it.
const LABEL_INSET: usize = 8;
const LABEL_RISE: usize = 4;
/// Where the `1` of a ONEOF starts: this far before the end of its line, and this far above it.
const ONE_OF_INSET: usize = 19;
const ONE_OF_RISE: usize = 5;

const DASHED: &str = "stroke-dasharray=\"5 3\"";
const ROUNDED: &str = "rx=\"11\"";
const THICK: &str = "stroke-width=\"3\"";
const BOLD: &str = "font-weight=\"bold\"";
const SMALL: &str = "font-size=\"10\"";

/// Three edges of an entity's box. All the boxes share the fourth.
#[derive(Clone, Copy)]
struct NodePlace {
    left: usize,
    top: usize,
    bottom: usize,
}

/// The vertical edges that the whole diagram shares.
#[derive(Clone, Copy)]
struct Columns {
    entities_right: usize,
    types_left: usize,
    types_right: usize,
}

impl Diagram {
    /// The diagram as SVG.
    pub fn svg(&self) -> String {
        let places = self.places();
        let columns = self.columns(&places);
        let width = columns.types_right + MARGIN;
        let height = places.last().map_or(0, |last| last.bottom) + MARGIN;

        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"12\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
        );
        let mut next_lane = MARGIN;
        for (entity, &place) in self.entities.iter().zip(&places) {
            svg += &supertype_lines(entity, place, &places, &mut next_lane);
            svg += &entity_box(entity, place, columns.entities_right);
            for (row, attribute) in entity.attributes.iter().enumerate() {
                let top = place.top + row * ROW;
                svg += &attribute_line(attribute, columns, top);
                svg += &type_box(attribute, columns.types_left, top);
            }
        }
        svg + "</svg>\n"
    }

    fn places(&self) -> Vec<NodePlace> {
        let lanes: usize = self
            .entities
            .iter()
            .map(|entity| entity.supertypes.len().saturating_sub(1))
            .sum();
        let roots_left = MARGIN + (lanes + 1) * LANE;

        let mut places: Vec<NodePlace> = Vec::new();
        let mut top = MARGIN;
        for entity in &self.entities {
            let left = match entity.supertypes.first() {
                Some(first) => places[first.index].left + INDENT,
                None => roots_left,
            };
            let rows = entity.attributes.len().max(entity.supertypes.len()).max(1);
            let bottom = top + (rows - 1) * ROW + BOX;
            places.push(NodePlace { left, top, bottom });
            top = bottom + ENTITY_GAP;
        }
        places
    }

    fn columns(&self, places: &[NodePlace]) -> Columns {
        let mut entities_right = 0;
        let mut widest_label = 0;
        let mut widest_type = 0;
        for (entity, place) in self.entities.iter().zip(places) {
            entities_right = entities_right.max(place.left + width_of(&entity.label));
            for attribute in &entity.attributes {
                widest_label = widest_label.max(width_of(&attribute.label));
                widest_type = widest_type.max(width_of(&attribute.target));
            }
        }

        let types_left = entities_right + widest_label;
        Columns {
            entities_right,
            types_left,
            types_right: types_left + widest_type,
        }
    }
}

fn supertype_lines(
    entity: &EntityBox,
    place: NodePlace,
    places: &[NodePlace],
    next_lane: &mut usize,
) -> String {
    let mut svg = String::new();
    for (row, supertype) in entity.supertypes.iter().enumerate() {
        let above = places[supertype.index];
        let y = place.top + row * ROW + BOX / 2;
        let path = if row == 0 {
            format!("M{} {}V{y}", above.left + ENTITY_INSET, above.bottom)
        } else {
            // A further supertype is reached through a lane of its own at the left edge.
            let lane = *next_lane;
            *next_lane += LANE;
            format!("M{} {}H{lane}V{y}", above.left, above.bottom - LANE_EXIT)
        };
        svg += &line(&path, place.left, y, THICK);
        if supertype.is_one_of {
            svg += &text(place.left - ONE_OF_INSET, y - ONE_OF_RISE, "1", SMALL);
        }
    }
    svg
}

fn entity_box(entity: &EntityBox, place: NodePlace, right: usize) -> String {
    let NodePlace { left, top, bottom } = place;
    let width = right - left;
    let height = bottom - top;
    let frame = format!(
        "<rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" \
         fill=\"#eef3fa\" stroke=\"black\"/>\n"
    );
    frame + &text(left + ENTITY_INSET, top + BASELINE, &entity.label, BOLD)
}

fn attribute_line(attribute: &AttributeLine, columns: Columns, top: usize) -> String {
    let x = columns.entities_right;
    let y = top + BOX / 2;
    let style = if attribute.is_optional { DASHED } else { "" };
    let svg = line(&format!("M{x} {y}"), columns.types_left, y, style);
    svg + &text(x + LABEL_INSET, y - LABEL_RISE, &attribute.label, "")
}

fn type_box(attribute: &AttributeLine, left: usize, top: usize) -> String {
    let width = width_of(&attribute.target);
    let style = match attribute.symbol {
        Symbol::Simple => "",
        Symbol::Defined | Symbol::Enumeration | Symbol::Select => DASHED,
        Symbol::Entity => ROUNDED,
    };
    let bar = match attribute.symbol {
        Symbol::Simple | Symbol::Enumeration => Some(left + width - BAR_INSET),
        Symbol::Select => Some(left + BAR_INSET),
        Symbol::Defined | Symbol::Entity => None,
    };

    let mut svg = format!(
        "<rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{BOX}\" \
         fill=\"none\" stroke=\"black\" {style}/>\n"
    );
    if let Some(x) = bar {
        svg += &format!("<path d=\"M{x} {top}v{BOX}\" stroke=\"black\" {style}/>\n");
    }
    svg + &text(left + PADDING, top + BASELINE, &attribute.target, "")
}

/// Follows `path`, then goes right to a ring that touches `end`.
fn line(path: &str, end: usize, y: usize, style: &str) -> String {
    let ring_left = end - 2 * RING;
    let ring_centre = end - RING;
    format!(
        "<path d=\"{path}H{ring_left}\" fill=\"none\" stroke=\"black\" {style}/>\n\
         <circle cx=\"{ring_centre}\" cy=\"{y}\" r=\"{RING}\" fill=\"white\" stroke=\"black\"/>\n"
    )
}

fn text(x: usize, y: usize, content: &str, style: &str) -> String {
    let content = escaped(content);
    format!("<text x=\"{x}\" y=\"{y}\" {style}>{content}</text>\n")
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

fn width_of(text: &str) -> usize {
    text.len() * CHARACTER + 2 * PADDING
}
