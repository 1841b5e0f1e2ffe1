//! How much light a colour or the dimmer stands for. LEDs and the backlight both give light in
//! proportion to the time that they are on, but the eye does not see it so.

use brazier_protocol::Setup;

/// A backlight that is on all the time.
pub(crate) const STEADY: u32 = 256;

/// The light of a picture's level, in 256ths of a level: 255 gives just under 255 x 256. This is
/// within 1% of full light of the sRGB curve.
pub(crate) fn light_of(level: u8) -> u32 {
    let level = u32::from(level);
    (level * level * (level + 773)) >> 10
}

/// The share of the light that the dimmer leaves, in 256ths. It is the same curve, so that the steps
/// look even, and is 0 only at 0.
#[inline(never)]
pub(crate) fn dimmed(setup: &Setup) -> u32 {
    let percent = u32::from(setup.dimmer());
    (percent * percent * (percent + 300) * 134).div_ceil(1 << 21)
}

/// For how many 256ths of the time the backlight is on, while the panel is awake. That is all the
/// time where the [colours are dimmed](Setup::dims_by_backlight) instead.
pub fn backlight_light(setup: &Setup) -> u16 {
    match dimmed(setup) {
        1.. if !setup.dims_by_backlight() => STEADY as u16,
        light => light as u16,
    }
}
