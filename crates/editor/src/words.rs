//! Names and messages, as the window writes them.

use std::path::Path;

use brazier_protocol::{Signal, WiringError};

/// `gas-blue` as `Gas blue`.
pub fn title_of(name: &str) -> String {
    sentence(&name.replace('-', " "))
}

/// `text` with a capital first letter.
pub fn sentence(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

/// `1 preset`, `2 presets`.
pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// The name of the look in a file.
pub fn stem(path: &Path) -> String {
    let stem = || {
        path.file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned()
    };
    brazier_looks::preset_name(path).unwrap_or_else(stem)
}

/// A file's name without its folder.
pub fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// An error of the board's, and what may lie behind it on this computer.
pub fn explain(error: &brazier_link::Error) -> String {
    match error.advice() {
        Some(advice) => format!("{}. {}", sentence(&error.to_string()), sentence(&advice)),
        None => sentence(&error.to_string()),
    }
}

/// A wire as modules label it.
pub fn wire_name(signal: Signal) -> &'static str {
    match signal {
        Signal::Dc => "DC",
        Signal::Cs => "CS",
        Signal::Reset => "RES",
        Signal::Backlight => "BLK",
        Signal::Leds => "LEDs",
        _ => "Button",
    }
}

/// What is wrong with a wiring, in the names that the window gives the wires.
pub fn explain_wiring(error: WiringError) -> String {
    let WiringError::Clash(first, second, pin) = error else {
        return sentence(&error.to_string());
    };
    let [first, other] = [first, second].map(wire_name);
    let fix = match second {
        Signal::Leds => format!("LEDs work on no other pin, so move {first} in the wiring"),
        _ => "Give each a pin of its own".to_owned(),
    };
    format!("{first} and {other} would both be on {pin}. {fix}.")
}
