//! Measures how far a set of points extends.

/// The least and the greatest value of one coordinate.
#[derive(Clone, Copy)]
pub struct Extent {
    pub low: f64,
    pub high: f64,
}

impl Extent {
    const EMPTY: Self = Self {
        low: f64::INFINITY,
        high: f64::NEG_INFINITY,
    };

    pub fn length(self) -> f64 {
        self.high - self.low
    }
}

/// The extent of the points along each axis.
pub fn extents<const N: usize>(points: impl IntoIterator<Item = [f64; N]>) -> [Extent; N] {
    let mut extents = [Extent::EMPTY; N];
    for point in points {
        for (extent, coordinate) in extents.iter_mut().zip(point) {
            extent.low = extent.low.min(coordinate);
            extent.high = extent.high.max(coordinate);
        }
    }
    extents
}

/// The diagonal of the box around the points; 0 if there are none.
pub fn diagonal(points: impl IntoIterator<Item = [f64; 3]>) -> f64 {
    let mut diagonal = 0.0;
    for extent in extents(points) {
        let side = extent.length().max(0.0);
        diagonal = side.hypot(diagonal);
    }
    diagonal
}
