//! How many pixels a frame has.

use crate::Orientation;

/// The width and height of the frame in pixels, as a person sees it. It follows from the panel and
/// how that is mounted, and is no part of a look.
///
/// ```
/// use brazier_core::{FrameSize, Orientation};
///
/// let size = FrameSize::new(240, 135).unwrap();
/// assert_eq!(size.turned().orientation(), Orientation::Portrait);
/// assert_eq!(FrameSize::new(480, 320), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FrameSize {
    width: u16,
    height: u16,
}

impl FrameSize {
    /// The most pixels along either side.
    pub const LONGEST_SIDE: usize = 320;
    /// Words that hold a line of any frame.
    pub const MOST_LINE_WORDS: usize = Self::LONGEST_SIDE / 2;
    /// Stands for the default in an engine that is all zero bytes.
    pub(crate) const UNSET: Self = Self {
        width: 0,
        height: 0,
    };

    /// `None` unless both sides are from 1 to [`FrameSize::LONGEST_SIDE`].
    pub const fn new(width: usize, height: usize) -> Option<Self> {
        if width == 0 || height == 0 || width > Self::LONGEST_SIDE || height > Self::LONGEST_SIDE {
            return None;
        }
        Some(Self {
            width: width as u16,
            height: height as u16,
        })
    }

    /// 160x80 or 80x160.
    pub const fn of(orientation: Orientation) -> Self {
        Self {
            width: orientation.width() as u16,
            height: orientation.height() as u16,
        }
    }

    /// Pixels in a line.
    #[inline]
    pub const fn width(self) -> usize {
        self.width as usize
    }

    /// Lines in the frame.
    #[inline]
    pub const fn height(self) -> usize {
        self.height as usize
    }

    /// Pixels in the frame.
    pub const fn pixels(self) -> usize {
        self.width() * self.height()
    }

    /// Words in a line, at two pixels a word.
    #[inline]
    pub const fn line_words(self) -> usize {
        self.width().div_ceil(2)
    }

    /// The same frame after a quarter turn.
    #[must_use]
    pub const fn turned(self) -> Self {
        Self {
            width: self.height,
            height: self.width,
        }
    }

    /// Portrait if it is taller than wide.
    #[inline]
    pub const fn orientation(self) -> Orientation {
        if self.height > self.width {
            Orientation::Portrait
        } else {
            Orientation::Landscape
        }
    }
}

/// 160x80.
impl Default for FrameSize {
    fn default() -> Self {
        Self::of(Orientation::Landscape)
    }
}

impl From<Orientation> for FrameSize {
    fn from(orientation: Orientation) -> Self {
        Self::of(orientation)
    }
}

/// Such as `240x135`.
impl core::fmt::Display for FrameSize {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(formatter, "{}x{}", self.width, self.height)
    }
}
