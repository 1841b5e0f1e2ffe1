//! Where a board's evening stands, in words.

use brazier_core::TICKS_PER_SECOND;
use brazier_link::Client;
use brazier_looks::{Adjustment, format_time};
use brazier_protocol::{BoardValue, Setup};

use crate::terminal::say;

const LIGHT_IT: &str = "`brazier set power=on` lights it";

/// The fire of a board with this setup, so many ticks after it was lit.
pub fn in_words(setup: &Setup, ticks: u32) -> String {
    let (burn, rest) = (setup.burn_seconds(), setup.rest_seconds());
    let gone = ticks / TICKS_PER_SECOND;
    let until = |end: u32| format_time(end.saturating_sub(gone));
    match (burn, rest) {
        _ if !setup.power => format!("the power is off; {LIGHT_IT}"),
        (0, _) => "the fire never burns down".to_owned(),
        _ if gone < burn => format!(
            "the fire burns down, with {} of {} left",
            until(burn),
            format_time(burn)
        ),
        (_, 0) => format!("the fire has burnt out; {LIGHT_IT}"),
        _ => format!(
            "the fire rests, and lights again in {}; {LIGHT_IT} now",
            until(burn + rest)
        ),
    }
}

/// Whether that fire is out, or dying for want of power.
pub fn is_out(setup: &Setup, ticks: u32) -> bool {
    !setup.power || (1..=ticks).contains(&setup.ambience().burn_ticks())
}

/// For a command that has just changed the look, to say why nothing shows.
pub fn tell_if_out(client: &mut Client) -> anyhow::Result<()> {
    if let Some(ticks) = client.evening()?
        && let Some(setup) = client.setup()?.filter(|setup| is_out(setup, ticks))
    {
        say(format_args!("note: {}", in_words(&setup, ticks)));
    }
    Ok(())
}

/// `power=on` also lights a board that has its power, but has burnt out or was put to sleep.
pub fn asks_for_light(adjustment: &Adjustment) -> bool {
    matches!(adjustment, Adjustment::Board(setting, BoardValue::Number(1)) if setting.name() == "power")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_stage_says_what_comes_next() {
        for (settings, minutes, words) in [
            ("rest-time=1h", 0, "never burns down"),
            ("burn-time=6h", 90, "4h30min of 6h left"),
            ("burn-time=6h", 360, "has burnt out; `brazier set power=on`"),
            ("burn-time=6h rest-time=18h", 361, "again in 17h59min"),
            ("burn-time=6h power=off", 1, "the power is off"),
        ] {
            let mut setup = Setup::DEFAULT;
            for setting in settings.split(' ') {
                (Adjustment::parse(setting).unwrap().value)
                    .apply(&mut Default::default(), &mut setup);
            }
            let said = in_words(&setup, minutes * 60 * TICKS_PER_SECOND);
            assert!(said.contains(words), "{said}");
        }
    }
}
