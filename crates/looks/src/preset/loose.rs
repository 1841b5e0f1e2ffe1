//! Accepting lines that are not valid TOML but can mean only one thing: `Fuel = True`, `effect = doom`, `speed = 1,5`.

use toml::Value;

use crate::key::Key;
use crate::line::without_comment;
use crate::names::canonical;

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
        Value::from(without_comment(value)).to_string()
    };
    Some(format!("{} = {value}", Value::from(key)))
}
