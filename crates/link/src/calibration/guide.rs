//! The guided calibration: what each answer does to the settings.

use brazier_protocol::{
    ColorOrder, DriverSettings, Pin, Rotation, Setup, Signal, SpiClock, Wiring,
};

use super::questions::{Answer, GuideQuestion};

/// The offsets of the two common kinds of module.
const USUAL_OFFSETS: [(u8, u8); 2] = [(0, 24), (1, 26)];
/// How far each of a run of nudges the same way moves the picture, in pixels.
const NUDGES: [i8; 4] = [1, 1, 2, 4];
/// The wires that a dark panel leads to, in the order asked.
const PANEL_SIGNALS: [Signal; 4] = [Signal::Dc, Signal::Cs, Signal::Reset, Signal::Backlight];

/// Finds a board's calibration from what a person sees on its glass. After each cure it asks
/// again, so it ends with a right picture.
///
/// Show the test card with [`settings`](Self::settings) and [`setup`](Self::setup), put the
/// [`question`](Self::question), and repeat until there is none. Then those two are the
/// calibration to save. Keep a copy to step back to.
///
/// ```
/// use brazier_link::Guide;
/// use brazier_protocol::{DriverSettings, Setup};
///
/// let mut guide = Guide::new(DriverSettings::DEFAULT, Setup::DEFAULT);
/// while let Some(question) = guide.question() {
///     // Send `guide.settings()` and `guide.setup()` to the board, and ask. Here all is well.
///     guide.answer(&question.answers[0]);
/// }
/// assert_eq!(guide.settings(), DriverSettings::DEFAULT);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Guide {
    settings: DriverSettings,
    setup: Setup,
    pub(super) step: GuideStep,
    /// What the answers so far say of the wires, while they are being asked about.
    reported_wiring: Wiring,
    /// Whether the last answer changed something, and the same is being asked again.
    pub(super) asks_again: bool,
    /// Whether the last answers gave the wiring that the board had already.
    pub(super) wiring_was_confirmed: bool,
    /// Which of [`USUAL_OFFSETS`] have been found wrong.
    tried_offsets: [bool; 2],
    /// The last nudge, and how many like it came just before.
    nudges: Option<(GlassEdge, usize)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum GuideStep {
    Colours,
    Wire(Signal),
    Mounting,
    Border,
    Nudge,
    Speed,
    Done,
}

/// An edge of the glass as the viewer has it, numbered clockwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum GlassEdge {
    Top,
    Right,
    Bottom,
    Left,
}

/// What an answer says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Finding {
    AllIsWell,
    WrongColours {
        negative: bool,
        red_for_blue: bool,
    },
    NoCard,
    WiredTo(Signal, Option<Pin>),
    TopIsAt(GlassEdge),
    MirrorWriting,
    /// The picture is moved, most likely by so many pixels.
    BrokenBorder {
        right: i8,
        down: i8,
    },
    CutOffAt(GlassEdge),
    StrayPixels,
    /// It is still wrong, but the person wants to go on.
    NoCure,
}

impl Guide {
    /// How many things it asks about: colours, mounting, border and speed. A board that is right
    /// already takes one answer for each.
    pub const TOPICS: usize = 4;

    /// Starts from the board's present calibration, at the clock that every panel is rated for.
    pub fn new(settings: DriverSettings, setup: Setup) -> Self {
        Self {
            settings: DriverSettings {
                swap_bytes: false,
                spi_clock: SpiClock::Mhz13,
                ..settings
            },
            setup,
            step: GuideStep::Colours,
            reported_wiring: setup.wiring,
            asks_again: false,
            wiring_was_confirmed: false,
            tried_offsets: [false; 2],
            nudges: None,
        }
    }

    /// The driver settings that the board is to have now.
    pub fn settings(&self) -> DriverSettings {
        DriverSettings {
            flipped: self.setup.rotation.is_flipped(),
            ..self.settings
        }
    }

    /// The setup that the board is to have now.
    pub fn setup(&self) -> Setup {
        self.setup
    }

    /// Whether to send the [`settings`](Self::settings) now even if the board has them. That
    /// starts the panel afresh, which it needs after a loose wire has been pushed home.
    pub fn needs_restart(&self) -> bool {
        self.step == GuideStep::Colours
    }

    /// What to ask next, if anything.
    pub fn question(&self) -> Option<GuideQuestion> {
        GuideQuestion::of(self)
    }

    /// Takes one of the current question's answers.
    pub fn answer(&mut self, answer: &Answer) {
        let before = self.step;
        self.step = self.cure(answer.finding);
        self.asks_again = self.step == before;
        let wires_are_known = matches!(
            (before, self.step),
            (GuideStep::Wire(_), GuideStep::Colours)
        );
        self.wiring_was_confirmed = wires_are_known && self.take_reported_wiring();
    }

