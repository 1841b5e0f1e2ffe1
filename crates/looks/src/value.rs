//! Single values, in the units that the sliders show.

use brazier_core::{Kind, Param};

use crate::error::quoted;
use crate::input::unquote;
use crate::names::{canonical, unknown};
use crate::{Error, Note, Result};

/// How a number is written, for a look's parameter or a board's setting.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    pub name: &'static str,
    pub min: i32,
    pub max: i32,
    pub decimals: u8,
    pub unit: &'static str,
}

impl Scale {
    pub fn of(param: Param) -> Self {
        Self {
            name: param.name(),
            min: param.min().into(),
            max: param.max().into(),
            decimals: param.decimals(),
            unit: param.unit(),
        }
    }

    /// The stored value that `input` stands for.
    pub fn parse(self, input: &str) -> Result<i32> {
        let (name, range) = (self.name, self.range());
        let refuse =
            |why: &str| Error::new(format!("{name}: {} {why}; give {range}", quoted(input)));
        let stored = (self.unrounded(input)?)
            .ok_or_else(|| refuse("is not a number"))?
            .round();
        if (f64::from(self.min)..=f64::from(self.max)).contains(&stored) {
            return Ok(stored as i32);
        }
        Err(refuse(match self.share_meant(input) {
            Some(_) => "is out of range, as the unit is per cent",
            None => "is out of range",
        }))
    }

    /// What `KEY+=input` adds to a stored value. It may well lead beyond the range.
    pub fn parse_step(self, input: &str) -> Result<i32> {
        let refuse = |why: &str| {
            let (name, least, input) = (self.name, self.format(1), quoted(input));
            Error::new(format!(
                "{name}: the step {input} {why}; give {least} or more"
            ))
        };
        match self.unrounded(input.trim())? {
            None => Err(refuse("is not a number")),
            Some(step) if step != 0.0 && step.round() == 0.0 => Err(refuse("would change nothing")),
            // No range is wider than this.
            Some(step) => Ok(step.round().clamp(-65_535.0, 65_535.0) as i32),
        }
    }

    /// The per cent that were probably meant, if `input` looks like a share of 1, such as `0.5`.
    pub fn share_meant(self, input: &str) -> Option<i16> {
        let input = unquote(input).trim();
        let share =
            parse_number(input).filter(|_| self.unit == "%" && input.contains(['.', ',']))?;
        (share != 0.0 && share.abs() <= 1.0).then_some((share * 100.0).round() as i16)
    }

    /// A stored value, without the unit.
    pub fn format(self, value: i32) -> String {
        let shown = f64::from(value) / self.factor();
        format!("{shown:.*}", usize::from(self.decimals))
    }

    pub fn range(self) -> String {
        let [min, max] = [self.min, self.max].map(|value| self.format(value));
        format!("{min} to {max} {}", self.unit)
            .trim_end()
            .to_owned()
    }

    /// The number that `input` is, if any, on the scale of stored values.
    fn unrounded(self, input: &str) -> Result<Option<f64>> {
        let digits = without_unit(input, self.unit);
        if let Some((whole, rest)) = ambiguous_comma(digits) {
            return Err(Error::new(format!(
                "{}: the comma in {} could mark decimals or thousands; write {whole}.{rest} or {whole}{rest}",
                self.name,
                quoted(input)
            )));
        }
        Ok(parse_number(digits).map(|shown| shown * self.factor()))
    }

    fn factor(self) -> f64 {
        10_f64.powi(i32::from(self.decimals))
    }
}

/// The stored value that `input` stands for. Extra decimals are rounded, and the unit may follow.
pub fn parse_value(param: Param, input: &str) -> Result<i16> {
    let input = unquote(input).trim();
    let (name, range) = (param.name(), format_range(param));
    if input.is_empty() {
        return Err(Error::new(format!("{name} has no value; give {range}")));
    }
    match param.kind() {
        Kind::Toggle => parse_toggle(name, input).map(i16::from),
        Kind::Choice(choices) => Ok(param.min() + parse_choice(name, choices, input)? as i16),
        Kind::Number => Ok(Scale::of(param).parse(input)? as i16),
    }
}

