//! Presets, settings and palettes, as programs and people write them.

mod adjustments;
mod collections;
mod fire_fix;
mod formats;
mod imports;
mod links;
mod palettes;
mod presets;
mod settings;
mod storage;
mod tables;
mod texts;

use std::fmt::Debug;

use brazier_core::{Gradient, Param, Stop};

fn param(name: &str) -> Param {
    Param::from_name(name).unwrap()
}

fn gradient(stops: &[(u8, u32)]) -> Gradient {
    let stop = |&(position, color): &(u8, u32)| {
        let [_, rgb @ ..] = color.to_be_bytes();
        Stop { position, rgb }
    };
    Gradient::new(&stops.iter().map(stop).collect::<Vec<_>>()).unwrap()
}

/// The same text as other systems and editors save it.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    vec![
        marked.clone().into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        marked
            .replace('\n', "\r\n")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked
            .chars()
            .flat_map(|character| u32::from(character).to_le_bytes())
            .collect(),
    ]
}

#[track_caller]
fn assert_refused<T: Debug>(result: brazier_looks::Result<T>, expected: &str) {
    let message = result.expect_err(expected).to_string();
    assert!(
        message.contains(expected),
        "expected {expected:?} in {message:?}"
    );
}
