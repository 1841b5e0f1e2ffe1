//! A drag through the fire.

use crate::{FrameSize, shape::Shape};

/// One moment of a drag across the picture: where it is, and how fast it moves.
///
/// Every value is valid. A place outside the frame stirs nothing.
///
/// ```
/// use brazier_core::Stir;
///
/// // At (40, 30), moving two pixels a tick to the right and one upward.
/// let stir = Stir::new([40, 30], [2 * Stir::PIXEL_A_TICK, -Stir::PIXEL_A_TICK]);
/// assert_eq!(Stir::from_bytes(stir.to_bytes()), stir);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stir {
    place: [u8; 2],
    velocity: [i8; 2],
}

impl Stir {
    /// The velocity of a drag that moves one pixel in each tick.
    pub const PIXEL_A_TICK: i8 = 8;
    pub(crate) const NONE: Self = Self::new([0; 2], [0; 2]);

    /// Both are x then y, with x to the right and y downward in the frame as a person sees it.
    /// They count the pixels of a frame of 160x80 or 80x160; for any other, see [`Stir::in_frame`].
    pub const fn new(place: [u8; 2], velocity: [i8; 2]) -> Self {
        Self { place, velocity }
    }

    /// Like [`Stir::new`], in the pixels of a frame of any size. The stir holds them as cells of
    /// the field, which is coarser than a large frame. The velocity is held to what it can carry.
    pub fn in_frame(size: FrameSize, place: [usize; 2], velocity: [i32; 2]) -> Self {
        let shape = Shape::of(size);
        let sides = [
            (shape.width(), size.width()),
            (shape.height(), size.height()),
        ];
        let (mut cell, mut speed) = ([0; 2], [0; 2]);
        for (axis, (cells, pixels)) in sides.into_iter().enumerate() {
            cell[axis] =
                u8::try_from(place[axis].saturating_mul(cells) / pixels).unwrap_or(u8::MAX);
            let scaled = velocity[axis].saturating_mul(cells as i32) / pixels as i32;
            speed[axis] = scaled.clamp(i8::MIN.into(), i8::MAX.into()) as i8;
        }
        Self::new(cell, speed)
    }

    /// The pixel under the pointer.
    pub const fn place(self) -> [u8; 2] {
        self.place
    }

    /// How fast the pointer moves; see [`Stir::PIXEL_A_TICK`].
    pub const fn velocity(self) -> [i8; 2] {
        self.velocity
    }

    /// The form for the wire: the place, then the velocity.
    pub const fn to_bytes(self) -> [u8; 4] {
        let ([x, y], [right, down]) = (self.place, self.velocity);
        [x, y, right.cast_unsigned(), down.cast_unsigned()]
    }

    /// Reads what [`Stir::to_bytes`] gave.
    pub const fn from_bytes([x, y, right, down]: [u8; 4]) -> Self {
        Self::new([x, y], [right.cast_signed(), down.cast_signed()])
    }
}
