//! How the module, the button and the LEDs are wired to the board.

/// The GPIO, 0 to 16, that each wire goes to. The clock and the data are on GPIO14 and GPIO13.
///
/// ```
/// use brazier_emulator::{Board, Flash, Options, Wires};
///
/// let mut wires = Wires::default();
/// (wires.dc, wires.button) = (0, Some(4));
/// let mut board = Board::new(Flash::blank(), Options::default());
/// board.rewire(wires);
/// board.set_button(true);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wires {
    /// The module's DC.
    pub dc: u8,
    /// The module's chip select, if it [has one](Self::has_cs).
    pub cs: u8,
    /// A module without CS is always selected. It takes only SPI mode 3, and after one stray clock
    /// edge every byte is shifted until it is reset.
    pub has_cs: bool,
    /// The module's RES, or `None` for the board's RST. The module pulls it high.
    pub reset: Option<u8>,
    /// The module's BLK, or `None` for 3V3. The module pulls it high.
    pub backlight: Option<u8>,
    /// Whether BLK gives light when it is low. Without a GPIO, it then goes to ground.
    pub backlight_on_low: bool,
    /// A push button to ground.
    pub button: Option<u8>,
    /// How many WS2812B LEDs there are in a strip on GPIO2.
    pub leds: u8,
}

/// DC on D0 and CS on D8.
impl Default for Wires {
    fn default() -> Self {
        Self {
            dc: 16,
            cs: 15,
            has_cs: true,
            reset: None,
            backlight: None,
            backlight_on_low: false,
            button: None,
            leds: 0,
        }
    }
}
