//! How a grid of control values is kept in one list.

/// One row of the second direction after another.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Layout {
    /// The number of values in each direction.
    pub counts: [usize; 2],
}

impl Layout {
    /// How far apart two neighbours in one direction are kept.
    #[inline(always)]
    pub fn stride(self, way: usize) -> usize {
        [self.counts[1], 1][way]
    }

    /// The least and the greatest of something, at each place that has that many more after it in each direction.
    /// Both are 0 if there is no such place.
    #[inline(always)]
    pub fn range(self, followers: [usize; 2], value: impl Fn(usize) -> f64) -> [f64; 2] {
        let [rows, columns] = [0, 1].map(|way| self.counts[way].saturating_sub(followers[way]));
        if rows == 0 || columns == 0 {
            return [0.0; 2];
        }
        let [mut low, mut high] = [f64::INFINITY, f64::NEG_INFINITY];
        for row in 0..rows {
            for column in 0..columns {
                let value = value(row * self.counts[1] + column);
                low = if value < low { value } else { low };
                high = if value > high { value } else { high };
            }
        }
        [low, high]
    }

    /// [`Self::range`] of something of two neighbours in one direction.
    #[inline(always)]
    pub fn of_neighbours(self, way: usize, value: impl Fn(usize, usize) -> f64) -> [f64; 2] {
        self.range([1 - way, way], |at| value(at, at + self.stride(way)))
    }

    #[inline(always)]
    pub fn second_differences(self, way: usize, value: impl Fn(usize) -> f64) -> [f64; 2] {
        let stride = self.stride(way);
        self.range([2 - 2 * way, 2 * way], |at| {
            value(at) - 2.0 * value(at + stride) + value(at + 2 * stride)
        })
    }

    /// How far each cell is from a parallelogram.
    #[inline(always)]
    pub fn twists(self, value: impl Fn(usize) -> f64) -> [f64; 2] {
        let below = self.stride(0);
        self.range([1, 1], |at| {
            value(at) - value(at + 1) - value(at + below) + value(at + below + 1)
        })
    }
}
