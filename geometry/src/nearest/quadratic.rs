//! The least of a quadratic function of two variables, in a rectangle.

/// It is 0 at the origin.
#[derive(Debug, Clone, Copy)]
pub(super) struct Quadratic {
    pub slopes: [f64; 2],
    /// The second derivative by each variable, and the mixed one.
    pub bends: [f64; 2],
    pub twist: f64,
}

impl Quadratic {
    fn at(self, [x, y]: [f64; 2]) -> f64 {
        x * (self.slopes[0] + 0.5 * self.bends[0] * x + self.twist * y)
            + y * (self.slopes[1] + 0.5 * self.bends[1] * y)
    }

    /// Where it is least, and its value there. Each side is given by its two ends.
    pub fn least(self, sides: [[f64; 2]; 2]) -> ([f64; 2], f64) {
        let Self {
            slopes,
            bends,
            twist,
        } = self;
        if sides[1] == [0.0; 2] {
            let place = [least_on_line(slopes[0], bends[0], sides[0]), 0.0];
            return (place, self.at(place));
        }
        let determinant = bends[0] * bends[1] - twist * twist;
        if bends[0] > 0.0 && determinant > 0.0 {
            let bottom = [0, 1]
                .map(|way| (twist * slopes[1 - way] - bends[1 - way] * slopes[way]) / determinant);
            if (0..2).all(|way| sides[way][0] <= bottom[way] && bottom[way] <= sides[way][1]) {
                return (bottom, self.at(bottom));
            }
        }

        let mut best = ([0.0; 2], 0.0);
        for way in 0..2 {
            for across in sides[1 - way] {
                let mut place = [across; 2];
                place[way] = least_on_line(slopes[way] + twist * across, bends[way], sides[way]);
                if self.at(place) < best.1 {
                    best = (place, self.at(place));
                }
            }
        }
        best
    }
}

fn least_on_line(slope: f64, bend: f64, [low, high]: [f64; 2]) -> f64 {
    if bend > 0.0 {
        (-slope / bend).max(low).min(high)
    } else if slope + bend * low.midpoint(high) > 0.0 {
        low
    } else {
        high
    }
}
