//! Draws the products, curves and surfaces of an IFC or STEP model as lines, in SVG.
//!
//! ```
//! use express_plot::{Plot, View};
//!
//! # let model = ifc4x3::Model::open("../examples/pavilion.ifc")?;
//! let plot = Plot::of_items(&model, &[model.instance(70).unwrap()]);
//! assert!(plot.left_out().is_empty());
//! assert!(plot.to_svg(View::Top).contains("<title>#70 "));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(missing_docs)]

mod choice;
mod extent;
mod figures;
mod svg;
mod view;
mod world;

use express_runtime::{AnyModel, Instance};
use figures::Drawing;
pub use figures::LeftOut;
pub use view::View;

/// Lines in space, sampled from a model.
pub struct Plot {
    drawing: Drawing,
    usual_view: View,
}

impl Plot {
    /// The shapes of these IFC products or types, in the world's coordinates. With none given, it has all products of an
    /// IFC or STEP model.
    pub fn of_products<'m>(model: &'m AnyModel, products: &[Instance<'m>]) -> Self {
        let drawing = world::draw(model, products);
        let usual_view = View::for_products(&drawing.figures);
        Self {
            drawing,
            usual_view,
        }
    }

    /// These curves, surfaces and points, each in its own coordinates, and the points that lie on them. With none
    /// given, it has all curves and surfaces.
    pub fn of_items<'m>(model: &'m AnyModel, items: &[Instance<'m>]) -> Self {
        let drawing = figures::draw(model, &choice::items(model, items));
        let usual_view = View::for_items(&drawing.figures);
        Self {
            drawing,
            usual_view,
        }
    }

    /// Whether nothing could be drawn.
    pub fn is_empty(&self) -> bool {
        self.drawing.figures.is_empty()
    }

    /// What could not be drawn, and why.
    pub fn left_out(&self) -> &[LeftOut] {
        &self.drawing.left_out
    }

    /// From the top if all is flat, else from a corner.
    pub fn usual_view(&self) -> View {
        self.usual_view
    }

    /// The text of an SVG file, with a titled group for each product or item.
    pub fn to_svg(&self, view: View) -> String {
        svg::render(&self.drawing.figures, view)
    }
}
