//! WLED's custom palettes: `{"palette": [position, r, g, b, ...]}` or `[position, "RRGGBB", ...]`.

use std::collections::BTreeMap;

use brazier_core::{Gradient, Stop};
use serde_json::value::RawValue;

use super::{gradient, push_stop};
use crate::input::unquote;
use crate::value::parse_byte;
use crate::{Error, Result, parse_color};

const SHAPE: &str = r#"write {"palette": [0, "000000", 255, "ff8000"]}"#;

pub(super) fn parse(source: &str) -> Result<Gradient> {
    // Raw values are slices of the source, so each knows its line; and skipping one takes no recursion.
    let blame = |error: Error, value: &str| {
        error.at(source, value.as_ptr().addr() - source.as_ptr().addr())
    };
    let fields: BTreeMap<String, &RawValue> = serde_json::from_str(source).map_err(|error| {
        let message = error.to_string();
        let cause = message.split(" at line ").next().unwrap_or_default();
        Error::new(format!("not a WLED palette ({cause}); {SHAPE}")).on_line(error.line())
    })?;
    let list = fields
        .iter()
        .find_map(|(key, value)| {
            key.trim()
                .eq_ignore_ascii_case("palette")
                .then_some(value.get())
        })
        .ok_or_else(|| Error::new(format!("there is no \"palette\" key; {SHAPE}")).on_line(1))?;
    let items: Vec<&RawValue> = serde_json::from_str(list).map_err(|_| {
        blame(
            Error::new(format!("\"palette\" is not a list; {SHAPE}")),
            list,
        )
    })?;

    let mut items = items.into_iter().map(RawValue::get);
    let mut stops = Vec::new();
    while let Some(position) = items.next() {
        let byte =
            |what: &str, item: &str| parse_byte(what, item).map_err(|error| blame(error, item));
        let mut next = || {
            let message =
                "the last stop is cut short; follow each position with r, g, b or with \"RRGGBB\"";
            items
                .next()
                .ok_or_else(|| blame(Error::new(message), position))
        };
        let first = next()?;
        let rgb = if is_hex_color(first) {
            parse_color(first).map_err(|error| blame(error, first))?
        } else {
            [
                byte("colour channel", first)?,
                byte("colour channel", next()?)?,
                byte("colour channel", next()?)?,
            ]
        };
        let stop = Stop {
            position: byte("position", position)?,
            rgb,
        };
        push_stop(&mut stops, stop).map_err(|error| blame(error, position))?;
    }
    gradient(&stops).map_err(|error| blame(error, list))
}

/// Any string is, but for a channel that someone put in quotes.
fn is_hex_color(item: &str) -> bool {
    let inside = unquote(item).trim();
    item.starts_with('"')
        && !(inside.len() <= 3 && inside.bytes().all(|byte| byte.is_ascii_digit()))
}
