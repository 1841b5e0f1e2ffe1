//! Arithmetic on four heat bytes in one word.

use core::hint::cold_path;

const EVEN: u32 = 0x00FF_00FF;
const TOP_BITS: u32 = 0x8080_8080;

/// Hides from the compiler where a value comes from. LLVM's Xtensa back end then keeps it in a
/// register, where it would load a constant or work out an address anew for each use. Other
/// targets need no such help.
#[inline(always)]
pub(crate) fn opaque<T>(value: T) -> T {
    if cfg!(target_arch = "xtensa") {
        core::hint::black_box(value)
    } else {
        value
    }
}

#[inline(always)]
pub(crate) const fn splat(byte: u8) -> u32 {
    byte as u32 * 0x0101_0101
}

/// The mean of each pair of bytes, rounded down. `low_bits` is `splat(127)`, which a caller can keep
/// in a register.
#[inline(always)]
pub(crate) fn mean(a: u32, b: u32, low_bits: u32) -> u32 {
    (a & b) + (((a ^ b) >> 1) & low_bits)
}

/// Each byte of `a` less that of `b`, stopping at 0. The bytes of `b` must be below 128.
/// `top_bits` is `splat(128)`, which a caller can keep in a register.
#[inline(always)]
pub(crate) fn subtract(a: u32, b: u32, top_bits: u32) -> u32 {
    let difference = a.wrapping_sub(b);
    if difference & !a & top_bits == 0 {
        return difference;
    }
    // Some byte went below zero, which happens only along the edge of a flame.
    cold_path();
    let difference = (a | TOP_BITS).wrapping_sub(b);
    let survivors = ((a | difference) & TOP_BITS) >> 7;
    difference & (a | !TOP_BITS) & survivors.wrapping_mul(0xFF)
}

/// `(a * weight_a + b * weight_b) / 256` for each byte, to the nearest. The weights must not sum past 256.
#[inline(always)]
pub(crate) fn mix(a: u32, weight_a: u32, b: u32, weight_b: u32) -> u32 {
    mix_rounded(a, weight_a, b, weight_b, splat(128))
}

/// Like [`mix`], adding each byte of `rounding` to its sum before the division.
#[inline(always)]
pub(crate) fn mix_rounded(a: u32, weight_a: u32, b: u32, weight_b: u32, rounding: u32) -> u32 {
    let half = |shift: u32| {
        let lanes = |word: u32| (word >> shift) & EVEN;
        lanes(a) * weight_a + lanes(b) * weight_b + lanes(rounding)
    };
    ((half(0) >> 8) & EVEN) | (half(8) & !EVEN)
}

/// The array of a body's results for each of some numbers. The body is written out for each,
/// where the compiler would keep a slow loop. It looks like a closure so that rustfmt formats it.
macro_rules! unrolled {
    ([$($value:literal),+], |$index:ident| $body:expr) => {
        [$({
            let $index: usize = $value;
            $body
        }),+]
    };
}
pub(crate) use unrolled;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    fn bytewise(a: u32, b: u32, operation: impl Fn(u32, u32) -> u32) -> u32 {
        (0..32)
            .step_by(8)
            .map(|shift| operation((a >> shift) & 255, (b >> shift) & 255) << shift)
            .sum()
    }

    #[test]
    fn words_give_what_single_bytes_would() {
        let mut random = Random::new(1);
        for _ in 0..100_000 {
            let (a, b, weight) = (random.next(), random.next(), random.below(257));
            let small = b & !TOP_BITS;
            assert_eq!(mean(a, b, !TOP_BITS), bytewise(a, b, |a, b| (a + b) / 2));
            assert_eq!(
                subtract(a, small, TOP_BITS),
                bytewise(a, small, u32::saturating_sub)
            );
            assert_eq!(
                mix(a, weight, b, 256 - weight),
                bytewise(a, b, |a, b| (a * weight + b * (256 - weight) + 128) / 256)
            );
        }
    }
}
