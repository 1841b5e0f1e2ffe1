//! Which board it is: the id of its chip, and the name that its owner gave it.

use core::fmt;
use core::num::ParseIntError;
use core::str::FromStr;

/// The id of a board's chip, as esptool prints it. It is written in hexadecimal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BoardId(u32);

impl BoardId {
    /// The id with this number.
    pub const fn new(number: u32) -> Self {
        Self(number)
    }

    /// The id of an ESP8266 whose first two efuse words are these.
    pub const fn from_efuses(first: u32, second: u32) -> Self {
        Self(first >> 24 | second << 8)
    }

    /// Its number.
    pub const fn number(self) -> u32 {
        self.0
    }
}

impl fmt::Display for BoardId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:06x}", self.0)
    }
}

impl FromStr for BoardId {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, ParseIntError> {
        let digits = text.strip_prefix("0x").or(text.strip_prefix("0X"));
        u32::from_str_radix(digits.unwrap_or(text), 16).map(Self)
    }
}

/// What a board is called. An empty name is none.
///
/// ```
/// use brazier_protocol::BoardName;
///
/// assert_eq!(BoardName::new("Küche").unwrap().as_str(), "Küche");
/// assert!(BoardName::new("two\nlines").is_none());
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct BoardName(pub(crate) [u8; Self::MAX_LEN]);

impl BoardName {
    /// The longest name, in bytes of UTF-8.
    pub const MAX_LEN: usize = 24;
    /// No name.
    pub const NONE: Self = Self([0; Self::MAX_LEN]);

    /// The name, unless it is too long or holds a control character.
    pub fn new(name: &str) -> Option<Self> {
        let fits = name.len() <= Self::MAX_LEN && !name.contains(char::is_control);
        fits.then(|| Self::from_bytes(name.as_bytes()))
    }

    /// The name that [`Self::bytes`] once gave. What does not fit is dropped.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let mut name = Self::NONE;
        for (place, &byte) in name.0.iter_mut().zip(bytes) {
            *place = byte;
        }
        name
    }

    /// The stored form.
    pub fn bytes(&self) -> &[u8] {
        self.0.split(|&byte| byte == 0).next().unwrap_or_default()
    }

    /// The name, as far as it is printable text. A board only stores the bytes.
    pub fn as_str(&self) -> &str {
        let text = self.bytes().utf8_chunks().next();
        let text = text.map_or("", |chunk| chunk.valid());
        text.split(char::is_control).next().unwrap_or_default()
    }
}

impl fmt::Display for BoardName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for BoardName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
