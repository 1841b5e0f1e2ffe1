//! This computer's serial ports, real and pseudo-terminal alike.

mod advice;
mod listing;
#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod native;
mod serial_wire;

use std::io;

use brazier_protocol::BAUD_RATE;
use serialport::{ErrorKind, FlowControl};

pub(crate) use self::advice::advice;
use self::serial_wire::SerialWire;
use crate::{Error, PortInfo, Ports, Wire};

/// The serial ports of this computer.
///
/// ```no_run
/// use brazier_link::{Ports, SystemPorts};
///
/// for port in SystemPorts.list()? {
///     println!("{}: {}", port.path, port.bridge().unwrap_or("not a board"));
/// }
/// # Ok::<(), brazier_link::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct SystemPorts;

impl Ports for SystemPorts {
    fn list(&self) -> Result<Vec<PortInfo>, Error> {
        listing::list()
    }

    fn open(&mut self, path: &str) -> Result<Box<dyn Wire>, Error> {
        // RTS without DTR holds a D1 mini in reset. The system moves both together at open and
        // close, so the way never to pass through that state is to touch neither.
        let builder = serialport::new(path, BAUD_RATE)
            .flow_control(FlowControl::None)
            .preserve_dtr_on_open();
        let port = native::open(builder, path).map_err(|error| diagnose(path, error))?;
        Ok(Box::new(SerialWire::new(port)))
    }
}

fn diagnose(path: &str, error: serialport::Error) -> Error {
    let port = path.to_owned();
    match error.kind {
        ErrorKind::Io(io::ErrorKind::NotFound) => Error::NotFound(port),
        ErrorKind::Io(io::ErrorKind::PermissionDenied) => Error::Permission(port),
        ErrorKind::Io(io::ErrorKind::ResourceBusy) => Error::OtherReader(port),
        ErrorKind::NoDevice => Error::Busy(port),
        _ => Error::NotAPort {
            port,
            // That is how ENOTTY reads.
            cause: error.description.replace("typewriter", "terminal"),
        },
    }
}
