//! Where the fire stands in its evening, and why it is dark if it is.

use brazier_core::TICKS_PER_SECOND;
use brazier_protocol::Setup;

/// At this level of the dimmer, or less, a fire is easily taken for none.
const FAINT_DIMMER: u8 = 2;

/// A moment of the evening.
#[derive(Clone, Copy)]
pub struct Evening {
    /// Since the fire was lit.
    pub ticks: u32,
    /// The ticks until it is out, or 0 if it burns for ever.
    burn: u32,
    /// The ticks for which it then stays dark, or 0 if it does not light again.
    rest: u32,
}

impl Evening {
    /// The places on a scrubber.
    pub const PLACES: u32 = 240;

    pub fn new(setup: &Setup, ticks: u32) -> Self {
        let ambience = setup.ambience();
        let (burn, rest) = (ambience.burn_ticks(), ambience.rest_ticks());
        Self { ticks, burn, rest }
    }

    pub fn is_endless(self) -> bool {
        self.burn == 0
    }

    pub fn is_over(self) -> bool {
        !self.is_endless() && self.ticks >= self.burn
    }

    /// The place at which it is out. A rest has nothing to look at, so it gets little room.
    pub fn place_of_the_end(self) -> u32 {
        Self::PLACES - if self.rest == 0 { 0 } else { Self::PLACES / 6 }
    }

    pub fn place(self) -> u32 {
        let end = self.place_of_the_end();
        match self.ticks.checked_sub(self.burn) {
            None => share(self.ticks, self.burn, end).min(end - 1),
            Some(rested) => end + share(rested, self.rest, Self::PLACES - end),
        }
    }

    /// The last place of a rest is a few seconds before the fire lights again.
    pub fn ticks_at(self, place: u32) -> u32 {
        let end = self.place_of_the_end();
        let latest = self.rest.saturating_sub(3 * TICKS_PER_SECOND);
        match place.checked_sub(end) {
            None => share(place, end, self.burn),
            Some(beyond) => self.burn + share(beyond, Self::PLACES - end, self.rest).min(latest),
        }
    }

    /// What has been, and what is to come.
    pub fn words(self) -> [String; 2] {
        let from_now = |ticks: u32| clock(ticks.saturating_sub(self.ticks) + TICKS_PER_SECOND - 1);
        let (past, future) = match (self.is_over(), self.rest) {
            (false, _) => (
                format!("Lit {} ago", clock(self.ticks)),
                format!("Out in {}", from_now(self.burn)),
            ),
            (true, 0) => ("Burnt down".to_owned(), "It stays dark".to_owned()),
            (true, rest) => (
                "Burnt down".to_owned(),
                format!("Lights again in {}", from_now(self.burn + rest)),
            ),
        };
        [past, future]
    }
}

/// `part` of `whole`, as a part of `total`.
fn share(part: u32, whole: u32, total: u32) -> u32 {
    let whole = u64::from(whole.max(1));
    ((u64::from(part) * u64::from(total) + whole / 2) / whole) as u32
}

/// As in `4:05` or `1:04:05`.
fn clock(ticks: u32) -> String {
    let seconds = ticks / TICKS_PER_SECOND;
    match (seconds / 3600, seconds / 60 % 60, seconds % 60) {
        (0, minutes, seconds) => format!("{minutes}:{seconds:02}"),
        (hours, minutes, seconds) => format!("{hours}:{minutes:02}:{seconds:02}"),
    }
}

/// Why no fire can be seen.
#[derive(Clone, Copy)]
pub enum Darkness {
    SwitchedOff,
    Dimmed(u8),
    BurntDown(Evening),
    /// A board's button was held.
    Asleep,
}

impl Darkness {
    pub fn of(setup: &Setup, evening: Evening) -> Option<Self> {
        match setup.dimmer() {
            _ if !setup.power => Some(Self::SwitchedOff),
            dimmer @ ..=FAINT_DIMMER => Some(Self::Dimmed(dimmer)),
            _ => evening.is_over().then_some(Self::BurntDown(evening)),
        }
    }

    /// Whether it lasts until somebody does something.
    pub fn is_for_good(self) -> bool {
        matches!(
            self,
            Self::SwitchedOff | Self::BurntDown(Evening { rest: 0, .. })
        )
    }

    pub fn reason(self) -> String {
        match self {
            Self::SwitchedOff => "The power is switched off".to_owned(),
            Self::Dimmed(dimmer) => format!("The dimmer is at {dimmer}%"),
            Self::BurntDown(Evening { rest: 0, .. }) => "The fire has burnt down".to_owned(),
            Self::BurntDown(evening) => evening.words().join(". "),
            Self::Asleep => "The board's button has put it to sleep".to_owned(),
        }
    }

    /// What the button that ends it says.
    pub fn remedy(self) -> &'static str {
        match self {
            Self::SwitchedOff => "Switch it on",
            Self::Dimmed(_) => "Turn it up",
            Self::BurntDown(_) => "Light it again",
            Self::Asleep => "Wake it",
        }
    }
}
