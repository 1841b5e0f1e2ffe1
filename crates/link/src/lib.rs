//! The computer's side of the serial bridge: talking to a board, flashing it and checking it.
//!
//! A [`Client`] asks and waits, which suits a command, and so does [`flash()`]. A [`Session`] keeps
//! a board following in the background, which suits a window, and so does [`Flashing`].
//!
//! The logic has no port, thread or clock of its own. It reaches the world through [`Ports`] and
//! [`Wire`], so it also runs against an emulator in emulated time, and as a [`Task`] in a browser.
//!
//! | Feature | Adds |
//! |---|---|
//! | `system` (default) | This computer's serial ports, and the constructors that start a thread |
//! | `virtual` | `VirtualBoard`, an emulated board inside the program |

#![warn(missing_debug_implementations)]

mod calibration;
mod client;
mod doctor;
mod error;
mod flash;
mod loader;
mod mirror;
mod ports;
mod session;
#[cfg(feature = "system")]
mod system;
mod task;
#[cfg(feature = "virtual")]
mod virtual_board;
mod wire;

pub use calibration::{Answer, Calibration, Choice, Guide, GuideQuestion, Question, Sketch};
pub use client::{Client, PlaylistEntry, PowerOn, Settings, Verdict};
pub use doctor::{
    Check, CheckResult, Checkup, DoctorOptions, FIND_WIRING_WARNING, Findings, Report, Timing,
    doctor,
};
pub use error::{Error, OTHER_BUILD, Remedy, board_label};
pub use flash::{FlashProgress, Flashing, flash, flash_with};
pub use mirror::{Frame, Lockstep};
pub use ports::{Port, PortInfo, Ports, Usb, VIRTUAL_PORT};
pub use session::{Connection, Contents, Notice, Options, Session, State, Worker};
#[cfg(feature = "system")]
pub use system::SystemPorts;
pub use task::Task;
#[cfg(feature = "virtual")]
pub use virtual_board::VirtualBoard;
#[cfg(all(feature = "virtual", feature = "system"))]
pub use virtual_board::keep_real_time;
pub use wire::Wire;
