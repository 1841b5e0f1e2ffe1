//! GIMP's `.gpl`: a header, then a line of `R G B name` for each colour.

use brazier_core::Gradient;

use super::evenly_spaced;
use crate::error::quoted;
use crate::value::parse_byte;
use crate::{Error, Result};

/// Aseprite writes `Channels: RGBA`; its alpha column then passes as part of the colour's name.
const HEADER_FIELDS: [&str; 3] = ["name", "columns", "channels"];

pub(super) fn parse(source: &str) -> Result<Gradient> {
    let mut lines = (1..)
        .zip(source.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
    let (number, first) = lines.next().unwrap_or((1, ""));
    if !first
        .to_lowercase()
        .split_whitespace()
        .eq(["gimp", "palette"])
    {
        let message = "not a palette file; give WLED's JSON, or a .gpl file whose first line is 'GIMP Palette'";
        return Err(Error::new(message).on_line(number));
    }
    let colors = lines
        .filter(|(_, line)| !is_header(line))
        .map(|(number, line)| color(line).map_err(|error| error.on_line(number)))
        .collect::<Result<Vec<_>>>()?;
    evenly_spaced(&colors)
}

fn is_header(line: &str) -> bool {
    line.split_once(':').is_some_and(|(field, _)| {
        HEADER_FIELDS
            .iter()
            .any(|known| field.trim().eq_ignore_ascii_case(known))
    })
}

fn color(line: &str) -> Result<[u8; 3]> {
    let mut words = line.split_whitespace();
    let mut channel = || match words.next() {
        Some(word) => parse_byte("colour channel", word),
        None => Err(Error::new(format!(
            "{} is not a colour; give red, green and blue, such as 255 128 0",
            quoted(line)
        ))),
    };
    Ok([channel()?, channel()?, channel()?])
}
