//! Lengths of time, such as `90s` or `1h30min`.

use crate::value::parse_number;

/// What is wrong with some words, to follow them in a sentence.
pub(crate) type Flaw = &'static str;

const MINUTE: u32 = 60;
const HOUR: u32 = 60 * MINUTE;

/// Each unit's seconds and spellings, from the longest down.
const UNITS: [(u32, &[&str]); 4] = [
    (24 * HOUR, &["d", "day", "days"]),
    (HOUR, &["h", "hr", "hrs", "hour", "hours"]),
    (MINUTE, &["min", "m", "mins", "minute", "minutes"]),
    (1, &["s", "sec", "secs", "second", "seconds"]),
];

/// The seconds that `input` stands for, or why it is no time. A number needs its unit, unless it is 0.
pub(crate) fn parse_time(input: &str) -> Result<f64, Flaw> {
    const NO_TIME: &str = "is not a time";
    let input = input.to_lowercase();
    if input.starts_with(['-', '−']) {
        return Err("is less than nothing");
    }
    match parse_number(&input) {
        Some(0.0) => return Ok(0.0),
        Some(_) => return Err("has no unit"),
        None if input.is_empty() => return Err(NO_TIME),
        None => {}
    }
    // One pass over the units, so that each comes once and in its order.
    let (mut rest, mut units, mut seconds) = (input.as_str(), UNITS.iter(), 0.0);
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let unit_end = after.find(|next: char| !next.is_alphabetic());
        let (unit, after) = after.split_at(unit_end.unwrap_or(after.len()));
        let number = parse_number(number.trim()).filter(|number| *number >= 0.0);
        let number = number.ok_or(NO_TIME)?;
        if unit.is_empty() {
            return Err("ends without a unit");
        }
        let (length, _) = (units.find(|(_, names)| names.contains(&unit))).ok_or(NO_TIME)?;
        seconds += number * f64::from(*length);
        rest = after.trim_start();
    }
    Ok(seconds)
}

/// Seconds as a board's settings take them, such as `90s`, `45min` or `1h30min`.
pub fn format_time(seconds: u32) -> String {
    if seconds < 2 * MINUTE && seconds != MINUTE {
        return format!("{seconds}s");
    }
    let parts = [
        (seconds / HOUR, "h"),
        (seconds % HOUR / MINUTE, "min"),
        (seconds % MINUTE, "s"),
    ];
    (parts.iter().filter(|(count, _)| *count != 0))
        .map(|(count, unit)| format!("{count}{unit}"))
        .collect()
}
