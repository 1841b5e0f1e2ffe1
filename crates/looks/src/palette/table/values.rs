//! From known columns to a gradient, with a note of how they were read.

use brazier_core::{Gradient, Stop};

use super::cell::{Cell, Row, blame, column};
use super::columns::Columns;
use super::scale::Scale;
use crate::error::quoted;
use crate::palette::stops;
use crate::{Error, Note, Noted, Result, parse_color};

/// Plain colours get no note, unless the caller says that reading them so `is_guess`.
pub(super) fn gradient(
    source: &str,
    titles: &[Cell<'_>],
    rows: &[Row<'_>],
    columns: &Columns,
    is_guess: bool,
) -> Result<Noted<Gradient>> {
    let mut reader = Reader {
        source,
        titles,
        rows,
        reading: Vec::new(),
        is_guess: is_guess || columns.position.is_some() || columns.alpha.is_some(),
    };
    let positions = columns.position.map(|at| reader.positions(at));
    let positions = positions.transpose()?.flatten();
    let colours = match columns.colour[..] {
        [at] => reader.whole_colours(at)?,
        _ => reader.channels(&columns.colour)?,
    };
    let alphas = match columns.alpha {
        Some(at) => reader.alphas(at)?,
        None => vec![1.0; rows.len()],
    };
    let over_black = colours
        .iter()
        .zip(&alphas)
        .map(|(rgb, alpha)| rgb.map(|channel| (f64::from(channel) * alpha).round() as u8));
    let gradient = if let Some(positions) = positions {
        let stop = |(position, rgb)| Stop { position, rgb };
        let mut stops: Vec<Stop> = positions.into_iter().zip(over_black).map(stop).collect();
        if !stops.is_sorted_by_key(|stop| stop.position) {
            stops.reverse();
        }
        stops::fit(&stops)?
    } else {
        let visible = over_black.zip(&alphas).filter(|(_, alpha)| **alpha > 0.0);
        stops::evenly_spaced(&visible.map(|(rgb, _)| rgb).collect::<Vec<_>>())?
    };
    Ok(gradient.with(reader.note(columns)))
}

/// Turns columns into values, and remembers what it took each for.
struct Reader<'a> {
    source: &'a str,
    titles: &'a [Cell<'a>],
    rows: &'a [Row<'a>],
    /// A column's place, and what it was taken for.
    reading: Vec<(usize, String)>,
    is_guess: bool,
}

