//! The rows of a table, and their cells.

use brazier_core::rgb888;

use crate::colour::{is_hex, without_0x};
use crate::error::quoted;
use crate::input::unquote;
use crate::{Error, parse_color};

/// `140` is both a number and a short colour; only its neighbours tell which is meant.
#[derive(Clone, Copy, Default)]
pub(in crate::palette) struct Cell<'a> {
    /// A slice of the source, so that an error can give its line.
    pub text: &'a str,
    pub number: Option<f64>,
    pub colour: Option<[u8; 3]>,
}

impl<'a> Cell<'a> {
    pub fn new(text: &'a str) -> Self {
        let text = unquote(text).trim();
        let mut cell = Self {
            text,
            number: number(text),
            colour: parse_color(text).ok(),
        };
        if cell.is_rgb565() {
            cell.colour = cell.number.map(|word| rgb888(word as u16));
        }
        cell
    }

    pub fn is_number(&self) -> bool {
        self.number.is_some()
    }

    /// A colour, and not a number that could be a short one.
    pub fn is_plainly_colour(&self) -> bool {
        self.colour.is_some() && (!self.is_number() || self.is_rgb565())
    }

    pub fn is_percent(&self) -> bool {
        self.is_number() && self.text.ends_with('%')
    }

    /// As `0xF800`.
    pub fn is_rgb565(&self) -> bool {
        self.hex_digits() == Some(4)
    }

    /// As `f80` or `140`.
    pub fn is_short_colour(&self) -> bool {
        self.text.len() == 3 && is_hex(self.text)
    }

    /// How many digits follow `0x`.
    pub fn hex_digits(&self) -> Option<usize> {
        let digits = without_0x(self.text);
        (digits != self.text && is_hex(digits)).then_some(digits.len())
    }

    /// Its value as a program would take it, where six digits are no colour unless `0x` says so.
    pub fn integer(&self) -> Option<u32> {
        let radix = if self.hex_digits().is_some() { 16 } else { 10 };
        u32::from_str_radix(without_0x(self.text), radix).ok()
    }
}

/// A comma that is left in a cell marks decimals. Six or eight digits are a colour.
fn number(text: &str) -> Option<f64> {
    let digits = without_0x(text);
    if digits != text {
        let word = u16::from_str_radix(digits, 16).ok();
        return word.filter(|_| digits.len() <= 4).map(f64::from);
    }
    if is_hex(text) && matches!(text.len(), 6 | 8) {
        return None;
    }
    let digits = text.strip_suffix('%').unwrap_or(text).trim_end();
    let number: f64 = digits.replace(',', ".").replace('−', "-").parse().ok()?;
    // Far beyond any real value, and small enough that sums stay finite.
    (number.abs() < 1e12).then_some(number)
}

pub(in crate::palette) type Row<'a> = Vec<Cell<'a>>;

/// A row that is too short has an empty cell there, on its own line.
pub(super) fn column<'a>(rows: &[Row<'a>], at: usize) -> Vec<Cell<'a>> {
    let blank = |row: &Row<'a>| Cell {
        text: row.first().map_or("", |first| &first.text[..0]),
        ..Cell::default()
    };
    let cell = |row: &Row<'a>| row.get(at).copied().unwrap_or_else(|| blank(row));
    rows.iter().map(cell).collect()
}

pub(super) fn blame(error: Error, source: &str, row: &[Cell<'_>]) -> Error {
    error.at_part(source, row.first().map_or(source, |first| first.text))
}

pub(super) fn shown(row: &[Cell<'_>]) -> String {
    let texts: Vec<&str> = row.iter().map(|cell| cell.text).collect();
    quoted(&texts.join(" "))
}
