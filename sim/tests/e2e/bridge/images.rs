//! The firmware image with a few bytes changed, as other sources would have built it.

use brazier_core::Look;
use brazier_protocol::BUILD_VERSION;

use crate::support::image;

/// The last byte of what the ROM loads: a header, and segments that each have their own.
fn checksum_at(image: &[u8]) -> usize {
    let length = |at: usize| u32::from_le_bytes(*image[at + 4..].first_chunk().unwrap());
    (0..image[1]).fold(8, |at, _| at + 8 + length(at) as usize) | 15
}

/// The image with the first byte of every `pattern` before the overlays changed, and its
/// checksum put right.
fn patched(pattern: &[u8]) -> Vec<u8> {
    const FLIP: u8 = 0x40;
    let mut bytes = image().bytes().to_vec();
    let checksum = checksum_at(&bytes);
    let places: Vec<usize> = (0..checksum)
        .filter(|&at| bytes[at..].starts_with(pattern))
        .collect();
    assert!(
        !places.is_empty(),
        "the image is out of date: run `cargo xtask firmware`"
    );
    for at in places {
        bytes[at] ^= FLIP;
        bytes[checksum] ^= FLIP;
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
