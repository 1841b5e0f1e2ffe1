//! What is worth telling about input that was accepted.

use std::fmt;

use brazier_core::{Gradient, Param};
use unicode_normalization::char::is_combining_mark;

/// Something that the user should know, though nothing is wrong. Its `Display` is one sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// A palette had more colours than a gradient holds, and the loss shows.
    Thinned {
        /// How many colours it had.
        colours: usize,
    },
    /// A file held several palettes, and the first was taken.
    FirstOfSeveral {
        /// How many it held.
        palettes: usize,
    },
    /// A CSS gradient asked to be blended in another colour space than RGB.
    BlendedInRgb,
    /// A link held settings that this release does not know, and they were left out.
    FromNewerRelease,
    /// A percentage was given as if its range were 0 to 1. It was taken as written.
    Fraction {
        /// The parameter that was set.
        param: Param,
        /// The percentage that was probably meant.
        meant: i16,
    },
    /// A table was more than plain red, green and blue, so its columns had to be worked out.
    #[non_exhaustive]
    Table {
        /// What they were taken for, in words.
        reading: String,
    },
    /// A text had letters that the font lacks, and the nearest that it has are drawn.
    #[non_exhaustive]
    NearestLetters {
        /// Each such letter or lone accent, and the letter drawn for it.
        letters: Vec<(char, char)>,
    },
}

impl Note {
    pub(crate) fn first_of(palettes: usize) -> Option<Self> {
        (palettes > 1).then_some(Self::FirstOfSeveral { palettes })
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Thinned { colours } => write!(
                f,
                "the palette's {colours} colours were thinned to the {} that a look holds, which changes it visibly",
                Gradient::MAX_STOPS
            ),
            Self::FirstOfSeveral { palettes } => write!(
                f,
                "this is the first of {palettes} palettes; for another, copy that one alone"
            ),
            Self::BlendedInRgb => f.write_str(
                "the gradient's colours are blended in RGB, not in the colour space that it names",
            ),
            Self::FromNewerRelease => f.write_str("the link is from a newer Brazier, and the settings that this one lacks were left out"),
            Self::Fraction { param, meant } => write!(
                f,
                "{} is in per cent, not from 0 to 1; did you mean {meant}?",
                param.name()
            ),
            Self::Table { reading } => write!(f, "the table was read as {reading}"),
            Self::NearestLetters { letters } => {
                let pair = |(typed, drawn): &(char, char)| match is_combining_mark(*typed) {
                    true => format!("{drawn} for {drawn}{typed}"),
                    false => format!("{drawn} for {typed}"),
                };
                let pairs: Vec<String> = letters.iter().map(pair).collect();
                write!(f, "the font lacks some letters, so it draws {}", pairs.join(", "))
            }
        }
    }
}

/// Something that was read, and what to tell the user about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Noted<T> {
    /// What was read.
    pub value: T,
    /// Usually none.
    pub notes: Vec<Note>,
}

impl<T> Noted<T> {
    pub(crate) fn plain(value: T) -> Self {
        Self {
            value,
            notes: Vec::new(),
        }
    }

    pub(crate) fn with(mut self, notes: impl IntoIterator<Item = Note>) -> Self {
        self.notes.extend(notes);
        self
    }

    /// Changes the value and keeps the notes.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Noted<U> {
        Noted {
            value: change(self.value),
            notes: self.notes,
        }
    }
}
