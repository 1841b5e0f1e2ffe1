//! The firmware image that the program carries, so that flashing needs no cross compiler.
//!
//! ```
//! use brazier_image::{BOOT_IMAGE, ORIGIN, Origin, STALE};
//!
//! match ORIGIN {
//!     Origin::Stale => eprintln!("{STALE}"),
//!     _ => println!("{} bytes to flash", BOOT_IMAGE.len()),
//! }
//! ```

#![no_std]

/// What goes into flash at offset 0.
pub static BOOT_IMAGE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/brazier.bin"));

/// The same program with its symbols, for an emulator to name addresses by.
pub static ELF: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/brazier.elf"));

/// The program that the flasher has the ROM run from RAM, as a boot image.
pub static STUB: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/stub.bin"));

/// The program that the doctor has the ROM run from RAM, as a boot image.
pub static PROBE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/probe.bin"));

/// Which image that is.
pub const ORIGIN: Origin = include!(concat!(env!("OUT_DIR"), "/origin.rs"));

/// What to tell the user of an image that is [`Origin::Stale`].
pub const STALE: &str = "the firmware's sources were edited after the image in this program was \
     built: run `./bootstrap flash`, or `./bootstrap firmware` and then build the program again";

/// Where the image comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// It is the one in the repository, and the sources are as they were when that was built.
    Released,
    /// The sources were edited, and it was built from them on this computer.
    Own,
    /// The sources were edited, and it is still the one in the repository. Flash it only if the
    /// user insists.
    Stale,
}
