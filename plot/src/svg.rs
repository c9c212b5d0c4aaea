//! Draws figures in a view.

use super::extent::{Extent, extents};
use super::figures::{Figure, Pen, Stroke, all_points};
use super::view::View;

/// The figures are scaled to fit this many pixels, and the margin comes on top.
const WIDTH: f64 = 900.0;
const HEIGHT: f64 = 700.0;
const MARGIN: f64 = 24.0;

/// The radii, in pixels, of a control point and of a marked point.
const KNOB_RADIUS: f64 = 2.5;
const MARK_RADIUS: f64 = 5.0;

const STYLE: &str = "\
    polyline{fill:none;stroke-linejoin:round}\
    .surface{stroke:#7aa6c8;stroke-width:.8}\
    .control{stroke:#999;stroke-width:.7;stroke-dasharray:4 3}\
    .curve{stroke:#14325c;stroke-width:2}\
    .edge{stroke:#14325c;stroke-width:.6}\
    .knob{fill:#fff;stroke:#777}\
    .mark{fill:#d1342b;stroke:#fff}";

/// Turns the model's coordinates into the picture's.
struct Canvas {
    view: View,
    horizontal: Extent,
    vertical: Extent,
    /// Pixels for each unit; `None` if the figures are too small or too large to scale.
    scale: Option<f64>,
}

impl Canvas {
    fn fitting(figures: &[Figure], view: View) -> Self {
        let projected = all_points(figures).map(|point| view.project(point));
        let [horizontal, vertical] = extents(projected);
        let scale = f64::min(WIDTH / horizontal.length(), HEIGHT / vertical.length());
        Self {
            view,
            horizontal,
            vertical,
            scale: scale.is_normal().then_some(scale),
        }
    }

    fn pixels(&self, length: f64) -> f64 {
        self.scale.map_or(0.0, |scale| length * scale)
    }

    /// The picture's size along one axis, with both margins.
    fn size(&self, extent: Extent) -> f64 {
        (2.0 * MARGIN + self.pixels(extent.length())).ceil()
    }

    fn place(&self, point: [f64; 3]) -> [f64; 2] {
        let [x, y] = self.view.project(point);
        // In SVG, y runs downwards.
        let from_left = self.pixels(x - self.horizontal.low);
        let from_top = self.pixels(self.vertical.high - y);
        [MARGIN + from_left, MARGIN + from_top]
    }
}

pub fn render(figures: &[Figure], view: View) -> String {
    let canvas = Canvas::fitting(figures, view);
    let width = canvas.size(canvas.horizontal);
    let height = canvas.size(canvas.vertical);

    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\">\n\
         <style>{STYLE}</style>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
    );
    for figure in figures {
        // A title holds a number and the names of entities, which have no markup characters.
        svg += &format!("<g><title>{}</title>\n", figure.title);
        for stroke in &figure.strokes {
            svg += &render_stroke(stroke, &canvas);
        }
        svg += "</g>\n";
    }
    svg + "</svg>\n"
}

fn render_stroke(stroke: &Stroke, canvas: &Canvas) -> String {
    let points: Vec<[f64; 2]> = stroke
        .points
        .iter()
        .map(|&point| canvas.place(point))
        .collect();
    match stroke.pen {
        Pen::Surface => polyline("surface", &points),
        Pen::Curve => polyline("curve", &points),
        Pen::Edge => polyline("edge", &points),
        Pen::Control => polyline("control", &points) + &dots("knob", KNOB_RADIUS, &points),
        Pen::Mark => dots("mark", MARK_RADIUS, &points),
    }
}

fn polyline(class: &str, points: &[[f64; 2]]) -> String {
    let pairs: Vec<String> = points
        .iter()
        .map(|[x, y]| format!("{x:.1},{y:.1}"))
        .collect();
    let pairs = pairs.join(" ");
    format!("<polyline class=\"{class}\" points=\"{pairs}\"/>\n")
}

fn dots(class: &str, radius: f64, points: &[[f64; 2]]) -> String {
    let mut svg = String::new();
    for [x, y] in points {
        svg += &format!("<circle class=\"{class}\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\"/>\n");
    }
    svg
}
