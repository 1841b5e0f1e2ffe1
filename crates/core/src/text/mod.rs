//! Words in the fire.

mod font;
mod layout;
mod lettering;

use core::fmt::{self, Write};

pub(crate) use font::Glyph;
pub(crate) use lettering::Lettering;

/// A short line of characters that the font has: printable Latin-1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Text {
    bytes: [u8; Self::MAX_CHARS],
    len: u8,
}

impl Text {
    /// The most characters that a text holds.
    pub const MAX_CHARS: usize = 48;
    /// No text.
    pub const EMPTY: Self = Self {
        bytes: [0; Self::MAX_CHARS],
        len: 0,
    };

    /// Checks that every character can be drawn.
    pub fn new(text: &str) -> Result<Self, TextError> {
        Self::from_chars(text.chars())
    }

    /// Like [`Text::new`], from one byte a character.
    pub fn from_latin1(bytes: &[u8]) -> Result<Self, TextError> {
        Self::from_chars(bytes.iter().map(|&byte| char::from(byte)))
    }

    /// One byte a character.
    pub fn latin1(&self) -> &[u8] {
        &self.bytes[..self.len.into()]
    }

    fn from_chars(characters: impl Iterator<Item = char>) -> Result<Self, TextError> {
        let mut text = Self::EMPTY;
        for character in characters {
            let byte = u8::try_from(character)
                .ok()
                .filter(|&byte| Glyph::exists(byte));
            let place = text
                .bytes
                .get_mut(usize::from(text.len))
                .ok_or(TextError::TooLong)?;
            *place = byte.ok_or(TextError::MissingCharacter(character))?;
            text.len += 1;
        }
        Ok(text)
    }
}

impl Default for Text {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl fmt::Display for Text {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.latin1()
            .iter()
            .try_for_each(|&byte| formatter.write_char(byte.into()))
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
                "the font has no {character:?} (U+{:04X}); use Latin-1 letters, digits and punctuation",
                u32::from(character)
            ),
        }
    }
}

impl core::error::Error for TextError {}
