//! The values of a board's own settings, as people write them.

use brazier_protocol::{BoardName, BoardSetting, BoardSettingKind, BoardValue};
use unicode_normalization::UnicodeNormalization;

use crate::error::quoted;
use crate::input::unquote;
use crate::value::{format_choices, parse_choice, parse_toggle};
use crate::{Error, Result};

/// The value that `input` stands for.
pub fn parse_board_value(setting: BoardSetting, input: &str) -> Result<BoardValue> {
    let (name, range) = (setting.name(), format_board_range(setting));
    let input = unquote(input).trim();
    let number = match setting.kind() {
        BoardSettingKind::Name => return parse_board_name(input).map(BoardValue::Name),
        _ if input.is_empty() => Err(Error::new(format!("{name} has no value; give {range}")))?,
        BoardSettingKind::Choice(choices) => parse_choice(name, choices, input)? as u32,
        _ => parse_toggle(name, input)?.into(),
    };
    Ok(BoardValue::Number(number))
}

fn parse_board_name(input: &str) -> Result<BoardName> {
    let composed: String = input.nfc().collect();
    BoardName::new(&composed).ok_or_else(|| {
        Error::new(match composed.len() {
            length if length > BoardName::MAX_LEN => format!(
                "name: {} takes {length} bytes and a board has room for {}; give a shorter one",
                quoted(input),
                BoardName::MAX_LEN
            ),
            _ => "name: it holds a tab or a line break; give it on one line".to_owned(),
        })
    })
}

/// A value as [`parse_board_value`] reads it.
pub fn format_board_value(setting: BoardSetting, value: BoardValue) -> String {
    match (setting.kind(), value) {
        (_, BoardValue::Name(name)) => name.to_string(),
        (BoardSettingKind::Choice(choices), BoardValue::Number(index)) => choices
            .get(index as usize)
            .map_or_else(|| index.to_string(), ToString::to_string),
        (_, BoardValue::Number(0)) => "off".to_owned(),
        _ => "on".to_owned(),
    }
}

/// The values that a setting takes, in words.
pub fn format_board_range(setting: BoardSetting) -> String {
    match setting.kind() {
        BoardSettingKind::Name => format!("up to {} bytes of text", BoardName::MAX_LEN),
        BoardSettingKind::Choice(choices) => format_choices(choices),
        _ => "on or off".to_owned(),
    }
}
