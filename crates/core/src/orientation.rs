//! Which way up the frame is.

use crate::{HEIGHT, WIDTH};

/// The shape of a frame of 160x80 or 80x160; [`FrameSize`](crate::FrameSize) has the others.
/// It follows from how the panel is mounted, and is no part of a look.
///
/// Such a frame is 80 [`Row`](crate::Row)s of 160 pixels. In portrait each `Row` holds two rows
/// of 80, the upper one first, so the pixels still come in reading order.
///
/// ```
/// use brazier_core::Orientation;
///
/// let upright = Orientation::Portrait;
/// assert_eq!((upright.width(), upright.height()), (80, 160));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u8)]
pub enum Orientation {
    /// 160 pixels wide and 80 high.
    #[default]
    Landscape,
    /// 80 pixels wide and 160 high.
    Portrait,
}

impl Orientation {
    /// Both orientations.
    pub fn all() -> impl ExactSizeIterator<Item = Self> + Clone {
        [Self::Landscape, Self::Portrait].into_iter()
    }

    /// `landscape` or `portrait`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Landscape => "landscape",
            Self::Portrait => "portrait",
        }
    }

    /// Whether the frame is taller than wide.
    #[inline]
    pub const fn is_portrait(self) -> bool {
        matches!(self, Self::Portrait)
    }

    /// The frame's width in pixels.
    #[inline]
    pub const fn width(self) -> usize {
        WIDTH >> self as usize
    }

    /// The frame's height in pixels.
    #[inline]
    pub const fn height(self) -> usize {
        HEIGHT << self as usize
    }
}
