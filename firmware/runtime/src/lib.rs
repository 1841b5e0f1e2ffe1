//! The arithmetic routines that the LX106 has no instructions for, under the names that the
//! compiler calls them by.
//!
//! Debian's libgcc leaves these to the mask ROM, which QEMU lacks. With its own, the firmware runs
//! the very instructions that are compared and counted on QEMU.

#![no_std]

/// Long division, one quotient bit a step. Callers have already refused a zero divisor.
macro_rules! long_division {
    ($name:ident, $word:ty) => {
        #[inline(always)]
        fn $name(mut remainder: $word, divisor: $word) -> ($word, $word) {
            if divisor > remainder {
                return (0, remainder);
            }
            let mut steps = divisor.leading_zeros() - remainder.leading_zeros();
            let mut shifted = divisor << steps;
            let mut quotient = 0;
            loop {
                if remainder >= shifted {
                    remainder -= shifted;
                    quotient += 1;
                }
                if steps == 0 {
                    return (quotient, remainder);
                }
                steps -= 1;
                quotient <<= 1;
                shifted >>= 1;
            }
        }
    };
}

long_division!(divide_32, u32);
long_division!(divide_64, u64);

// The next two call this, as three copies would take 400 bytes more.
#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn __udivsi3(dividend: u32, divisor: u32) -> u32 {
    divide_32(dividend, divisor).0
}

#[unsafe(no_mangle)]
extern "C" fn __umodsi3(dividend: u32, divisor: u32) -> u32 {
    dividend - __udivsi3(dividend, divisor) * divisor
}

#[unsafe(no_mangle)]
extern "C" fn __divsi3(dividend: i32, divisor: i32) -> i32 {
    let quotient = __udivsi3(dividend.unsigned_abs(), divisor.unsigned_abs()) as i32;
    if (dividend ^ divisor) < 0 {
        quotient.wrapping_neg()
    } else {
        quotient
    }
}

#[unsafe(no_mangle)]
extern "C" fn __udivdi3(dividend: u64, divisor: u64) -> u64 {
    divide_64(dividend, divisor).0
}

#[unsafe(no_mangle)]
extern "C" fn __umoddi3(dividend: u64, divisor: u64) -> u64 {
    divide_64(dividend, divisor).1
}

#[unsafe(no_mangle)]
extern "C" fn __divdi3(dividend: i64, divisor: i64) -> i64 {
    let quotient = divide_64(dividend.unsigned_abs(), divisor.unsigned_abs()).0 as i64;
    if (dividend ^ divisor) < 0 {
        quotient.wrapping_neg()
    } else {
        quotient
    }
}

#[unsafe(no_mangle)]
extern "C" fn __moddi3(dividend: i64, divisor: i64) -> i64 {
    let remainder = divide_64(dividend.unsigned_abs(), divisor.unsigned_abs()).1 as i64;
    if dividend < 0 { -remainder } else { remainder }
}

/// Schoolbook multiplication on 16-bit digits: the CPU gives only a product's low word.
#[unsafe(no_mangle)]
extern "C" fn __muldi3(left: u64, right: u64) -> u64 {
    let (a, b) = (left as u32, right as u32);
    let (a_low, a_high, b_low, b_high) = (a & 0xFFFF, a >> 16, b & 0xFFFF, b >> 16);
    // Hidden from the compiler, which would recognise a long product and call this very function.
    let first = core::hint::black_box(a_high * b_low + ((a_low * b_low) >> 16));
    let second = a_low * b_high + (first & 0xFFFF);
    let high = (a_high * b_high + (first >> 16) + (second >> 16))
        .wrapping_add(a.wrapping_mul((right >> 32) as u32))
        .wrapping_add(b.wrapping_mul((left >> 32) as u32));
    u64::from(high) << 32 | u64::from(a.wrapping_mul(b))
}
