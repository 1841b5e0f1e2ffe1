//! Finding the board, losing it and finding it again.

use std::rc::Rc;
use std::time::Duration;

use brazier_core::Look;
use brazier_link::{Connection, Error, Notice, Options, PortInfo};
use brazier_protocol::DriverSettings;

use super::looks::{entry, preset, with};
use super::workbench::{CH340, MS, SECOND, Workbench, usb_port};
use crate::support::rig;

const ARDUINO_UNO: (u16, u16) = (0x2341, 0x0043);
const CP2104: (u16, u16) = (0x10C4, 0xEA60);
const RESTORE_BOUND: Duration = Duration::from_secs(2);

fn bench_with(others: Vec<PortInfo>) -> Workbench {
    let bench = Workbench::new(rig(Default::default()), Options::default());
    bench.sockets.borrow_mut().others = others;
    bench
}

fn unrelated() -> Vec<PortInfo> {
    let path = "/dev/ttyS0".to_owned();
    vec![
        PortInfo { path, usb: None },
        usb_port("/dev/ttyACM0", ARDUINO_UNO),
    ]
}

/// Drags a slider for 300 ms, and gives the look that it ends at.
fn drag(bench: &Workbench) -> Look {
    let at = |step: u32| with(preset("doom"), "height", 20 + step as i16);
    (0..=150)
        .for_each(|step| bench.after(2 * step * MS, move |session| session.set_look(&at(step))));
    at(150)
}

fn wait_for_restoring(bench: &mut Workbench) {
    let restored = |bench: &Workbench| bench.session.take_notice() == Some(Notice::Restored);
    let time = bench.run_until(RESTORE_BOUND, restored) + bench.settle();
    println!("restored in {time:.2?}");
    assert!(time <= RESTORE_BOUND, "{time:?}");
}

#[test]
fn auto_opens_only_the_port_with_a_bridges_id() {
    let mut bench = bench_with(unrelated());
    bench.settle();
    assert_eq!(bench.sockets.borrow().opened, ["/dev/ttyUSB0"]);
}

#[test]
fn auto_opens_nothing_when_there_are_several() {
    let mut bench = bench_with(vec![usb_port("/dev/ttyUSB1", CP2104)]);
    bench.run_for(SECOND);
    let paths = ["/dev/ttyUSB1", "/dev/ttyUSB0"].map(String::from).to_vec();
    assert_eq!(
        bench.state().connection,
        Connection::Failed(Error::Several(paths))
    );
    assert!(bench.sockets.borrow().opened.is_empty());
}

#[test]
fn auto_waits_for_a_board_to_be_plugged_in() {
    let mut bench = bench_with(unrelated());
    let board = bench.sockets.borrow_mut().board.take();
    bench.run_for(SECOND);
    assert_eq!(
        bench.state().connection,
        Connection::Waiting(Error::NoBoard)
    );
    assert!(bench.sockets.borrow().opened.is_empty());
    bench.sockets.borrow_mut().board = board;
    assert!(bench.settle() < SECOND);
}

#[test]
fn a_board_that_resets_at_open_is_waited_for_through_its_boot_noise() {
    let mut bench = bench_with(Vec::new());
    bench.rig.run_for(SECOND).unwrap();
    bench.sockets.borrow_mut().resets_at_open = true;
    assert!(bench.settle() < SECOND);
    assert_eq!(bench.sockets.borrow().opened.len(), 1);
}

#[test]
fn a_reset_in_mid_drag() {
    let mut bench = Workbench::connected();
    let look = drag(&bench);
    bench.run_for(100 * MS);
    bench.rig.board().reset();
    wait_for_restoring(&mut bench);
    bench.run_for(SECOND);
    bench.frames_in_step();
    assert_eq!(
        bench.sockets.borrow().opened.len(),
        1,
        "the port stayed open"
    );
    assert_eq!(bench.into_settings().look, look);
}

#[test]
fn a_reset_at_any_moment_of_connecting_loses_no_look() {
    for delay in (0..60).step_by(3) {
        let options = Options {
            look: Some(preset("burn")),
            ..Options::default()
        };
        let mut bench = Workbench::new(rig(Default::default()), options);
        bench.rig.run_for(500 * MS).unwrap();
        let rig = bench.rig.clone();
        bench.after(delay * MS, move |_| rig.board().reset());
        bench.run_for(SECOND);
        assert_eq!(bench.into_settings().look, preset("burn"), "{delay} ms");
    }
}

