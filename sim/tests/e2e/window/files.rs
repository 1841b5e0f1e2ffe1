//! Saving, reloading, and losing nothing.

use std::fs;

use brazier_core::Look;
use brazier_looks::load_preset;

use super::desk::{Desk, TRACK, param, red_and_blue, slider_y, wait_until};

#[test]
fn a_preset_file_reloads_and_a_broken_edit_keeps_the_last_good_look() {
    let mut desk = Desk::new();
    let file = desk.path("mine.toml");
    fs::write(&file, "effect = 'doom'\n").unwrap();
    desk.open(&["--preset", "mine.toml", "--set", "wind=20"]);
    let is_blue = || matches!(red_and_blue(&desk.panel()), (red, blue) if blue > 2 * red + 5_000);
    wait_until("a red fire", || red_and_blue(&desk.panel()).0 > 5_000);

    // As most editors save: to a new file, which then takes the old one's name.
    fs::write(
        desk.path("new"),
        "effect = 'doom'\npalette = '000000,0000ff'\n",
    )
    .unwrap();
    fs::rename(desk.path("new"), &file).unwrap();
    wait_until("a blue fire", is_blue);

    fs::write(&file, "effect = 'doom'\n\nhieght = 50\n").unwrap();
    wait_until("the error", || {
        desk.stderr().contains("mine.toml:3") && desk.stderr().contains("height")
    });
    let shows_error = || desk.shows_in_messages([0xFF, 0x7A, 0x6E]);
    wait_until("the error to show", shows_error);
    assert!(is_blue());

    fs::write(&file, "effect = 'doom'\nheight = 50\n").unwrap();
    wait_until("the error to go", || !shows_error() && !is_blue());
    desk.act("key p");
    desk.wait_for_value("height", 50);
    desk.wait_for_value("wind", 20);
}

#[test]
fn unsaved_tuning_survives_closing_and_can_then_be_saved() {
    let mut desk = Desk::new();
    desk.open(&[]);
    let mut tuned = Look::default();
    tuned.set(param("wind"), 100).unwrap();
    desk.act(&format!(
        "mousemove {} {} click 1",
        TRACK.1 + 2,
        slider_y(&tuned, "wind")
    ));
    desk.wait_for_title("edited");
    desk.close();
    assert_eq!(desk.draft(), Some(tuned));

    desk.open(&[]);
    desk.wait_for_title("edited");
    desk.act("key ctrl+s g u s t Return");
    wait_until("the new name", || desk.title() == "gust - Brazier");
    desk.quit();
    assert_eq!(load_preset(&desk.path("presets/gust.toml")).unwrap(), tuned);
    assert_eq!(fs::read_dir(desk.path("unsaved")).unwrap().count(), 0);

    // The picker has it first, and `--preset` finds it.
    desk.open(&["--effect", "candle"]);
    desk.act("key a sleep 0.5 mousemove 100 400 click 1");
    desk.wait_for_title("gust");
    assert!(desk.render(&["--preset", "gust"]) == desk.render(&["--set", "wind=100"]));
}

#[test]
fn starting_on_another_look_leaves_unsaved_tuning_alone() {
    let mut desk = Desk::new();
    for effect in ["doom", "doom", "candle"] {
        desk.open(&["--effect", effect]);
        desk.act("key p");
        desk.quit();
    }
    let files = fs::read_dir(desk.path("unsaved"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    assert_eq!(files.filter(|path| load_preset(path).is_ok()).count(), 3);
}
