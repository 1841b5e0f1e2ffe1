//! A list in which each word is a colour.

use brazier_core::Gradient;
use csscolorparser::Color;

use super::stops;
use crate::colour::{is_hex, over_black, parse_with_alpha, without_0x};
use crate::error::quoted;
use crate::{Error, Noted, Result};

pub(super) fn is_colour(word: &str) -> bool {
    eight_digits(word).is_some() || parse_with_alpha(word).is_ok()
}

fn eight_digits(word: &str) -> Option<[u8; 4]> {
    let digits = without_0x(word.trim_matches('"'));
    let number = u32::from_str_radix(digits, 16)
        .ok()
        .filter(|_| digits.len() == 8 && is_hex(digits));
    number.map(u32::to_be_bytes)
}

/// Colours that are quite transparent are left out.
pub(super) fn read(source: &str, words: &[&str], is_paint_net: bool) -> Result<Noted<Gradient>> {
    // Without `#`, eight digits may have their alpha at either end. Most colours are opaque.
    let opaque_at = |index: usize| {
        words
            .iter()
            .filter_map(|word| eight_digits(word))
            .all(|bytes| bytes[index] == u8::MAX)
    };
    let (first, last) = (opaque_at(0), opaque_at(3));
    let colour = |word: &str| match eight_digits(word) {
        Some([alpha, red, green, blue]) if is_paint_net || first && !last => {
            Ok(Color::from_rgba8(red, green, blue, alpha))
        }
        Some([red, green, blue, alpha]) if last && !first => {
            Ok(Color::from_rgba8(red, green, blue, alpha))
        }
        Some(_) => Err(Error::new(format!(
            "{} could have its alpha first or last; write #RRGGBBAA, or leave the alpha out",
            quoted(word)
        ))),
        None => parse_with_alpha(word),
    };
    let colours = words
        .iter()
        .map(|word| colour(word).map_err(|error| error.at_part(source, word)));
    let colours = colours.collect::<Result<Vec<Color>>>()?;
    let visible: Vec<_> = colours
        .into_iter()
        .filter(|colour| colour.a > 0.0)
        .map(over_black)
        .collect();
    stops::evenly_spaced(&visible)
}
