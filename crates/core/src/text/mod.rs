//! Words in the fire.

mod characters;
mod font;
mod layout;
mod lettering;

use core::fmt::{self, Write};

use characters::EXTRA;
use font::FIRST_EXTRA;
pub(crate) use font::Glyph;
pub(crate) use lettering::Lettering;

/// A few words in characters that the font has, and line breaks (`\n`).
///
/// Those are Latin-1, the other letters of most European languages that are written in Latin, modern
/// Greek, Cyrillic, `€` and `♥`.
///
/// ```
/// use brazier_core::{Text, TextError};
///
/// assert_eq!(Text::new("Żar ♥ Огонь")?.to_string(), "Żar ♥ Огонь");
/// assert_eq!(Text::new("火"), Err(TextError::MissingCharacter('火')));
/// # Ok::<(), TextError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Text {
    /// A character beyond Latin-1 is `?` here.
    bytes: [u8; Self::MAX_CHARS],
    /// For such a character, its place in `EXTRA`, counted from 1. Otherwise 0.
    extras: [u8; Self::MAX_CHARS],
    len: u8,
}

impl Text {
    /// The most characters that a text holds.
    pub const MAX_CHARS: usize = 48;
    /// No text.
    pub const EMPTY: Self = Self {
        bytes: [0; Self::MAX_CHARS],
        extras: [0; Self::MAX_CHARS],
        len: 0,
    };

    /// Checks that every character can be drawn.
    pub fn new(text: &str) -> Result<Self, TextError> {
        let mut checked = Self::EMPTY;
        for character in text.chars() {
            let extra = || {
                (FIRST_EXTRA..)
                    .zip(EXTRA.chars())
                    .find(|&(_, extra)| extra == character)
            };
            let code = u8::try_from(character)
                .ok()
                .map(u16::from)
                .or_else(|| Some(extra()?.0));
            checked.push(code.ok_or(TextError::MissingCharacter(character))?)?;
        }
        Ok(checked)
    }

    /// Like [`Text::new`], from one byte a character.
    pub fn from_latin1(bytes: &[u8]) -> Result<Self, TextError> {
        Self::from_codes(bytes.iter().map(|&byte| byte.into()))
    }

    /// One byte a character, with `?` for each that is beyond Latin-1.
    pub fn latin1(&self) -> &[u8] {
        &self.bytes[..self.len.into()]
    }

    /// Whether [`Text::latin1`] is the whole text.
    pub fn is_latin1(&self) -> bool {
        self.extras.iter().all(|&extra| extra == 0)
    }

    /// The reverse of [`Text::codes`]. A code that this release lacks is reported as U+FFFD.
    pub fn from_codes(codes: impl IntoIterator<Item = u16>) -> Result<Self, TextError> {
        let mut text = Self::EMPTY;
        codes.into_iter().try_for_each(|code| text.push(code))?;
        Ok(text)
    }

    /// Each character's number in the font, which is the same in every release. Those below 256 are Latin-1.
    pub fn codes(&self) -> impl ExactSizeIterator<Item = u16> + Clone {
        (0..self.len.into()).map(|place| self.code(place))
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn code(&self, place: usize) -> u16 {
        match self.extras[place] {
            0 => self.bytes[place].into(),
            extra => FIRST_EXTRA - 1 + u16::from(extra),
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn push(&mut self, code: u16) -> Result<(), TextError> {
        let (place, latin1) = (usize::from(self.len), u8::try_from(code).ok());
        if place >= Self::MAX_CHARS {
            return Err(TextError::TooLong);
        }
        if !Glyph::exists(code) {
            let character = latin1.map_or(char::REPLACEMENT_CHARACTER, char::from);
            return Err(TextError::MissingCharacter(character));
        }
        self.bytes[place] = latin1.unwrap_or(b'?');
        self.extras[place] = code.saturating_sub(FIRST_EXTRA - 1) as u8;
        self.len += 1;
        Ok(())
    }
}

impl Default for Text {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let characters = ('\0'..='ÿ').chain(EXTRA.chars());
        self.codes()
            .filter_map(|code| characters.clone().nth(code.into()))
            .try_for_each(|character| formatter.write_char(character))
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "\"{self}\"")
    }
}

/// Why a text cannot be shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TextError {
    /// More than [`Text::MAX_CHARS`] characters.
    TooLong,
    /// The font lacks this character.
    MissingCharacter(char),
}

impl fmt::Display for TextError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::TooLong => write!(
                formatter,
                "a text holds at most {} characters; shorten it",
                Text::MAX_CHARS
            ),
            Self::MissingCharacter(character) => write!(
                formatter,
                "the font has no {character:?} (U+{:04X}); use European letters (Latin, Greek or Cyrillic), digits and punctuation",
                u32::from(character)
            ),
        }
    }
}

impl core::error::Error for TextError {}