#[test]
fn unplugged_in_mid_drag_and_back_under_another_name() {
    let mut bench = bench_with(unrelated());
    bench.settle();
    // A 3D printer with the same chip comes while the board runs.
    bench
        .sockets
        .borrow_mut()
        .others
        .push(usb_port("/dev/ttyUSB1", CH340));
    let driver = DriverSettings {
        inverted: true,
        ..DriverSettings::DEFAULT
    };
    bench.session.set_driver(driver);
    bench.run_for(5500 * MS);

    let look = drag(&bench);
    let sockets = Rc::clone(&bench.sockets);
    bench.after(101 * MS, move |_| sockets.borrow_mut().board = None);
    bench.run_for(400 * MS);
    // Something else takes the old name.
    bench
        .sockets
        .borrow_mut()
        .others
        .push(usb_port("/dev/ttyUSB0", CP2104));
    let steps = bench.steps;
    bench.run_for(2 * SECOND);
    assert!(bench.steps - steps <= 11, "it looks five times a second");
    assert_eq!(bench.sockets.borrow().open_handles(), 0);
    let unplugged = Error::Unplugged("/dev/ttyUSB0".to_owned());
    assert_eq!(bench.state().connection, Connection::Waiting(unplugged));

    bench.rig.board().power_cycle();
    bench.sockets.borrow_mut().board = Some(usb_port("/dev/ttyUSB2", CH340));
    wait_for_restoring(&mut bench);
    bench.run_for(SECOND);
    bench.frames_in_step();
    assert_eq!(
        bench.sockets.borrow().opened,
        ["/dev/ttyUSB0", "/dev/ttyUSB2"]
    );
    let settings = bench.into_settings();
    assert_eq!((settings.look, settings.driver), (look, driver));
}

#[test]
fn a_board_is_found_in_another_socket_although_windows_renames_its_product() {
    let on_windows = |path: &str| {
        let mut port = usb_port(path, CH340);
        port.usb.as_mut().unwrap().product = Some(format!("USB-SERIAL CH340 ({path})"));
        Some(port)
    };
    let mut bench = bench_with(Vec::new());
    bench.sockets.borrow_mut().board = on_windows("COM3");
    bench.settle();
    bench.sockets.borrow_mut().board = None;
    bench.run_for(SECOND);
    bench.sockets.borrow_mut().board = on_windows("COM7");
    wait_for_restoring(&mut bench);
    assert_eq!(bench.state().port.as_deref(), Some("COM7"));
}

#[test]
fn a_full_unsaved_playlist_plays_again_after_a_reset() {
    let mut bench = Workbench::connected();
    let capacity = bench.state().status.unwrap().playlist_capacity;
    let entries: Vec<_> = (0..capacity)
        .map(|index| entry("burn", 100 + u16::from(index)))
        .collect();
    entries
        .iter()
        .for_each(|entry| bench.session.add_entry(entry.clone()));
    bench.session.play(3);
    bench.settle();
    bench.rig.board().reset();
    wait_for_restoring(&mut bench);
    assert_eq!(bench.state().status.unwrap().playing, Some(3));
    assert_eq!(bench.rig.connect().unwrap().playlist().unwrap(), entries);
}

#[test]
fn a_board_that_falls_silent_is_reported_and_taken_up_again() {
    let mut bench = Workbench::connected();
    bench.session.set_look(&preset("burn"));
    bench.settle();
    bench.rig.board().reset_into_loader();
    let time = bench.run_until(3 * SECOND, |bench| {
        bench.state().connection != Connection::Connected
    });
    assert!(time < 3 * SECOND);
    let silent = Error::StoppedAnswering("/dev/ttyUSB0".to_owned());
    assert_eq!(bench.state().connection, Connection::Waiting(silent));
    bench.rig.board().reset();
    wait_for_restoring(&mut bench);
    assert_eq!(bench.into_settings().look, preset("burn"));
}
