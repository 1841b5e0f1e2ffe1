//! Opening a port and moving its modem lines, on Linux and macOS.

use std::io;
use std::os::fd::AsRawFd;

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, FlockArg, OFlag, fcntl, flock};
use nix::libc;
use serialport::{ErrorKind, SerialPortBuilder};

pub type Port = serialport::TTYPort;

/// Opens a port for this program alone. One that is busy gives `NoDevice`, and one that another
/// program is reading gives `ResourceBusy`.
pub fn open(mut builder: SerialPortBuilder, path: &str) -> serialport::Result<Port> {
    let is_pseudo = std::fs::canonicalize(path).is_ok_and(|target| {
        let target = target.to_string_lossy();
        target.starts_with("/dev/pts/") || target.starts_with("/dev/ttys")
    });
    if is_pseudo && is_someones_terminal(path) {
        let cause = "it is the terminal of a running program";
        return Err(serialport::Error::new(ErrorKind::InvalidInput, cause));
    }
    if is_pseudo && cfg!(target_os = "macos") {
        // There a pseudo-terminal refuses any rate, and 0 tells the library to set none.
        builder = builder.baud_rate(0);
    }
    let mut port = builder.exclusive(false).open_native()?;
    flock(port.as_raw_fd(), FlockArg::LockExclusiveNonblock)
        .map_err(|_| serialport::Error::new(ErrorKind::NoDevice, "locked"))?;
    // Neither lock keeps out a program that had the port open already. It may take the bytes
    // that we were told of, and a read that blocks would then never return.
    fcntl(port.as_raw_fd(), FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
    // Linux refuses even an empty read while another read is waiting.
    if cfg!(target_os = "linux")
        && nix::unistd::read(port.as_raw_fd(), &mut []) == Err(Errno::EAGAIN)
    {
        let kind = ErrorKind::Io(io::ErrorKind::ResourceBusy);
        return Err(serialport::Error::new(kind, "it is being read"));
    }
    // TIOCEXCL also keeps out programs that take no lock. On a pseudo-terminal it would outlive
    // this process and bar all but root from the virtual board.
    if !is_pseudo {
        port.set_exclusive(true)?;
    }
    Ok(port)
}

/// When a virtual board ends, the next terminal window gets its name. Only Linux can tell.
fn is_someones_terminal(path: &str) -> bool {
    use std::fs;
    use std::os::unix::fs::MetadataExt;

    // By proc(5), the controlling terminal is the fifth field after the command's name.
    let terminal_of = |process: fs::DirEntry| {
        let stat = fs::read_to_string(process.path().join("stat")).ok()?;
        let field = stat.rsplit_once(')')?.1.split_whitespace().nth(4)?;
        field.parse::<u64>().ok()
    };
    let device = fs::metadata(path).map(|file| file.rdev()).ok();
    (fs::read_dir("/proc").into_iter().flatten().flatten())
        .filter_map(terminal_of)
        .any(|terminal| Some(terminal) == device)
}

/// Moves both lines in one request, as esptool does. No library has a safe call for that, and with
/// two requests a busy computer can let the board out of reset before GPIO0 is low.
#[allow(unsafe_code)]
pub fn set_modem_lines(port: &mut Port, dtr: bool, rts: bool) -> io::Result<()> {
    nix::ioctl_read_bad!(get_lines, libc::TIOCMGET, libc::c_int);
    nix::ioctl_write_ptr_bad!(set_lines, libc::TIOCMSET, libc::c_int);

    let mut lines = 0;
    // SAFETY: the descriptor is open, and the request writes one `int`.
    unsafe { get_lines(port.as_raw_fd(), &mut lines) }?;
    for (line, asserted) in [(libc::TIOCM_DTR, dtr), (libc::TIOCM_RTS, rts)] {
        lines = if asserted {
            lines | line
        } else {
            lines & !line
        };
    }
    // SAFETY: the descriptor is open, and the request reads one `int`.
    unsafe { set_lines(port.as_raw_fd(), &lines) }?;
    Ok(())
}
