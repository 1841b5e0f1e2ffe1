//! Asking several ports who is on them.

use std::time::Duration;

use brazier_emulator::{Board, Flash};
use brazier_link::{Error, PortInfo, Ports, Usb, Wire};
use brazier_protocol::{BoardName, Setup};
use brazier_rig::Rig;
use clap::Parser;

use super::Release;
use crate::commands::Cli;
use crate::occupant::Occupant;

/// A port without a board is busy.
struct Desk {
    ports: Vec<(&'static str, u16, Option<Rig>)>,
    opened: Vec<String>,
}

impl Desk {
    fn new() -> Self {
        const CH340: u16 = 0x7523;
        let board = |release: Release| Board::with_image(&release.image(), Default::default());
        let mut named = Rig::new(board(Release::Present));
        named.board().set_chip_id(0xC0FFEE);
        named.board().reset();
        let mut setup = Setup::DEFAULT;
        setup.name = BoardName::new("Porch").unwrap();
        named.connect().unwrap().set_setup(setup).unwrap();
        let blank = Rig::new(Board::new(Flash::blank(), Default::default()));
        let ports = vec![
            ("named", CH340, Some(named)),
            ("old", CH340, Some(Rig::new(board(Release::Second)))),
            ("blank", CH340, Some(blank)),
            ("busy", CH340, None),
            ("modem", 0x1234, None),
        ];
        let opened = Vec::new();
        Self { ports, opened }
    }
}

impl Ports for Desk {
    fn list(&self) -> Result<Vec<PortInfo>, Error> {
        let describe = |&(path, product_id, _): &(&str, u16, _)| PortInfo {
            path: path.to_owned(),
            usb: Some(Usb {
                vendor_id: 0x1A86,
                product_id,
                serial: None,
                product: None,
            }),
        };
        Ok(self.ports.iter().map(describe).collect())
    }

    fn open(&mut self, path: &str) -> Result<Box<dyn Wire>, Error> {
        self.opened.push(path.to_owned());
        match self.ports.iter().find(|port| port.0 == path) {
            Some((_, _, Some(rig))) => Ok(Box::new(rig.clone())),
            _ => Err(Error::Busy(path.to_owned())),
        }
    }
}

#[test]
fn each_is_named_or_given_up_within_a_second() {
    let mut desk = Desk::new();
    for (path, words) in [
        ("named", "Porch (c0ffee)"),
        ("old", "a board with older firmware"),
        ("blank", "no answer from Brazier's firmware"),
        ("busy", "in use by another program"),
    ] {
        assert_eq!(Occupant::of(path, &mut desk).to_string(), words);
    }
    let waited = desk.ports[2].2.as_ref().unwrap().now();
    assert!(waited < Duration::from_millis(1010), "{waited:?}");
}

#[test]
fn a_list_opens_only_known_bridges_and_only_on_request() {
    let mut desk = Desk::new();
    let mut opened_by = |line: &str| {
        Cli::parse_from(line.split(' ')).run(&mut desk).unwrap();
        std::mem::take(&mut desk.opened)
    };
    assert_eq!(opened_by("brazier list ports"), [""; 0]);
    assert_eq!(
        opened_by("brazier list ports --ask"),
        ["named", "old", "blank", "busy"]
    );
}
