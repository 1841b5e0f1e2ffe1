//! The way from the flasher to an emulated board, and what can go wrong on it.

use std::io;
use std::time::Duration;

use brazier_emulator::{Board, Flash, Options};
use brazier_image::BOOT_IMAGE;
use brazier_link::{Client, Error, Wire, flash};

use crate::support::Rig;

pub const MS: Duration = Duration::from_millis(1);
pub const PORT: &str = "COM3";

/// How a computer moves DTR and RTS.
#[derive(Clone, Copy, Debug)]
pub enum Lines {
    Together,
    /// DTR first, and RTS this much later, as on Windows.
    Apart(Duration),
    Absent,
}

/// How the requests start that carry the image, and those that write a part of it.
pub const STORE: [u8; 3] = [0xC0, 0x5A, 3];
pub const WRITE: [u8; 3] = [0xC0, 0x5A, 6];
/// Quick to flash, and too random to pack. It does not boot, so at best it ends with no hello.
pub const SCRAP: &[u8] = &{
    let (mut bytes, mut at, mut state) = ([0xE9; 2500], 1, 1_u32);
    while at < bytes.len() {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        bytes[at] = (state >> 24) as u8;
        at += 1;
    }
    bytes
};

pub type Tamper = Box<dyn FnMut(&mut Vec<u8>) -> io::Result<()>>;

/// The way from the flasher to the board.
pub struct Cable {
    rig: Rig,
    lines: Lines,
    rts: bool,
    /// What befalls each request, and whatever comes back.
    outward: Tamper,
    pub inward: Tamper,
    /// Time that passed while a damaged stub had crashed the board.
    stopped_for: Duration,
}

impl Cable {
    pub fn to(rig: &Rig, lines: Lines) -> Self {
        Self {
            rig: rig.clone(),
            lines,
            rts: false,
            outward: Box::new(|_| Ok(())),
            inward: Box::new(|_| Ok(())),
            stopped_for: Duration::ZERO,
        }
    }

    /// Tampers with the requests that start so, and tells each one's number among those.
    pub fn bad(
        rig: &Rig,
        start: [u8; 3],
        mut tamper: impl FnMut(usize, &mut Vec<u8>) -> io::Result<()> + 'static,
    ) -> Self {
        let mut numbers = 0..;
        let outward = Box::new(move |bytes: &mut Vec<u8>| match bytes.starts_with(&start) {
            true => tamper(numbers.next().unwrap(), bytes),
            false => Ok(()),
        });
        Self {
            outward,
            ..Self::to(rig, Lines::Together)
        }
    }

    /// Spoils the first request that starts so.
    pub fn bad_once(rig: &Rig, start: [u8; 3], spoil: impl Fn(&mut Vec<u8>) + 'static) -> Self {
        Self::bad(rig, start, move |number, bytes| {
            if number == 0 {
                spoil(bytes);
            }
            Ok(())
        })
    }

    pub fn flash(self) -> Result<Client, Error> {
        flash(Box::new(self), PORT, BOOT_IMAGE, drop)
    }

    pub fn flash_scrap(self) -> Error {
        flash(Box::new(self), PORT, SCRAP, drop).unwrap_err()
    }
}

impl Wire for Cable {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        let mut bytes = bytes.to_vec();
        (self.outward)(&mut bytes)?;
        self.rig.send(&bytes)
    }

    fn receive(&mut self, wait: Duration) -> io::Result<Vec<u8>> {
        let mut bytes = self.rig.receive(wait).unwrap_or_else(|_| {
            self.stopped_for += wait;
            Vec::new()
        });
        (self.inward)(&mut bytes)?;
        Ok(bytes)
    }

    fn now(&self) -> Duration {
        self.rig.now() + self.stopped_for
    }

    fn set_modem_lines(&mut self, dtr: bool, rts: bool) -> io::Result<()> {
        match self.lines {
            Lines::Together => {}
            Lines::Apart(gap) => {
                self.rig.set_modem_lines(dtr, self.rts)?;
                self.rig.run_for(gap).unwrap();
            }
            Lines::Absent => return Err(io::ErrorKind::Unsupported.into()),
        }
        self.rts = rts;
        self.rig.set_modem_lines(dtr, rts)
    }

    fn moves_modem_lines_together(&self) -> bool {
        matches!(self.lines, Lines::Together)
    }
}

pub fn blank() -> Rig {
    Rig::new(Board::new(Flash::blank(), Options::default()))
}
