//! Today's commands against the firmware of the second release, which has no id and no name.

use serde_json::{Value, json};

use super::first_release::board_with;
use super::looks::{preset, with};
use super::shell::{eventually, feed, json, pull, run};

/// The image of commit a7269d8.
pub const IMAGE: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/e2e/bridge/second-release.bin"
);

#[test]
fn the_commands_work_and_flashing_keeps_all_that_was_saved() {
    let mut board = board_with(IMAGE);
    let port = &board.port().to_owned();
    for line in [
        "push --preset hearth --set reverse=on",
        "playlist add Night --preset candle --seconds 7",
        "calibrate --offset 1,26 --wiring button=D2",
        "save",
        "set wind=10 wind+=5 rotate=270 --save",
    ] {
        run(port, line).ok();
    }
    feed(port, "stream", b"mirror=on\nwind+=5\n").ok();
    let newer = ["newer firmware for the setting name", "brazier flash"];
    run(port, "set wind=0 name=Porch --save").says(1, &newer);
    feed(port, "stream", b"name=Porch\n").says(1, &newer);
    run(port, "set burn-time=1h leds=5").says(1, &["the setting burn-time", "the setting leds"]);
    run(port, "playlist shuffle").says(1, &["the setting shuffle"]);
    run(port, "set power=on dimmer=100").ok();
    run(port, "save").ok();
    assert!(
        run(port, "status")
            .ok()
            .contains("newer firmware is needed for name")
    );
    let (entries, before) = (json(port, "playlist"), json(port, "status"));
    assert_eq!(
        [&before["id"], &before["settings"]["name"]],
        [&Value::Null; 2]
    );

    run(port, "flash").ok();
    board.control("power-cycle");
    eventually(|| run(port, "status").code == 0);
    assert_eq!(
        pull(port),
        with(with(preset("hearth"), "reverse", 1), "wind", 20)
    );
    assert_eq!(json(port, "playlist"), entries);
    let now = json(port, "status");
    for key in ["calibration", "setup"] {
        assert_eq!(now[key], before[key]);
    }
    let settings = ["name", "rotate", "mirror"].map(|key| &now["settings"][key]);
    assert_eq!(settings, [&json!(""), &json!(270), &json!(true)]);
    run(port, "set name=Porch").ok();
}
