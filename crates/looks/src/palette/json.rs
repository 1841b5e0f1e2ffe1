//! WLED's custom palettes, `{"palette": [position, r, g, b, ...]}` or `[position, "RRGGBB", ...]`,
//! plain lists of colours such as Lospec's `{"colors": ["RRGGBB", ...]}`, and tables.

use std::collections::BTreeMap;

use brazier_core::{Gradient, Stop};
use serde_json::value::RawValue;

use super::table::Cell;
use super::{colours, nested, stops};
use crate::colour::is_hex;
use crate::input::unquote;
use crate::value::parse_byte;
use crate::{Error, Note, Noted, Result, parse_color};

const SHAPE: &str = r#"write {"palette": [0, "000000", 255, "ff8000"]}"#;
const WLED_KEY: &str = "palette";
/// The last is ParaView's.
const KEYS: [&str; 5] = [WLED_KEY, "colors", "colours", "stops", "rgbpoints"];

/// `None` if it is not meant as JSON. A program's list starts with a bracket too.
pub(super) fn parse(source: &str) -> Option<Result<Noted<Gradient>>> {
    source.trim_start().starts_with(['{', '[']).then_some(())?;
    let source = without_trailing_commas(source);
    // Raw values are slices of the source, so each knows its line; and skipping one takes no recursion.
    match serde_json::from_str(&source) {
        Ok(whole) => Some(read(&source, RawValue::get(whole))),
        Err(error) => source.contains("\":").then(|| {
            let message = error.to_string();
            let cause = message.split(" at line ").next().unwrap_or_default();
            Err(Error::new(format!("not a WLED palette ({cause}); {SHAPE}")).on_line(error.line()))
        }),
    }
}

fn read(source: &str, whole: &str) -> Result<Noted<Gradient>> {
    let Some(items) = items_of(whole) else {
        let missing = || Error::new(format!("there is no \"palette\" key; {SHAPE}")).on_line(1);
        let (key, list) = find_list(whole).ok_or_else(missing)?;
        return read_list(source, key, list);
    };
    let lists = items.into_iter().filter_map(find_list);
    let lists: Vec<_> = lists
        .filter(|(_, list)| items_of(list).is_some_and(|items| !items.is_empty()))
        .collect();
    let &(key, list) = lists.first().unwrap_or(&("", whole));
    Ok(read_list(source, key, list)?.with(Note::first_of(lists.len())))
}

fn read_list(source: &str, key: &str, list: &str) -> Result<Noted<Gradient>> {
    let items = items_of(list).ok_or_else(|| {
        Error::new(format!("\"{key}\" is not a list; {SHAPE}")).at_part(source, list)
    })?;
    let as_table = || nested::read(source, &list[1..list.len() - 1], &Cell::new);
    let gradient = match items.first() {
        Some(first) if first.starts_with(['[', '{']) => as_table(),
        Some(first) if !first.starts_with('"') || unquote(first).trim() == "0" => {
            // Without WLED's key, numbers that make no sense as its stops may be another table.
            let stops = wled_stops(source, &items);
            let leaves_zero = |stops: &Vec<Stop>| stops.iter().any(|stop| stop.position > 1);
            let is_wled = key == WLED_KEY || stops.as_ref().is_ok_and(leaves_zero);
            match (!is_wled).then(as_table) {
                Some(Ok(table)) => Ok(table),
                _ => stops.and_then(|stops| stops::fit(&stops)),
            }
        }
        _ => colours::read(source, &items, false),
    };
    gradient.map_err(|error| error.at_part(source, list))
}

/// JSON forbids a comma before a closing bracket, but hand-edited files have them.
fn without_trailing_commas(source: &str) -> String {
    let mut mended = source.to_owned();
    for (at, _) in source.match_indices(',') {
        if source[at + 1..].trim_start().starts_with([']', '}']) {
            mended.replace_range(at..=at, " ");
        }
    }
    mended
}

/// The first of [`KEYS`] that an object has, and its value.
fn find_list(object: &str) -> Option<(&'static str, &str)> {
    let fields: BTreeMap<String, &RawValue> = serde_json::from_str(object).ok()?;
    KEYS.into_iter().find_map(|wanted| {
        let is_wanted = |(key, _): &(&String, _)| key.trim().eq_ignore_ascii_case(wanted);
        let (_, &value) = fields.iter().find(is_wanted)?;
        Some((wanted, value.get()))
    })
}

fn items_of(list: &str) -> Option<Vec<&str>> {
    let items: Vec<&RawValue> = serde_json::from_str(list).ok()?;
    Some(items.into_iter().map(RawValue::get).collect())
}

fn wled_stops(source: &str, items: &[&str]) -> Result<Vec<Stop>> {
    // Where bare positions and strings take turns, "100" is a short colour and not a channel.
    let all_hex = !items[0].starts_with('"')
        && items
            .iter()
            .skip(1)
            .step_by(2)
            .all(|item| item.starts_with('"'));
    let mut items = items.iter().copied();
    let mut stops = Vec::new();
    while let Some(position) = items.next() {
        let byte = |what, item| parse_byte(what, item).map_err(|error| error.at_part(source, item));
        let mut next = || {
            let message =
                "the last stop is cut short; follow each position with r, g, b or with \"RRGGBB\"";
            items
                .next()
                .ok_or_else(|| Error::new(message).at_part(source, position))
        };
        let first = next()?;
        let rgb = if all_hex || is_colour_in_quotes(first) {
            hex_colour(first).map_err(|error| error.at_part(source, first))?
        } else {
            let channel = |item| byte("colour channel", item);
            [channel(first)?, channel(next()?)?, channel(next()?)?]
        };

        let stop = Stop {
            position: byte("position", position)?,
            rgb,
        };
        stops::push(&mut stops, stop).map_err(|error| error.at_part(source, position))?;
        // WLED reads no further, so files have padding and leftovers there.
        if stop.position == u8::MAX {
            break;
        }
    }
    Ok(stops)
}

/// A string is a colour, unless it is a number that could be one channel.
fn is_colour_in_quotes(item: &str) -> bool {
    let inside = unquote(item).trim();
    item.starts_with('"')
        && !(inside.len() <= 3 && inside.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Eight digits are RRGGBBWW, and WLED's palettes drop the white.
fn hex_colour(item: &str) -> Result<[u8; 3]> {
    let digits = unquote(item).trim().trim_start_matches('#');
    parse_color(if digits.len() == 8 && is_hex(digits) {
        &digits[..6]
    } else {
        item
    })
}
