//! The first release's calibration. Nothing here uses it: it is kept for programs that do.

use brazier_core::Orientation;
use brazier_protocol::{ColorOrder, DriverSettings, SpiClock};

use super::Sketch;

/// The offsets of the other common module, in Adafruit's library `INITR_MINI160x80_PLUGIN`.
const OTHER_OFFSETS: (u8, u8) = (1, 26);

/// A calibration in four fixed questions; [`Guide`](crate::Guide) covers more. Show the test card
/// with [`Self::settings`], put the [`Self::question`], and repeat until there is none: then the
/// settings are the ones to save. Keep a copy to step back to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Calibration {
    settings: DriverSettings,
    answered: usize,
}

/// Something to ask about the test card.
#[derive(Clone, Debug)]
pub struct Question {
    /// Its place, from 1 to [`Calibration::QUESTIONS`].
    pub number: usize,
    /// The words.
    pub text: &'static str,
    /// The answers; the first is "all is well".
    pub choices: Vec<Choice>,
}

/// One thing that the person may be seeing.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    /// It, in words.
    pub label: &'static str,
    faults: &'static [Fault],
}

#[derive(Clone, Copy, Debug)]
enum Fault {
    RedForBlue,
    Negative,
    UpsideDown,
    Shifted,
    StrayPixels,
}

const fn choice(label: &'static str, faults: &'static [Fault]) -> Choice {
    Choice { label, faults }
}

/// Each question can be answered whatever the faults that later ones ask about.
const QUESTIONS: [(&str, &[Choice]); Calibration::QUESTIONS] = [
    (
        "What colour are the background and the bar labelled RED?",
        &[
            choice("Black background, red bar", &[]),
            choice("Black background, blue bar", &[Fault::RedForBlue]),
            choice("White background, cyan bar", &[Fault::Negative]),
            choice(
                "White background, yellow bar",
                &[Fault::Negative, Fault::RedForBlue],
            ),
        ],
    ),
    (
        "With the board placed as it will stand, where is the word TOP?",
        &[
            choice("At the top, the right way up", &[]),
            choice("At the bottom, upside down", &[Fault::UpsideDown]),
        ],
    ),
    (
        "Does the thin white border run along all four edges?",
        &[
            choice("Yes, all the way round", &[]),
            choice(
                "No: it is missing at the top and left, with a stray strip at the bottom",
                &[Fault::Shifted],
            ),
        ],
    ),
    (
        "The panel now runs at full speed. Is the picture still clean?",
        &[
            choice("Yes, clean and steady", &[]),
            choice("No: stray pixels, flicker or worse", &[Fault::StrayPixels]),
        ],
    ),
];

impl Calibration {
    /// How many answers it takes, for any module.
    pub const QUESTIONS: usize = 4;

    /// Starts from known settings, and at the clock that every panel is rated for.
    pub const fn new() -> Self {
        Self {
            settings: DriverSettings {
                spi_clock: SpiClock::Mhz13,
                ..DriverSettings::DEFAULT
            },
            answered: 0,
        }
    }

    /// The driver settings that the board is to have now.
    pub const fn settings(&self) -> DriverSettings {
        self.settings
    }

    /// What to ask next, if anything.
    pub fn question(&self) -> Option<Question> {
        QUESTIONS
            .get(self.answered)
            .map(|&(text, choices)| Question {
                number: self.answered + 1,
                text,
                choices: choices.to_vec(),
            })
    }

    /// Takes one of the current question's choices.
    pub fn answer(&mut self, choice: &Choice) {
        let settings = &mut self.settings;
        for fault in choice.faults {
            match fault {
                Fault::RedForBlue => settings.color_order = ColorOrder::Rgb,
                Fault::Negative => settings.inverted = true,
                Fault::UpsideDown => settings.flipped = true,
                Fault::Shifted => (settings.x_offset, settings.y_offset) = OTHER_OFFSETS,
                Fault::StrayPixels => settings.spi_clock = SpiClock::Mhz13,
            }
        }
        self.answered += 1;
        if self.answered == Self::QUESTIONS - 1 {
            settings.spi_clock = DriverSettings::DEFAULT.spi_clock;
        }
    }
}

impl Default for Calibration {
    fn default() -> Self {
        Self::new()
    }
}

impl Choice {
    /// The test card as it looks to someone who would choose this: RGB565, row by row.
    pub fn picture(&self) -> Vec<u16> {
        let card = Sketch::card(Orientation::Landscape.into());
        let spoil = |sketch: Sketch, fault: &Fault| match fault {
            Fault::RedForBlue => sketch.with_red_for_blue(),
            Fault::Negative => sketch.negative(),
            Fault::UpsideDown => sketch.turned_clockwise(2),
            // As far as the other module's offsets are from the default ones.
            Fault::Shifted => sketch.shifted(-1, -2),
            Fault::StrayPixels => sketch.speckled(),
        };
        self.faults.iter().fold(card, spoil).pixels().to_vec()
    }
}
