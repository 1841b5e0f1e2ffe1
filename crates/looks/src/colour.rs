//! One colour, as CSS and programs write it.

use csscolorparser::Color;

use crate::error::quoted;
use crate::input::unquote;
use crate::{Error, Result};

/// Red, green and blue from `RRGGBB` or `RGB`, with or without `#`, or from any CSS colour.
///
/// A colour that is partly transparent is laid over black.
///
/// ```
/// use brazier_looks::parse_color;
///
/// for lime in ["#00ff00", "0f0", "0x00FF00", "Lime", "rgb(0 255 0)", "hsl(120, 100%, 50%)"] {
///     assert_eq!(parse_color(lime)?, [0, 255, 0]);
/// }
/// # Ok::<(), brazier_looks::Error>(())
/// ```
pub fn parse_color(input: &str) -> Result<[u8; 3]> {
    parse_with_alpha(input).map(over_black)
}

/// A colour as `#rrggbb`.
pub fn format_color([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

pub(crate) fn parse_with_alpha(input: &str) -> Result<Color> {
    // Longer than any colour, and a bound on the parser's work.
    const MAX_BYTES: usize = 200;
    let input = unquote(input).trim();
    let bare = without_0x(input);
    // Only after `#` is it certain that a fourth channel comes last and is alpha.
    let is_plain = match (is_hex(bare), bare == input) {
        (true, true) => matches!(bare.len(), 3 | 6),
        (true, false) => bare.len() == 6,
        (false, is_whole) => is_whole && input.len() <= MAX_BYTES,
    };
    is_plain
        .then(|| csscolorparser::parse(&bare.replace('\u{A0}', " ")).ok())
        .flatten()
        .ok_or_else(|| {
            Error::new(format!(
                "{} is not a colour; give hex digits such as #ff8000, a CSS name or rgb(255 128 0)",
                quoted(input)
            ))
        })
}

/// What a colour looks like on the unlit panel.
pub(crate) fn over_black(colour: Color) -> [u8; 3] {
    let [red, green, blue, alpha] = colour.clamp().to_array();
    [red, green, blue].map(|channel| (channel * alpha * 255.0).round() as u8)
}

pub(crate) fn without_0x(word: &str) -> &str {
    let digits = word.strip_prefix("0x").or_else(|| word.strip_prefix("0X"));
    digits.unwrap_or(word)
}

pub(crate) fn is_hex(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_hexdigit())
}
