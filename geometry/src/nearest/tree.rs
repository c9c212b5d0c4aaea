//! Boxes within boxes around the pieces of one shape.

use crate::BoundingBox;
use crate::pieces::Piece;

#[derive(Debug)]
pub(crate) struct Tree {
    pieces: Vec<Piece>,
    /// Each box, then all within its first half, then all within its second.
    boxes: Vec<BoundingBox>,
}

/// A box, with the pieces in it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Branch {
    position: usize,
    pub first_piece: usize,
    count: usize,
}

impl Branch {
    /// `None` for a single piece.
    pub fn halves(self) -> Option<[Self; 2]> {
        let half = self.count / 2;
        let first = Self {
            position: self.position + 1,
            count: half,
            ..self
        };
        let second = Self {
            position: self.position + 2 * half,
            first_piece: self.first_piece + half,
            count: self.count - half,
        };
        (half > 0).then_some([first, second])
    }
}

impl Tree {
    pub fn new(pieces: Vec<Piece>) -> Self {
        let mut boxed = Vec::from_iter(
            pieces
                .into_iter()
                .map(|piece| (BoundingBox::of_hull(&piece.net), piece)),
        );
        let mut boxes = Vec::with_capacity(2 * boxed.len());
        arrange(&mut boxed, &mut boxes);
        Self {
            pieces: boxed.into_iter().map(|(_, piece)| piece).collect(),
            boxes,
        }
    }

    pub(super) fn root(&self) -> Option<Branch> {
        let count = self.pieces.len();
        (count > 0).then_some(Branch {
            position: 0,
            first_piece: 0,
            count,
        })
    }

    pub(super) fn bounds(&self, branch: Branch) -> BoundingBox {
        self.boxes[branch.position]
    }

    pub(super) fn piece(&self, leaf: Branch) -> &Piece {
        &self.pieces[leaf.first_piece]
    }
}

/// Halves the pieces across their box's longest side, again and again.
fn arrange(pieces: &mut [(BoundingBox, Piece)], boxes: &mut Vec<BoundingBox>) {
    let all = pieces
        .iter()
        .fold(BoundingBox::EMPTY, |all, (own, _)| all.union(*own));
    boxes.push(all);
    if pieces.len() < 2 {
        return;
    }
    let side = |axis: usize| all.max[axis] - all.min[axis];
    let axis = (0..3).fold(0, |longest, axis| {
        if side(axis) > side(longest) {
            axis
        } else {
            longest
        }
    });
    let half = pieces.len() / 2;
    pieces.select_nth_unstable_by(half, |a, b| {
        a.0.centre()[axis].total_cmp(&b.0.centre()[axis])
    });
    let (first, second) = pieces.split_at_mut(half);
    arrange(first, boxes);
    arrange(second, boxes);
}
