//! The messages between a computer and the board, and their framing.
//!
//! `docs/reference/protocol.md` is the specification. Nothing here does I/O or allocates.
//! A board feeds received bytes to a [`Deframer`], gives each payload to
//! [`Gate::admit`], carries out the [`Request`] between two frames, and sends
//! the [`Response`] through a [`Framer`]. [`LaterRequest`] and
//! [`AnyResponse`] continue those two types, and go the same way.
//!
//! ```
//! use brazier_protocol::{Admission, Deframer, Framer, Gate, Request, Stamp};
//!
//! let hello = Request::Hello { session: 7 };
//! let (mut deframer, mut gate) = (Deframer::new(), Gate::new());
//! for &byte in Framer::new().request(1, &hello) {
//!     if let Some(Ok(payload)) = deframer.push(byte) {
//!         assert_eq!(gate.admit(payload, Stamp::default()), Admission::Execute(hello));
//!     }
//! }
//! ```

#![no_std]
#![warn(missing_debug_implementations)]

mod board_setting;
mod calibration;
mod changes;
mod driver;
mod frame;
mod gate;
mod identity;
mod later;
mod released;
mod reply;
mod request;
mod setup;
mod tiles;
mod wiring;

pub use board_setting::{BoardSetting, BoardSettingKind, BoardValue};
pub use brazier_panels::{BusClock, Controller, PanelKind, UnknownPanel};
pub use calibration::{Calibration, CalibrationError};
pub use changes::{ChangeBuffer, Changes};
pub use driver::{ColorOrder, DriverSettings, OffsetOutOfRange, SpiClock};
pub use frame::{BadFrame, Deframer, Framer, crc32};
pub use gate::{Admission, AnyAdmission, Gate};
pub use identity::{BoardId, BoardName};
pub use later::{AnyReply, AnyRequest, AnyResponse, AtPowerOn, LaterRequest, Log};
pub use released::{ExtendedAdmission, ExtendedReply, ExtendedRequest, ExtendedResponse};
pub use reply::{
    Identity, Refusal, Reply, ResetCause, Response, Stamp, Status, Switch, Unreadable,
};
pub use request::{Entry, Parts, Request};
pub use setup::{Rotation, Setup, SetupItems, UnknownRotation};
pub use tiles::{Band, TileLine, UNDRAWN, frame_checksum};
pub use wiring::{Pin, Signal, Wiring, WiringChanges, WiringError};

/// The rate of the serial line, which is 8N1 without flow control.
pub const BAUD_RATE: u32 = 115_200;

/// Raised only by a change that an older peer would misread.
pub const PROTOCOL_VERSION: u8 = 1;

/// A checksum of the core's code: two builds that share it draw the same pixels.
pub const BUILD_VERSION: u32 = brazier_core::BUILD_VERSION;

/// How many of the latest frames a board keeps the checksums of: four seconds' worth.
pub const CHECKSUM_HISTORY: usize = 256;

/// The most checksums in one [`Reply::Checksums`].
pub const MAX_CHECKSUMS: usize = 64;

/// The most pixels in the answer to [`LaterRequest::SnapshotLine`].
pub const SNAPSHOT_PART_PIXELS: usize = 160;

/// How long one [`Request::Snapshot`] holds the fire still, at most.
pub const SNAPSHOT_HOLD_MS: u32 = 1000;