pub(crate) fn parse_toggle(name: &str, input: &str) -> Result<bool> {
    match canonical(input).as_str() {
        "on" | "true" | "yes" | "1" | "1.0" => Ok(true),
        "off" | "false" | "no" | "0" | "0.0" => Ok(false),
        _ => Err(Error::new(format!(
            "{name}: {} is not a switch position; give on or off",
            quoted(input)
        ))),
    }
}

/// The place of `input` among the `choices` of the setting `name`.
pub(crate) fn parse_choice(name: &str, choices: &[&str], input: &str) -> Result<usize> {
    let is_it = |choice: &&str| canonical(choice) == canonical(input);
    choices.iter().position(is_it).ok_or_else(|| {
        let advice = format!("give {}", format_choices(choices));
        unknown(name, input, choices.iter().copied(), &advice)
    })
}

fn without_unit<'a>(input: &'a str, unit: &str) -> &'a str {
    let as_typed = unit.replace('×', "x");
    input
        .strip_suffix(unit)
        .or_else(|| input.strip_suffix(&as_typed))
        .unwrap_or(input)
        .trim_end()
}

/// The two sides of the comma in a number such as `1,500`.
fn ambiguous_comma(input: &str) -> Option<(&str, &str)> {
    let (whole, rest) = input.split_once(',')?;
    let leading = whole.trim_start_matches(['+', '-', '−']);
    let all_digits = leading
        .bytes()
        .chain(rest.bytes())
        .all(|byte| byte.is_ascii_digit());
    let could_be_grouped =
        (1..=3).contains(&leading.len()) && !leading.starts_with('0') && rest.len() == 3;
    (all_digits && could_be_grouped).then_some((whole, rest))
}

/// A finite number, with a decimal point or a comma that can only be one.
pub(crate) fn parse_number(input: &str) -> Option<f64> {
    if ambiguous_comma(input).is_some() {
        return None;
    }
    let number: f64 = input.replace(',', ".").replace('−', "-").parse().ok()?;
    number.is_finite().then_some(number)
}

/// A whole number that is not negative, also as `3.0` or `"3"`.
pub(crate) fn parse_whole(input: &str) -> Option<u32> {
    let number = parse_number(unquote(input).trim())?;
    (f64::from(number as u32) == number).then_some(number as u32)
}

/// A position or a colour channel, as `what` says.
pub(crate) fn parse_byte(what: &str, input: &str) -> Result<u8> {
    parse_whole(input)
        .and_then(|number| u8::try_from(number).ok())
        .ok_or_else(|| {
            Error::new(format!(
                "{} is not a {what}; give a whole number from 0 to 255",
                quoted(unquote(input))
            ))
        })
}

/// The note for a percentage that looks like a share of 1, such as `0.5`.
pub(crate) fn fraction_note(param: Param, input: &str) -> Option<Note> {
    let meant = Scale::of(param).share_meant(input)?;
    Some(Note::Fraction { param, meant })
}

/// A stored value as the sliders show it, without its unit.
pub fn format_value(param: Param, value: i16) -> String {
    let number = || Scale::of(param).format(value.into());
    match param.kind() {
        Kind::Number => number(),
        Kind::Toggle => if value == 0 { "off" } else { "on" }.to_owned(),
        Kind::Choice(choices) => (param.min()..)
            .zip(choices)
            .find(|&(stored, _)| stored == value)
            .map_or_else(number, |(_, &choice)| choice.to_owned()),
    }
}

/// The values that a parameter takes, in words and with the unit.
pub fn format_range(param: Param) -> String {
    match param.kind() {
        Kind::Number => Scale::of(param).range(),
        Kind::Toggle => "on or off".to_owned(),
        Kind::Choice(choices) => format_choices(choices),
    }
}

pub(crate) fn format_choices(choices: &[&str]) -> String {
    match choices {
        [first @ .., last] if !first.is_empty() => format!("{} or {last}", first.join(", ")),
        only => only.concat(),
    }
}
