//! The doctor finds each planted fault, accuses no healthy board, and leaves each as it was.

use std::io;
use std::time::Duration;

use brazier_core::Preset;
use brazier_emulator::{Board, Fault, Flash, Image, Options};
use brazier_link::CheckResult::{Fail, Pass, Unknown};
use brazier_link::{Check, CheckResult, DoctorOptions, PlaylistEntry, Report, VirtualBoard, Wire};
use brazier_protocol::{
    BusClock, Controller, DriverSettings, PanelKind, Request, Setup, SpiClock, Wiring,
};
use brazier_st7735::{Answers, Glass};

use crate::support::{self, Rig};

const NO_CS: &str = "cs=none,reset=D1";

fn board(image: Option<&Image>, panel: PanelKind, wiring: &str) -> Rig {
    let options = Options {
        glass: Glass::usual_for(panel),
        ..Options::default()
    };
    let mut board = match image {
        Some(image) => Board::with_image(image, options),
        None => Board::new(Flash::blank(), options),
    };
    board.rewire(VirtualBoard::wires_for(pins(wiring)));
    Rig::new(board)
}

fn blank() -> Rig {
    board(None, PanelKind::DEFAULT, "dc=D0")
}

fn pins(wiring: &str) -> Wiring {
    wiring.parse().unwrap()
}

/// Every visit must be over in time, and must leave the flash alone.
#[track_caller]
fn visit(rig: &Rig, find_wiring: bool) -> Report {
    let writes = || {
        let board = rig.board();
        (board.flash().writes(), board.flash().status_writes())
    };
    let (before, start) = (writes(), rig.now());
    let mut options = DoctorOptions::default();
    options.find_wiring = find_wiring;
    let report = brazier_link::doctor(Box::new(rig.clone()), "virtual", options, |_| {});
    let report = rig.explain(report).unwrap();
    let took = rig.now() - start;
    println!("{report}\n{took:.1?}");
    assert!(took < Duration::from_secs(15), "{took:?}");
    assert_eq!(writes(), before);
    report
}

fn names(report: &Report, result: CheckResult) -> Vec<&str> {
    report.checks_with(result).map(|check| check.name).collect()
}

fn check<'a>(report: &'a Report, name: &str) -> &'a Check {
    let mut checks = report.checks.iter();
    checks.find(|check| check.name == name).unwrap()
}

#[test]
fn every_panel_passes_on_a_blank_board_and_the_timings_are_the_models() {
    for &panel in PanelKind::ALL {
        let report = visit(&board(None, panel, "dc=D0"), false);
        assert_eq!(names(&report, Fail), [""; 0], "{panel}");
        assert_eq!(names(&report, Unknown), ["firmware"], "{panel}");
        let (controller, found) = (panel.controller(), report.findings);
        assert_eq!(found.controller, Some(controller));
        assert_eq!(found.fastest_clean, Some(controller.usual_clock()));
        assert_eq!(found.wiring, Some(Wiring::DEFAULT));
        assert_eq!(report.needs_calibration, controller == Controller::St7789);
        assert!(!report.timings.is_empty());
        for timing in report.timings {
            assert_eq!(
                timing.measured,
                f64::from(timing.modelled),
                "{}",
                timing.name
            );
        }
    }
}

#[test]
fn each_firmware_passes_and_gets_back_what_it_had_not_saved() {
    let old = [
        &include_bytes!("first-release.bin")[..],
        include_bytes!("second-release.bin"),
    ];
    let old = old.map(|bytes| Image::parse(bytes).unwrap());
    for image in old.iter().chain([&support::image()]) {
        let mut rig = board(Some(image), PanelKind::DEFAULT, "dc=D0");
        let mut client = rig.connect().unwrap();
        let look = Preset::from_name("classic-candle").unwrap().look();
        let (name, seconds) = ("unsaved".to_owned(), 30);
        let entry = PlaylistEntry {
            name,
            seconds,
            look,
        };
        client.put_entry(0, &entry).unwrap();
        client.set_look(&look, false).unwrap();
        let driver = DriverSettings {
            inverted: true,
            flipped: true,
            ..DriverSettings::DEFAULT
        };
        client.change(&Request::SetDriver(driver)).unwrap();
        let before = (client.settings().unwrap(), client.setup().unwrap());

        assert_eq!(visit(&rig, false).summary(), "Every check passed.");
        let mut client = rig.connect().unwrap();
        assert_eq!(
            (client.settings().unwrap(), client.setup().unwrap()),
            before
        );
        assert_eq!(client.playlist().unwrap(), [entry]);
    }
}

