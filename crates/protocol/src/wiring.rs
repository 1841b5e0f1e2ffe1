//! Which of the D1 mini's pins the module, the button and the LEDs are wired to.

use core::fmt;
use core::str::FromStr;

/// A pin of the D1 mini, by the label on the board.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pin {
    /// GPIO16, which has no pull-up.
    D0,
    /// GPIO5.
    D1,
    /// GPIO4.
    D2,
    /// GPIO0, which must be high at power-on.
    D3,
    /// GPIO2, which must be high at power-on. The board's LED is on it.
    D4,
    /// GPIO14, always the SPI clock.
    D5,
    /// GPIO12.
    D6,
    /// GPIO13, always the SPI data.
    D7,
    /// GPIO15, which must be low at power-on.
    D8,
}

impl Pin {
    /// Every pin, in the order of their numbers.
    pub const ALL: &[Self] = {
        use Pin::*;
        &[D0, D1, D2, D3, D4, D5, D6, D7, D8]
    };

    /// The ESP8266's own number for the pin.
    pub const fn gpio(self) -> u8 {
        [16, 5, 4, 0, 2, 14, 12, 13, 15][self as usize]
    }

    /// The label on the board, such as `D3`.
    pub const fn name(self) -> &'static str {
        ["D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", "D8"][self as usize]
    }
}

impl fmt::Display for Pin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Takes `D3` or `GPIO0`, in any letter case.
impl FromStr for Pin {
    type Err = WiringError;

    fn from_str(name: &str) -> Result<Self, WiringError> {
        let gpio = name
            .split_at_checked("GPIO".len())
            .filter(|(prefix, _)| prefix.eq_ignore_ascii_case("GPIO"))
            .and_then(|(_, number)| number.parse().ok());
        if is_one_of(name, &["RX", "TX"]) || matches!(gpio, Some(1 | 3)) {
            return Err(WiringError::SerialPin);
        }
        let named = |pin: &&Self| pin.name().eq_ignore_ascii_case(name) || gpio == Some(pin.gpio());
        let found = Self::ALL.iter().find(named);
        found.copied().ok_or(WiringError::UnknownPin)
    }
}

/// A wire whose pin can be chosen. The SPI clock and data cannot: they are on D5 and D7.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Signal {
    /// The module's DC, which tells commands from data.
    Dc,
    /// The module's chip select. A module without one needs a pin for [`Reset`](Self::Reset).
    Cs,
    /// The module's RES. Without a pin of its own, it goes to the board's RST.
    Reset,
    /// The module's BLK, usually high for light. Without a pin of its own, it goes to 3V3.
    Backlight,
    /// A push button between the pin and ground.
    Button,
    /// The data input of a strip of WS2812 LEDs.
    Leds,
}

const SIGNALS: usize = Signal::ALL_WITH_LEDS.len();

impl Signal {
    /// Every signal of the module, and the button.
    pub const ALL: &[Self] = &[
        Self::Dc,
        Self::Cs,
        Self::Reset,
        Self::Backlight,
        Self::Button,
    ];

    /// Every signal.
    pub const ALL_WITH_LEDS: &[Self] = {
        use Signal::*;
        &[Dc, Cs, Reset, Backlight, Button, Leds]
    };

    /// Its name in a list such as `dc=D3,button=D2`.
    pub const fn name(self) -> &'static str {
        ["dc", "cs", "reset", "backlight", "button", "leds"][self as usize]
    }

    /// Whether the board can do without a pin for it.
    pub const fn is_optional(self) -> bool {
        !matches!(self, Self::Dc)
    }

    /// The pins that it can go to.
    pub fn usable_pins(self) -> impl Iterator<Item = Pin> + Clone {
        Pin::ALL.iter().copied().filter(move |&pin| self.suits(pin))
    }

    fn suits(self, pin: Pin) -> bool {
        // A table, so that the firmware needs neither the rules nor their words.
        const USABLE: [u16; SIGNALS] = {
            let mut usable = [0; SIGNALS];
            let mut index = 0;
            while index < SIGNALS * Pin::ALL.len() {
                let (signal, pin) = (index % SIGNALS, index / SIGNALS);
                if Signal::ALL_WITH_LEDS[signal]
                    .objection(Pin::ALL[pin])
                    .is_none()
                {
                    usable[signal] |= 1 << pin;
                }
                index += 1;
            }
            usable
        };
        USABLE[self as usize] >> pin as u8 & 1 != 0
    }

    /// Why it cannot go to `pin`, if it cannot.
    const fn objection(self, pin: Pin) -> Option<&'static str> {
        Some(match (self, pin) {
            (Self::Leds, Pin::D4) => return None,
            (Self::Leds, _) => "only D4 has the second UART, which times their bits",
            (_, Pin::D5) => "that pin carries the SPI clock",
            (_, Pin::D7) => "that pin carries the SPI data",
            (Self::Reset | Self::Backlight, Pin::D8) => {
                "the board boots only while D8 is low, and many modules pull this wire high"
            }
            (Self::Backlight, Pin::D3 | Pin::D4) => {
                "the board boots only while that pin is high, and a backlight can pull it low"
            }
            (Self::Button, Pin::D3 | Pin::D4) => {
                "the board boots only while that pin is high, and a held button pulls it low"
            }
            (Self::Button, Pin::D8) => {
                "the board boots only while D8 is low, so a button there would always read as pressed"
            }
            (Self::Button, Pin::D0) => "D0 has no pull-up, so a button there would read at random",
            _ => return None,
        })
    }
}

