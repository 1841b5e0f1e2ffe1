//! A board's mounting, wiring and own settings, and the list of numbered items that carries them.

use core::fmt;
use core::str::FromStr;

use brazier_core::{Ambience, FrameSize, Orientation};
use brazier_panels::PanelKind;

use crate::{BoardName, Pin, Refusal, Signal, Wiring};

/// How far the picture is turned clockwise on the glass, to make up for how the module is mounted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rotation {
    /// Landscape.
    #[default]
    Deg0,
    /// Portrait.
    Deg90,
    /// Landscape, upside down. This is what `DriverSettings::flipped` alone gives.
    Deg180,
    /// Portrait, upside down.
    Deg270,
}

impl Rotation {
    /// Every rotation, a quarter turn apart.
    pub const ALL: [Self; 4] = [Self::Deg0, Self::Deg90, Self::Deg180, Self::Deg270];

    /// 0, 90, 180 or 270.
    pub const fn degrees(self) -> u16 {
        90 * self as u16
    }

    /// 0 to 3.
    pub const fn quarter_turns(self) -> usize {
        self as usize
    }

    /// Whether the panel's long side stands upright.
    pub const fn is_portrait(self) -> bool {
        matches!(self, Self::Deg90 | Self::Deg270)
    }

    /// The shape of the frames that the core is to draw for the default panel. For any panel, see
    /// [`Setup::frame_size`].
    pub const fn orientation(self) -> Orientation {
        match self.is_portrait() {
            true => Orientation::Portrait,
            false => Orientation::Landscape,
        }
    }

    /// Whether it includes a half turn, which a board reports as `DriverSettings::flipped`.
    pub const fn is_flipped(self) -> bool {
        matches!(self, Self::Deg180 | Self::Deg270)
    }

    /// The rotation of the same shape, with or without the half turn.
    #[must_use]
    pub const fn with_flipped(self, flipped: bool) -> Self {
        Self::ALL[self.is_portrait() as usize + 2 * flipped as usize]
    }

    /// This rotation followed by another.
    #[must_use]
    pub const fn then(self, other: Self) -> Self {
        Self::ALL[(self as usize + other as usize) % 4]
    }
}

impl fmt::Display for Rotation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.degrees().fmt(f)
    }
}

impl FromStr for Rotation {
    type Err = UnknownRotation;

    fn from_str(degrees: &str) -> Result<Self, UnknownRotation> {
        let matches = |rotation: &Self| degrees.parse() == Ok(rotation.degrees());
        Self::ALL.into_iter().find(matches).ok_or(UnknownRotation)
    }
}

/// Text that is not the degrees of a [`Rotation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownRotation;

impl fmt::Display for UnknownRotation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the rotation must be 0, 90, 180 or 270")
    }
}

impl core::error::Error for UnknownRotation {}

/// How a board's module is mounted and wired, and the board's other
/// [settings](crate::BoardSetting). No look ever changes it.
///
/// ```
/// use brazier_protocol::{Rotation, Setup, SetupItems};
///
/// let mut lantern = Setup::DEFAULT;
/// lantern.rotation = Rotation::Deg90;
/// lantern.wiring = "dc=D3,button=D2".parse()?;
/// assert_eq!(SetupItems::from(lantern).apply_to(Setup::DEFAULT), Ok(lantern));
/// # Ok::<(), brazier_protocol::WiringError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Setup {
    /// How far the picture is turned. Its half turn and `DriverSettings::flipped` are one
    /// setting on a board: whichever was set last decides both.
    pub rotation: Rotation,
    /// Whether the picture's left and right change places, as the viewer has them.
    pub mirrored: bool,
    /// The pins.
    pub wiring: Wiring,
    /// What the board is called.
    pub name: BoardName,
    /// The panel. [`Calibration::with_panel`](crate::Calibration::with_panel) changes it together
    /// with what depends on it.
    pub panel: PanelKind,
    /// Whether the backlight is on when its pin is low.
    pub backlight_on_low: bool,
    /// What is added to the usual offsets in upright landscape, on any panel but the default.
    pub(crate) nudge: [i8; 2],
    /// Whether the fastest `SpiClock` means 26.67 MHz even on an ST7789.
    pub(crate) below_40_mhz: bool,
    /// Whether the fire is to burn. Without power it dies, and the panel sleeps.
    pub power: bool,
    /// Whether a playlist takes its entries in a random order.
    pub shuffle: bool,
    dimmer: u8,
    gamma: u8,
    leds: u8,
    /// The burn time and the rest time in seconds, each with its lowest byte first.
    times: [u8; 2 * TIME_ITEMS as usize],
}

