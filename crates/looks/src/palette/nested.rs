//! Tables in brackets, as JSON and programs write them: one run of values, or a list or object for each row.

use brazier_core::Gradient;

use super::brackets::{call, split_items};
use super::table::{self, Cell, Row};
use crate::{Error, Noted, Result};

/// Makes a cell of an item. A program knows more ways to write a colour than JSON does.
pub(super) type ToCell<'a, 'f> = &'f dyn Fn(&'a str) -> Cell<'a>;

/// What stands between the table's outer brackets.
pub(super) fn read<'a>(
    source: &str,
    body: &'a str,
    cell: ToCell<'a, '_>,
) -> Result<Noted<Gradient>> {
    let items = split_items(body, &[',', '\n']);
    if items.first().and_then(|first| group(first)).is_none() {
        // MATLAB ends a row with a semicolon.
        let lines = split_items(body, &['\n', ';']).into_iter();
        let lines = lines.map(|line| {
            fields(line, 0, cell)
                .into_iter()
                .map(|(_, cell)| cell)
                .collect()
        });
        return table::read_run(source, &lines.collect::<Vec<_>>());
    }
    let rows: Vec<_> = items.iter().map(|item| fields(item, 3, cell)).collect();
    let titles: Vec<&str> = rows[0].iter().filter_map(|(key, _)| *key).collect();
    let has_titles = titles.len() == rows[0].len() && titles.len() <= table::MOST_TITLES;
    let titles = if has_titles { &titles[..] } else { &[] };
    let in_order = |(row, item): (&Vec<Field<'a>>, &&'a str)| -> Row<'a> {
        if titles.is_empty() {
            return row.iter().map(|(_, cell)| *cell).collect();
        }
        // Each object may have its keys in an order of its own.
        let value = |&title| row.iter().find(|(key, _)| *key == Some(title));
        let cell = |title| value(title).map_or(Cell::new(&item[..0]), |(_, cell)| *cell);
        titles.iter().map(cell).collect()
    };
    let rows: Vec<Row<'_>> = rows.iter().zip(&items).map(in_order).collect();
    let titles: Row<'_> = titles.iter().copied().map(Cell::new).collect();
    table::read(source, &titles, &rows).unwrap_or_else(|| {
        let message =
            "these rows are not colours; write each as [255, 128, 0] or [position, \"#ff8000\"]";
        Err(Error::new(message).at_part(source, items[0]))
    })
}

/// A value, with its key if it has one.
type Field<'a> = (Option<&'a str>, Cell<'a>);

/// The values in `text`, and in as many `levels` of brackets within it.
fn fields<'a>(text: &'a str, levels: usize, cell: ToCell<'a, '_>) -> Vec<Field<'a>> {
    let mut found = Vec::new();
    for item in split_items(text, &[',']) {
        let (key, value) = key_and_value(item);
        let spaced = value.split_whitespace().map(cell);
        match group(value) {
            Some(inner) if levels > 0 => found.extend(fields(inner, levels - 1, cell)),
            // NumPy and MATLAB leave the commas out.
            _ if spaced.clone().all(|cell| cell.is_number()) => {
                found.extend(spaced.map(|cell| (key, cell)));
            }
            _ => found.push((key, cell(value))),
        }
    }
    found
}

/// Of `"key": value` or `key = value`. The colons of `CRGB::Red` part nothing.
pub(super) fn key_and_value(item: &str) -> (Option<&str>, &str) {
    match item.split_once([':', '=']) {
        Some((key, value)) if !value.starts_with(':') && !key.contains(['(', '[', '{']) => {
            (Some(key.trim()), value.trim())
        }
        _ => (None, item),
    }
}

/// The values that bare brackets enclose, or a call that only gathers channels.
fn group(item: &str) -> Option<&str> {
    const GATHERERS: [&str; 6] = ["", "vec3", "vec4", "float3", "color", "color565"];
    let (name, arguments) = call(item)?;
    let name = name.rsplit('.').next()?.to_ascii_lowercase();
    GATHERERS.contains(&name.as_str()).then_some(arguments)
}
