//! An open port as a [`Wire`].

use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

use serialport::{ClearBuffer, SerialPort};

use super::native;
use crate::Wire;
use crate::wire::BYTE_TIME;

/// How long a full output queue may hold up a send, beyond the time of its own bytes.
const SEND_TIMEOUT: Duration = Duration::from_millis(200);
/// Windows counts whole milliseconds, and does not allow a wait of none.
const SHORTEST_WAIT: Duration = Duration::from_millis(1);
/// Windows' ERROR_SEM_TIMEOUT, which some drivers give for a write that ran out of time.
const SEMAPHORE_TIMEOUT: i32 = 121;
/// How often bytes that had come may be gone, before another reader is blamed.
const MOST_VANISHINGS: u8 = 1;

pub struct SerialWire {
    port: native::Port,
    opened: Instant,
    vanishings: u8,
}

impl SerialWire {
    pub fn new(port: native::Port) -> Self {
        // Old bytes would only be skipped as noise, so a failure here does no harm.
        let _ = port.clear(ClearBuffer::Input);
        Self {
            port,
            opened: Instant::now(),
            vanishings: 0,
        }
    }
}

/// Whether the port is still there after this error.
fn is_passing(error: &io::Error) -> bool {
    use io::ErrorKind::{Interrupted, TimedOut, WouldBlock, WriteZero};
    // On Windows a write that runs out of time succeeds with no bytes written.
    matches!(
        error.kind(),
        TimedOut | Interrupted | WouldBlock | WriteZero
    ) || cfg!(windows) && error.raw_os_error() == Some(SEMAPHORE_TIMEOUT)
}

fn send(port: &mut impl Write, bytes: &[u8]) -> io::Result<()> {
    match port.write_all(bytes) {
        // A frame that did not get out is repeated like any other lost one.
        Err(error) if is_passing(&error) => Ok(()),
        result => result,
    }
}

impl Wire for SerialWire {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.port
            .set_timeout(SEND_TIMEOUT + BYTE_TIME * bytes.len() as u32)?;
        send(&mut self.port, bytes)
    }

    fn receive(&mut self, wait: Duration) -> io::Result<Vec<u8>> {
        let mut buffer = [0; 1024];
        self.port.set_timeout(wait.max(SHORTEST_WAIT))?;
        match self.port.read(&mut buffer) {
            Ok(0) => Err(io::ErrorKind::BrokenPipe.into()),
            Ok(len) => Ok(buffer[..len].to_vec()),
            // The library reads only once the system has said that there are bytes.
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                self.vanishings = self.vanishings.saturating_add(1);
                match self.vanishings {
                    ..=MOST_VANISHINGS => Ok(Vec::new()),
                    _ => Err(io::ErrorKind::ResourceBusy.into()),
                }
            }
            Err(error) if is_passing(&error) => Ok(Vec::new()),
            Err(error) => Err(error),
        }
    }

    fn now(&self) -> Duration {
        self.opened.elapsed()
    }

    fn set_modem_lines(&mut self, dtr: bool, rts: bool) -> io::Result<()> {
        native::set_modem_lines(&mut self.port, dtr, rts)
    }

    fn moves_modem_lines_together(&self) -> bool {
        cfg!(unix)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Gone;

    impl Write for Gone {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::ErrorKind::BrokenPipe.into())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    #[test]
    fn a_write_that_runs_out_of_time_is_no_unplugging() {
        // A full slice takes no more bytes and reports no error, as a Windows port does.
        assert!(send(&mut &mut [0; 2][..], b"frame").is_ok());
        assert!(send(&mut Gone, b"frame").is_err());
    }
}
