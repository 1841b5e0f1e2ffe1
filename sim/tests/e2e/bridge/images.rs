//! The firmware image with a few bytes changed, as other sources would have built it.

use brazier_core::Look;
use brazier_protocol::BUILD_VERSION;

use crate::support::image;

/// The image with the first byte of every `pattern` changed, and its checksum put right.
fn patched(pattern: &[u8]) -> Vec<u8> {
    const FLIP: u8 = 0x40;
    let mut bytes = image().bytes().to_vec();
    let places: Vec<usize> = (0..bytes.len())
        .filter(|&at| bytes[at..].starts_with(pattern))
        .collect();
    assert!(
        !places.is_empty(),
        "the image is out of date: run `cargo xtask firmware`"
    );
    for at in places {
        bytes[at] ^= FLIP;
        *bytes.last_mut().unwrap() ^= FLIP;
    }
    bytes
}

/// It claims to be this build, but one colour of the default look is different.
pub fn with_other_pixels() -> Vec<u8> {
    let gradient = Look::default().gradient();
    patched(&gradient.stops()[gradient.stops().len() / 2].rgb)
}

#[cfg(target_os = "linux")]
pub fn of_another_build() -> Vec<u8> {
    patched(&BUILD_VERSION.to_le_bytes())
}
