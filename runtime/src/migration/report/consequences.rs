//! What the losses mean for the things that people know by name.

use std::fmt::{self, Display, Formatter};

use crate::finding::subject;
use crate::store::Field;

/// The worst comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::migration) enum Harm {
    Dropped,
    LosesPlace,
    LosesShape,
    LosesPartOfShape,
    LosesKind,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(in crate::migration) struct Consequence {
    pub harm: Harm,
    pub products: Vec<Product>,
}

/// A product as the source had it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(in crate::migration) struct Product {
    pub number: u64,
    pub entity: String,
    pub labels: Vec<(&'static str, String)>,
}

impl Harm {
    /// What is said of one product, and of several.
    fn words(self) -> [&'static str; 2] {
        match self {
            Self::Dropped => ["is dropped", "are dropped"],
            Self::LosesPlace => ["loses its place", "lose their place"],
            Self::LosesShape => ["loses its shape", "lose their shape"],
            Self::LosesPartOfShape => ["loses part of its shape", "lose part of their shape"],
            Self::LosesKind => ["becomes a more general kind", "become a more general kind"],
        }
    }

    /// Its name in JSON.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Dropped => "dropped",
            Self::LosesPlace => "place lost",
            Self::LosesShape => "shape lost",
            Self::LosesPartOfShape => "part of shape lost",
            Self::LosesKind => "kind lost",
        }
    }
}

impl Display for Consequence {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let [of_one, of_several] = self.harm.words();
        match self.products.len() {
            1 => write!(f, "1 product {of_one}"),
            count => write!(f, "{count} products {of_several}"),
        }
    }
}

impl Display for Product {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let quoted = |(name, text): &(&'static str, String)| (*name, Field::Text(text).to_string());
        let labels = Vec::from_iter(self.labels.iter().map(quoted));
        f.write_str(&subject(self.number, Some(&self.entity), &labels))
    }
}
