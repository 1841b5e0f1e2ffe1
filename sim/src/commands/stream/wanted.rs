//! What a stream wants the board to hold. Steps add up here, as the board's own values lag behind.

use brazier_link::{Connection, Contents, Error, State};
use brazier_looks::Adjustment;
use brazier_protocol::{BoardSetting, Parts, Rotation, Setup};

/// Whether the next board to answer may be another, without the session being able to tell.
pub fn may_be_swapped(state: &State) -> bool {
    state.id.is_none() && state.connection != Connection::Connected
}

/// Takes over from the board all but what the lines that it has yet to answer have changed.
/// `connections` is the session's count at the line before.
pub fn catch_up(wanted: &mut Contents, state: &State, connections: u32) {
    let Some(held) = &state.held else { return };
    if state.settled {
        wanted.parts = Parts::NONE;
    }
    if may_be_swapped(state) || state.id.is_none() && state.connections != connections {
        wanted.parts.driver = false;
    }
    wanted.test_card = held.test_card;
    wanted.fill_in(held);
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
        (wanted.playing, wanted.parts.look) = (None, true);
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
    wanted.set_calibration(wanted.calibration().with_setup(setup));
    wanted.parts.driver = true;
    Ok(())
}