impl fmt::Display for Signal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Takes its name, or the label on a module, in any letter case.
impl FromStr for Signal {
    type Err = WiringError;

    fn from_str(name: &str) -> Result<Self, WiringError> {
        const LABELS: [&[&str]; SIGNALS] = [
            &["RS"],
            &[],
            &["RES", "RST"],
            &["BLK", "BL", "LED"],
            &[],
            &["DIN"],
        ];
        let named = |signal: &&Self| {
            signal.name().eq_ignore_ascii_case(name) || is_one_of(name, LABELS[**signal as usize])
        };
        let found = Self::ALL_WITH_LEDS.iter().find(named);
        found.copied().ok_or(WiringError::UnknownSignal)
    }
}

/// The pin of each [`Signal`]. It is written as `dc=D0,cs=D8,reset=none,backlight=none,button=none`,
/// and `leds=D4` follows if there is a strip.
///
/// ```
/// use brazier_protocol::{Pin, Signal, Wiring};
///
/// let wiring: Wiring = "dc=D3,button=D2".parse()?;
/// assert_eq!(wiring.pin(Signal::Cs), Some(Pin::D8));
/// assert!(wiring.with(Signal::Reset, Some(Pin::D3)).check().is_err());
/// # Ok::<(), brazier_protocol::WiringError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wiring {
    pub(crate) pins: [Option<Pin>; SIGNALS],
}

impl Wiring {
    /// DC on D0 and CS on D8, and no other.
    pub const DEFAULT: Self = Self {
        pins: [Some(Pin::D0), Some(Pin::D8), None, None, None, None],
    };

    /// The pin of a signal, if it has one.
    pub const fn pin(&self, signal: Signal) -> Option<Pin> {
        self.pins[signal as usize]
    }

    /// The same wiring with one signal moved. The result is not checked.
    #[must_use]
    pub const fn with(mut self, signal: Signal, pin: Option<Pin>) -> Self {
        self.pins[signal as usize] = pin;
        self
    }

    /// Checks that a board wired like this boots and can drive its panel.
    pub fn check(&self) -> Result<(), WiringError> {
        let mut users = [None; Pin::ALL.len()];
        for &signal in Signal::ALL_WITH_LEDS {
            match self.pin(signal) {
                None if signal.is_optional() => {}
                None => return Err(WiringError::Missing(signal)),
                Some(pin) if !signal.suits(pin) => return Err(WiringError::Unusable(signal, pin)),
                Some(pin) => {
                    if let Some(first) = users[pin as usize].replace(signal) {
                        return Err(WiringError::Clash(first, signal, pin));
                    }
                }
            }
        }
        match (self.pin(Signal::Cs), self.pin(Signal::Reset)) {
            (None, None) => Err(WiringError::NeitherCsNorReset),
            _ => Ok(()),
        }
    }
}

impl Default for Wiring {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl fmt::Display for Wiring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut named = WiringChanges::from(*self);
        // Earlier releases can then read a wiring that they could drive.
        named.pins[Signal::Leds as usize].take_if(|pin| pin.is_none());
        named.fmt(f)
    }
}

/// What is not named has its default pin. The result is checked.
impl FromStr for Wiring {
    type Err = WiringError;

    fn from_str(list: &str) -> Result<Self, WiringError> {
        list.parse::<WiringChanges>()?.apply_to(Self::DEFAULT)
    }
}

/// New pins for some signals, written as `dc=D3,reset=none`. The others stay where they are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct WiringChanges {
    /// `None` for a signal that stays, and `Some(None)` for one that loses its pin.
    pins: [Option<Option<Pin>>; SIGNALS],
}

impl WiringChanges {
    /// `wiring` with these changes, if that passes [`Wiring::check`].
    pub fn apply_to(self, mut wiring: Wiring) -> Result<Wiring, WiringError> {
        for (pin, change) in wiring.pins.iter_mut().zip(self.pins) {
            *pin = change.unwrap_or(*pin);
        }
        wiring.check().map(|()| wiring)
    }
}

impl From<Wiring> for WiringChanges {
    fn from(wiring: Wiring) -> Self {
        Self {
            pins: wiring.pins.map(Some),
        }
    }
}

impl fmt::Display for WiringChanges {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for (signal, change) in Signal::ALL_WITH_LEDS.iter().zip(self.pins) {
            if let Some(pin) = change {
                write!(f, "{separator}{signal}={}", pin.map_or("none", Pin::name))?;
                separator = ",";
            }
        }
        Ok(())
    }
}

