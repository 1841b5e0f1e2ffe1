//! Where a board's evening stands, in words.

use brazier_core::TICKS_PER_SECOND;
use brazier_link::Client;
use brazier_looks::{Adjustment, format_time};
use brazier_protocol::{BoardSetting, BoardValue, Setup};

use crate::terminal::say;

const LIGHT_IT: &str = "`brazier set power=on` lights it";
pub const DIMMED_OUT: &str = "the dimmer is at 0; `brazier set dimmer=100` raises it";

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

/// Says so if that board's settings leave it dark.
pub fn tell_why_dark(setup: &Setup, ticks: u32) {
    if setup.is_out_at(ticks) {
        say(format_args!("note: {}", in_words(setup, ticks)));
    }
    if setup.dimmer() == 0 {
        say(format_args!("note: {DIMMED_OUT}"));
    }
}

/// For a command whose result is meant to be seen, to say why nothing shows.
pub fn tell_if_dark(client: &mut Client) -> anyhow::Result<()> {
    if let Some(ticks) = client.evening()?
        && let Some(setup) = client.setup()?
    {
        tell_why_dark(&setup, ticks);
    }
    Ok(())
}

/// `setup`, but for what would blacken a fire within so many ticks of its lighting.
pub fn lit_for(ticks: u32, mut setup: Setup) -> Setup {
    /// Below this, few colours are left to compare.
    const LEAST_DIMMER: u8 = 10;
    setup.power = true;
    let darkening = [
        ("dimmer", setup.dimmer() < LEAST_DIMMER),
        ("burn-time", setup.is_out_at(ticks)),
    ];
    for setting in BoardSetting::all().filter(|it| darkening.contains(&(it.name(), true))) {
        (setting.set(&mut setup, setting.default_value())).unwrap_or_default();
    }
    setup
}

/// `power=on` also lights a board that has its power, but has burnt out or was put to sleep.
pub fn asks_for_light(adjustment: &Adjustment) -> bool {
    matches!(adjustment, Adjustment::Board(setting, BoardValue::Number(1)) if setting.name() == "power")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn setup_with(settings: &str) -> Setup {
        let mut setup = Setup::DEFAULT;
        for setting in settings.split(' ') {
            (Adjustment::parse(setting).unwrap().value).apply(&mut Default::default(), &mut setup);
        }
        setup
    }

    #[test]
    fn a_check_is_never_made_of_black_frames() {
        let dark = setup_with("power=off dimmer=0 burn-time=5s gamma=2");
        assert_eq!(lit_for(300, dark), setup_with("gamma=2"));
        let lit = setup_with("dimmer=40 burn-time=6s");
        assert_eq!(lit_for(300, lit), lit);
    }

    #[test]
    fn each_stage_says_what_comes_next() {
        for (settings, minutes, words) in [
            ("rest-time=1h", 0, "never burns down"),
            ("burn-time=6h", 90, "4h30min of 6h left"),
            ("burn-time=6h", 360, "has burnt out; `brazier set power=on`"),
            ("burn-time=6h rest-time=18h", 361, "again in 17h59min"),
            ("burn-time=6h power=off", 1, "the power is off"),
        ] {
            let said = in_words(&setup_with(settings), minutes * 60 * TICKS_PER_SECOND);
            assert!(said.contains(words), "{said}");
        }
    }
}
