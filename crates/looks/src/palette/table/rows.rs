//! Tables whose rows are known.

use brazier_core::Gradient;

use super::cell::{Cell, Row, blame, shown};
use super::columns::{self, Columns};
use super::values::gradient;
use crate::{Error, Noted, Result};

/// The rows under a line of titles or a caption, which may be empty. `None` if they are no table.
pub(in crate::palette) fn read(
    source: &str,
    titles: &[Cell<'_>],
    rows: &[Row<'_>],
) -> Option<Result<Noted<Gradient>>> {
    let first = rows.first()?;
    // Titles that leave numbers unnamed may belong to any of them.
    if numbers_of(first).len() <= titles.len()
        && let Some(columns) = Columns::titled(titles, rows)
    {
        return Some(gradient(source, titles, rows, &columns, false));
    }
    if numbers_of(first).len() < 3 {
        if let Some(columns) = Columns::of_pairs(rows) {
            return Some(gradient(source, &[], rows, &columns, false));
        }
        let lacks_a_channel = first.len() == 2
            && first
                .iter()
                .all(|cell| cell.is_number() && cell.colour.is_none());
        return lacks_a_channel.then(|| read_numbers(source, rows, false));
    }
    if columns::name_another_model(titles) {
        let error = Error::new(format!(
            "the titles {} do not name red, green and blue; export the table as RGB or as hex colours",
            shown(titles)
        ));
        return Some(Err(blame(error, source, titles)));
    }
    Some(read_numbers(source, rows, !titles.is_empty()))
}

/// The numbers of a row, without the name before or after them.
fn numbers_of<'r, 'a>(row: &'r [Cell<'a>]) -> &'r [Cell<'a>] {
    let is_name = |cell: &&Cell<'_>| !cell.is_number() && !cell.is_short_colour();
    let rest = &row[row.iter().take_while(is_name).count()..];
    let is_number = |cell: &&Cell<'_>| cell.is_number() && !cell.is_rgb565();
    &rest[..rest.iter().take_while(is_number).count()]
}

pub(super) fn read_numbers(
    source: &str,
    rows: &[Row<'_>],
    is_guess: bool,
) -> Result<Noted<Gradient>> {
    let numbers: Vec<Row<'_>> = rows.iter().map(|row| numbers_of(row).to_vec()).collect();
    // A colour's name may start with a number, so it is the usual row that counts.
    let mut widths: Vec<usize> = numbers.iter().map(Vec::len).collect();
    widths.sort_unstable();
    let width = widths[(widths.len() - 1) / 2].max(3);
    if let Some(row) = rows.iter().find(|row| numbers_of(row).len() < width) {
        let fix = match width {
            3 => "give red, green and blue, such as 255 128 0".to_owned(),
            _ => format!("give {width} numbers, as the other rows do"),
        };
        let error = Error::new(format!("{} is not a colour; {fix}", shown(row)));
        return Err(blame(error, source, row));
    }
    let columns = Columns::of_numbers(&numbers, width)
        .map_err(|error| blame(error, source, &rows[rows.len() - 1]))?;
    gradient(source, &[], &numbers, &columns, is_guess)
}
