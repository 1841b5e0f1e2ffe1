//! Planted bit errors: each is overcome or named, and none passes for success.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::LazyLock;

use brazier_device::SETTINGS_AREA;
use brazier_emulator::{Board, Flash, Options};
use brazier_image::STUB;
use brazier_link::{Error, PortInfo, Ports, Wire, flash, flash_with};
use brazier_protocol::crc32;

use super::cable::{MS, PORT, SCRAP, STORE, WRITE, bad, bad_once, blank, flash_scrap};
use crate::support::Rig;

/// The second release's image, which tells no id and has no overlays.
const OLD_IMAGE: &[u8] = include_bytes!("../second-release.bin");

/// No byte of the first megabyte is erased, so that any change shows.
fn used_bytes() -> Vec<u8> {
    (0..1 << 20).map(|at| (at % 251) as u8).collect()
}

fn used() -> Rig {
    let mut flash = Flash::blank();
    flash.overwrite(0, &used_bytes());
    Rig::new(Board::new(flash, Options::default()))
}

fn written_and_proven() -> Error {
    Error::NoHelloAfterFlashing(PORT.to_owned())
}

/// Flashes a [`used`] board over a cable that `spoil` has made bad. All must come right.
#[track_caller]
fn assert_is_overcome(what: &str, spoil: impl FnOnce(&Rig) -> Rig) {
    static EXPECTED: LazyLock<Vec<u8>> = LazyLock::new(|| {
        let mut bytes = used_bytes();
        bytes[..4096].fill(0xFF);
        bytes[..SCRAP.len()].copy_from_slice(SCRAP);
        bytes
    });
    let rig = used();
    assert_eq!(flash_scrap(&spoil(&rig)), written_and_proven(), "{what}");
    assert!(rig.board().flash().bytes().starts_with(&EXPECTED), "{what}");
}

/// Changes a request to the stub and puts its CRC right.
fn forge(frame: &mut Vec<u8>, change: impl FnOnce(&mut [u8])) {
    let mut plain = Vec::new();
    let mut bytes = frame[1..frame.len() - 1].iter().copied();
    while let Some(byte) = bytes.next() {
        plain.push(match byte {
            0xDB if bytes.next() == Some(0xDC) => 0xC0,
            byte => byte,
        });
    }
    plain.truncate(plain.len() - 4);
    change(&mut plain);
    plain.extend(crc32(&plain).to_le_bytes());
    *frame = slip(&plain);
}

fn slip(plain: &[u8]) -> Vec<u8> {
    let escaped = plain.iter().flat_map(|&byte| match byte {
        0xC0 => vec![0xDB, 0xDC],
        0xDB => vec![0xDB, 0xDD],
        byte => vec![byte],
    });
    [0xC0].into_iter().chain(escaped).chain([0xC0]).collect()
}

#[test]
fn an_older_image_and_any_other_bytes_are_proven_too() {
    let rig = used();
    let client = flash(Box::new(rig.clone()), PORT, OLD_IMAGE, drop).unwrap();
    assert!(client.id().is_none() && rig.board().flash().bytes().starts_with(OLD_IMAGE));
    // These pack with the fixed code, as runs of every length, and not at all.
    let runs = (1..300).flat_map(|length| vec![0xE8_u8.wrapping_add(length as u8); length]);
    let mut random = fastrand::Rng::with_seed(1);
    let noise = (0..33_000).map(|at| if at == 0 { 0xE9 } else { random.u8(..) });
    for image in [
        b"\xE9 no no no no no".to_vec(),
        runs.collect(),
        noise.collect(),
    ] {
        let error = flash(Box::new(rig.clone()), PORT, &image[..image.len() - 1], drop);
        assert_eq!(error.unwrap_err(), written_and_proven());
        let expected = [&image[..image.len() - 1], &[0xFF]].concat();
        assert!(rig.board().flash().bytes().starts_with(&expected));
    }
}

#[test]
fn a_damaged_cut_or_lost_packet_is_sent_again() {
    let spoilers: [fn(&mut Vec<u8>); 5] = [
        |bytes| bytes[200] ^= 4,
        // The ROM's checksum would miss these two.
        |bytes| [200, 300].into_iter().for_each(|at| bytes[at] ^= 4),
        |bytes| bytes[200] = 0xC0,
        |bytes| bytes.truncate(300),
        Vec::clear,
    ];
    for (number, spoil) in spoilers.into_iter().enumerate() {
        assert_is_overcome(&number.to_string(), |rig| bad_once(rig, STORE, spoil));
    }
}

#[test]
fn no_wrong_bit_in_a_request_moves_the_image_or_costs_the_settings() {
    // The ROM's begin, data and end for the stub: the commands next to theirs, and a bit of each
    // word. The stub's erase, store and write have a CRC, so their addresses stand for the rest.
    let unguarded = [
        (2, 0),
        (2, 1),
        (2, 2),
        (3, 2),
        (5, 0),
        (11, 4),
        (13, 0),
        (18, 2),
        (21, 2),
        (23, 1),
    ];
    let requests = [
        ([0xC0, 0, 5], &unguarded[..]),
        ([0xC0, 0, 7], &unguarded),
        ([0xC0, 0, 6], &unguarded),
        ([0xC0, 0x5A, 2], &[(7, 1)]),
        (STORE, &[(6, 3)]),
        (WRITE, &[(7, 1)]),
    ];
    for (start, places) in requests {
        for &(at, bit) in places {
            let flip = move |bytes: &mut Vec<u8>| {
                let at = at % bytes.len();
                bytes[at] ^= 1 << bit;
            };
            let what = format!("bit {bit} of byte {at} in {start:x?}");
            assert_is_overcome(&what, |rig| bad_once(rig, start, flip));
        }
    }
}

