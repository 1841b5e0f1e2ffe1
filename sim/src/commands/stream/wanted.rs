//! What a stream wants the board to hold. Steps add up here, as the board's own values lag behind.

use brazier_link::{Contents, Error, State};
use brazier_looks::Adjustment;
use brazier_protocol::{BoardSetting, Calibration, Rotation, Setup};

/// Takes over what the board has done by itself, and loses no line that it has yet to answer.
pub fn catch_up(wanted: &mut Contents, state: &State) {
    match &state.held {
        Some(held) if state.settled => wanted.clone_from(held),
        // No waiting line is of the look, or the playlist would have been stopped.
        Some(held) if wanted.playing.is_some() => wanted.look = held.look,
        _ => {}
    }
}

/// Makes the change, unless it is to a setting that is not `known` to the board's firmware.
pub fn adjust(
    wanted: &mut Contents,
    adjustment: &Adjustment,
    known: &[BoardSetting],
) -> Result<(), Error> {
    let mut setup = wanted.setup;
    adjustment.apply(&mut wanted.look, &mut setup);
    let Some(setting) = adjustment.board_setting() else {
        wanted.playing = None;
        return Ok(());
    };
    // Every firmware does as the defaults say, and can turn the picture by half.
    let mut turned = Setup::DEFAULT;
    turned.rotation = Rotation::Deg180;
    let always_had = [setting.default_value(), setting.get(&turned)];
    if !known.contains(&setting) && !always_had.contains(&setting.get(&setup)) {
        let name = format!("the setting {}", setting.name());
        return Err(Error::NeedsNewerFirmware(vec![name]));
    }
    if setup.panel != wanted.setup.panel {
        let usual = Calibration::new(wanted.driver, wanted.setup).with_panel(setup.panel);
        (wanted.driver, setup) = (usual.driver, usual.setup);
    }
    (wanted.setup, wanted.driver.flipped) = (setup, setup.rotation.is_flipped());
    Ok(())
}
