//! CSS gradients. The first stop is the coldest, whichever way the gradient points.

use brazier_core::Gradient;

use super::brackets::{inside, split_outside_brackets};
use super::stops;
use crate::colour::{over_black, parse_with_alpha};
use crate::error::quoted;
use crate::{Error, Note, Noted, Result};

const FUNCTION: &str = "-gradient(";

/// A stop as it is written. One without a colour says where the blend of its neighbours is halfway.
struct Written {
    rgb: Option<[u8; 3]>,
    position: Option<f32>,
}

/// The first gradient in `code`, which has no comments; or `None` if there is none.
pub(super) fn parse(code: &str) -> Option<Result<Noted<Gradient>>> {
    let lower = code.to_ascii_lowercase();
    // A style sheet repeats each gradient for old browsers, under names such as -moz-linear-gradient.
    let (old, standard): (Vec<usize>, Vec<usize>) = lower
        .match_indices(FUNCTION)
        .map(|(at, _)| at)
        .partition(|&at| {
            let name = lower[..at]
                .rsplit(|letter: char| !letter.is_ascii_alphabetic() && letter != '-')
                .next();
            name.is_some_and(|name| name.starts_with('-'))
        });
    let arguments = inside(&code[*standard.first().or(old.first())?..])?;
    let gradient = gradient(code, arguments).map_err(|error| error.at_part(code, arguments));
    Some(gradient.map(|gradient| gradient.with(Note::first_of(standard.len()))))
}

/// What stands between a gradient's brackets.
pub(super) fn gradient(code: &str, arguments: &str) -> Result<Noted<Gradient>> {
    let mut arguments = &split_outside_brackets(arguments, |character| character == ',')[..];
    let mut note = None;
    while let [first, rest @ ..] = arguments
        && is_geometry(first)
    {
        let words: Vec<String> = first.split_whitespace().map(str::to_lowercase).collect();
        if words
            .windows(2)
            .any(|pair| pair[0] == "in" && pair[1] != "srgb")
        {
            note = Some(Note::BlendedInRgb);
        }
        arguments = rest;
    }

    let longest = arguments
        .iter()
        .flat_map(|stop| stop.split_whitespace())
        .filter_map(pixels)
        .fold(1.0, f32::max);
    let mut written = Vec::new();
    for argument in arguments {
        read_stop(argument, longest, &mut written)
            .map_err(|error| error.at_part(code, argument))?;
    }
    let colours = colours_of(&written).ok_or_else(|| {
        Error::new("a position without a colour must stand between two colours; add its colour")
    })?;
    let positions = positions_of(&written);
    let gradient = if colours.len() < 2 || positions.iter().all(|along| (0.0..=1.0).contains(along))
    {
        let stops = positions
            .iter()
            .zip(colours)
            .map(|(&along, rgb)| stops::at_fraction(along, rgb));
        stops::fit(&stops.collect::<Vec<_>>())?
    } else {
        stops::follow(|along| blend_at(&positions, &colours, along), colours.len())
    };
    Ok(gradient.with(note))
}

/// Whether an argument gives the direction, shape or colour space, and no stop.
fn is_geometry(argument: &str) -> bool {
    const KEYWORDS: [&str; 11] = [
        "to", "in", "at", "from", "circle", "ellipse", "top", "bottom", "left", "right", "center",
    ];
    let first = argument
        .split_whitespace()
        .next()
        .unwrap_or_default()
        .to_lowercase();
    let is_size = first.starts_with("closest-") || first.starts_with("farthest-");
    let is_measure =
        first.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first));
    (KEYWORDS.contains(&first.as_str()) || is_size || is_measure)
        && parse_with_alpha(&first).is_err()
}

/// `longest` is the furthest position that is given in pixels, which counts as the hot end.
fn read_stop(argument: &str, longest: f32, written: &mut Vec<Written>) -> Result<()> {
    let words = split_outside_brackets(argument, char::is_whitespace);
    let place = |word: &str| {
        pixels(word)
            .map(|length| length / longest)
            .or_else(|| fraction(word))
    };
    if let [only] = words[..]
        && let position @ Some(_) = place(only)
    {
        written.push(Written {
            rgb: None,
            position,
        });
        return Ok(());
    }
    let rgb = Some(over_black(parse_with_alpha(
        words.first().unwrap_or(&argument),
    )?));
    if words.len() == 1 {
        written.push(Written {
            rgb,
            position: None,
        });
    }
    for word in words.iter().skip(1) {
        let position = Some(place(word).ok_or_else(|| {
            Error::new(format!(
                "{} is not a position; give one such as 50%",
                quoted(word)
            ))
        })?);
        written.push(Written { rgb, position });
    }
    Ok(())
}

fn number_before(word: &str, unit: &str) -> Option<f32> {
    // Far beyond any real position, and small enough that sums stay finite.
    const LIMIT: f32 = 1e6;
    let number: f32 = word.to_ascii_lowercase().strip_suffix(unit)?.parse().ok()?;
    (number.abs() < LIMIT).then_some(number)
}

fn pixels(word: &str) -> Option<f32> {
    number_before(word, "px")
}

fn fraction(word: &str) -> Option<f32> {
    [("%", 100.0), ("deg", 360.0), ("turn", 1.0)]
        .into_iter()
        .find_map(|(unit, whole)| Some(number_before(word, unit)? / whole))
        .or((word == "0").then_some(0.0))
}

fn colours_of(written: &[Written]) -> Option<Vec<[u8; 3]>> {
    let colour = |index: usize| written.get(index)?.rgb;
    (0..written.len())
        .map(|index| {
            colour(index)
                .or_else(|| Some(mix(colour(index.checked_sub(1)?)?, colour(index + 1)?, 0.5)))
        })
        .collect()
}

/// By CSS's rules: the ends default to 0 and 1, no position falls, and the rest are spread evenly.
fn positions_of(written: &[Written]) -> Vec<f32> {
    let mut positions: Vec<f32> = Vec::new();
    for (index, stop) in written.iter().enumerate() {
        let default = [(0, 0.0), (written.len() - 1, 1.0)]
            .into_iter()
            .find(|&(end, _)| end == index);
        let Some(position) = stop.position.or(default.map(|(_, position)| position)) else {
            continue;
        };
        let from = positions.last().copied().unwrap_or(position);
        let to = position.max(from);
        let steps = index + 1 - positions.len();
        positions.extend(
            (1..steps).map(|step| (from + (to - from) * step as f32 / steps as f32).min(to)),
        );
        positions.push(to);
    }
    positions
}

fn blend_at(positions: &[f32], colours: &[[u8; 3]], along: f32) -> [u8; 3] {
    let passed = positions.partition_point(|&position| position <= along);
    let (from, to) = (passed.saturating_sub(1), passed.min(colours.len() - 1));
    let span = (positions[to] - positions[from]).max(f32::EPSILON);
    mix(
        colours[from],
        colours[to],
        ((along - positions[from]) / span).clamp(0.0, 1.0),
    )
}

fn mix(from: [u8; 3], to: [u8; 3], share: f32) -> [u8; 3] {
    std::array::from_fn(|channel| {
        (f32::from(from[channel]) * (1.0 - share) + f32::from(to[channel]) * share).round() as u8
    })
}
