//! The flames' colours, made fit for a strip of WS2812 LEDs.

use brazier_core::Engine;
use brazier_protocol::{Setup, Signal};

use crate::device::CYCLES_PER_TICK;
use crate::light::{dimmed, light_of};
use crate::{Device, Hardware, PanelBus};

/// The 256ths of red, green and blue that make white on these LEDs, as the FastLED library has them.
const BALANCE: [u16; 3] = [256, 176, 240];

/// Adafruit's figure for one colour at its full level. FastLED has measured 11 to 16.
const COLOUR_MILLIAMPS: u32 = 20;
/// What an LED takes even when it is dark, as FastLED has it.
const DARK_MILLIAMPS: u32 = 1;
/// The levels of a whole strip add up to no more than this, before each is rounded.
const MOST_TOTAL: u32 = (Leds::MOST_MILLIAMPS - Leds::MOST as u32 * DARK_MILLIAMPS) * 255
    / COLOUR_MILLIAMPS
    - 3 * Leds::MOST as u32;
/// What the levels of an LED add up to in a bright flame. A long strip is always dimmed as if all
/// its LEDs had that, since a limit that gave way with each flare would iron the flicker out.
const FLAME_TOTAL: u32 = 255;

const GAIN_BITS: u32 = 12;
/// At the dimmer's lowest a full colour still has 8 levels. Fewer could not hold a hue.
const LEAST_GAIN: u32 = 8 << (GAIN_BITS - 8);

/// What a strip is sent for one tick.
///
/// ```
/// use brazier_core::{Engine, Look};
/// use brazier_device::Leds;
/// use brazier_protocol::{BoardSetting, BoardValue, Setup};
///
/// let (mut engine, mut setup) = (Box::new(Engine::new()), Setup::DEFAULT);
/// let count = BoardSetting::from_name("leds").unwrap();
/// count.set(&mut setup, BoardValue::Number(8)).unwrap();
/// engine.restart(&Look::default(), 1);
/// engine.advance();
/// assert_eq!(Leds::of(&engine, &setup).levels().len(), 8);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Leds {
    count: usize,
    levels: [[u8; 3]; Self::MOST],
}

impl Leds {
    /// The longest strip.
    pub const MOST: usize = Setup::MOST_LEDS as usize;

    /// The most that a strip draws. It leaves 200 of a USB port's 500 for the board and the panel.
    pub const MOST_MILLIAMPS: u32 = 300;

    /// The LEDs of a board with this setup, while it shows the engine's frame.
    pub fn of(engine: &Engine, setup: &Setup) -> Self {
        Self::from_colours(setup, |colours| engine.firelight(colours))
    }

    /// The same for any colours, which `paint` gives from the left of the frame to its right.
    pub fn from_colours(setup: &Setup, paint: impl FnOnce(&mut [[u8; 3]])) -> Self {
        let mut levels = [[0; 3]; Self::MOST];
        let count = shine(&mut levels, setup, paint).len();
        Self { count, levels }
    }

    /// Each LED's red, green and blue, in proportion to their light. The first is nearest the
    /// board, and takes the left of the picture as it is seen.
    pub fn levels(&self) -> &[[u8; 3]] {
        &self.levels[..self.count]
    }

    /// The colour on a screen of an LED with these levels.
    pub fn seen(levels: [u8; 3]) -> [u8; 3] {
        core::array::from_fn(|part| {
            let light = u32::from(levels[part]) << 8;
            (0..255)
                .find(|&level| balanced(level, part) >= light)
                .unwrap_or(255)
        })
    }
}

/// The light of a picture's level, for the `part` of an LED that is red, green or blue.
#[inline(never)]
fn balanced(level: u8, part: usize) -> u32 {
    (light_of(level) * u32::from(BALANCE[part])) >> 8
}

/// Fills the start of `room` with the levels for the colours that `paint` gives, and returns it.
#[inline(always)]
fn shine<'a>(
    room: &'a mut [[u8; 3]; Leds::MOST],
    setup: &Setup,
    paint: impl FnOnce(&mut [[u8; 3]]),
) -> &'a [[u8; 3]] {
    let colours = &mut room[..setup.led_count().into()];
    paint(colours);
    if setup.mirrored {
        colours.reverse();
    }
    fit(colours, dimmed(setup));
    colours
}

/// Turns a picture's colours into levels. One gain serves the whole strip, which keeps every hue.
#[inline(never)]
fn fit(colours: &mut [[u8; 3]], dimmed: u32) {
    let mut total = 0;
    for colour in &*colours {
        for (part, &level) in colour.iter().enumerate() {
            total += balanced(level, part);
        }
    }
    let demand = (total >> 8).max(colours.len() as u32 * FLAME_TOTAL);
    let most = (MOST_TOTAL << GAIN_BITS) / demand.max(MOST_TOTAL);
    let gain = match dimmed {
        0 => 0,
        _ => LEAST_GAIN + (((most - LEAST_GAIN) * dimmed) >> 8),
    };
    for colour in colours {
        for (part, level) in colour.iter_mut().enumerate() {
            *level = ((((balanced(*level, part) * gain) >> GAIN_BITS) + 128) >> 8) as u8;
        }
    }
}

impl<H: Hardware, B: PanelBus> Device<'_, H, B> {
    /// Sends the latest tick's colours, or none while the panel sleeps.
    #[inline(never)]
    pub(crate) fn light_leds(&mut self) {
        let setup = &self.panel.calibration().setup;
        if setup.wiring.pin(Signal::Leds).is_some() && !self.leds_give_way() {
            let room = &mut [[0; 3]; Leds::MOST];
            let levels = match self.panel.is_asleep() {
                true => &[],
                false => shine(room, setup, |colours| self.memory.engine.firelight(colours)),
            };
            self.hardware.send_leds(levels);
        }
    }

    /// While the default panel has less than half a tick left to be drawn in, three ticks in four
    /// are left to it. A larger one is behind as a rule, and spares the LEDs the ticks that it drops.
    fn leds_give_way(&self) -> bool {
        let until_next = self.frame_due.wrapping_sub(self.hardware.cycles());
        until_next.cast_signed() < (CYCLES_PER_TICK / 2).cast_signed()
            && self.panel.takes_rows()
            && !self.memory.history.tick().is_multiple_of(4)
    }
}
