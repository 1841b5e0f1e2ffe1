//! Web Serial as the link's ports. `page/serial.js` does the waiting.

use std::io;
use std::time::Duration;

use brazier_link::{Error, PortInfo, Ports, Usb, Wire};
use serde::Deserialize;

use crate::page;
use crate::tasks::Clock;

/// The ports that the user has let this page use.
pub struct BrowserPorts(pub Clock);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Claim {
    Granted,
    /// Something else in this page has the port.
    Busy,
    /// The browser fails to open it or to keep it open, perhaps for this cause.
    Unusable(String),
    /// The port is missing, or is not open yet. It is worth another try in a moment.
    Away,
}

impl Ports for BrowserPorts {
    fn list(&self) -> Result<Vec<PortInfo>, Error> {
        let ports: Vec<(String, Option<(u16, u16)>)> =
            page::ask("listPorts", ()).map_err(Error::Listing)?;
        let usb = |(vendor_id, product_id)| Usb {
            vendor_id,
            product_id,
            // A page is not told these.
            serial: None,
            product: None,
        };
        let describe = |(path, ids): (_, Option<_>)| PortInfo {
            path,
            usb: ids.map(usb),
        };
        Ok(ports.into_iter().map(describe).collect())
    }

    fn open(&mut self, path: &str) -> Result<Box<dyn Wire>, Error> {
        let name = path.to_owned();
        match page::ask("claimPort", (path,)).map_err(Error::Listing)? {
            Claim::Granted => Ok(Box::new(BrowserWire {
                name,
                clock: self.0.clone(),
            })),
            Claim::Busy => Err(Error::Busy(name)),
            Claim::Unusable(cause) => Err(Error::Unusable { port: name, cause }),
            Claim::Away => Err(Error::Unplugged(name)),
        }
    }
}

struct BrowserWire {
    name: String,
    clock: Clock,
}

impl Wire for BrowserWire {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        let sent = page::exchange("send", (&self.name,), bytes);
        sent.map(drop).map_err(io::Error::other)
    }

    fn receive(&mut self, _wait: Duration) -> io::Result<Vec<u8>> {
        page::exchange("receive", (&self.name,), &[]).map_err(io::Error::other)
    }

    fn now(&self) -> Duration {
        self.clock.now()
    }

    /// The standard library has no randomness in a browser.
    fn new_session(&mut self) -> u32 {
        page::ask("random", ()).unwrap_or_default()
    }

    fn set_modem_lines(&mut self, dtr: bool, rts: bool) -> io::Result<()> {
        page::ask("setModemLines", (&self.name, dtr, rts)).map_err(io::Error::other)
    }

    fn moves_modem_lines_together(&self) -> bool {
        false
    }
}

impl Drop for BrowserWire {
    fn drop(&mut self) {
        page::tell("releasePort", (&self.name,));
    }
}
