//! Whatever the flash holds, the board starts, draws, and writes nothing.

#![no_main]

use brazier_device::{Device, Flash, Hardware, Memory, PanelBus, SECTOR_SIZE, SETTINGS_AREA};
use brazier_protocol::ResetCause;
use crc::{CRC_32_ISO_HDLC, Crc};

/// Where the driver settings, the look and the playlist lie in a record; see docs/internals/firmware.md.
const FIELDS_AT: [usize; 3] = [16, 32, 546];

/// A record with a good CRC, which a fuzzer could not guess, around any contents.
fn sealed(autoplay: u8, fields: [&[u8]; 3]) -> Vec<u8> {
    let mut sector = vec![0; SECTOR_SIZE];
    for (at, field) in FIELDS_AT.into_iter().zip(fields) {
        let with_length = (field.len() as u16)
            .to_le_bytes()
            .into_iter()
            .chain(field.iter().copied());
        sector[at..]
            .iter_mut()
            .zip(with_length)
            .for_each(|(place, byte)| *place = byte);
    }
    let (generation, version) = (1_u32, 1);
    sector[..4].copy_from_slice(b"BRZS");
    sector[8..12].copy_from_slice(&generation.to_le_bytes());
    sector[12..14].copy_from_slice(&(SECTOR_SIZE as u16).to_le_bytes());
    sector[14..16].copy_from_slice(&[version, autoplay]);
    let crc = Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(&sector[8..]);
    sector[4..8].copy_from_slice(&crc.to_le_bytes());
    sector
}

struct FakeHardware {
    settings_area: Vec<u8>,
    cycles: u32,
}

impl Flash for FakeHardware {
    fn read(&mut self, address: u32, bytes: &mut [u8]) {
        bytes.copy_from_slice(
            &self.settings_area[(address - SETTINGS_AREA.start) as usize..][..bytes.len()],
        );
    }

    fn program(&mut self, _address: u32, _bytes: &[u8]) {
        panic!("nobody asked to save");
    }

    fn erase(&mut self, _address: u32) {
        panic!("nobody asked to erase");
    }
}

impl Hardware for FakeHardware {
    fn cycles(&self) -> u32 {
        self.cycles
    }

    fn sleep_until(&mut self, deadline: u32) {
        self.cycles = deadline;
    }

    fn receive(&mut self) -> Option<u8> {
        None
    }

    fn send(&mut self, _bytes: &[u8]) {}

    fn reset_cause(&self) -> ResetCause {
        ResetCause::PowerOn
    }
}

struct ByteCount(usize);

impl PanelBus for ByteCount {
    fn command(&mut self, _command: u8) {}

    fn data(&mut self, bytes: &[u8]) {
        self.0 += bytes.len();
    }

    fn delay_us(&mut self, _microseconds: u32) {}
}

libfuzzer_sys::fuzz_target!(|input: (u8, [&[u8]; 3], &[u8])| {
    let (autoplay, fields, next_sectors) = input;
    let mut settings_area = sealed(autoplay, fields);
    settings_area.extend(next_sectors);
    settings_area.resize(SETTINGS_AREA.len(), 0xFF);

    let mut memory = Memory::new();
    let mut device = Device::start(
        FakeHardware {
            settings_area,
            cycles: 0,
        },
        ByteCount(0),
        &mut memory,
    );
    device.step();
    assert!(device.bus().0 >= 2 * brazier_core::WIDTH * brazier_core::HEIGHT);
});