impl Reader<'_> {
    fn scale_in_title(&self, at: usize) -> Option<Scale> {
        Scale::in_title(self.titles.get(at)?.text)
    }

    fn shares(&self, what: &str, cells: &[Cell<'_>], scale: Scale) -> Result<Vec<f64>> {
        let share = |cell: &Cell<'_>| {
            let share = scale.share(what, cell);
            share.map_err(|error| error.at_part(self.source, cell.text))
        };
        cells.iter().map(share).collect()
    }

    /// `None` if the column only counts the rows.
    fn positions(&mut self, at: usize) -> Result<Option<Vec<u8>>> {
        let cells = column(self.rows, at);
        let mut rising = cells.clone();
        if let Some(word) = cells.iter().find(|cell| !cell.is_number()) {
            let message = format!("{} is not a position; give a number", quoted(word.text));
            return Err(Error::new(message).at_part(self.source, word.text));
        }
        if cells.iter().rev().is_sorted_by_key(|cell| cell.number) {
            rising.reverse();
        }
        if let Some(pair) = rising
            .windows(2)
            .find(|pair| pair[0].number > pair[1].number)
        {
            let (before, after) = (pair[0].text, pair[1].text);
            let message = format!(
                "position {} comes after {}; list the rows from cold to hot",
                quoted(after),
                quoted(before)
            );
            return Err(Error::new(message).at_part(self.source, after));
        }
        let scale = match self.scale_in_title(at) {
            None => Scale::of_positions(&rising)
                .map_err(|error| blame(error, self.source, &rising[rising.len() - 1..]))?,
            stated => stated,
        };
        let Some(scale) = scale else {
            self.reading.push((at, "row number".to_owned()));
            return Ok(None);
        };
        self.reading.push((at, format!("position ({scale})")));
        let shares = self.shares("a position", &cells, scale)?;
        Ok(Some(shares.into_iter().map(to_byte).collect()))
    }

    fn whole_colours(&mut self, at: usize) -> Result<Vec<[u8; 3]>> {
        let cells = column(self.rows, at);
        let is_rgb565 = cells.iter().any(Cell::is_rgb565);
        self.is_guess |= is_rgb565;
        let what = if is_rgb565 { "RGB565 colour" } else { "colour" };
        self.reading.push((at, what.to_owned()));
        let colour = |cell: &Cell<'_>| {
            let colour = cell.colour.map_or_else(|| parse_color(cell.text), Ok);
            colour.map_err(|error| error.at_part(self.source, cell.text))
        };
        cells.iter().map(colour).collect()
    }

    fn channels(&mut self, places: &[usize]) -> Result<Vec<[u8; 3]>> {
        let cells: Vec<_> = places
            .iter()
            .flat_map(|&at| column(self.rows, at))
            .collect();
        let stated = self.scale_in_title(places[0]);
        let scale = stated.unwrap_or_else(|| Scale::of_channels(&cells));
        let is_fraction =
            |cell: &&Cell<'_>| cell.number.is_some_and(|number| number.fract() != 0.0);
        let fractions: Vec<_> = cells.iter().filter(is_fraction).collect();
        if scale == Scale::BYTE
            && let [first, ..] = fractions[..]
            && fractions.iter().all(|cell| cell.number < Some(1.0))
        {
            let message = format!(
                "{} could be out of 1, but other channels are out of 255; write them all in one way",
                quoted(first.text)
            );
            return Err(Error::new(message).at_part(self.source, first.text));
        }
        let is_plain = scale == Scale::BYTE || scale == Scale::UNIT && !fractions.is_empty();
        self.is_guess |= !is_plain || !places.is_sorted();
        for (&at, name) in places.iter().zip(["red", "green", "blue"]) {
            let is_last = places.iter().max() == Some(&at);
            let scale = if is_last {
                format!(" ({scale})")
            } else {
                String::new()
            };
            self.reading.push((at, format!("{name}{scale}")));
        }
        let shares = self.shares("a colour channel", &cells, scale)?;
        let count = self.rows.len();
        let colour = |row| [0, 1, 2].map(|channel| to_byte(shares[channel * count + row]));
        Ok((0..count).map(colour).collect())
    }

    fn alphas(&mut self, at: usize) -> Result<Vec<f64>> {
        let cells = column(self.rows, at);
        let stated = self.scale_in_title(at);
        let scale = stated.unwrap_or_else(|| Scale::of_alphas(&cells));
        self.reading.push((at, "alpha".to_owned()));
        self.shares("an alpha", &cells, scale)
    }

    fn note(mut self, columns: &Columns) -> Option<Note> {
        let numbers = || {
            let cells = self.rows.iter().flat_map(|row| row.iter().enumerate());
            cells.filter(|(_, cell)| cell.is_number())
        };
        let is_used = |at| {
            columns.colour.contains(&at) || [columns.position, columns.alpha].contains(&Some(at))
        };
        let has_commas = numbers().any(|(_, cell)| cell.text.contains(','));
        let has_others = numbers().any(|(at, _)| !is_used(at));
        self.reading.sort();
        let mut parts: Vec<&str> = self.reading.iter().map(|(_, part)| part.as_str()).collect();
        parts.extend(has_commas.then_some("with decimal commas"));
        parts.extend(has_others.then_some("and its other numbers were left out"));
        (self.is_guess || has_commas || has_others).then(|| Note::Table {
            reading: parts.join(", "),
        })
    }
}

fn to_byte(share: f64) -> u8 {
    // In single precision, so that halves such as 0.3 × 255 round as they do in a CSS gradient.
    (share as f32 * 255.0).round() as u8
}