#[test]
fn a_module_without_cs_passes_by_the_wiring_that_its_board_holds() {
    for panel in [PanelKind::DEFAULT, PanelKind::St7789Of240x240] {
        let mut rig = board(Some(&support::image()), panel, NO_CS);
        let mut setup = Setup::DEFAULT;
        (setup.panel, setup.wiring) = (panel, pins(NO_CS));
        rig.connect().unwrap().set_setup(setup).unwrap();
        assert_eq!(visit(&rig, false).summary(), "Every check passed.");
        assert_eq!(rig.connect().unwrap().setup().unwrap(), Some(setup));
    }
}

#[test]
fn other_wiring_is_never_accused_and_is_found_only_with_consent() {
    for (panel, wiring) in [
        (PanelKind::DEFAULT, "dc=D3,cs=D2,reset=D4"),
        (PanelKind::DEFAULT, "dc=D8,cs=D0"),
        (PanelKind::DEFAULT, "dc=D8,cs=D6,reset=D0"),
        (PanelKind::DEFAULT, "dc=D0,cs=D4"),
        (PanelKind::St7735Of128x128, "dc=D8,cs=none,reset=D6"),
        (PanelKind::St7789Of320x240, "dc=D1,cs=D8"),
        (PanelKind::St7789Of240x240, NO_CS),
        (PanelKind::St7789Of240x240, "dc=D4,cs=none,reset=D3"),
    ] {
        let rig = board(None, panel, wiring);
        let report = visit(&rig, false);
        assert_eq!(names(&report, Fail), [""; 0], "{wiring}");
        assert!(report.lacks_wiring(), "{wiring}");
        assert!(check(&report, "wiring").detail.contains("--find-wiring"));

        let report = visit(&rig, true);
        assert_eq!(names(&report, Fail), [""; 0], "{wiring}");
        assert_eq!(report.findings.wiring, Some(pins(wiring)));
        let usual = panel.controller().usual_clock();
        assert_eq!(report.findings.fastest_clean, Some(usual), "{wiring}");
        assert!(report.needs_calibration);
    }
}

/// The D1 mini pulls D8 low, so such a panel answers until the search drives that pin.
#[test]
fn a_search_finds_cs_on_d8_though_the_board_is_set_for_none() {
    let wiring = "cs=D8,reset=D1";
    let mut rig = board(Some(&support::image()), PanelKind::DEFAULT, wiring);
    let mut setup = Setup::DEFAULT;
    setup.wiring = pins(NO_CS);
    rig.connect().unwrap().set_setup(setup).unwrap();
    let report = visit(&rig, true);
    assert_eq!(names(&report, Fail), [""; 0]);
    assert_eq!(report.findings.wiring, Some(pins(wiring)));
}

#[test]
fn a_silent_panel_could_not_be_read_and_is_not_called_broken() {
    for fault in [Fault::NoPanel, Fault::UnreadablePanel] {
        let rig = blank();
        rig.board().plant(fault);
        let report = visit(&rig, true);
        assert_eq!(names(&report, Fail), [""; 0]);
        assert_eq!(
            names(&report, Unknown),
            ["firmware", "panel", "wiring", "spi-clock"]
        );
        assert!(check(&report, "panel").detail.contains("could not be read"));
        assert_eq!(report.findings, Default::default());
    }
}

