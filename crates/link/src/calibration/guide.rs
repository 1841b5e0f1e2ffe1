//! The guided calibration: what each answer does to the settings.

use brazier_protocol::{
    BoardSetting, BusClock, Calibration, ColorOrder, DriverSettings, PanelKind, Pin, Rotation,
    Setup, Signal, Wiring,
};

use super::offsets::{GlassEdge, OffsetSearch};
use super::questions::{Answer, GuideQuestion};
use crate::Findings;

/// Within every controller's rating, and so safe while the panel may be any.
pub(super) const SLOWEST_CLOCK: BusClock = BusClock::Mhz13;
/// The wires that a dark panel leads to, in the order asked.
const PANEL_SIGNALS: [Signal; 4] = [Signal::Dc, Signal::Cs, Signal::Reset, Signal::Backlight];

/// Finds a board's calibration from what a person sees on its glass. After each cure it asks
/// again, so it ends with a right picture.
///
/// Show the test card with [`setup`](Self::setup) and then [`settings`](Self::settings), put the
/// [`question`](Self::question), and repeat until there is none. Then those two are the
/// calibration to save. Keep a copy to step back to.
///
/// ```
/// use brazier_link::Guide;
/// use brazier_protocol::{DriverSettings, Setup};
///
/// let mut guide = Guide::new(DriverSettings::DEFAULT, Setup::DEFAULT);
/// while let Some(question) = guide.question() {
///     // Send `guide.setup()` and `guide.settings()` to the board, and ask. Here all is well.
///     guide.answer(&question.answers[0]);
/// }
/// assert_eq!(guide.settings(), DriverSettings::DEFAULT);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Guide {
    pub(super) calibration: Calibration,
    pub(super) step: GuideStep,
    /// What the answers so far say of the wires, while they are being asked about.
    pub(super) reported_wiring: Wiring,
    /// Whether the last answer changed something, and the same is being asked again.
    pub(super) asks_again: bool,
    /// What has been asked about since the panel was last chosen.
    wires: WireCheck,
    /// Whether the last answers gave the wiring and the panel that the board had already.
    pub(super) module_was_confirmed: bool,
    pub(super) offsets: OffsetSearch,
    /// Whether the firmware has other panels, modules without CS and inverted backlights.
    firmware_has_panels: bool,
    /// What the last answer called for, if the firmware is too old for it.
    pub(super) lacking: Option<&'static str>,
    /// What the doctor has measured, unless the person has declined it.
    pub(super) findings: Findings,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum WireCheck {
    NotMade,
    Changed,
    Confirmed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum GuideStep {
    Measured,
    Colours,
    Wire(Signal),
    Backlight,
    Panel,
    Mounting,
    Border,
    Nudge,
    Speed,
    Done,
}

/// What an answer says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Finding {
    AllIsWell,
    TakeMeasured,
    LeaveMeasured,
    WrongColours {
        negative: bool,
        red_for_blue: bool,
    },
    NoCard,
    WrongSize,
    WiredTo(Signal, Option<Pin>),
    Glows,
    DoesNotGlow,
    IsPanel(PanelKind),
    TopIsAt(GlassEdge),
    MirrorWriting,
    /// The picture is moved, most likely by so many pixels.
    BrokenBorder {
        right: i16,
        down: i16,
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
        let mut guide = Self {
            calibration: Calibration::new(settings, setup),
            step: GuideStep::Colours,
            reported_wiring: setup.wiring,
            asks_again: false,
            wires: WireCheck::NotMade,
            module_was_confirmed: false,
            offsets: OffsetSearch::default(),
            firmware_has_panels: true,
            lacking: None,
            findings: Findings::default(),
        };
        guide.calibration.driver.swap_bytes = false;
        guide.set_clock(SLOWEST_CLOCK);
        guide
    }

    /// For a board whose firmware has only the `known` settings. If it drives no other panel, an
    /// answer that needs one changes nothing, and the next question's note says so.
    #[must_use]
    pub fn for_firmware(mut self, known: &[BoardSetting]) -> Self {
        self.firmware_has_panels = known.iter().any(|setting| setting.name() == "panel");
        self
    }

    /// First offers to take what the [doctor](crate::doctor()) has found, if that is anything. Then
    /// it asks only what needs eyes, and offers only the panels that have that controller.
    #[must_use]
    pub fn with_findings(mut self, findings: Findings) -> Self {
        if findings != Findings::default() {
            (self.findings, self.step) = (findings, GuideStep::Measured);
        }
        self
    }

    /// The driver settings that the board is to have now.
    pub fn settings(&self) -> DriverSettings {
        DriverSettings {
            flipped: self.setup().rotation.is_flipped(),
            ..self.calibration.driver
        }
    }

    /// The setup that the board is to have now.
    pub fn setup(&self) -> Setup {
        self.calibration.setup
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
        let finding = match (answer.finding, self.findings.wiring) {
            (Finding::TakeMeasured, Some(wiring)) => {
                Finding::WiredTo(Signal::Cs, wiring.pin(Signal::Cs))
            }
            (finding, _) => finding,
        };
        self.lacking = (finding.newer_feature()).filter(|_| !self.firmware_has_panels);
        if self.lacking.is_none() {
            let before = self.step;
            self.module_was_confirmed = false;
            self.step = self.cure(answer.finding);
            self.asks_again = self.step == before;
        }
    }

    /// Changes the settings as the finding demands, and gives the step to go on with.
    fn cure(&mut self, finding: Finding) -> GuideStep {
        let Setup {
            rotation, mirrored, ..
        } = self.setup();
        match finding {
            Finding::AllIsWell | Finding::NoCure => return self.next_topic(),
            Finding::TakeMeasured => return self.take_findings(),
            Finding::LeaveMeasured => {
                self.findings = Findings::default();
                return GuideStep::Colours;
            }
            Finding::NoCard if self.wires == WireCheck::NotMade => {
                // The backlight is the one wire that cannot be measured.
                let first = self
                    .findings
                    .wiring
                    .map_or(Signal::Dc, |_| Signal::Backlight);
                return GuideStep::Wire(first);
            }
            Finding::NoCard | Finding::WrongSize => return GuideStep::Panel,
            Finding::WiredTo(signal, pin) => return self.note_wire(signal, pin),
            Finding::Glows => return self.after_the_wires(),
            Finding::DoesNotGlow => {
                self.calibration.setup.backlight_on_low ^= true;
                self.wires = WireCheck::Changed;
            }
            Finding::IsPanel(panel) => {
                self.choose_panel(panel);
                return GuideStep::Colours;
            }
            Finding::BrokenBorder { .. } if self.offsets.try_another(&mut self.calibration) => {}
            Finding::BrokenBorder { .. } => return GuideStep::Nudge,
            Finding::WrongColours {
                negative,
                red_for_blue,
            } => {
                let driver = &mut self.calibration.driver;
                driver.inverted ^= negative;
                let bgr = (driver.color_order == ColorOrder::Bgr) != red_for_blue;
                driver.color_order = [ColorOrder::Rgb, ColorOrder::Bgr][usize::from(bgr)];
            }
            // On mirrored glass a quarter turn goes the wrong way, and the next answer mends that.
            Finding::TopIsAt(edge) => {
                let back = Rotation::ALL[(4 - edge as usize) % 4];
                self.calibration.setup.rotation = rotation.then(back);
            }
            Finding::MirrorWriting => self.calibration.setup.mirrored = !mirrored,
            Finding::CutOffAt(edge) => self.offsets.nudge_away_from(edge, &mut self.calibration),
            Finding::StrayPixels => {
                let now = self.calibration.clock();
                let mut slower = self.calibration.clocks().skip_while(|&each| each != now);
                self.set_clock(slower.nth(1).unwrap_or(SLOWEST_CLOCK));
            }
        }
        self.step
    }

    fn take_findings(&mut self) -> GuideStep {
        self.reported_wiring = self.findings.applied_to(self.setup().wiring);
        self.calibration.setup.wiring = self.reported_wiring;
        match self.findings.admits(self.setup().panel) {
            true => GuideStep::Colours,
            false => GuideStep::Panel,
        }
    }

    fn next_topic(&mut self) -> GuideStep {
        match self.step {
            GuideStep::Measured => GuideStep::Colours,
            GuideStep::Wire(_) | GuideStep::Backlight | GuideStep::Panel => GuideStep::Colours,
            GuideStep::Colours => GuideStep::Mounting,
            GuideStep::Mounting => GuideStep::Border,
            GuideStep::Border | GuideStep::Nudge => {
                let usual = self.setup().panel.controller().usual_clock();
                let measured = self.findings.fastest_clean;
                self.set_clock(measured.map_or(usual, |clock| clock.at_most(usual)));
                measured.map_or(GuideStep::Speed, |_| GuideStep::Done)
            }
            GuideStep::Speed | GuideStep::Done => GuideStep::Done,
        }
    }

    fn set_clock(&mut self, clock: BusClock) {
        // None is given here that is too fast for the panel.
        self.calibration.set_clock(clock).unwrap_or_default();
    }

    fn choose_panel(&mut self, panel: PanelKind) {
        let is_same = panel == self.setup().panel;
        self.module_was_confirmed = is_same && self.wires != WireCheck::NotMade;
        self.calibration = self.calibration.with_panel(panel);
        self.set_clock(SLOWEST_CLOCK);
        (self.wires, self.offsets) = (WireCheck::NotMade, OffsetSearch::default());
    }

    /// The pins that `signal` can be on, given the answers about the wires before it.
    pub(super) fn free_pins(&self, signal: Signal) -> impl Iterator<Item = Pin> {
        let earlier = PANEL_SIGNALS
            .iter()
            .take_while(move |&&each| each != signal);
        let taken = earlier.map(|&each| self.reported_wiring.pin(each));
        (signal.usable_pins()).filter(move |&pin| taken.clone().all(|other| other != Some(pin)))
    }

    /// The board gets the wiring only after the last wire, when it is whole.
    fn note_wire(&mut self, signal: Signal, pin: Option<Pin>) -> GuideStep {
        self.reported_wiring = self.reported_wiring.with(signal, pin);
        let mut rest = PANEL_SIGNALS.into_iter().skip_while(|&each| each != signal);
        if let Some(next) = rest.nth(1) {
            return GuideStep::Wire(next);
        }
        // The answers exclude every clash but one with the button, which was not asked about.
        if self.reported_wiring.check().is_err() {
            self.reported_wiring = self.reported_wiring.with(Signal::Button, None);
        }
        self.wires = match self.reported_wiring == self.setup().wiring {
            true => WireCheck::Confirmed,
            false => WireCheck::Changed,
        };
        self.calibration.setup.wiring = self.reported_wiring;
        match self.reported_wiring.pin(Signal::Backlight) {
            Some(_) => GuideStep::Backlight,
            None => self.after_the_wires(),
        }
    }

    /// If they were right all along, the panel may be another.
    fn after_the_wires(&self) -> GuideStep {
        match self.wires {
            WireCheck::Confirmed => GuideStep::Panel,
            _ => GuideStep::Colours,
        }
    }
}

impl Finding {
    /// What it calls for that came with the other panels, if anything.
    fn newer_feature(self) -> Option<&'static str> {
        match self {
            Self::IsPanel(panel) if panel != PanelKind::DEFAULT => Some("that panel"),
            Self::WiredTo(Signal::Cs, None) => Some("a module without CS"),
            Self::DoesNotGlow => Some("a backlight that is on when its pin is low"),
            _ => None,
        }
    }
}