/// Refuses at once what no wiring could make right, such as a button on D8.
impl FromStr for WiringChanges {
    type Err = WiringError;

    fn from_str(list: &str) -> Result<Self, WiringError> {
        let mut changes = Self::default();
        for pair in list.split(',') {
            let (signal, pin) = pair.split_once('=').ok_or(WiringError::NotAPair)?;
            let signal: Signal = signal.trim().parse()?;
            let pin = parse_pin(signal, pin.trim())?;
            if changes.pins[signal as usize].is_some() {
                return Err(WiringError::Repeated(signal));
            }
            let shares = |other: &&Signal| changes.pins[**other as usize] == Some(pin);
            if let (Some(pin), Some(&first)) = (pin, Signal::ALL_WITH_LEDS.iter().find(shares)) {
                return Err(WiringError::Clash(first, signal, pin));
            }
            changes.pins[signal as usize] = Some(pin);
        }
        Ok(changes)
    }
}

fn parse_pin(signal: Signal, name: &str) -> Result<Option<Pin>, WiringError> {
    let no_pin: &[&str] = match signal {
        Signal::Reset => &["none", "RST"],
        Signal::Backlight => &["none", "3V3"],
        _ => &["none"],
    };
    if is_one_of(name, no_pin) {
        let allowed = signal.is_optional().then_some(None);
        return allowed.ok_or(WiringError::Missing(signal));
    }
    let pin = name.parse()?;
    let allowed = signal.suits(pin).then_some(Some(pin));
    allowed.ok_or(WiringError::Unusable(signal, pin))
}

fn is_one_of(name: &str, names: &[&str]) -> bool {
    names.iter().any(|other| other.eq_ignore_ascii_case(name))
}

/// Why a wiring cannot be read, or would not work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WiringError {
    /// Part of the list is not of the form `signal=pin`.
    NotAPair,
    /// No signal has that name.
    UnknownSignal,
    /// No pin has that name.
    UnknownPin,
    /// The pin is RX or TX.
    SerialPin,
    /// The list names this signal twice.
    Repeated(Signal),
    /// The panel cannot do without this signal.
    Missing(Signal),
    /// The pin is taken by the SPI bus, or the signal would not work there or would stop the
    /// board booting.
    Unusable(Signal, Pin),
    /// Two signals are on one pin.
    Clash(Signal, Signal, Pin),
    /// A module without CS loses count of the bits while the board boots, and has no reset wire
    /// to bring it back.
    NeitherCsNorReset,
}

impl fmt::Display for WiringError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NotAPair => f.write_str("give pairs of a wire and a pin, as in dc=D3,button=D2"),
            Self::UnknownSignal => {
                f.write_str("the wire must be ")?;
                write_choices(f, Signal::ALL_WITH_LEDS.iter().map(|signal| signal.name()))?;
                f.write_str("; the clock and the data are always on D5 and D7")
            }
            Self::UnknownPin => {
                f.write_str("the pin must be D0 to D8, as printed on the board, or none")
            }
            Self::SerialPin => {
                f.write_str("RX and TX carry the serial line to the computer; use a D pin")
            }
            Self::Repeated(signal) => write!(f, "{signal} is given twice; give it once"),
            Self::Missing(signal) => {
                write!(f, "the panel does not work without {signal}; use ")?;
                write_choices(f, signal.usable_pins().map(Pin::name))
            }
            Self::Unusable(signal, pin) => {
                let reason = signal.objection(pin).unwrap_or_default();
                write!(f, "{signal} cannot be on {pin}: {reason}; use ")?;
                write_choices(f, signal.usable_pins().map(Pin::name))
            }
            Self::NeitherCsNorReset => f.write_str(
                "a module without CS needs a reset wire of its own, as nothing else gets it back \
                 in step; give RES a pin, as in cs=none,reset=D1",
            ),
            Self::Clash(other, Signal::Leds, pin) | Self::Clash(Signal::Leds, other, pin) => {
                write!(
                    f,
                    "{other} and leds would both be on {pin}, the only pin that can drive LEDs; move {other} to "
                )?;
                let others = other.usable_pins().filter(move |&usable| usable != pin);
                write_choices(f, others.map(Pin::name))
            }
            Self::Clash(first, second, pin) => write!(
                f,
                "{first} and {second} would both be on {pin}; give each a pin of its own"
            ),
        }
    }
}

impl core::error::Error for WiringError {}

/// Writes "a, b or c".
fn write_choices(
    f: &mut fmt::Formatter<'_>,
    names: impl Iterator<Item = &'static str> + Clone,
) -> fmt::Result {
    let count = names.clone().count();
    names.enumerate().try_for_each(|(index, name)| match index {
        0 => f.write_str(name),
        _ if index + 1 == count => write!(f, " or {name}"),
        _ => write!(f, ", {name}"),
    })
}
