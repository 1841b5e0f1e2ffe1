//! Plays a scene on QEMU's LX106 and reports each frame's checksum and cost.
//!
//! The output is little-endian words: the arithmetic digest, then two for each frame.

#![no_std]

use brazier_core::Engine;
use brazier_runtime as _;

unsafe extern "C" {
    safe fn cycle_count() -> u32;
    safe fn abort() -> !;
    fn write_out(bytes: *const u8, length: usize);
}

fn print(word: u32) {
    let bytes = word.to_le_bytes();
    // SAFETY: the pointer and length describe `bytes`.
    unsafe { write_out(bytes.as_ptr(), bytes.len()) }
}

#[unsafe(no_mangle)]
extern "C" fn play(scene: u32, frames: u32) {
    static mut ENGINE: Engine = Engine::new();
    let engine = &raw mut ENGINE;
    // SAFETY: start.S calls this once, and nothing else can name the static.
    let engine = unsafe { &mut *engine };
    print(brazier_script::arithmetic(scene));
    let report = |checksum: u32, cost: u32| {
        print(checksum);
        print(cost);
    };
    brazier_script::play(engine, scene, frames, || cycle_count(), report);
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    abort()
}
