//! Which port is the board, decided without opening any.

use std::convert::Infallible;
use std::fmt;
use std::str::FromStr;

use crate::{Error, Wire};

/// The USB serial chips that D1 minis and their clones carry: vendor, product and name.
const BRIDGES: [(u16, u16, &str); 5] = [
    (0x1A86, 0x7523, "CH340"),
    (0x1A86, 0x55D4, "CH9102"),
    (0x10C4, 0xEA60, "CP210x"),
    (0x0403, 0x6001, "FT232R"),
    (0x0403, 0x6015, "FT231X"),
];

/// The name that stands for a virtual board inside the program.
pub const VIRTUAL_PORT: &str = "virtual";

/// A computer's serial ports.
pub trait Ports {
    /// The ports there are now.
    fn list(&self) -> Result<Vec<PortInfo>, Error>;

    /// Opens one.
    fn open(&mut self, path: &str) -> Result<Box<dyn Wire>, Error>;
}

/// One serial port.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PortInfo {
    /// What it is opened by, such as `/dev/ttyUSB0` or `COM3`.
    pub path: String,
    /// Its USB identity, if it has one.
    pub usb: Option<Usb>,
}

/// What a USB device says of itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Usb {
    /// The vendor id.
    pub vendor_id: u16,
    /// The product id.
    pub product_id: u16,
    /// The serial number; a CH340 has none.
    pub serial: Option<String>,
    /// The product's name.
    pub product: Option<String>,
}

impl PortInfo {
    /// The name of its USB chip, if that is one that a D1 mini may have.
    pub fn bridge(&self) -> Option<&'static str> {
        let usb = self.usb.as_ref()?;
        BRIDGES
            .iter()
            .find(|&&(vendor, product, _)| (vendor, product) == (usb.vendor_id, usb.product_id))
            .map(|&(_, _, name)| name)
    }
}

/// Where to look for a board.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Port {
    /// The one port that has a known bridge's USB id.
    #[default]
    Auto,
    /// This path.
    Path(String),
}

impl Port {
    /// The path to open.
    pub fn resolve(&self, ports: &dyn Ports) -> Result<String, Error> {
        match self {
            Self::Path(path) => Ok(path.clone()),
            Self::Auto => only(ports.list()?.iter().filter(|port| port.bridge().is_some())),
        }
    }
}

impl FromStr for Port {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(if text.eq_ignore_ascii_case("auto") {
            Self::Auto
        } else {
            Self::Path(text.to_owned())
        })
    }
}

impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto => f.write_str("auto"),
            Self::Path(path) => f.write_str(path),
        }
    }
}

fn only<'a>(candidates: impl Iterator<Item = &'a PortInfo>) -> Result<String, Error> {
    let mut paths: Vec<String> = candidates.map(|port| port.path.clone()).collect();
    match paths.len() {
        0 | 1 => paths.pop().ok_or(Error::NoBoard),
        _ => Err(Error::Several(paths)),
    }
}

/// What stays the same from one socket to another. On Windows the product's name does not: it
/// holds the port's number.
fn identity(usb: &Option<Usb>) -> Option<(u16, u16, Option<&str>)> {
    let usb = usb.as_ref()?;
    Some((usb.vendor_id, usb.product_id, usb.serial.as_deref()))
}

/// What is known of a board that has answered, to find it by after it is unplugged.
#[derive(Clone, Debug)]
pub(crate) struct Whereabouts {
    path: String,
    usb: Option<Usb>,
    /// Ports that were there beside the board, and so are not it.
    bystanders: Vec<PortInfo>,
    strangers: Vec<Stranger>,
}

/// A port on which another board has answered. It is left alone for as long as it is there.
#[derive(Clone, Debug)]
struct Stranger {
    path: String,
    error: Error,
    /// It is asked again in the end, since a quick swap may fall between two searches.
    searches_left: u32,
}

/// Half a minute for a USB port, whose going is seen in the list of ports.
const SEARCHES_SPARING_USB: u32 = 150;
/// A second for any other.
const SEARCHES_SPARING_PATH: u32 = 5;

impl Whereabouts {
    pub(crate) fn of(path: &str, ports: &dyn Ports) -> Self {
        // A path may be a link, such as those in /dev/serial/by-id.
        let target = std::fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let is_board = |port: &PortInfo| port.path == path || target.as_os_str() == &*port.path;
        let listed = ports.list().unwrap_or_default();
        let (board, bystanders): (Vec<_>, Vec<_>) = listed.into_iter().partition(is_board);
        Self {
            path: path.to_owned(),
            usb: board.into_iter().find_map(|port| port.usb),
            bystanders,
            strangers: Vec::new(),
        }
    }

    /// Notes the port of an [`Error::AnotherBoard`].
    pub(crate) fn note_stranger(&mut self, error: &Error) {
        if let Error::AnotherBoard { port, .. } = error
            && self.strangers.iter().all(|known| known.path != *port)
        {
            self.strangers.push(Stranger {
                path: port.clone(),
                error: error.clone(),
                searches_left: match self.usb {
                    Some(_) => SEARCHES_SPARING_USB,
                    None => SEARCHES_SPARING_PATH,
                },
            });
        }
    }

    fn stranger(&self) -> Option<Error> {
        Some(self.strangers.last()?.error.clone())
    }

    /// Counts as bystanders the ports that came while the board was still answering.
    pub(crate) fn refresh(&mut self, ports: &dyn Ports) {
        let now = Self::of(&self.path, ports);
        if now.usb == self.usb {
            self.bystanders = now.bystanders;
        }
    }

    /// Where the board is now. A USB board is known by its identity and not by its old name,
    /// which may have gone to some other device.
    pub(crate) fn find(&mut self, ports: &dyn Ports) -> Result<String, Error> {
        self.strangers.retain_mut(|stranger| {
            stranger.searches_left -= 1;
            stranger.searches_left > 0
        });
        if self.usb.is_none() {
            return self.stranger().map_or(Ok(self.path.clone()), Err);
        }
        let listed = ports.list()?;
        self.bystanders.retain(|port| listed.contains(port));
        self.strangers
            .retain(|stranger| listed.iter().any(|port| port.path == stranger.path));
        let is_board = |port: &&PortInfo| {
            identity(&port.usb) == identity(&self.usb)
                && !self.bystanders.contains(port)
                && self
                    .strangers
                    .iter()
                    .all(|stranger| stranger.path != port.path)
        };
        match only(listed.iter().filter(is_board)) {
            Err(Error::NoBoard) => Err(self
                .stranger()
                .unwrap_or(Error::Unplugged(self.path.clone()))),
            found => found,
        }
    }
}
