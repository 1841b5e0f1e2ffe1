//! Tables that are written as one run of values, so that their rows have to be found.

use brazier_core::{Gradient, Stop, rgb888};

use super::cell::{Cell, Row, blame, column};
use super::columns::Columns;
use super::rows::read_numbers;
use super::scale::{are_in_order, numbers, span_a_scale};
use super::values::gradient;
use crate::colour::is_hex;
use crate::error::quoted;
use crate::palette::{colours, stops};
use crate::value::parse_byte;
use crate::{Error, Note, Noted, Result};

/// The values on each line. A line need not be a row.
pub(in crate::palette) fn read_run(source: &str, lines: &[Row<'_>]) -> Result<Noted<Gradient>> {
    let cells = lines.concat();
    let rows_of = |width| cells.chunks(width).map(<[_]>::to_vec).collect::<Vec<_>>();
    let pairs = rows_of(2);
    if let Some(columns) = Columns::of_pairs(&pairs).filter(|pairs| pairs.position == Some(0)) {
        return gradient(source, &[], &pairs, &columns, true);
    }
    let widths = lines.iter().map(Vec::len);
    let line_width = widths.clone().max().filter(|width| {
        let is_usual = 2 * widths.clone().filter(|other| other == width).count() > lines.len();
        lines.len() > 1 && (3..=5).contains(width) && is_usual
    });
    if let Some(packed) = read_packed(&cells, line_width.is_some()) {
        return packed;
    }
    if !cells.iter().all(Cell::is_number) {
        return read_colours(source, &cells);
    }

    let fours = rows_of(4);
    let positions = numbers(&column(&fours, 0));
    let fits = |width| cells.len().is_multiple_of(width) && cells.len() > width;
    let are_bytes = cells
        .iter()
        .all(|cell| cell.integer().is_some_and(|number| number < 256));
    let is_fastled =
        are_bytes && matches!(positions[..], [0.0, .., 255.0]) && positions.is_sorted();
    if is_fastled && fits(4) && line_width != Some(3) {
        let could_be_alpha = column(&fours, 3)
            .iter()
            .all(|cell| matches!(cell.number, Some(1.0 | 255.0)));
        let reading = "position (0 to 255), red, green, blue (0 to 255)".to_owned();
        return Ok(
            read_stops(source, &cells)?.with(could_be_alpha.then_some(Note::Table { reading }))
        );
    }
    if line_width.is_some() {
        return read_numbers(source, lines, false);
    }
    let could_be_fours = are_in_order(&positions) || Columns::of_numbers(&fours, 4).is_ok();
    let rows = match (fits(3), fits(4)) {
        _ if cells.len() > 6 && numbers(&cells).is_sorted() => {
            Err("only rise, as a single channel does")
        }
        (true, true) if span_a_scale(&positions) => Ok(fours),
        (true, true) if could_be_fours => Err("could be rows of three or of four"),
        (true, _) => Ok(rows_of(3)),
        (_, true) => Ok(fours),
        _ => Err("are not rows of red, green and blue"),
    };
    let rows = rows.map_err(|doubt| {
        let count = cells.len();
        let message =
            format!("these {count} numbers {doubt}; put each colour on a line of its own");
        blame(Error::new(message), source, &cells)
    })?;
    read_numbers(source, &rows, true)
}

fn read_colours(source: &str, cells: &[Cell<'_>]) -> Result<Noted<Gradient>> {
    let is_unknown = |cell: &&Cell<'_>| {
        cell.colour.is_none() && !cell.is_number() && !colours::is_colour(cell.text)
    };
    if let Some(unknown) = cells.iter().find(is_unknown) {
        let message = format!(
            "{} is neither a fixed colour nor a number; write its value",
            quoted(unknown.text)
        );
        return Err(Error::new(message).at_part(source, unknown.text));
    }
    let words: Vec<&str> = cells.iter().map(|cell| cell.text).collect();
    let known: Option<Vec<_>> = cells.iter().map(|cell| cell.colour).collect();
    // Only a program's own ways to write a colour are beyond a plain list.
    colours::read(source, &words, false).or_else(|error| stops::evenly_spaced(&known.ok_or(error)?))
}

/// As `0000 F800 FFE0`. If all end in `f`, that is more likely the alpha of short colours.
pub(in crate::palette) fn are_bare_rgb565(cells: &[Cell<'_>]) -> bool {
    cells.len() > 1
        && cells
            .iter()
            .all(|cell| cell.text.len() == 4 && is_hex(cell.text))
        && cells.iter().any(|cell| cell.integer().is_none())
        && !cells.iter().all(|cell| cell.text.ends_with(['f', 'F']))
}

/// `None` unless each value is a whole colour in one number: `0xF800`, `63488` or `0xFF0000`.
fn read_packed(cells: &[Cell<'_>], are_rows: bool) -> Option<Result<Noted<Gradient>>> {
    /// The least RGB565 colour that has any red.
    const DARKEST_RED: u32 = 0x0800;
    let are_bare = are_bare_rgb565(cells);
    let word = |cell: &Cell<'_>| match are_bare {
        true => u32::from_str_radix(cell.text, 16).ok(),
        false => cell.integer(),
    };
    let words: Vec<u32> = cells.iter().map(word).collect::<Option<_>>()?;
    let highest = *words.iter().max()?;
    let digits = cells
        .iter()
        .filter_map(Cell::hex_digits)
        .max()
        .or(are_bare.then_some(4));
    let is_rgb565 = match digits {
        Some(3 | 4) => true,
        Some(5 | 6) => false,
        // Six decimal digits are more likely hex.
        None if cells.iter().all(|cell| cell.colour.is_some()) => return None,
        None if highest > u16::MAX.into() => false,
        None if highest >= DARKEST_RED && !are_rows => true,
        _ => return None,
    };
    let colour = |word: u32| match word.to_be_bytes() {
        [0, 0, ..] if is_rgb565 => Some(rgb888(word as u16)),
        [0, rgb @ ..] if !is_rgb565 => Some(rgb),
        _ => None,
    };
    let colours: Vec<_> = words.into_iter().map(colour).collect::<Option<_>>()?;
    let reading = if is_rgb565 {
        "RGB565 colours"
    } else {
        "24-bit colours in decimal"
    };
    let note = (is_rgb565 || digits.is_none()).then(|| Note::Table {
        reading: reading.to_owned(),
    });
    Some(stops::evenly_spaced(&colours).map(|gradient| gradient.with(note)))
}

/// FastLED's gradients: a position, red, green and blue for each stop, all from 0 to 255.
pub(in crate::palette) fn read_stops(source: &str, cells: &[Cell<'_>]) -> Result<Noted<Gradient>> {
    let mut stops = Vec::new();
    for stop in cells.chunks(4) {
        let blame = |error| blame(error, source, stop);
        let [position, red, green, blue] = stop else {
            return Err(blame(Error::new(
                "the last stop is cut short; follow each position with red, green and blue",
            )));
        };
        let byte = |what, cell: &Cell<'_>| {
            let byte = cell.integer().and_then(|number| number.try_into().ok());
            byte.map_or_else(|| parse_byte(what, cell.text).map_err(blame), Ok)
        };
        let channel = |cell| byte("colour channel", cell);
        let position = byte("position", position)?;
        let rgb = [channel(red)?, channel(green)?, channel(blue)?];
        stops::push(&mut stops, Stop { position, rgb }).map_err(blame)?;
        // FastLED reads no further.
        if position == u8::MAX {
            break;
        }
    }
    stops::fit(&stops)
}
