//! The serial bridge against the real firmware image.
//!
//! Whatever is judged by the clock runs in emulated time on a [`workbench::Workbench`]. The rest runs the
//! `brazier` binary against `brazier board`.

mod background;
mod calibration;
#[cfg(unix)]
mod commands;
mod doctor;
pub mod evening;
#[cfg(unix)]
mod first_release;
mod flasher;
mod guide;
#[cfg(unix)]
mod identity;
mod images;
mod latency;
mod lockstep;
pub mod looks;
mod mounting;
mod noise;
#[cfg(unix)]
mod panels;
#[cfg(unix)]
mod playlist;
mod replug;
#[cfg(unix)]
mod saving;
#[cfg(unix)]
mod second_release;
#[cfg(unix)]
mod set;
mod setup;
#[cfg(unix)]
pub mod shell;
#[cfg(unix)]
mod stirring;
mod stream;
#[cfg(unix)]
mod trials;
#[cfg(target_os = "linux")]
mod troubles;
pub mod workbench;

pub use images::with_other_pixels;
