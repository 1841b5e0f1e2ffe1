//! The fixed values of a program: its literals, and the names that it gives them.

use std::collections::BTreeMap;

use super::rainbow;
use crate::palette::brackets::{call, split_items};
use crate::palette::table::Cell;
use crate::parse_color;

/// Longer than any colour, and a bound on the work that each use of a name takes.
const LONGEST_VALUE: usize = 100;
/// Names may stand for each other in a circle.
const LONGEST_CHAIN: usize = 8;

/// `None` for a name with two values, as in the branches of an `#if`.
#[derive(Default)]
pub(super) struct Constants<'a>(BTreeMap<&'a str, Option<&'a str>>);

impl<'a> Constants<'a> {
    pub fn of(code: &'a str) -> Self {
        let mut values = BTreeMap::new();
        for (name, value) in code.split(['\n', ';']).filter_map(definition) {
            let value = Some(value.trim()).filter(|value| value.len() <= LONGEST_VALUE);
            let known = values.entry(name).or_insert(value);
            *known = known.filter(|_| *known == value);
        }
        Self(values)
    }

    /// The literal that `item` stands for, without a suffix for its type as in `0.5f` or `255u`.
    fn literal(&self, mut item: &'a str) -> &'a str {
        for _ in 0..LONGEST_CHAIN {
            item = match (self.0.get(item), call(item)) {
                (Some(&Some(value)), _) => value,
                (_, Some(("", inner))) if item.starts_with('(') => inner.trim(),
                _ => break,
            };
        }
        let suffix: &[char] = if item.contains('.') {
            &['f', 'F']
        } else {
            &['u', 'U', 'l', 'L']
        };
        match item.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
            true => item.trim_end_matches(suffix),
            false => item,
        }
    }

    /// An error about it gives the line of the literal.
    pub fn cell(&self, item: &'a str) -> Cell<'a> {
        let mut cell = Cell::new(self.literal(item));
        if cell.text.starts_with("CRGB") || cell.text.starts_with("CHSV") {
            cell.colour = self.colour(item);
        }
        cell
    }

    /// `0xFF8000`, `CRGB::Orange`, `CRGB(0xFF8000)`, `CRGB(255, 128, 0)` or `CHSV(32, 255, 255)`.
    pub fn colour(&self, item: &'a str) -> Option<[u8; 3]> {
        let item = self.literal(item);
        let (name, arguments) = call(item).unwrap_or(("", item));
        let integer = |item| Cell::new(self.literal(item)).integer();
        let byte = |item| u8::try_from(integer(item)?).ok();
        match (name, &split_items(arguments, &[','])[..]) {
            ("CHSV", &[hue, saturation, value]) => {
                let hue = rainbow::named_hue(self.literal(hue)).or_else(|| byte(hue))?;
                Some(rainbow::colour(hue, byte(saturation)?, byte(value)?))
            }
            ("CRGB" | "", &[red, green, blue]) => Some([byte(red)?, byte(green)?, byte(blue)?]),
            ("CRGB" | "", &[one]) => match self.literal(one).strip_prefix("CRGB::") {
                // FastLED's names are CSS's.
                Some(name) => parse_color(name).ok(),
                None => match integer(one)?.to_be_bytes() {
                    // A small decimal number is more likely a channel.
                    [0, 0, 0, _] if !self.literal(one).starts_with('0') => None,
                    [0, rgb @ ..] => Some(rgb),
                    _ => None,
                },
            },
            _ => None,
        }
    }
}

/// The name and value of a `#define`, a constant, or a variable that holds a colour.
fn definition(statement: &str) -> Option<(&str, &str)> {
    if let Some(rest) = statement.trim().strip_prefix("#define") {
        return rest.trim_start().split_once(char::is_whitespace);
    }
    let (declaration, value) = statement.split_once('=')?;
    let mut words = declaration.split_whitespace();
    let name = words.next_back()?;
    let is_fixed = words.any(|word| ["const", "constexpr", "CRGB", "CHSV"].contains(&word));
    // Python marks a constant by its capitals alone.
    let is_capitals = name.len() > 1
        && name
            .bytes()
            .all(|byte| byte.is_ascii_uppercase() || byte == b'_');
    (is_fixed || is_capitals).then_some((name, value))
}