// The items' numbers. The signals follow `FIRST_SIGNAL` in the order of `Signal::ALL`.
pub(crate) const ROTATION: u8 = 0;
pub(crate) const MIRRORED: u8 = 1;
const FIRST_SIGNAL: u8 = 2;
/// Every firmware that has a setup knows the items below this one.
const FIRST_LATER_ITEM: u8 = FIRST_SIGNAL + Signal::ALL.len() as u8;
/// It comes before the three that a change of panel resets, so that a whole list can set those.
pub(crate) const PANEL: u8 = FIRST_LATER_ITEM;
const NUDGE_X: u8 = 8;
const NUDGE_Y: u8 = 9;
const BELOW_40_MHZ: u8 = 10;
pub(crate) const BACKLIGHT_ON_LOW: u8 = 11;
pub(crate) const POWER: u8 = 12;
pub(crate) const DIMMER: u8 = 13;
pub(crate) const GAMMA: u8 = 14;
pub(crate) const SHUFFLE: u8 = 15;
pub(crate) const LEDS: u8 = 16;
const LEDS_PIN: u8 = 17;
/// A time has an item for each byte.
pub(crate) const TIME_ITEMS: u8 = 3;
pub(crate) const BURN_TIME: u8 = 18;
pub(crate) const REST_TIME: u8 = BURN_TIME + TIME_ITEMS;
const KNOWN_ITEMS: u8 = REST_TIME + TIME_ITEMS;
/// The name has an item for each byte. A zero ends it.
pub(crate) const NAME: u8 = 32;
const NAME_END: u8 = NAME + BoardName::MAX_LEN as u8;
/// The value of a signal without a pin. Any other is the digit in the pin's label.
const NO_PIN: u8 = 0xFF;

pub(crate) const FULL_DIMMER: u8 = 100;
pub(crate) const LEAST_GAMMA: u8 = 5;
pub(crate) const MOST_GAMMA: u8 = 30;

impl Default for Setup {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl Setup {
    /// The longest strip.
    pub const MOST_LEDS: u8 = 30;

    /// The longest burn time or rest time: a day.
    pub const MOST_SECONDS: u32 = Ambience::LONGEST_TIME;

    /// The default panel in landscape, not mirrored, [`Wiring::DEFAULT`], no name, and a fire that
    /// burns for ever at full strength.
    pub const DEFAULT: Self = Self {
        rotation: Rotation::Deg0,
        mirrored: false,
        wiring: Wiring::DEFAULT,
        name: BoardName::NONE,
        panel: PanelKind::DEFAULT,
        backlight_on_low: false,
        nudge: [0; 2],
        below_40_mhz: false,
        power: true,
        shuffle: false,
        dimmer: FULL_DIMMER,
        gamma: 10,
        leds: 0,
        times: [0; _],
    };

    /// How much light the board gives, in per cent.
    pub const fn dimmer(&self) -> u8 {
        self.dimmer
    }

    /// The power that the colours are raised to, in tenths.
    pub const fn gamma_tenths(&self) -> u8 {
        self.gamma
    }

    /// How long the fire takes to burn down. Zero is never.
    pub fn burn_seconds(&self) -> u32 {
        self.time(BURN_TIME)
    }

    /// How long it then stays dark before it lights again. Zero is for ever.
    pub fn rest_seconds(&self) -> u32 {
        self.time(REST_TIME)
    }

    /// How many LEDs are lit: the setting `leds`, or none if the wiring has no pin for them.
    pub const fn led_count(&self) -> u8 {
        match self.wiring.pin(Signal::Leds) {
            Some(_) => self.leds,
            None => 0,
        }
    }

    /// Whether the dimmer works by the backlight, and not in the colours. D0 is too slow a pin.
    pub const fn dims_by_backlight(&self) -> bool {
        !matches!(self.wiring.pin(Signal::Backlight), None | Some(Pin::D0))
    }

    /// What the engine is to make of these settings.
    pub fn ambience(&self) -> Ambience {
        let mut ambience = Ambience::NEUTRAL;
        ambience.power = self.power;
        if !self.dims_by_backlight() {
            ambience.dimmer = self.dimmer;
        }
        ambience.gamma = 10 * u16::from(self.gamma);
        (ambience.burn_time, ambience.rest_time) = (self.burn_seconds(), self.rest_seconds());
        ambience
    }

    /// Whether the fire is out so many ticks after lighting, or is dying for want of power.
    pub fn is_out_at(&self, ticks: u32) -> bool {
        !self.power || (1..=ticks).contains(&self.ambience().burn_ticks())
    }

