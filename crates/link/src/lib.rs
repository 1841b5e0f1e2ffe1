//! The computer's side of the serial bridge.
//!
//! A [`Client`] asks and waits, which suits a command. A [`Session`] keeps a board following
//! from a thread of its own, which suits a window. Neither touches a port or a clock except
//! through [`Ports`] and [`Wire`], so both also run against an emulator in emulated time.

mod calibration;
mod client;
mod error;
mod mirror;
mod ports;
mod serial;
mod session;

pub use calibration::{Calibration, Choice, Question};
pub use client::{Client, PlaylistEntry, Settings, Verdict};
pub use error::{Error, OTHER_BUILD};
pub use mirror::{Frame, Lockstep};
pub use ports::{Port, PortInfo, Ports, Usb, Wire};
pub use serial::SystemPorts;
pub use session::{Connection, Notice, Options, Session, State, Worker};
