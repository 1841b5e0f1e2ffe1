//! The values of a board's own settings, as people write them.

use brazier_protocol::{BoardName, BoardSetting, BoardSettingKind, BoardValue, Setup};
use unicode_normalization::UnicodeNormalization;

use crate::error::quoted;
use crate::input::unquote;
use crate::time::{Flaw, format_time, parse_time};
use crate::value::{Scale, format_choices, parse_choice, parse_toggle};
use crate::{Error, Result};

/// The value that `input` stands for.
pub fn parse_board_value(setting: BoardSetting, input: &str) -> Result<BoardValue> {
    let (name, range) = (setting.name(), format_board_range(setting));
    let input = unquote(input).trim();
    let number = match setting.kind() {
        BoardSettingKind::Name => return parse_board_name(input).map(BoardValue::Name),
        _ if input.is_empty() => Err(Error::new(format!("{name} has no value; give {range}")))?,
        BoardSettingKind::Choice(choices) => parse_choice(name, choices, input)? as u32,
        BoardSettingKind::Time => parse_seconds(input)
            .map_err(|why| Error::new(format!("{name}: {} {why}; give {range}", quoted(input))))?,
        // A count of things. For the dimmer, "off" could mean either end.
        BoardSettingKind::Number {
            min: 0, unit: "", ..
        } if means_off(input) => 0,
        _ => match scale_of(setting) {
            Some(scale) => refuse_share(scale, input).and_then(|()| scale.parse(input))? as u32,
            None => parse_toggle(name, input)?.into(),
        },
    };
    Ok(BoardValue::Number(number))
}

/// What `KEY+=input` adds to the value, or `None` for a setting without steps.
pub(crate) fn parse_board_step(setting: BoardSetting, input: &str) -> Option<Result<i32>> {
    if setting.kind() != BoardSettingKind::Time {
        let scale = scale_of(setting)?;
        return Some(refuse_share(scale, input).and_then(|()| scale.parse_step(input)));
    }
    let step = parse_time(input.trim()).and_then(whole_seconds);
    Some(
        step.map(|step| step.min(Setup::MOST_SECONDS) as i32)
            .map_err(|why| {
                let (name, input) = (setting.name(), quoted(input));
                Error::new(format!(
                    "{name}: the step {input} {why}; give a time such as 30min"
                ))
            }),
    )
}

/// The value `step` away from the one in `setup`, or the end of the range.
pub(crate) fn stepped(setting: BoardSetting, setup: &Setup, step: i32) -> BoardValue {
    let (min, max) = match setting.kind() {
        BoardSettingKind::Number { min, max, .. } => (min, max),
        _ => (0, Setup::MOST_SECONDS),
    };
    match setting.get(setup) {
        BoardValue::Number(number) => {
            BoardValue::Number(number.saturating_add_signed(step).clamp(min, max))
        }
        other => other,
    }
}

fn scale_of(setting: BoardSetting) -> Option<Scale> {
    let BoardSettingKind::Number {
        min,
        max,
        decimals,
        unit,
        ..
    } = setting.kind()
    else {
        return None;
    };
    Some(Scale {
        name: setting.name(),
        min: min as i32,
        max: max as i32,
        decimals,
        unit,
    })
}

/// `dimmer=0.5` would all but put the fire out, and hardly anyone means that.
fn refuse_share(scale: Scale, input: &str) -> Result<()> {
    match scale.share_meant(input) {
        Some(meant @ 1..) => Err(Error::new(format!(
            "{}: {} looks like a share of 1, but the unit is per cent; give a whole number, such as {meant}",
            scale.name,
            quoted(input)
        ))),
        _ => Ok(()),
    }
}

fn means_off(input: &str) -> bool {
    (["off", "none", "never"].iter()).any(|word| word.eq_ignore_ascii_case(input))
}

fn parse_seconds(input: &str) -> std::result::Result<u32, Flaw> {
    if means_off(input) {
        return Ok(0);
    }
    match whole_seconds(parse_time(input)?)? {
        seconds @ ..=Setup::MOST_SECONDS => Ok(seconds),
        _ => Err("is longer than a day"),
    }
}

fn whole_seconds(seconds: f64) -> std::result::Result<u32, Flaw> {
    match seconds > 0.0 && seconds < 1.0 {
        true => Err("is less than a second"),
        false => Ok(seconds.round() as u32),
    }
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
    if let (Some(scale), BoardValue::Number(number)) = (scale_of(setting), value) {
        return scale.format(number as i32);
    }
    match (setting.kind(), value) {
        (_, BoardValue::Name(name)) => name.to_string(),
        (BoardSettingKind::Choice(choices), BoardValue::Number(index)) => choices
            .get(index as usize)
            .map_or_else(|| index.to_string(), ToString::to_string),
        (_, BoardValue::Number(0)) => "off".to_owned(),
        (BoardSettingKind::Time, BoardValue::Number(seconds)) => format_time(seconds),
        _ => "on".to_owned(),
    }
}

/// The values that a setting takes, in words.
pub fn format_board_range(setting: BoardSetting) -> String {
    match setting.kind() {
        BoardSettingKind::Name => format!("up to {} bytes of text", BoardName::MAX_LEN),
        BoardSettingKind::Choice(choices) => format_choices(choices),
        BoardSettingKind::Time => {
            "off, or a time up to 24h, such as 90s, 45min or 1h30min".to_owned()
        }
        _ => scale_of(setting).map_or_else(|| "on or off".to_owned(), Scale::range),
    }
}
