//! One history over the look, the playlist, the board's settings and deleted presets.

use std::path::Path;

use brazier_protocol::Rotation;
use egui::Key;

use super::window::{TestWindow, on, preset};
use crate::Host;
use crate::state::looks::library;

const MINE: &str = "config/presets/mine.toml";

fn on_the_board_tab() -> TestWindow {
    let mut window = TestWindow::new(on("doom"));
    window.click("Board tab");
    window.click("Add this look");
    window
}

#[test]
fn a_new_change_ends_the_redo_of_any_other_part() {
    let mut window = on_the_board_tab();
    window.command(Key::Z);
    window.press(Key::Num5);
    window.command(Key::Z);
    window.command(Key::Y);
    assert!(window.look() == preset("candle") && window.app().playlist().is_empty());
}

#[test]
fn a_setting_and_a_deletion_are_undone_in_their_turn() {
    let mut window = TestWindow::new(on("doom"));
    window.host.put(MINE, "# mine\neffect = 'burn'");
    window.press(Key::Num5);
    window.click("Panel tab");
    window.click("Rotation: 90°");
    window.app().delete_files(&[MINE.into()]);
    let state = |window: &mut TestWindow, key| {
        window.command(key);
        let rotation = window.app().preview.options.setup.rotation;
        (
            window.host.read(Path::new(MINE)).ok(),
            rotation,
            window.look(),
        )
    };
    let (file, candle) = (Some(b"# mine\neffect = 'burn'".to_vec()), preset("candle"));
    assert_eq!(
        state(&mut window, Key::Z),
        (file.clone(), Rotation::Deg90, candle)
    );
    assert_eq!(
        state(&mut window, Key::Z),
        (file.clone(), Rotation::Deg0, candle)
    );
    assert_eq!(state(&mut window, Key::Y), (file, Rotation::Deg90, candle));
    assert_eq!(state(&mut window, Key::Y), (None, Rotation::Deg90, candle));
}

#[test]
fn a_preset_that_is_brought_back_replaces_none_that_took_its_name() {
    let mut window = TestWindow::new(on("doom"));
    window.host.put(MINE, "effect = 'burn'");
    window.app().delete_files(&[MINE.into()]);
    window.host.put(MINE, "effect = 'candle'");
    window.command(Key::Z);
    let effect = |path: &str| {
        library::load(&*window.host, Path::new(path))
            .unwrap()
            .effect
    };
    assert_eq!(effect(MINE).name(), "candle");
    assert_eq!(effect("config/presets/mine-2.toml").name(), "burn");
}

#[test]
fn a_preset_is_saved_as_it_showed_when_the_user_asked() {
    let mut window = on_the_board_tab();
    window.press(Key::Num5);
    window.click("Add this look");
    window.app().edit_playlist(|entries| entries[0].seconds = 1);
    window.app().play_entry(0);
    window.command(Key::S);
    window.wait_for_title("candle");
    window.type_text("mine");
    window.press(Key::Enter);
    assert_eq!(
        library::load(&*window.host, Path::new(MINE)).unwrap(),
        preset("doom")
    );
}