    /// Changes the settings as the finding demands, and gives the step to go on with.
    fn cure(&mut self, finding: Finding) -> GuideStep {
        match finding {
            Finding::AllIsWell | Finding::NoCure => return self.next_topic(),
            Finding::NoCard => return GuideStep::Wire(PANEL_SIGNALS[0]),
            Finding::WiredTo(signal, pin) => {
                self.reported_wiring = self.reported_wiring.with(signal, pin);
                let mut rest = PANEL_SIGNALS.into_iter().skip_while(|&each| each != signal);
                return rest.nth(1).map_or(GuideStep::Colours, GuideStep::Wire);
            }
            Finding::BrokenBorder { .. } => return self.try_other_offsets(),
            Finding::WrongColours {
                negative,
                red_for_blue,
            } => {
                self.settings.inverted ^= negative;
                let bgr = (self.settings.color_order == ColorOrder::Bgr) != red_for_blue;
                self.settings.color_order = [ColorOrder::Rgb, ColorOrder::Bgr][usize::from(bgr)];
            }
            // On mirrored glass a quarter turn goes the wrong way, and the next answer mends that.
            Finding::TopIsAt(edge) => {
                let back = Rotation::ALL[(4 - edge as usize) % 4];
                self.setup.rotation = self.setup.rotation.then(back);
            }
            Finding::MirrorWriting => self.setup.mirrored ^= true,
            Finding::CutOffAt(edge) => self.nudge_away_from(edge),
            Finding::StrayPixels => {
                let clock = &mut self.settings.spi_clock;
                let mut slower = SpiClock::ALL.into_iter().skip_while(|each| each != clock);
                *clock = slower.nth(1).unwrap_or(SpiClock::Mhz13);
            }
        }
        self.step
    }

    fn next_topic(&mut self) -> GuideStep {
        match self.step {
            GuideStep::Wire(_) => GuideStep::Colours,
            GuideStep::Colours => GuideStep::Mounting,
            GuideStep::Mounting => GuideStep::Border,
            GuideStep::Border | GuideStep::Nudge => {
                self.settings.spi_clock = SpiClock::Mhz27;
                GuideStep::Speed
            }
            GuideStep::Speed | GuideStep::Done => GuideStep::Done,
        }
    }

    /// The pins that `signal` can be on, given the answers about the wires before it.
    pub(super) fn free_pins(&self, signal: Signal) -> impl Iterator<Item = Pin> {
        let earlier = PANEL_SIGNALS
            .iter()
            .take_while(move |&&each| each != signal);
        let taken = earlier.map(|&each| self.reported_wiring.pin(each));
        (signal.usable_pins()).filter(move |&pin| taken.clone().all(|other| other != Some(pin)))
    }

    /// Returns whether the board had that wiring already.
    fn take_reported_wiring(&mut self) -> bool {
        // The answers exclude every clash but one with the button, which was not asked about.
        if self.reported_wiring.check().is_err() {
            self.reported_wiring = self.reported_wiring.with(Signal::Button, None);
        }
        std::mem::replace(&mut self.setup.wiring, self.reported_wiring) == self.reported_wiring
    }

    /// How far right and down the picture lies on glass that has the other usual offsets.
    pub(super) fn likeliest_shift(&self) -> (i8, i8) {
        let now = (self.settings.x_offset, self.settings.y_offset);
        let (long, short) = if now == USUAL_OFFSETS[1] {
            (1, 2)
        } else {
            (-1, -2)
        };
        match self.setup.rotation.is_portrait() {
            true => (short, long),
            false => (long, short),
        }
    }

    fn try_other_offsets(&mut self) -> GuideStep {
        let now = (self.settings.x_offset, self.settings.y_offset);
        for (tried, usual) in self.tried_offsets.iter_mut().zip(USUAL_OFFSETS) {
            *tried |= usual == now;
        }
        match self.tried_offsets.iter().position(|tried| !tried) {
            Some(index) => {
                (self.settings.x_offset, self.settings.y_offset) = USUAL_OFFSETS[index];
                GuideStep::Border
            }
            None => GuideStep::Nudge,
        }
    }

    fn nudge_away_from(&mut self, edge: GlassEdge) {
        let run = match self.nudges {
            Some((last, run)) if last == edge => run + 1,
            _ => 0,
        };
        self.nudges = Some((edge, run));
        self.settings = self.nudged(edge, NUDGES[run.min(NUDGES.len() - 1)]);
    }

    /// Whether the last nudge has brought the picture to the end of the controller's memory.
    pub(super) fn is_at_limit(&self) -> bool {
        (self.nudges).is_some_and(|(edge, _)| self.nudged(edge, 1) == self.settings)
    }

    /// The settings that move the picture up to so many pixels away from an edge.
    fn nudged(&self, edge: GlassEdge, pixels: i8) -> DriverSettings {
        // A higher address is further right or down in the picture, however that is turned.
        let change = match edge {
            GlassEdge::Top | GlassEdge::Left => pixels,
            GlassEdge::Bottom | GlassEdge::Right => -pixels,
        };
        let is_sideways = matches!(edge, GlassEdge::Left | GlassEdge::Right);
        let mut settings = self.settings;
        let (offset, highest) = match is_sideways != self.setup.rotation.is_portrait() {
            true => (&mut settings.x_offset, DriverSettings::MAX_X_OFFSET),
            false => (&mut settings.y_offset, DriverSettings::MAX_Y_OFFSET),
        };
        *offset = offset.saturating_add_signed(change).min(highest);
        settings
    }
}
