//! The colour tables of GMT and cpt-city (`.cpt`): each line is `from colour to colour`.

use brazier_core::Gradient;
use csscolorparser::Color;

use super::comments::content_lines;
use super::stops;
use crate::colour::{over_black, parse_with_alpha};
use crate::{Error, Noted, Result};

/// Red, green and blue from 0 to 255; or in an HSV table, degrees and two fractions.
type Channels = [f32; 3];

struct Slice {
    ends: [f32; 2],
    colours: [Channels; 2],
}

/// The words of each line, but for those that give the colours outside the table's range.
fn rows(source: &str) -> impl Iterator<Item = (usize, Vec<&str>)> {
    content_lines(source)
        .filter(|(_, line)| !line.starts_with('#'))
        .map(|(number, line)| {
            let without_label = line.split(';').next().unwrap_or(line);
            let mut words: Vec<&str> = without_label.split_whitespace().collect();
            // This asks for a tick mark on the legend.
            words.pop_if(|last| matches!(*last, "L" | "U" | "B"));
            (number, words)
        })
        .filter(|(_, words)| !matches!(words.first(), None | Some(&("B" | "F" | "N"))))
}

fn colour_model(source: &str) -> Option<String> {
    let (_, rest) = source.split_once("COLOR_MODEL")?;
    Some(rest.lines().next()?.to_ascii_lowercase())
}

pub(super) fn resembles(source: &str) -> bool {
    // Three plain numbers and a fourth word are more likely a colour with its alpha or its name.
    let is_slice = |words: &[&str]| {
        let is_plain_numbers = words.iter().take(3).all(|word| number(word).is_some());
        (words.len() == 8 || !is_plain_numbers)
            && slice(words, false).is_some_and(|slice| slice.ends[0] < slice.ends[1])
    };
    colour_model(source).is_some()
        || rows(source)
            .next()
            .is_some_and(|(_, words)| is_slice(&words))
}

pub(super) fn parse(source: &str) -> Result<Noted<Gradient>> {
    let is_hsv = colour_model(source).is_some_and(|model| model.contains("hsv"));
    let mut slices = rows(source)
        .map(|(number, words)| {
            slice(&words, is_hsv).ok_or_else(|| {
                Error::new(
                    "this line of a .cpt colour table is not two positions with their RGB or HSV colours; \
                     cpt-city offers each table as a CSS or GIMP file too",
                )
                .on_line(number)
            })
        })
        .collect::<Result<Vec<_>>>()?;
    // Tables of depths often run downwards.
    for slice in slices
        .iter_mut()
        .filter(|slice| slice.ends[0] > slice.ends[1])
    {
        slice.ends.reverse();
        slice.colours.reverse();
    }
    slices.sort_by(|a, b| a.ends[0].total_cmp(&b.ends[0]));
    let (Some(first), Some(last)) = (slices.first(), slices.last()) else {
        return stops::fit(&[]);
    };
    let (start, length) = (
        first.ends[0],
        (last.ends[1] - first.ends[0]).max(f32::MIN_POSITIVE),
    );

    if is_hsv {
        let curve = |along: f32| {
            let place = start + along * length;
            let Slice { ends, colours } = &slices[slices
                .partition_point(|slice| slice.ends[0] <= place)
                .max(1)
                - 1];
            let share = ((place - ends[0]) / (ends[1] - ends[0]).max(f32::MIN_POSITIVE)).min(1.0);
            let [hue, saturation, value] =
                [0, 1, 2].map(|at| colours[0][at] + (colours[1][at] - colours[0][at]) * share);
            over_black(Color::from_hsva(hue, saturation, value, 1.0))
        };
        return Ok(stops::follow(curve, 2 * slices.len()));
    }
    let mut stops: Vec<_> = slices
        .iter()
        .flat_map(|slice| slice.ends.into_iter().zip(slice.colours))
        .map(|(place, rgb)| {
            stops::at_fraction(
                (place - start) / length,
                rgb.map(|channel| channel.round() as u8),
            )
        })
        .collect();
    stops.sort_by_key(|stop| stop.position);
    stops.dedup();
    stops::fit(&stops)
}

fn slice(words: &[&str], is_hsv: bool) -> Option<Slice> {
    let (from, to) = words.split_at(words.len() / 2);
    let end = |words: &[&str]| {
        let (place, colour) = words.split_first()?;
        Some((number(place)?, channels(colour, is_hsv)?))
    };
    let (from, to) = (end(from)?, end(to)?);
    Some(Slice {
        ends: [from.0, to.0],
        colours: [from.1, to.1],
    })
}

/// Three numbers, apart or as `r/g/b` or `h-s-v`; a level of grey; a name; or `#rrggbb`.
fn channels(words: &[&str], is_hsv: bool) -> Option<Channels> {
    let separator = if is_hsv { '-' } else { '/' };
    let parts: Vec<&str> = words
        .iter()
        .flat_map(|word| word.split([separator, '/']))
        .collect();
    let colour = match parts[..] {
        [first, second, third] => return Some([number(first)?, number(second)?, number(third)?]),
        [only] => match number(only) {
            Some(grey) => Color::new(grey / 255.0, grey / 255.0, grey / 255.0, 1.0),
            None => parse_with_alpha(only).ok()?,
        },
        _ => return None,
    };
    let [hue, saturation, value, _] = colour.to_hsva();
    Some(if is_hsv {
        [hue, saturation, value]
    } else {
        over_black(colour).map(f32::from)
    })
}

fn number(word: &str) -> Option<f32> {
    word.parse().ok().filter(|number: &f32| number.is_finite())
}
