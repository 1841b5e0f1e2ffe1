//! What a controller answers where chips differ, or the sources do.

use brazier_panels::Controller;

/// How a module answers reads. A driver that must suit any module is tested with each choice.
///
/// ```
/// use brazier_st7735::{Answers, Controller, Glass, Panel};
///
/// // A GC9106, sold as an ST7735S.
/// let mut clone = Answers::of(Controller::St7735);
/// clone.id = [0x00, 0x91, 0x06];
/// Panel::new(Glass::default(), 1).set_answers(clone);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answers {
    /// What RDDID gives, in the order of the wire.
    pub id: [u8; 3],
    /// The clocks between RAMRD and its first pixel. Drivers agree on 9 for an ST7735, and take 8
    /// or 16 for an ST7789.
    pub pixel_dummy_clocks: u8,
    /// Whether RAMRD gives zeros unless COLMOD says 18 bits. The datasheets ask for that setting,
    /// and most drivers do without.
    pub needs_18_bits: bool,
    /// Whether MADCTL's BGR bit swaps red and blue in what is read. No driver expects it, and no
    /// datasheet rules it out.
    pub follows_bgr: bool,
}

impl Answers {
    /// What most sources say of this controller.
    pub const fn of(controller: Controller) -> Self {
        let (id, pixel_dummy_clocks) = match controller {
            Controller::St7789 => ([0x85, 0x85, 0x52], 8),
            _ => ([0x7C, 0x89, 0xF0], 9),
        };
        Self {
            id,
            pixel_dummy_clocks,
            needs_18_bits: false,
            follows_bgr: false,
        }
    }
}
