//! The system's serial ports, real and pseudo-terminal alike.

use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

use brazier_protocol::BAUD_RATE;
use serialport::{ClearBuffer, ErrorKind, FlowControl, SerialPort, SerialPortBuilder};
use serialport::{SerialPortInfo, SerialPortType};

use crate::{Error, PortInfo, Ports, Usb, Wire};

/// How long a full output queue may hold up a send. The longest frame takes 51 ms.
const SEND_TIMEOUT: Duration = Duration::from_millis(200);

/// The serial ports of this computer.
#[derive(Clone, Copy, Debug, Default)]
pub struct SystemPorts;

impl Ports for SystemPorts {
    fn list(&self) -> Result<Vec<PortInfo>, Error> {
        let mut ports: Vec<PortInfo> = serialport::available_ports()
            .map_err(|error| Error::Listing(error.description))?
            .into_iter()
            // macOS lists each port twice, and the `tty.` twin waits for a carrier.
            .filter(|port| !port.port_name.starts_with("/dev/tty."))
            .map(describe)
            .collect();
        ports.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(ports)
    }

    fn open(&mut self, path: &str) -> Result<Box<dyn Wire>, Error> {
        #[cfg(target_os = "linux")]
        if is_someones_terminal(path) {
            return Err(Error::NotAPort {
                port: path.to_owned(),
                cause: "it is the terminal of a running program".to_owned(),
            });
        }
        // RTS without DTR holds a D1 mini in reset. The system moves both together at open and
        // close, so the way never to pass through that state is to touch neither.
        let builder = serialport::new(path, BAUD_RATE)
            .flow_control(FlowControl::None)
            .preserve_dtr_on_open();
        let port = open_alone(builder, path).map_err(|error| diagnose(path, error))?;
        // Old bytes would only be skipped as noise, so a failure here does no harm.
        let _ = port.clear(ClearBuffer::Input);
        Ok(Box::new(SerialWire {
            port,
            opened: Instant::now(),
        }))
    }
}

fn describe(port: SerialPortInfo) -> PortInfo {
    let usb = match port.port_type {
        SerialPortType::UsbPort(usb) => Some(Usb {
            vendor_id: usb.vid,
            product_id: usb.pid,
            serial: usb.serial_number,
            product: usb.product,
        }),
        _ => None,
    };
    PortInfo {
        path: port.port_name,
        usb,
    }
}

/// When a virtual board ends, the next terminal window gets its name.
#[cfg(target_os = "linux")]
fn is_someones_terminal(path: &str) -> bool {
    use std::fs;
    use std::os::unix::fs::MetadataExt;

    // By proc(5), the controlling terminal is the fifth field after the command's name.
    let terminal_of = |process: fs::DirEntry| {
        let stat = fs::read_to_string(process.path().join("stat")).ok()?;
        let field = stat.rsplit_once(')')?.1.split_whitespace().nth(4)?;
        field.parse::<u64>().ok()
    };
    let is_pseudo = fs::canonicalize(path).is_ok_and(|target| target.starts_with("/dev/pts"));
    let device = fs::metadata(path).map(|file| file.rdev()).ok();
    is_pseudo
        && (fs::read_dir("/proc").into_iter().flatten().flatten())
            .filter_map(terminal_of)
            .any(|terminal| Some(terminal) == device)
}

#[cfg(unix)]
fn open_alone(builder: SerialPortBuilder, path: &str) -> serialport::Result<Box<dyn SerialPort>> {
    use nix::fcntl::{FlockArg, flock};
    use std::os::fd::AsRawFd;

    let mut port = builder.exclusive(false).open_native()?;
    flock(port.as_raw_fd(), FlockArg::LockExclusiveNonblock)
        .map_err(|_| serialport::Error::new(ErrorKind::NoDevice, "locked"))?;
    // TIOCEXCL also keeps out programs that take no lock. On a pseudo-terminal it would outlive
    // this process and bar all but root from the virtual board.
    let is_pseudo = |target: std::path::PathBuf| {
        let target = target.to_string_lossy();
        target.starts_with("/dev/pts/") || target.starts_with("/dev/ttys")
    };
    if !std::fs::canonicalize(path).is_ok_and(is_pseudo) {
        port.set_exclusive(true)?;
    }
    Ok(Box::new(port))
}

#[cfg(not(unix))]
fn open_alone(builder: SerialPortBuilder, _path: &str) -> serialport::Result<Box<dyn SerialPort>> {
    builder.open()
}

fn diagnose(path: &str, error: serialport::Error) -> Error {
    let port = path.to_owned();
    match error.kind {
        ErrorKind::Io(io::ErrorKind::NotFound) => Error::NotFound(port),
        ErrorKind::Io(io::ErrorKind::PermissionDenied) => Error::Permission(port),
        ErrorKind::NoDevice => Error::Busy(port),
        _ => Error::NotAPort {
            port,
            // That is how ENOTTY reads.
            cause: error.description.replace("typewriter", "terminal"),
        },
    }
}

struct SerialWire {
    port: Box<dyn SerialPort>,
    opened: Instant,
}

fn is_passing(error: &io::Error) -> bool {
    use io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
    matches!(error.kind(), TimedOut | Interrupted | WouldBlock)
}

impl Wire for SerialWire {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.port.set_timeout(SEND_TIMEOUT)?;
        match self.port.write_all(bytes) {
            // A frame that did not get out is repeated like any other lost one.
            Err(error) if is_passing(&error) => Ok(()),
            result => result,
        }
    }

    fn receive(&mut self, wait: Duration) -> io::Result<Vec<u8>> {
        let mut buffer = [0; 1024];
        self.port.set_timeout(wait)?;
        match self.port.read(&mut buffer) {
            Ok(0) => Err(io::ErrorKind::BrokenPipe.into()),
            Ok(len) => Ok(buffer[..len].to_vec()),
            Err(error) if is_passing(&error) => Ok(Vec::new()),
            Err(error) => Err(error),
        }
    }

    fn now(&self) -> Duration {
        self.opened.elapsed()
    }
}
