//! A board's whole calibration: reading it, sending it, and putting it as flags.

use brazier_link::Client;
use brazier_protocol::{Calibration, ColorOrder, Request, Setup};

/// Firmware that has no setup is taken to have the default one, flipped or not.
pub fn read(client: &mut Client) -> anyhow::Result<Calibration> {
    let driver = client.settings()?.driver;
    let setup = client.setup()?.unwrap_or_default();
    Ok(Calibration::new(driver, setup).with_driver(driver))
}

/// Gives the board this calibration, and has it start the panel afresh.
pub fn send(client: &mut Client, calibration: &Calibration) -> anyhow::Result<()> {
    // First, so that nothing changes if the firmware is too old for it, and because another panel
    // brings its usual driver settings.
    client.set_setup(calibration.setup)?;
    let (old, new) = (client.settings()?.driver, calibration.driver);
    client.change(&Request::SetDriver(new))?;
    // A board restarts its panel for a new clock, or for the very settings that it has.
    if old != new && old.spi_clock == new.spi_clock {
        client.change(&Request::SetDriver(new))?;
    }
    Ok(())
}

/// The flags of `calibrate` that give a new board this calibration.
pub fn as_flags(calibration: &Calibration) -> String {
    let (driver, (x, y)) = (calibration.driver, calibration.offsets());
    let switch = |on: bool| if on { "on" } else { "off" };
    format!(
        "--offset {x},{y} --bgr {} --invert {} --swap-bytes {} --flip {} --spi-clock {}{}",
        switch(driver.color_order == ColorOrder::Bgr),
        switch(driver.inverted),
        switch(driver.swap_bytes),
        switch(driver.flipped),
        calibration.clock(),
        module_flags(&calibration.setup)
    )
}

/// Those that tell of a module which is not the default one, each after a space.
pub fn module_flags(setup: &Setup) -> String {
    let each = |setup: &Setup| {
        [
            format!(" --panel {}", setup.panel),
            format!(" --rotate {}", setup.rotation),
            format!(" --mirror {}", if setup.mirrored { "on" } else { "off" }),
            format!(" --wiring {}", setup.wiring),
            format!(
                " --backlight-on {}",
                if setup.backlight_on_low {
                    "low"
                } else {
                    "high"
                }
            ),
        ]
    };
    let (flags, usual) = (each(setup).into_iter(), each(&Setup::DEFAULT));
    flags.filter(|flag| !usual.contains(flag)).collect()
}
