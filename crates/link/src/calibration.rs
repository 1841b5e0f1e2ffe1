//! Finds a panel's driver settings from what a person sees on the test card.

use brazier_core::{HEIGHT, Row, WIDTH, draw_test_card};
use brazier_protocol::{ColorOrder, DriverSettings, SpiClock};

/// The offsets of the other common module, in Adafruit's library `INITR_MINI160x80_PLUGIN`.
const OTHER_OFFSETS: (u8, u8) = (1, 26);

/// The guided calibration. Show the test card with [`Self::settings`], put the
/// [`Self::question`], and repeat until there is none: then the settings are the ones to save.
/// Keep a copy to step back to.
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
        let mut pixels = Vec::with_capacity(WIDTH * HEIGHT);
        let mut row = Row::new();
        for y in 0..HEIGHT {
            draw_test_card(y, &mut row);
            pixels.extend((0..WIDTH).map(|x| row.pixel(x)));
        }
        for fault in self.faults {
            let before = pixels;
            pixels = (0..before.len())
                .map(|at| fault.spoil(&before, at))
                .collect();
        }
        pixels
    }
}

impl Fault {
    /// What shows at pixel number `at` in place of `card`.
    fn spoil(self, card: &[u16], at: usize) -> u16 {
        let pixel = card[at];
        match self {
            Self::RedForBlue => pixel << 11 | pixel & 0x07E0 | pixel >> 11,
            Self::Negative => !pixel,
            Self::UpsideDown => card[card.len() - 1 - at],
            Self::Shifted => {
                let x =
                    at % WIDTH + usize::from(OTHER_OFFSETS.0 - DriverSettings::DEFAULT.x_offset);
                let y =
                    at / WIDTH + usize::from(OTHER_OFFSETS.1 - DriverSettings::DEFAULT.y_offset);
                if x < WIDTH && y < HEIGHT {
                    card[y * WIDTH + x]
                } else {
                    noise(at)
                }
            }
            Self::StrayPixels if noise(at + card.len()).is_multiple_of(40) => noise(at),
            Self::StrayPixels => pixel,
        }
    }
}

/// Any fixed scramble will do; the factor is 2³² over the golden ratio.
fn noise(at: usize) -> u16 {
    let once = (at as u32).wrapping_mul(0x9E37_79B9);
    ((once ^ once >> 15).wrapping_mul(0x9E37_79B9) >> 16) as u16
}