#[test]
fn a_stub_that_arrives_damaged_is_loaded_again() {
    for at in (30..STUB.len() - 100).step_by(397) {
        // Two flips that the ROM's checksum misses.
        let is_spoiled = Rc::new(Cell::new(false));
        let spoiled = is_spoiled.clone();
        let flip = move |_, bytes: &mut Vec<u8>| {
            // The code's packet, and not the short one with the constants.
            if bytes.len() > 1000 && !spoiled.replace(true) {
                [at, at + 5].into_iter().for_each(|at| bytes[at] ^= 2);
            }
            Ok(())
        };
        assert_is_overcome(&at.to_string(), |rig| bad(rig, [0xC0, 0, 7], flip));
        assert!(is_spoiled.get());
    }
}

#[test]
fn a_damaged_answer_is_asked_for_again() {
    for spoiled in (100..330).step_by(19) {
        let mut numbers = 0..;
        let inward = move |bytes: &mut Vec<u8>| {
            for byte in bytes {
                *byte ^= u8::from(numbers.next() == Some(spoiled)) << (spoiled % 8);
            }
            Ok(())
        };
        assert_is_overcome(&spoiled.to_string(), |rig| rig.on_receive(inward));
    }
}

#[test]
fn bits_that_the_flash_does_not_keep_are_found_and_never_boot() {
    let flip_two = |bytes: &mut Vec<u8>| {
        forge(bytes, |plain| {
            [200, 300].into_iter().for_each(|at| plain[at] ^= 4)
        });
    };
    assert_is_overcome("once", |rig| bad_once(rig, STORE, flip_two));

    let rig = blank();
    let cable = bad(&rig, STORE, move |_, bytes| {
        flip_two(bytes);
        Ok(())
    });
    let error = flash_scrap(&cable).to_string();
    assert!(error.contains("does not keep what is written"), "{error}");
    assert_eq!(rig.board().flash().bytes()[0], 0xFF);
}

#[test]
fn the_stub_refuses_to_touch_the_settings() {
    let aim = |bytes: &mut Vec<u8>| {
        forge(bytes, |plain| {
            plain[4..8].copy_from_slice(&SETTINGS_AREA.start.to_le_bytes());
        });
    };
    for start in [[0xC0, 0x5A, 2], WRITE] {
        assert_is_overcome("aimed", |rig| bad_once(rig, start, aim));
    }
}

#[test]
fn a_cable_that_always_damages_packets_is_named() {
    for (start, outcome) in [(STORE, "incomplete"), ([0xC0, 0, 7], "nothing was written")] {
        let cable = bad(&blank(), start, |_, bytes| {
            bytes[200] ^= 4;
            Ok(())
        });
        let error = flash_scrap(&cable).to_string();
        let words = ["damaged", "another cable", outcome];
        assert!(words.iter().all(|word| error.contains(word)), "{error}");
    }
}

#[test]
fn another_flasher_is_held_to_the_same_proof() {
    struct OnePort(Rig);
    impl Ports for OnePort {
        fn list(&self) -> Result<Vec<PortInfo>, Error> {
            Ok(Vec::new())
        }
        fn open(&mut self, _: &str) -> Result<Box<dyn Wire>, Error> {
            Ok(Box::new(self.0.clone()))
        }
    }
    // As esptool does it, but with any `offset` in the begin request, and any `data`.
    let by_the_rom = |offset: u32, data: &[u8]| {
        let rig = used();
        let length = data.len() as u32;
        let ask = |command, words: [u32; 4], data: &[u8]| {
            let [low, high] = (16 + data.len() as u16).to_le_bytes();
            let sum = data.iter().fold(0xEF, |sum, byte| sum ^ byte);
            let header = [0, command, low, high, sum, 0, 0, 0];
            let words = words.map(u32::to_le_bytes);
            let request = [&header, words.as_flattened(), data].concat();
            rig.board().send(&slip(&request));
            rig.run_for(400 * MS).unwrap();
        };
        let outcome = flash_with(&mut OnePort(rig.clone()), PORT, SCRAP, || {
            rig.board().reset_into_loader();
            rig.run_for(50 * MS).unwrap();
            ask(2, [length, 1, length, offset], &[]);
            ask(3, [length, 0, 0, 0], data);
            Ok::<_, Error>(())
        });
        outcome.unwrap_err()
    };
    assert_eq!(by_the_rom(0, SCRAP), written_and_proven());

    let mut flipped = SCRAP.to_vec();
    [200, 2499].into_iter().for_each(|at| flipped[at] ^= 4);
    for (offset, data) in [(0x2_0000, SCRAP), (0, &flipped)] {
        assert_eq!(
            by_the_rom(offset, data),
            Error::WrongContents(PORT.to_owned())
        );
    }
    for offset in [SETTINGS_AREA.start - 4096, SETTINGS_AREA.end - 4096] {
        let error = by_the_rom(offset, SCRAP).to_string();
        assert!(error.contains("damaged the saved settings"), "{error}");
    }
}
