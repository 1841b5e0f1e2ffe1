//! The colour of FastLED's `CHSV`. Its wheel gives yellow more room than the usual one does.

/// Each eighth of the wheel: its name, its first colour, and by how many thirds each channel changes across it.
const EIGHTHS: [(&str, [i32; 3], [i32; 3]); 8] = [
    ("HUE_RED", [255, 0, 0], [-1, 1, 0]),
    ("HUE_ORANGE", [171, 85, 0], [0, 1, 0]),
    ("HUE_YELLOW", [171, 170, 0], [-2, 1, 0]),
    ("HUE_GREEN", [0, 255, 0], [0, -1, 1]),
    ("HUE_AQUA", [0, 171, 85], [0, -2, 2]),
    ("HUE_BLUE", [0, 0, 255], [1, 0, -1]),
    ("HUE_PURPLE", [85, 0, 171], [1, 0, -1]),
    ("HUE_PINK", [170, 0, 85], [1, 0, -1]),
];
const EIGHTH: u8 = 32;

pub(super) fn named_hue(name: &str) -> Option<u8> {
    let eighth = EIGHTHS.iter().position(|(known, ..)| *known == name)?;
    Some(eighth as u8 * EIGHTH)
}

/// With the rounding of FastLED's `hsv2rgb_rainbow`.
pub(super) fn colour(hue: u8, saturation: u8, value: u8) -> [u8; 3] {
    let scaled = |level: i32, by: i32| level * (by + 1) / 256;
    // Saturation and value are squared, and only zero becomes zero.
    let squared = |level: u8| i32::from(level).pow(2) / 256 + i32::from(level > 0);
    let (_, first, thirds) = EIGHTHS[usize::from(hue / EIGHTH)];
    let along = i32::from(hue % EIGHTH) * 8;
    let white = squared(u8::MAX - saturation);
    [0, 1, 2].map(|at| {
        let pure = first[at] + thirds[at].signum() * scaled(along, 85 * thirds[at].abs());
        scaled(scaled(pure, 255 - white) + white, squared(value)) as u8
    })
}
