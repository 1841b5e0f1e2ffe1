//! Peripheral registers, and variables shared with the interrupt handlers.

use core::cell::UnsafeCell;

/// A 32-bit peripheral register.
#[derive(Clone, Copy)]
pub struct Register(usize);

impl Register {
    /// Only ever given a peripheral's address, where no Rust value lives.
    pub const fn at(address: usize) -> Self {
        Self(address)
    }

    /// The register so many words further on.
    pub const fn offset(self, words: usize) -> Self {
        Self(self.0 + 4 * words)
    }

    pub fn pointer(self) -> *mut u32 {
        self.0 as *mut u32
    }

    #[inline(always)]
    pub fn read(self) -> u32 {
        // SAFETY: see `at`.
        unsafe { self.pointer().read_volatile() }
    }

    #[inline(always)]
    pub fn write(self, value: u32) {
        // SAFETY: see `at`.
        unsafe { self.pointer().write_volatile(value) }
    }

    #[inline(always)]
    pub fn modify(self, clear: u32, set: u32) {
        self.write(self.read() & !clear | set);
    }
}

/// A byte or word that both the program and a handler use. The target has no atomics.
#[repr(transparent)]
pub struct Shared<T>(UnsafeCell<T>);

// SAFETY: there is one CPU, and it loads or stores a byte or word in one instruction.
unsafe impl Sync for Shared<u8> {}
// SAFETY: as above.
unsafe impl Sync for Shared<bool> {}
// SAFETY: as above.
unsafe impl Sync for Shared<u32> {}
// SAFETY: as above.
unsafe impl Sync for Shared<usize> {}

impl<T: Copy> Shared<T> {
    pub const fn new(value: T) -> Self {
        Self(UnsafeCell::new(value))
    }

    #[inline(always)]
    pub fn get(&self) -> T {
        // SAFETY: no reference to the value is ever made.
        unsafe { self.0.get().read_volatile() }
    }

    #[inline(always)]
    pub fn set(&self, value: T) {
        // SAFETY: no reference to the value is ever made.
        unsafe { self.0.get().write_volatile(value) }
    }
}
