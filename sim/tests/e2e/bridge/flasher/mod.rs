//! Our flasher against the virtual board's reset circuit and ROM, in emulated time.

mod cable;
mod proof;

use std::io;
use std::time::Duration;

use brazier_emulator::Options;
use brazier_image::BOOT_IMAGE;
use brazier_link::{Error, FlashProgress, Wire, flash};
use brazier_protocol::{Parts, Request};
use brazier_rig::Lines;

use self::cable::{MS, PORT, WRITE, bad, blank, flash_firmware, flash_scrap};
use super::looks::{entry, preset};
use crate::support::{Rig, rig};

fn holds_the_image(rig: &Rig) -> bool {
    rig.board().flash().bytes().starts_with(BOOT_IMAGE)
}

#[test]
fn a_blank_board_burns_in_under_ten_seconds_on_every_system() {
    for lines in [Lines::Together, Lines::Apart(MS / 2)] {
        let rig = blank();
        let mut steps = Vec::new();
        let cable = Box::new(rig.with_lines(lines));
        let client = flash(cable, PORT, BOOT_IMAGE, |step| steps.push(step)).unwrap();
        println!("{lines:?}: {:.2?}", rig.now());
        assert!(rig.now() < 10_000 * MS && !client.is_other_build() && holds_the_image(&rig));
        assert_eq!(
            steps[..2],
            [FlashProgress::Resetting, FlashProgress::Erasing]
        );
        assert!(steps.ends_with(&[FlashProgress::Writing(100), FlashProgress::Starting]));
        assert!(steps.is_sorted_by_key(|step| step.percent()));
    }
}

#[test]
fn a_running_board_keeps_what_it_saved_and_can_save_again() {
    let mut rig = rig(Options::default());
    let mut client = rig.connect().unwrap();
    client.set_look(&preset("toxic"), false).unwrap();
    client.put_entry(0, &entry("candle", 9)).unwrap();
    client.change(&Request::Save(Parts::ALL)).unwrap();

    let mut client = flash_firmware(&rig).unwrap();
    assert_eq!(client.settings().unwrap().look, preset("toxic"));
    assert_eq!(client.playlist().unwrap(), [entry("candle", 9)]);
    client.change(&Request::Save(Parts::ALL)).unwrap();
}

#[test]
fn a_board_that_cannot_be_reset_is_left_alone_and_can_be_flashed_by_hand() {
    for lines in [Lines::Absent, Lines::Apart(3 * MS)] {
        let rig = blank();
        let error = flash_firmware(&rig.with_lines(lines)).unwrap_err();
        assert_eq!(error, Error::NoLoader(PORT.to_owned()));
        assert!(error.to_string().contains("through 470 ohms"));
        assert!(rig.board().flash().bytes()[..4096] == [0xFF; 4096]);
    }
    let mut rig = blank();
    rig.board().reset_into_loader();
    let error = flash_firmware(&rig.with_lines(Lines::Absent)).unwrap_err();
    let words = "remove anything that joins D3 to GND, and press the board's reset";
    assert!(error.to_string().contains(words), "{error}");
    rig.board().reset();
    rig.connect().unwrap();
}

#[test]
fn where_the_lines_move_apart_every_attempt_goes_straight_from_reset_to_the_loader() {
    let rig = blank().deaf().with_lines(Lines::Apart(3 * MS));
    flash_scrap(&rig);
    let attempts = [(false, true), (true, false), (false, false)].repeat(7);
    assert_eq!(rig.line_moves()[..attempts.len()], attempts);
}

#[test]
fn an_unplugging_before_the_last_part_says_so_and_flashing_again_mends_it() {
    let mut rig = rig(Options::default());
    let mut client = rig.connect().unwrap();
    client.set_look(&preset("toxic"), false).unwrap();
    client.change(&Request::Save(Parts::ALL)).unwrap();

    let last = BOOT_IMAGE.len().div_ceil(32 * 1024) - 1;
    let unplugged = bad(&rig, WRITE, move |number, _| match number < last {
        true => Ok(()),
        false => Err(io::ErrorKind::BrokenPipe.into()),
    });
    assert_eq!(
        flash_firmware(&unplugged).unwrap_err(),
        Error::FlashInterrupted(PORT.to_owned())
    );
    rig.board().power_cycle();
    assert!(rig.connect().is_err());

    let mut client = flash_firmware(&rig).unwrap();
    assert_eq!(client.settings().unwrap().look, preset("toxic"));
}

#[test]
fn an_esp32_is_not_written_to() {
    /// Answers as an ESP32's loader does, and takes no request but to sync and to read a word.
    #[derive(Default)]
    struct Esp32 {
        reply: Vec<u8>,
        now: Duration,
    }
    impl Wire for Esp32 {
        fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
            assert!(matches!(bytes[2], 0x08 | 0x0A), "{bytes:x?}");
            self.reply = vec![
                0xC0, 1, bytes[2], 4, 0, 0x83, 0x1D, 0xF0, 0, 0, 0, 0, 0, 0xC0,
            ];
            Ok(())
        }
        fn receive(&mut self, _: Duration) -> io::Result<Vec<u8>> {
            self.now += MS;
            Ok(std::mem::take(&mut self.reply))
        }
        fn now(&self) -> Duration {
            self.now
        }
    }
    let error = flash(Box::<Esp32>::default(), PORT, BOOT_IMAGE, drop).unwrap_err();
    assert_eq!(error, Error::OtherChip(PORT.to_owned()));
}

#[test]
fn what_is_no_image_or_could_reach_the_settings_is_not_written() {
    for image in [Vec::new(), b"notes".to_vec(), vec![0xE9; 512 * 1024]] {
        let rig = blank();
        let error = flash(Box::new(rig.clone()), PORT, &image, drop).unwrap_err();
        assert_eq!((error, rig.now()), (Error::NotAnImage, Duration::ZERO));
    }
}
