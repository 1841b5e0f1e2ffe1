//! Mending what TOML forbids though its meaning is plain: `Fuel = True`, `effect = doom`, `speed = 1,5`.

use toml::Value;

use crate::names::canonical;
use crate::parse_color;
use crate::setting::Key;

/// Puts keys and bare values in quotes. Every line keeps its number.
pub(super) fn add_quotes(source: &str) -> String {
    source
        .lines()
        .map(|line| mend(line).unwrap_or_else(|| line.trim().to_owned()) + "\n")
        .collect()
}

fn mend(line: &str) -> Option<String> {
    let (key, value) = line.split_once('=')?;
    let (key, value) = (key.trim(), value.trim());
    if key.contains(['#', '"', '\'', '[', '{']) {
        return None;
    }
    // In bare text a `#` could be a character as well as a comment, so text is never mended.
    let leave = value.starts_with(['"', '\'', '[', '{']) || canonical(key) == Key::Text.name();
    let value = if leave {
        value.to_owned()
    } else {
        Value::from(without_comment(value).trim()).to_string()
    };
    Some(format!("{} = {value}", Value::from(key)))
}

fn without_comment(value: &str) -> &str {
    let starts_color = |at: usize| {
        let before = value[..at].trim_end();
        (before.is_empty() || before.ends_with(','))
            && value
                .get(at..at + "#rrggbb".len())
                .is_some_and(|word| parse_color(word).is_ok())
    };
    value
        .match_indices('#')
        .find(|&(at, _)| !starts_color(at))
        .map_or(value, |(at, _)| &value[..at])
}
