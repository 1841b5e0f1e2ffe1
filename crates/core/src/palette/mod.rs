//! Colours for heat, from cold (0) to hot (255).

mod gradient;
mod named;

pub use gradient::{Gradient, GradientError, Stop};
pub use named::NamedPalette;

use crate::Effect;

/// Where a look takes its colours from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
// A fixed tag keeps `Auto` all zero, so that an unstarted engine takes no room in the image.
#[repr(u8)]
pub enum Palette {
    /// Whichever built-in palette suits the effect.
    Auto,
    /// A built-in palette.
    Named(NamedPalette),
    /// The user's own colours.
    Custom(Gradient),
}

impl Palette {
    pub(crate) fn stops(&self, effect: Effect) -> &[Stop] {
        match self {
            Self::Auto => effect.palette().stops(),
            Self::Named(palette) => palette.stops(),
            Self::Custom(gradient) => gradient.stops(),
        }
    }
}
