//! Plain text: a list of colours, or a table with a row on each line.
//!
//! This covers Lospec's `.hex`, Paint.NET's `.txt`, Paint Shop Pro's `.pal`, Fractint's `.map`,
//! tables from a spreadsheet, and what people type.

use brazier_core::Gradient;

use super::brackets::split_outside_brackets;
use super::cells::{Splitter, under_titles};
use super::comments::content_lines;
use super::table::{self, Cell, Row};
use super::{colours, css};
use crate::colour::is_hex;
use crate::error::quoted;
use crate::{Error, Noted, Result};

const NO_KNOWN_KIND: &str = "not a palette file; give WLED's JSON, FastLED's code, a CSS gradient, \
    a GIMP palette or gradient, a PNG strip, or a list or table of colours";

pub(super) fn parse(source: &str) -> Result<Noted<Gradient>> {
    let mut lines: Vec<&str> = content_lines(source).map(|(_, line)| line).collect();
    let is_paint_net = lines
        .iter()
        .any(|line| line.starts_with(';') && line.to_ascii_lowercase().contains("paint.net"));
    // A semicolon starts a comment, unless it follows a spreadsheet's empty first cell.
    let semicolons = |line: &str| line.matches(';').count();
    let in_a_row = lines
        .iter()
        .rfind(|line| !line.starts_with(';'))
        .or(lines.last())
        .map(|line| semicolons(line));
    let is_row = |line: &str| semicolons(line) > 1 && Some(semicolons(line)) == in_a_row;
    lines.retain(|line| (!line.starts_with(';') || is_row(line)) && !is_decoration(line));
    let splitter = Splitter::of(&lines);
    let (lines, rows): (Vec<&str>, Vec<Row<'_>>) = lines
        .into_iter()
        .map(|line| (line, splitter.cells(line)))
        .filter(|(_, row)| !row.is_empty())
        .unzip();

    let has_percent = rows.iter().flatten().any(|cell| cell.text.ends_with('%'));
    let as_css = || css::gradient(source, source.trim().trim_end_matches(';'));
    let is_like_css = has_percent && source.contains(',');
    // In CSS the colour comes first, and a comma ends each stop.
    let starts_with_position = rows.iter().flatten().next().is_some_and(Cell::is_percent);
    let has_row_ends = lines.len() > 1 && !lines[0].ends_with(',');
    if is_like_css && !starts_with_position && !has_row_ends {
        return as_css();
    }
    match read_table(source, &lines, &rows) {
        Some(table) => table,
        None if is_like_css => as_css(),
        None => read_colours(source, rows, is_paint_net),
    }
}

/// `None` if the lines are no table.
fn read_table(source: &str, lines: &[&str], rows: &[Row<'_>]) -> Option<Result<Noted<Gradient>>> {
    if lines.first()?.eq_ignore_ascii_case("JASC-PAL") {
        // A version and a count follow the name.
        let rows = rows.get(3..)?;
        let has_alpha = rows
            .iter()
            .all(|row| row.get(3).is_some_and(Cell::is_number));
        let has_points = lines[3..].iter().any(|line| line.contains('.'));
        let red = if has_points { "red" } else { "red 0-255" };
        let titles = [red, "green", "blue", "alpha"].map(Cell::new);
        return table::read(source, &titles[..3 + usize::from(has_alpha)], rows);
    }
    let first = rows.iter().position(|row| has_values(row))?;
    if let Some(above) = first.checked_sub(1) {
        // Only titles may be nothing but the names of colours.
        let are_names = |row: &Row<'_>| row.iter().all(is_colour);
        if rows[..above].iter().any(are_names) || rows[above].len() < 3 && are_names(&rows[above]) {
            return None;
        }
        if rows.len() == first + 1 {
            return read_table(source, &lines[first..], &rows[first..]);
        }
        let (titles, table) = under_titles(source, &lines[above..], &rows[above..]);
        let rows = &rows[first..];
        let as_run = || is_run(source, rows).then(|| table::read_run(source, rows));
        return table::read(source, &titles, &table).or_else(as_run);
    }
    let cells = rows.concat();
    let is_channel =
        |cell: &Cell<'_>| cell.is_number() && (cell.text.len() <= 3 || cell.text.contains('.'));
    if rows.len() == 1
        && cells.iter().all(is_channel)
        && (cells.len() < 6 || cells.iter().all(is_colour))
    {
        let message = format!(
            "{} could be channels or short colours; write each colour as rgb(255 128 0) or #ff8000",
            quoted(lines[0])
        );
        return Some(Err(Error::new(message).at_part(source, lines[0])));
    }
    if is_run(source, rows) {
        return Some(table::read_run(source, rows));
    }
    (rows.len() > 1).then(|| table::read(source, &[], rows))?
}

fn is_colour(cell: &Cell<'_>) -> bool {
    cell.colour.is_some()
}

/// Whether the values run on from line to line, so that a line need not be a row.
fn is_run(source: &str, rows: &[Row<'_>]) -> bool {
    let cells = &rows.concat();
    if cells.iter().all(Cell::is_rgb565) || table::are_bare_rgb565(cells) {
        return true;
    }
    let are_colours = cells.iter().all(is_colour);
    if !cells.iter().all(Cell::is_number) {
        // As `0 black, 128 red, 255 white`.
        let is_stop = |pair: &[Cell<'_>]| pair[0].is_number() && pair.get(1).is_some_and(is_colour);
        let ends_hot = cells
            .iter()
            .nth_back(1)
            .is_some_and(|last| last.number == Some(255.0));
        return rows[0].get(1).is_some_and(Cell::is_plainly_colour)
            && rows[0].len() > 2
            && cells.chunks(2).all(is_stop)
            && (!are_colours || ends_hot);
    }
    let items = split_outside_brackets(source, |character| character == ',');
    let is_one_list =
        items.len() == cells.len() && items.iter().all(|item| Cell::new(item).is_number());
    let is_column_of_words =
        rows.len() == cells.len() && cells.iter().any(|cell| cell.number > Some(255.0));
    (rows.len() == 1 || is_one_list || is_column_of_words) && !(are_colours && rows[0].len() < 3)
}

/// Whether a row is neither titles nor a caption. Those may have a year in them, or the word `red`.
fn has_values(row: &[Cell<'_>]) -> bool {
    let numbers = row.iter().filter(|cell| cell.is_number()).count();
    let is_spelt =
        |cell: &Cell<'_>| is_hex(cell.text) || !cell.text.chars().all(char::is_alphabetic);
    let mut colours = row.iter().filter(|cell| cell.colour.is_some());
    row.first().is_some_and(Cell::is_number)
        || numbers > 1
        || colours
            .clone()
            .any(|cell| is_spelt(cell) && !cell.is_number())
        || numbers > 0 && row.len() == 2 && colours.any(|cell| !cell.is_number())
}

fn read_colours(source: &str, rows: Vec<Row<'_>>, is_paint_net: bool) -> Result<Noted<Gradient>> {
    let mut rows: Vec<Vec<&str>> = rows
        .iter()
        .map(|row| row.iter().map(|cell| cell.text).collect())
        .collect();
    let is_title = |word: &str| ["hex", "color", "colour"].contains(&word.to_lowercase().as_str());
    if rows
        .first()
        .is_some_and(|row| matches!(row[..], [word] if is_title(word)))
    {
        rows.remove(0);
    }
    if rows.len() > 1 && rows.iter().all(|row| is_colour_and_name(row)) {
        rows.iter_mut().for_each(|row| row.truncate(1));
    }
    let words = rows.concat();
    let known = words.iter().filter(|word| colours::is_colour(word)).count();
    if rows.len() > 1 && 2 * known < words.len() {
        return Err(Error::new(NO_KNOWN_KIND).at_part(source, words[0]));
    }
    colours::read(source, &words, is_paint_net)
}

/// The brackets around a block, a spreadsheet's empty row, or the rule under Markdown's titles.
fn is_decoration(line: &str) -> bool {
    line.ends_with('{')
        || line
            .chars()
            .all(|character| character.is_whitespace() || ",;|\"'-+:=[]{}".contains(character))
}

/// As `a02000 Dark red`. The name may be missing, or one that CSS knows.
fn is_colour_and_name(row: &[&str]) -> bool {
    row.split_first().is_some_and(|(first, name)| {
        let is_word = |word: &&str| {
            word.chars().all(char::is_alphabetic) && !(is_hex(word) && word.len() == 6)
        };
        (first.starts_with('#') || is_hex(first) && first.len() >= 6) && name.iter().all(is_word)
    })
}
