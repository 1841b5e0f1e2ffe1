//! The guided calibration's words and pictures.

use std::sync::LazyLock;

use brazier_core::FrameSize;
use brazier_protocol::{BusClock, PanelKind, Setup, Signal};

use super::guide::{Finding, GuideStep, SLOWEST_CLOCK};
use super::offsets::{GlassEdge, likeliest_shift};
use super::{Guide, Sketch};

/// Something to ask about the test card, or about the module when there is no card that fits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GuideQuestion {
    /// What it is about, from 1 to [`Guide::TOPICS`]. A topic can take several questions.
    pub topic: usize,
    /// What to say before it, such as what the last answer changed.
    pub note: Option<String>,
    /// The words.
    pub text: String,
    /// The answers. To a question about the card, the first is "all is well".
    pub answers: Vec<Answer>,
    /// Whether it is put because the panel is dark, and the [doctor](crate::doctor()) could answer it.
    pub suggests_doctor: bool,
}

/// One thing that the person may be seeing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Answer {
    label: &'static str,
    pub(super) finding: Finding,
    /// The size of the card that the board is drawing.
    size: FrameSize,
    /// The step that it is an answer to.
    step: GuideStep,
}

type Answers = Vec<(&'static str, Finding)>;

const WRONG_SIZE: (&str, Finding) = ("The card is too small or too large", Finding::WrongSize);

impl GuideQuestion {
    pub(super) fn of(guide: &Guide) -> Option<Self> {
        let (topic, (text, answers)) = match guide.step {
            GuideStep::Measured => (1, measured(guide)),
            GuideStep::Colours => (1, colours()),
            GuideStep::Wire(signal) => (1, wire(guide, signal)),
            GuideStep::Backlight => (1, backlight(guide)),
            GuideStep::Panel => (1, panel(guide)),
            GuideStep::Mounting => (2, mounting()),
            GuideStep::Border => (3, border(guide)),
            GuideStep::Nudge => (3, nudge()),
            GuideStep::Speed => (4, speed(guide.calibration.clock())),
            GuideStep::Done => return None,
        };
        let size = guide.setup().frame_size();
        let answer = |(label, finding)| Answer {
            label,
            finding,
            size,
            step: guide.step,
        };
        Some(Self {
            topic,
            note: note(guide),
            text,
            answers: answers.into_iter().map(answer).collect(),
            suggests_doctor: guide.step == GuideStep::Wire(Signal::Dc),
        })
    }
}

fn note(guide: &Guide) -> Option<String> {
    if let Some(feature) = guide.lacking {
        return Some(format!(
            "The board needs newer firmware for {feature}. Stop here, flash the board, and \
             calibrate again; or give another answer."
        ));
    }
    let (calibration, panel) = (guide.calibration, guide.setup().panel);
    let (x, y) = calibration.offsets();
    let fixed = match guide.step {
        GuideStep::Wire(Signal::Dc) => {
            "Check these first: GND goes to G, VCC to 3V3, SCL to D5 and SDA to D7. \
             Then follow the other four wires."
        }
        GuideStep::Wire(Signal::Reset) if lacks_cs(guide) => {
            "A module without CS needs RES on a pin of its own. If it goes to RST, move it."
        }
        GuideStep::Wire(Signal::Backlight) => {
            "A few modules light only while BLK is low. If it goes to 3V3 and the glass does not \
             glow at all, move it to one of these pins."
        }
        GuideStep::Backlight if guide.asks_again => {
            "The pin now has the other level. If neither lights the glass, check that wire."
        }
        GuideStep::Panel => {
            return Some(format!(
                "The board is set for the {panel}. The controller and the size are usually \
                 printed on the module's back."
            ));
        }
        GuideStep::Nudge if guide.offsets.is_at_limit(calibration) => {
            return Some(format!(
                "At offsets {x},{y} the picture can move no further that way. If it has to, \
                 the panel is not the {panel}."
            ));
        }
        GuideStep::Nudge if !guide.asks_again => {
            "No usual offsets fit. Each answer moves the picture a little."
        }
        GuideStep::Colours if guide.module_was_confirmed => {
            "The board is set for that panel and those pins, and has started the panel afresh. If \
             there is still no card, suspect a loose wire or solder joint, or a controller other \
             than an ST7735 or ST7789."
        }
        GuideStep::Colours if !guide.asks_again => {
            "Go by the label, which may be upside down or in mirror writing."
        }
        // Its two placements lie up to 29 pixels apart.
        GuideStep::Mounting if guide.asks_again && panel == PanelKind::St7735Of128x128 => {
            "That has been changed. Look again. If TOP is now off the glass, go by the other words."
        }
        _ if !guide.asks_again => return None,
        GuideStep::Border | GuideStep::Nudge => {
            return Some(format!("The offsets are now {x},{y}."));
        }
        GuideStep::Speed if calibration.clock() == SLOWEST_CLOCK => {
            "Every panel is rated for this clock. If pixels still stray, shorten the wires."
        }
        _ => "That has been changed. Look again.",
    };
    Some(fixed.to_owned())
}

fn lacks_cs(guide: &Guide) -> bool {
    guide.reported_wiring.pin(Signal::Cs).is_none()
}

fn measured(guide: &Guide) -> (String, Answers) {
    (
        format!("The doctor found {}. Take that?", guide.findings),
        vec![
            ("Yes, and ask only the rest", Finding::TakeMeasured),
            ("No, ask about everything", Finding::LeaveMeasured),
        ],
    )
}

fn colours() -> (String, Answers) {
    let wrong = |negative, red_for_blue| Finding::WrongColours {
        negative,
        red_for_blue,
    };
    (
        "What colour are the background and the bar labelled RED, wherever that is?".into(),
        vec![
            ("Black background, red bar", Finding::AllIsWell),
            ("Black background, blue bar", wrong(false, true)),
            ("White background, cyan bar", wrong(true, false)),
            ("White background, yellow bar", wrong(true, true)),
            (
                "No card: the panel is dark, white or all noise",
                Finding::NoCard,
            ),
            WRONG_SIZE,
        ],
    )
}

fn wire(guide: &Guide, signal: Signal) -> (String, Answers) {
    let (name, no_pin) = match signal {
        Signal::Dc => ("DC (or RS, or A0)", None),
        Signal::Cs => ("CS", None),
        Signal::Reset if lacks_cs(guide) => ("RES (or RST)", None),
        Signal::Reset => ("RES (or RST)", Some("RST, or no wire")),
        _ => ("BLK (or LED, or BL)", Some("3V3, or no wire")),
    };
    let no_pin = no_pin.map(|label| (label, None));
    let pins = guide.free_pins(signal).map(|pin| (pin.name(), Some(pin)));
    let no_cs = (signal == Signal::Cs).then_some(("The module has no CS", None));
    let answer = |(label, pin)| (label, Finding::WiredTo(signal, pin));
    (
        format!(
            "Which pin of the board does the module's {name} go to? \
             On any pin not listed it cannot work, and has to move."
        ),
        no_pin
            .into_iter()
            .chain(pins)
            .chain(no_cs)
            .map(answer)
            .collect(),
    )
}

fn backlight(guide: &Guide) -> (String, Answers) {
    let level = if guide.setup().backlight_on_low {
        "low"
    } else {
        "high"
    };
    (
        format!("BLK is now {level}. Is the backlight on? Even black glass glows at its edges."),
        vec![
            ("Yes, it glows", Finding::Glows),
            ("No, it is quite dark", Finding::DoesNotGlow),
        ],
    )
}

fn panel(guide: &Guide) -> (String, Answers) {
    /// Each name with the size in inches, which is how its help begins.
    static LABELS: LazyLock<Vec<String>> = LazyLock::new(|| {
        let inches = |panel: PanelKind| panel.help().split(',').next().unwrap_or_default();
        let label = |&panel: &PanelKind| format!("{panel}, {}", inches(panel));
        PanelKind::ALL.iter().map(label).collect()
    });
    let fitting = (LABELS.iter().zip(PanelKind::ALL))
        .filter(|&(_, &panel)| guide.findings.admits(panel))
        .map(|(label, &panel)| (label.as_str(), Finding::IsPanel(panel)));
    ("Which panel is it?".into(), fitting.collect())
}

fn mounting() -> (String, Answers) {
    (
        "With the module placed as it will stand, where is the word TOP?".into(),
        vec![
            ("At the top, and it reads normally", Finding::AllIsWell),
            ("At the bottom", Finding::TopIsAt(GlassEdge::Bottom)),
            ("At the left", Finding::TopIsAt(GlassEdge::Left)),
            ("At the right", Finding::TopIsAt(GlassEdge::Right)),
            ("At the top, but in mirror writing", Finding::MirrorWriting),
        ],
    )
}

fn border(guide: &Guide) -> (String, Answers) {
    let (right, down) = likeliest_shift(&guide.calibration);
    (
        "Does the thin white border run along all four edges?".into(),
        vec![
            ("Yes, all the way round", Finding::AllIsWell),
            (
                "No: part of it is cut off",
                Finding::BrokenBorder { right, down },
            ),
            WRONG_SIZE,
        ],
    )
}

fn nudge() -> (String, Answers) {
    (
        "Where is the white border cut off? If at two edges, pick either.".into(),
        vec![
            ("Nowhere: it runs all the way round", Finding::AllIsWell),
            ("At the top", Finding::CutOffAt(GlassEdge::Top)),
            ("At the bottom", Finding::CutOffAt(GlassEdge::Bottom)),
            ("At the left", Finding::CutOffAt(GlassEdge::Left)),
            ("At the right", Finding::CutOffAt(GlassEdge::Right)),
            ("It will not fit: leave it as it is", Finding::NoCure),
            WRONG_SIZE,
        ],
    )
}

fn speed(clock: BusClock) -> (String, Answers) {
    let no = match clock {
        SLOWEST_CLOCK => (
            "No, but keep this clock: there is none slower",
            Finding::NoCure,
        ),
        _ => ("No: stray pixels, flicker or worse", Finding::StrayPixels),
    };
    (
        format!(
            "The panel now runs at {} MHz. Is the picture clean?",
            clock.name()
        ),
        vec![("Yes, clean and steady", Finding::AllIsWell), no],
    )
}

impl Answer {
    /// It, in words.
    pub fn label(&self) -> &'static str {
        self.label
    }

    /// What someone who would choose this sees of the thing asked about, if a picture helps.
    pub fn sketch(&self) -> Option<Sketch> {
        // Further than most modules are out, so that it shows in a small picture.
        let shift = (self.size.width().max(self.size.height()) / 40).cast_signed();
        let card = Sketch::card(self.size);
        // A card that is mirrored or upside down has its blue bar where the red one belongs, as
        // one with swapped colours has. So each of those questions shows only what it asks about.
        let card = match self.step {
            GuideStep::Colours => card.red_bar_alone(),
            GuideStep::Mounting => card.with_grey_bars(),
            _ => card,
        };
        Some(match self.finding {
            Finding::TakeMeasured
            | Finding::LeaveMeasured
            | Finding::WiredTo(..)
            | Finding::Glows
            | Finding::DoesNotGlow
            | Finding::NoCure => {
                return None;
            }
            Finding::IsPanel(panel) => {
                let mut upright = Setup::DEFAULT;
                upright.panel = panel;
                Sketch::card(upright.frame_size())
            }
            Finding::WrongSize => card.too_small(),
            Finding::AllIsWell => card,
            Finding::WrongColours {
                negative,
                red_for_blue,
            } => {
                let card = if negative { card.negative() } else { card };
                if red_for_blue {
                    card.with_red_for_blue()
                } else {
                    card
                }
            }
            Finding::NoCard => card.blank(),
            Finding::TopIsAt(edge) => card.turned_clockwise(edge as usize),
            Finding::MirrorWriting => card.mirrored(),
            Finding::BrokenBorder { right, down } => card.shifted(right.into(), down.into()),
            Finding::CutOffAt(GlassEdge::Top) => card.shifted(0, -shift),
            Finding::CutOffAt(GlassEdge::Right) => card.shifted(shift, 0),
            Finding::CutOffAt(GlassEdge::Bottom) => card.shifted(0, shift),
            Finding::CutOffAt(GlassEdge::Left) => card.shifted(-shift, 0),
            Finding::StrayPixels => card.speckled(),
        })
    }
}