#[test]
fn a_missing_interrupt_fails_under_firmware_that_hangs_on_it() {
    let rig = support::rig(Options::default());
    rig.board().plant(Fault::NoSpiInterrupt);
    let report = visit(&rig, false);
    assert_eq!(names(&report, Fail), ["spi-interrupt"]);
    assert_eq!(report.controller, Some("ST7735"));
}

#[test]
fn the_fastest_clean_clock_is_measured_and_fails_only_if_the_board_goes_faster() {
    use BusClock::{Mhz13, Mhz20, Mhz27};
    for (panel, wiring, mhz, clean) in [
        (PanelKind::DEFAULT, "dc=D0", 20, Some(Mhz20)),
        (PanelKind::DEFAULT, "dc=D0", 10, None),
        (PanelKind::St7789Of240x135, "dc=D0", 30, Some(Mhz27)),
        (PanelKind::St7789Of240x240, NO_CS, 14, Some(Mhz13)),
    ] {
        let rig = board(None, panel, wiring);
        rig.board().plant(Fault::SpiLimit {
            hz: mhz * 1_000_000,
        });
        let report = visit(&rig, wiring == NO_CS);
        assert_eq!(names(&report, Fail), ["spi-clock"]);
        assert_eq!(report.findings.fastest_clean, clean);
    }
    let mut rig = support::rig(Options::default());
    rig.board().plant(Fault::SpiLimit { hz: 20_000_000 });
    let slower = DriverSettings {
        spi_clock: SpiClock::Mhz20,
        ..DriverSettings::DEFAULT
    };
    rig.connect()
        .unwrap()
        .change(&Request::SetDriver(slower))
        .unwrap();
    assert_eq!(visit(&rig, false).summary(), "Every check passed.");
}

#[test]
fn a_clone_is_named_and_pixels_are_read_after_any_dummy_clocks() {
    for (id, dummy_clocks, name) in [
        ([0x00, 0x91, 0x06], 16, Some("GC9106")),
        ([1, 2, 3], 0, None),
    ] {
        let (rig, mut answers) = (blank(), Answers::of(Controller::St7735));
        (answers.id, answers.pixel_dummy_clocks) = (id, dummy_clocks);
        (answers.needs_18_bits, answers.follows_bgr) = (true, true);
        rig.board().set_panel_answers(answers);
        let report = visit(&rig, false);
        assert_eq!(
            (report.controller, report.findings.controller),
            (name, None)
        );
        assert_eq!(check(&report, "spi-clock").result, Pass);
    }
}

#[test]
fn a_panel_with_an_unlisted_id_is_tried_as_what_its_board_is_set_for() {
    let panel = PanelKind::St7789Of240x135;
    let mut rig = board(Some(&support::image()), panel, "dc=D0");
    let (mut setup, mut answers) = (Setup::DEFAULT, Answers::of(Controller::St7789));
    (setup.panel, answers.id) = (panel, [1, 2, 3]);
    rig.board().set_panel_answers(answers);
    rig.connect().unwrap().set_setup(setup).unwrap();
    let report = visit(&rig, false);
    assert_eq!(report.findings.fastest_clean, Some(BusClock::Mhz40));
    assert!(!report.needs_calibration);
}

#[test]
fn firmware_that_cannot_take_the_findings_is_to_be_flashed_first() {
    let old = Image::parse(include_bytes!("second-release.bin")).unwrap();
    for (image, cure) in [
        (None, ": flash it, and then calibrate it."),
        (Some(&old), ": flash it, and then calibrate it."),
        (Some(&support::image()), ": calibrate it."),
    ] {
        let rig = board(image, PanelKind::St7789Of240x135, "dc=D0");
        let summary = visit(&rig, false).summary();
        assert!(summary.ends_with(cure), "{summary}");
    }
}

/// A wire on which something happens whenever the probe is sent this request.
fn at_request(rig: Rig, request: u8, happen: fn(&Rig) -> io::Result<()>) -> Rig {
    (rig.clone()).on_send(
        move |bytes| match bytes.starts_with(&[0xC0, 0x5A, request]) {
            true => happen(&rig),
            false => Ok(()),
        },
    )
}

