//! The guided calibration's words and pictures.

use brazier_core::Orientation;
use brazier_protocol::{Signal, SpiClock};

use super::guide::{Finding, GlassEdge, GuideStep};
use super::{Guide, Sketch};

/// Something to ask about the test card, or about the wires when there is no card to see.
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
}

/// One thing that the person may be seeing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Answer {
    label: &'static str,
    pub(super) finding: Finding,
    /// The shape of the card that the board is drawing.
    orientation: Orientation,
    /// The step that it is an answer to.
    step: GuideStep,
}

type Answers = Vec<(&'static str, Finding)>;

impl GuideQuestion {
    pub(super) fn of(guide: &Guide) -> Option<Self> {
        let (topic, (text, answers)) = match guide.step {
            GuideStep::Colours => (1, colours()),
            GuideStep::Wire(signal) => (1, wire(guide, signal)),
            GuideStep::Mounting => (2, mounting()),
            GuideStep::Border => (3, border(guide)),
            GuideStep::Nudge => (3, nudge()),
            GuideStep::Speed => (4, speed(guide.settings().spi_clock)),
            GuideStep::Done => return None,
        };
        let orientation = guide.setup().rotation.orientation();
        let answer = |(label, finding)| Answer {
            label,
            finding,
            orientation,
            step: guide.step,
        };
        Some(Self {
            topic,
            note: note(guide),
            text,
            answers: answers.into_iter().map(answer).collect(),
        })
    }
}

fn note(guide: &Guide) -> Option<String> {
    let settings = guide.settings();
    let offsets = format!("{},{}", settings.x_offset, settings.y_offset);
    let fixed = match guide.step {
        GuideStep::Wire(Signal::Dc) => {
            "Check these first: GND goes to G, VCC to 3V3, SCL to D5 and SDA to D7. \
             Then follow the other four wires."
        }
        GuideStep::Nudge if guide.is_at_limit() => {
            return Some(format!(
                "At offsets {offsets} the picture can move no further that way. If it has to, \
                 the controller is not an ST7735."
            ));
        }
        GuideStep::Nudge if !guide.asks_again => {
            "Neither of the usual offsets fits. Each answer moves the picture a little."
        }
        GuideStep::Colours if guide.wiring_was_confirmed => {
            "The board already drives those pins, and has started the panel afresh. If there is \
             still no card, suspect a loose wire or solder joint, or a controller other than an \
             ST7735."
        }
        GuideStep::Colours if !guide.asks_again => {
            "Go by the label, which may be upside down or in mirror writing."
        }
        _ if !guide.asks_again => return None,
        GuideStep::Border | GuideStep::Nudge => {
            return Some(format!("The offsets are now {offsets}."));
        }
        GuideStep::Speed if settings.spi_clock == SpiClock::Mhz13 => {
            "Every panel is rated for this clock. If pixels still stray, shorten the wires."
        }
        _ => "That has been changed. Look again.",
    };
    Some(fixed.to_owned())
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
        ],
    )
}

fn wire(guide: &Guide, signal: Signal) -> (String, Answers) {
    let (name, no_pin) = match signal {
        Signal::Dc => ("DC (or RS, or A0)", None),
        Signal::Cs => ("CS", None),
        Signal::Reset => ("RES (or RST)", Some("RST, or no wire")),
        _ => ("BLK (or LED, or BL)", Some("3V3, or no wire")),
    };
    let no_pin = no_pin.map(|label| (label, None));
    let pins = guide.free_pins(signal).map(|pin| (pin.name(), Some(pin)));
    let answer = |(label, pin)| (label, Finding::WiredTo(signal, pin));
    (
        format!(
            "Which pin of the board does the module's {name} go to? \
             On any pin not listed it cannot work, and has to move."
        ),
        no_pin.into_iter().chain(pins).map(answer).collect(),
    )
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
    let (right, down) = guide.likeliest_shift();
    (
        "Does the thin white border run along all four edges?".into(),
        vec![
            ("Yes, all the way round", Finding::AllIsWell),
            (
                "No: part of it is cut off",
                Finding::BrokenBorder { right, down },
            ),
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
        ],
    )
}

fn speed(clock: SpiClock) -> (String, Answers) {
    let no = match clock {
        SpiClock::Mhz13 => (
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
        /// Further than most modules are out, so that it shows in a small picture.
        const SHIFT: isize = 4;
        let card = Sketch::card(self.orientation);
        // A card that is mirrored or upside down has its blue bar where the red one belongs, as
        // one with swapped colours has. So each of those questions shows only what it asks about.
        let card = match self.step {
            GuideStep::Colours => card.red_bar_alone(),
            GuideStep::Mounting => card.with_grey_bars(),
            _ => card,
        };
        Some(match self.finding {
            Finding::WiredTo(..) | Finding::NoCure => return None,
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
            Finding::CutOffAt(GlassEdge::Top) => card.shifted(0, -SHIFT),
            Finding::CutOffAt(GlassEdge::Right) => card.shifted(SHIFT, 0),
            Finding::CutOffAt(GlassEdge::Bottom) => card.shifted(0, SHIFT),
            Finding::CutOffAt(GlassEdge::Left) => card.shifted(-SHIFT, 0),
            Finding::StrayPixels => card.speckled(),
        })
    }
}