    /// Whether the two have the same panel, mounted and wired in the same way. A board goes from
    /// one such setup to the other without touching its panel.
    pub fn has_same_module(&self, other: &Self) -> bool {
        let mut with_our_settings = *other;
        let it = &mut with_our_settings;
        (it.name, it.power, it.shuffle, it.times) =
            (self.name, self.power, self.shuffle, self.times);
        (it.dimmer, it.gamma, it.leds) = (self.dimmer, self.gamma, self.leds);
        with_our_settings == *self
    }

    /// The time that an item is part of.
    pub(crate) fn time(&self, number: u8) -> u32 {
        let [low, middle, high] = self.times.as_chunks().0[usize::from(number >= REST_TIME)];
        u32::from_le_bytes([low, middle, high, 0])
    }

    /// The size of the frames that the core is to draw for this panel, as it is mounted.
    #[inline(never)]
    pub fn frame_size(&self) -> FrameSize {
        let (long, short) = self.panel.size();
        let landscape = FrameSize::new(long.into(), short.into()).unwrap_or_default();
        match self.rotation.is_portrait() {
            true => landscape.turned(),
            false => landscape,
        }
    }

    /// Another panel starts from its usual offsets and clock.
    pub(crate) fn set_panel(&mut self, panel: PanelKind) {
        if panel != self.panel {
            (self.panel, self.nudge, self.below_40_mhz) = (panel, [0; 2], false);
        }
    }

    /// The value of a known item.
    pub(crate) fn item(&self, number: u8) -> u8 {
        match number {
            ROTATION => self.rotation as u8,
            MIRRORED => self.mirrored.into(),
            PANEL => self.panel as u8,
            NUDGE_X => self.nudge[0].cast_unsigned(),
            NUDGE_Y => self.nudge[1].cast_unsigned(),
            BELOW_40_MHZ => self.below_40_mhz.into(),
            BACKLIGHT_ON_LOW => self.backlight_on_low.into(),
            POWER => self.power.into(),
            DIMMER => self.dimmer,
            GAMMA => self.gamma,
            SHUFFLE => self.shuffle.into(),
            LEDS => self.leds,
            BURN_TIME..KNOWN_ITEMS => self.times[usize::from(number - BURN_TIME)],
            NAME.. => self.name.0[usize::from(number - NAME)],
            _ => self.wiring.pins[signal_of(number)].map_or(NO_PIN, |pin| pin as u8),
        }
    }

    pub(crate) fn set_item(&mut self, number: u8, value: u8) -> Result<(), Refusal> {
        let index = usize::from(value);
        let flag = (value <= 1)
            .then_some(value == 1)
            .ok_or(Refusal::OutOfRange);
        match number {
            ROTATION => self.rotation = *Rotation::ALL.get(index).ok_or(Refusal::OutOfRange)?,
            MIRRORED => self.mirrored = flag?,
            PANEL => self.set_panel(*PanelKind::ALL.get(index).ok_or(Refusal::OutOfRange)?),
            NUDGE_X => self.nudge[0] = value.cast_signed(),
            NUDGE_Y => self.nudge[1] = value.cast_signed(),
            BELOW_40_MHZ => self.below_40_mhz = flag?,
            BACKLIGHT_ON_LOW => self.backlight_on_low = flag?,
            POWER => self.power = flag?,
            DIMMER if value <= FULL_DIMMER => self.dimmer = value,
            GAMMA if matches!(value, LEAST_GAMMA..=MOST_GAMMA) => self.gamma = value,
            SHUFFLE => self.shuffle = flag?,
            LEDS if value <= Self::MOST_LEDS => self.leds = value,
            DIMMER | GAMMA | LEDS => return Err(Refusal::OutOfRange),
            BURN_TIME..KNOWN_ITEMS => self.times[usize::from(number - BURN_TIME)] = value,
            FIRST_SIGNAL..FIRST_LATER_ITEM | LEDS_PIN => {
                self.wiring.pins[signal_of(number)] = match value {
                    NO_PIN => None,
                    _ => Some(*Pin::ALL.get(index).ok_or(Refusal::OutOfRange)?),
                }
            }
            NAME..NAME_END => match &mut self.name.0[usize::from(number - NAME)..] {
                [byte, ..] if value != 0 => *byte = value,
                rest => rest.fill(0),
            },
            _ => return Err(Refusal::UnknownId),
        }
        Ok(())
    }
}

/// The place of a pin's item in a wiring.
fn signal_of(number: u8) -> usize {
    match number {
        LEDS_PIN => Signal::Leds as usize,
        _ => usize::from(number - FIRST_SIGNAL),
    }
}

/// A [`Setup`], or part of one, as the wire and the flash hold it: pairs of an item's number and
/// its value. A reader can step over a number that it does not know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetupItems {
    items: [[u8; 2]; Self::MAX_LEN / 2],
    count: usize,
}