#[test]
fn a_probe_that_dies_names_the_check() {
    for (request, name, advice) in [(5, "instruction-ram", "cable"), (11, "panel", "D0 and RST")] {
        // As a link from D0 to RST would.
        let rig = at_request(blank(), request, |rig| {
            rig.board().reset();
            Ok(())
        });
        let report = visit(&rig, false);
        assert_eq!(names(&report, Fail), [name]);
        assert!(check(&report, name).detail.contains(advice));
        assert_eq!(check(&report, "spi-clock").result, Unknown);
        assert!(!report.lacks_wiring(), "other pins are no cure");
    }
}

#[test]
fn the_last_step_told_is_the_one_that_lost_the_port() {
    // As a short on the board could.
    let lost = at_request(blank(), 11, |_| Err(io::ErrorKind::BrokenPipe.into()));
    let (wire, mut last) = (Box::new(lost), "");
    let outcome = brazier_link::doctor(wire, "COM1", DoctorOptions::default(), |now| last = now);
    assert!(outcome.is_err());
    assert_eq!(last, "Asking the panel for its id");
}

#[test]
fn nothing_passes_where_nothing_answers() {
    let wire = Box::new(blank().deaf().on_receive(|bytes| {
        bytes.clear();
        Ok(())
    }));
    let report = brazier_link::doctor(wire, "COM1", DoctorOptions::default(), |_| {}).unwrap();
    assert_eq!(names(&report, Fail), ["chip"]);
    assert_eq!(names(&report, Pass), [""; 0]);
}

#[cfg(unix)]
#[test]
fn the_command_reports_and_calibrate_takes_what_it_found() {
    use std::io::Write;

    use serde_json::{Value, json};

    use super::shell::{command, wait};

    let flags = "--panel st7789-240x240 --wiring cs=none,reset=D1 --fault spi-limit=20";
    let board = support::VirtualBoard::start_with(flags.split(' '));
    let config = tempfile::tempdir().unwrap();
    let run = |arguments: &str, input: &str| {
        let mut command = command(board.port(), arguments);
        let child = command
            .env("BRAZIER_CONFIG_DIR", config.path())
            .spawn()
            .unwrap();
        child
            .stdin
            .as_ref()
            .unwrap()
            .write_all(input.as_bytes())
            .unwrap();
        wait(child)
    };
    let ended = run("doctor --find-wiring --json", "");
    ended.says(1, &["drives D0 to D4", "brazier calibrate"]);
    let report: Value = serde_json::from_str(&ended.out).unwrap();
    assert_eq!(report["controller"], "ST7789");
    assert_eq!(report["fastest_clean_mhz"], 20);
    let wiring = json!({"dc": "D0", "cs": null, "reset": "D1", "backlight": null, "button": null});
    assert_eq!(report["wiring"], wiring);
    let checks = report["checks"].as_array().unwrap().iter();
    let failed: Vec<_> = checks.filter(|check| check["result"] == "fail").collect();
    assert_eq!((failed.len(), &failed[0]["name"]), (1, &json!("spi-clock")));

    // A visit without a search does not find that wiring, and must not lose it.
    run("doctor", "").says(0, &["the wiring that was found before"]);

    // Take it, pick the second panel that fits, and find colours, mounting and border right.
    let ended = run("calibrate", "1\n2\n1\n1\n1\n");
    ended.says(
        0,
        &["found an ST7789 with DC on D0, no CS and RES on D1, clean at 20 MHz"],
    );
    assert!(!ended.err.contains(". st7735"), "{ended:?}");
    for flag in [
        "--spi-clock 20",
        "--panel st7789-240x240",
        "cs=none,reset=D1",
    ] {
        assert!(ended.out.contains(flag), "{ended:?}");
    }
    assert!(!run("calibrate", "q\n").err.contains("doctor"));
    assert!(run("doctor", "").ok().ends_with("Every check passed.\n"));
}
