//! Today's program against the firmware of the first release, which boards keep for years.

use brazier_core::{Look, Param, Preset, Text};
use brazier_emulator::{Board, Image};
use brazier_link::{Error, Lockstep, Notice, Options};
use brazier_protocol::{Rotation, Setup};

use super::looks::{entry, preset, with};
use super::shell::{eventually, feed, json, pull, run};
use super::workbench::{SECOND, Workbench};
use crate::support::{Rig, VirtualBoard};

/// The image of commit d005992.
pub const IMAGE: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/e2e/bridge/first-release.bin"
);
const PRESETS_THEN: [&str; 26] = [
    "brandy",
    "burn",
    "burning-name",
    "candle",
    "candles",
    "classic-burn",
    "classic-candle",
    "classic-demoscene",
    "classic-doom",
    "classic-doom-mini",
    "classic-flame",
    "demoscene",
    "doom",
    "dusk",
    "embers",
    "flame",
    "frostfall",
    "gas-ring",
    "ghost-fire",
    "hearth",
    "prism",
    "seance",
    "title-card",
    "torch",
    "toxic",
    "wildfire",
];

pub fn old_rig() -> Rig {
    Rig::new(Board::with_image(
        &Image::open(IMAGE).unwrap(),
        Default::default(),
    ))
}

pub fn board_with(image: &str) -> VirtualBoard {
    let board = VirtualBoard::start_with(["--image", image]);
    eventually(|| run(board.port(), "status").code == 0);
    board
}

#[test]
fn it_takes_every_look_that_it_could_show_then_and_no_newer_one() {
    let mut client = old_rig().connect().unwrap();
    for built_in in Preset::all() {
        let (name, look) = (built_in.name(), built_in.look());
        let result = client.set_look(&look, false);
        if PRESETS_THEN.contains(&name) {
            result.unwrap();
            assert_eq!(client.settings().unwrap().look, look, "{name}");
        } else {
            assert!(
                matches!(result, Err(Error::NeedsNewerFirmware(_))),
                "{name}: {result:?}"
            );
        }
    }
}

#[test]
fn it_refuses_letters_that_it_lacks_and_keeps_its_text() {
    let mut client = old_rig().connect().unwrap();
    let mut look = Look::default();
    look.text = Text::new("Zoë").unwrap();
    client.set_look(&look, false).unwrap();
    let kept = look;
    look.text = Text::new("Zoë ♥ Łódź").unwrap();
    let message = client.set_look(&look, false).unwrap_err().to_string();
    assert!(message.contains("the letters of this text"), "{message}");
    assert_eq!(client.settings().unwrap().look, kept);
}

#[test]
fn every_later_parameter_is_named_when_it_is_needed() {
    let mut client = old_rig().connect().unwrap();
    let mut named = Vec::new();
    for param in Param::all().filter(|param| param.effect().is_none()) {
        let value = if param.default() == param.max() {
            param.min()
        } else {
            param.max()
        };
        let look = with(Look::default(), param.name(), value);
        match client.set_look(&look, false) {
            Ok(_) if client.settings().unwrap().look == look => {}
            Ok(_) => assert!(!param.matters_to(&look), "{} was dropped", param.name()),
            Err(error) => {
                assert!(error.to_string().contains(param.name()), "{error}");
                named.push(param.name());
            }
        }
    }
    assert!(
        named.contains(&"reverse") && named.contains(&"from-black"),
        "{named:?}"
    );
}

#[test]
fn the_commands_work_and_flashing_keeps_all_that_was_saved() {
    let mut board = board_with(IMAGE);
    let port = &board.port().to_owned();
    for line in [
        "push --preset hearth --set wind=20",
        "push --save",
        "playlist add --preset toxic --seconds 7",
        "playlist add Night --preset candle",
        "playlist move 2 1",
        "calibrate --offset 1,26 --invert on --flip on",
        "save",
        "playlist stop --save",
    ] {
        run(port, line).says(0, &["another build"]);
    }
    feed(port, "stream", b"wind=20\nheight=80\nheight=100\n").ok();
    let verified = run(port, "verify --preset classic-candle --frames 10");
    assert!(
        verified.code == 0 || verified.err.contains("cannot compare"),
        "{verified:?}"
    );

    let newer = ["newer firmware", "reverse", "brazier flash"];
    run(port, "push --set reverse=on --save").says(1, &newer);
    run(port, "playlist add --set reverse=on").says(1, &newer);
    feed(port, "stream", b"reverse=on\n").says(1, &newer);
    run(port, "set rotate=0 reverse=on").says(1, &newer);
    run(port, "set wind=1 name=Porch mirror=on").says(1, &["mirroring and the setting name"]);
    assert_eq!(run(port, "set wind+=5").ok(), "wind=25\n");
    assert_eq!(json(port, "status")["settings"]["rotate"], 180);

    run(port, "push --preset hearth --set wind=20 --save").ok();
    let (entries, status) = (json(port, "playlist"), json(port, "status"));
    assert_eq!(
        (&status["power_on"], entries[1]["seconds"].as_u64()),
        (&"look".into(), Some(7))
    );
    run(port, "flash").ok();
    board.control("power-cycle");
    eventually(|| run(port, "status").code == 0);
    assert_eq!(pull(port), with(preset("hearth"), "wind", 20));
    assert_eq!(json(port, "playlist"), entries);
    let now = json(port, "status");
    for (key, value) in status["calibration"].as_object().unwrap() {
        assert!(
            value.is_null() || now["calibration"][key] == *value,
            "{key}"
        );
    }
    assert_eq!(
        (&now["same_build"], now["unsaved"].as_array().unwrap().len()),
        (&true.into(), 0)
    );
    run(port, "push --set reverse=on").ok();
}

#[test]
fn a_session_follows_it_without_comparing_and_says_what_it_cannot_show() {
    let mut bench = Workbench::new(old_rig(), Options::default());
    bench.session.set_look(&preset("torch"));
    bench.session.add_entry(entry("burn", 60));
    bench.run_for(2 * SECOND);
    let state = bench.state();
    assert!(state.other_build && state.setup.is_none() && bench.session.take_frame().is_some());
    assert_eq!(
        (state.lockstep, state.playlist.len()),
        (Lockstep::Unknown, 1)
    );

    for wind in [10, 20] {
        bench
            .session
            .set_look(&with(with(preset("torch"), "reverse", 1), "wind", wind));
        bench.settle();
    }
    let names = vec!["the setting reverse".to_owned()];
    assert_eq!(bench.state().needs_newer, names);
    let refusal = Notice::Refused(Error::NeedsNewerFirmware(names));
    assert_eq!(
        [(); 2].map(|()| bench.session.take_notice()),
        [Some(refusal), None]
    );

    let mut setup = Setup::DEFAULT;
    setup.rotation = Rotation::Deg180;
    bench.session.set_setup(setup);
    bench.session.set_look(&preset("dusk"));
    bench.settle();
    assert!(bench.state().needs_newer.is_empty());
    let settings = bench.into_settings();
    assert_eq!(
        (settings.look, settings.driver.flipped),
        (preset("dusk"), true)
    );
}
