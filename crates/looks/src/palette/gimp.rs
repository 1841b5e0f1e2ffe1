//! GIMP's palettes (`.gpl`), a line of `R G B name` for each colour, and its gradients (`.ggr`).

use brazier_core::Gradient;
use colorgrad::{Color, GimpGradient, Gradient as _};

use super::comments::content_lines;
use super::stops;
use crate::colour::over_black;
use crate::error::quoted;
use crate::value::{parse_byte, parse_whole};
use crate::{Error, Noted, Result};

const HEADER_FIELDS: [&str; 3] = ["name", "columns", "channels"];

/// The lines after the one that names the format, with their numbers.
fn body(source: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    content_lines(source)
        .filter(|(_, line)| !line.starts_with('#'))
        .skip(1)
}

fn header_value(line: &str) -> Option<(&str, &str)> {
    let (field, value) = line.split_once(':')?;
    let known = HEADER_FIELDS
        .into_iter()
        .find(|known| field.trim().eq_ignore_ascii_case(known))?;
    Some((known, value.trim()))
}

pub(super) fn parse_palette(source: &str) -> Result<Noted<Gradient>> {
    // Aseprite's addition. Without it, a fourth number is the start of the colour's name.
    let has_alpha = body(source)
        .filter_map(|(_, line)| header_value(line))
        .any(|(field, value)| field == "channels" && value.eq_ignore_ascii_case("rgba"));
    let is_clear =
        |line: &str| has_alpha && line.split_whitespace().nth(3).and_then(parse_whole) == Some(0);
    let colours = body(source)
        .filter(|(_, line)| header_value(line).is_none() && !is_clear(line))
        .map(|(number, line)| colour(line).map_err(|error| error.on_line(number)))
        .collect::<Result<Vec<_>>>()?;
    stops::evenly_spaced(&colours)
}

fn colour(line: &str) -> Result<[u8; 3]> {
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

pub(super) fn parse_gradient(source: &str) -> Result<Noted<Gradient>> {
    let mut lines = body(source).filter(|(_, line)| header_value(line).is_none());
    let (count_line, count) = lines.next().unwrap_or((1, ""));
    let segments: Vec<(usize, String)> = lines
        .map(|(number, line)| (number, tidy_segment(line)))
        .collect();
    if segments.is_empty() || parse_whole(count) != u32::try_from(segments.len()).ok() {
        return Err(Error::new(format!(
            "the number of segments is given as {}, but {} follow; export the gradient again",
            quoted(count),
            segments.len()
        ))
        .on_line(count_line));
    }
    let gradient = load(&segments).ok_or_else(|| {
        let broken = segments.chunks(1).find(|segment| load(segment).is_none());
        Error::new("this is not a segment of a GIMP gradient, which has 13 or 15 numbers; export the gradient again")
            .on_line(broken.map_or(count_line, |segment| segment[0].0))
    })?;
    Ok(stops::follow(
        |along| over_black(gradient.at(along)),
        2 * segments.len(),
    ))
}

/// Old versions of GIMP wrote the decimal comma of the user's language, and left out a plain blend's two zeros.
fn tidy_segment(line: &str) -> String {
    let plain_blend = if line.split_whitespace().count() == 11 {
        " 0 0"
    } else {
        ""
    };
    line.replace(',', ".") + plain_blend
}

fn load(segments: &[(usize, String)]) -> Option<GimpGradient> {
    let lines: Vec<&str> = segments.iter().map(|(_, line)| line.as_str()).collect();
    let file = format!(
        "GIMP Gradient\nName:\n{}\n{}",
        lines.len(),
        lines.join("\n")
    );
    // A segment may use the colours of GIMP's toolbox, which start as these.
    let (foreground, background) = (
        Color::new(0.0, 0.0, 0.0, 1.0),
        Color::new(1.0, 1.0, 1.0, 1.0),
    );
    GimpGradient::new(file.as_bytes(), &foreground, &background).ok()
}