impl SetupItems {
    /// No list takes more bytes than this.
    pub const MAX_LEN: usize = 2 * NAME_END as usize;

    const EMPTY: Self = Self {
        items: [[0; 2]; Self::MAX_LEN / 2],
        count: 0,
    };

    /// The whole items among the first [`Self::MAX_LEN`] bytes. They are checked when they are read.
    #[inline(never)]
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let mut list = Self::EMPTY;
        for &item in bytes.as_chunks().0 {
            list.push(item);
        }
        list
    }

    /// The encoded form.
    pub fn bytes(&self) -> &[u8] {
        self.items().as_flattened()
    }

    /// Every item of `setup`, as a board reports them.
    pub fn whole(setup: &Setup) -> Self {
        Self::list(setup, true)
    }

    /// Every item of `setup` that a board knows, to judge by the items that it `reported`.
    pub fn for_reader(setup: &Setup, reported: &Self) -> Self {
        let mut list = Self::EMPTY;
        for &item in Self::whole(setup).items() {
            if reported.has(item[0].min(NAME)) {
                list.push(item);
            }
        }
        list
    }

    /// `setup`, followed by those of these items that this build does not know. Items that older
    /// firmware would refuse are left out while they have their default.
    #[must_use]
    #[inline(never)]
    pub fn updated(&self, setup: &Setup) -> Self {
        let mut list = Self::list(setup, false);
        for &item in self.items() {
            if !matches!(item[0], ..KNOWN_ITEMS | NAME..NAME_END) {
                list.push(item);
            }
        }
        list
    }

    #[inline(never)]
    fn list(setup: &Setup, with_later_defaults: bool) -> Self {
        let mut list = Self::EMPTY;
        for number in (0..KNOWN_ITEMS).chain(NAME..NAME_END) {
            let value = setup.item(number);
            // A time goes whole or not at all, and a name that is there needs its end.
            let is_default = match number {
                BURN_TIME..KNOWN_ITEMS => setup.time(number) == 0,
                _ => number <= NAME && value == Setup::DEFAULT.item(number),
            };
            if with_later_defaults || number < FIRST_LATER_ITEM || !is_default {
                list.push([number, value]);
            }
            if number >= NAME && value == 0 {
                break;
            }
        }
        list
    }

    pub(crate) fn has(&self, number: u8) -> bool {
        self.items().iter().any(|item| item[0] == number)
    }

    /// `base` with these items. One unknown number or bad value refuses them all, and so does a
    /// wiring that fails [`Wiring::check`].
    pub fn apply_to(&self, mut base: Setup) -> Result<Setup, Refusal> {
        self.read(&mut base).map(|()| base)
    }

    /// The whole setup, passing over whatever this build does not know or allow. For a list that
    /// another release wrote: one in flash, or one that a board reports.
    pub fn to_setup_leniently(&self) -> Setup {
        let mut setup = Setup::DEFAULT;
        // All that could be used is in the setup, whatever the result.
        let _ = self.read(&mut setup);
        setup
    }

    /// Applies every item that it can, and reports the first that it could not. The pins change
    /// together or not at all, and so do the times.
    #[inline(never)]
    fn read(&self, setup: &mut Setup) -> Result<(), Refusal> {
        let (wiring, times) = (setup.wiring, setup.times);
        let mut result = Ok(());
        for &[number, value] in self.items() {
            result = result.and(setup.set_item(number, value));
        }
        if setup.wiring.check().is_err() {
            // Firmware that knows no LEDs may have given their pin to the panel, which matters more.
            setup.wiring = setup.wiring.with(Signal::Leds, None);
            if setup.wiring.check().is_err() {
                setup.wiring = wiring;
            }
            result = result.and(Err(Refusal::OutOfRange));
        }
        if setup.burn_seconds().max(setup.rest_seconds()) > Setup::MOST_SECONDS {
            setup.times = times;
            result = result.and(Err(Refusal::OutOfRange));
        }
        result
    }

    fn items(&self) -> &[[u8; 2]] {
        self.items.get(..self.count).unwrap_or_default()
    }

    fn push(&mut self, item: [u8; 2]) {
        if let Some(place) = self.items.get_mut(self.count) {
            *place = item;
            self.count += 1;
        }
    }
}

impl From<Setup> for SetupItems {
    fn from(setup: Setup) -> Self {
        Self::EMPTY.updated(&setup)
    }
}
