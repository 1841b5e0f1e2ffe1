//! The user's own presets, drafts and text, within one start and from one to the next.

use std::path::Path;
use std::rc::Rc;

use brazier_core::{Look, Preset, TICKS_PER_SECOND};
use egui::{Key, Modifiers};

use super::board::host_with_board;
use super::host::TestHost;
use super::window::{TestWindow, key_event, on, param, preset};
use crate::state::looks::drafts::MOST_DRAFTS;
use crate::state::looks::library;
use crate::{Host, Launch};

fn restart(window: TestWindow) -> TestWindow {
    let mut window = TestWindow::open(&window.close(), Launch::new());
    window.run(2);
    window
}

fn save_as(window: &mut TestWindow, name: &str) {
    window.command(Key::S);
    window.type_text(name);
    window.press(Key::Enter);
}

/// The drafts that the gallery offers, once it has caught up.
fn drafts(window: &mut TestWindow) -> Vec<Look> {
    window.run(2 * TICKS_PER_SECOND);
    let files = window.app().draft_files();
    files
        .iter()
        .map(|path| library::load(&*window.host, path).unwrap())
        .collect()
}

#[test]
fn it_starts_on_the_look_and_at_the_zoom_that_it_was_left_with() {
    let mut window = TestWindow::new(on("doom"));
    window.press(Key::PageDown);
    window.click("More controls");
    let (title, slider) = (window.title(), window.find("Height"));
    window.command(Key::Plus);
    window = restart(window);
    assert_eq!(window.title(), title);
    assert_eq!(window.app().view.more_controls, Some(true));
    assert_eq!(window.app().view.zoom, Some(1.1));
    assert_ne!(window.find("Height"), slider);

    window.press(Key::P);
    save_as(&mut window, "porch");
    let saved = window.look();
    window = restart(window);
    assert_eq!(
        (window.title().as_str(), window.look()),
        ("porch - Brazier", saved)
    );

    // Tuning comes back as an edit of its preset, and is saved over that.
    window.press(Key::P);
    let tuned = window.look();
    window = restart(window);
    assert_eq!(
        (window.title().as_str(), window.look()),
        ("porch (edited) - Brazier", tuned)
    );
    window.command(Key::S);
    window.click("Replace");
    assert_eq!(library::saved(&*window.host).len(), 1);
}

#[test]
fn a_preset_that_was_changed_or_lost_meanwhile_and_damaged_settings_do_no_harm() {
    let mut window = TestWindow::new(on("doom"));
    save_as(&mut window, "porch");
    let (host, path) = (window.close(), "config/presets/porch.toml");
    host.put(path, "effect = 'candle'");
    let window = TestWindow::open(&host, Launch::new());
    assert_eq!(window.look(), preset("candle"));
    window.close().remove(Path::new(path)).unwrap();
    assert_eq!(
        TestWindow::open(&host, Launch::new()).look(),
        preset("candle")
    );

    host.put("config/window/settings", "zoom = NaN\nname\n\u{0}= 3");
    let window = TestWindow::open(&host, Launch::new());
    assert_eq!(window.look(), TestWindow::new(Launch::new()).look());
}

#[test]
fn your_text_comes_along_to_every_look_and_leaves_no_drafts_behind() {
    let mut window = TestWindow::new(on("flame"));
    window.click("Text tab");
    window.type_text("Sarah");
    window.click("Mode: Mask");
    window = restart(window);
    window.click("Text tab");
    let mode = param("text-mode");
    let mask = window.look().get(mode);
    for _ in Preset::all() {
        window.press(Key::PageDown);
        window.run(TICKS_PER_SECOND);
        let (look, built_in) = (window.look(), preset(window.app().tuning().name()));
        assert_eq!(look.text.to_string(), "Sarah");
        let shows_off_text = !built_in.text.to_string().is_empty();
        assert_eq!(
            look.get(mode),
            if shows_off_text {
                built_in.get(mode)
            } else {
                mask
            }
        );
    }
    assert_eq!(drafts(&mut window), []);

    (0..5).for_each(|_| window.press(Key::Backspace));
    window.click("Look: doom");
    assert_eq!(window.look(), preset("doom"));
    assert_eq!(drafts(&mut window), []);
}

#[test]
fn a_preset_that_was_saved_with_a_text_keeps_it() {
    let host = Rc::<TestHost>::default();
    host.put("config/presets/kitchen.toml", "text = 'Kitchen'");
    let mut window = TestWindow::open(&host, on("flame"));
    window.click("Text tab");
    window.type_text("Sarah");
    window.click("Look: kitchen");
    assert_eq!(window.title(), "kitchen - Brazier");
    window.click("Look: doom");
    assert_eq!(window.look().text.to_string(), "Sarah");
}

#[test]
fn drafts_stay_out_of_the_gallery_are_few_and_can_be_cleared() {
    let host = Rc::<TestHost>::default();
    // As the first release leaves them.
    host.put("config/unsaved/flame-2-2.toml", "wind = 70\ntext = 'Old'");
    let mut window = TestWindow::open(&host, on("doom"));
    let old = drafts(&mut window)[0];
    for _ in 0..3 {
        window.press(Key::P);
        window.press(Key::R);
    }
    assert_eq!(drafts(&mut window).len(), 2, "the same tuning is kept once");
    for wind in 1..=20 {
        window.app().set_param(param("wind"), wind);
        window.press(Key::R);
    }
    let kept = drafts(&mut window);
    assert_eq!(
        (kept.len(), kept[0].get(param("wind"))),
        (MOST_DRAFTS + 1, 20)
    );
    assert!(!window.has("Look: doom-2"));
    let older = host.list(Path::new("config/unsaved/older"));
    let older = older
        .iter()
        .map(|path| library::load(&*host, path).unwrap());
    let all: Vec<Look> = older.chain(kept).collect();
    for wind in 1..=20 {
        let copies = all.iter().filter(|look| look.get(param("wind")) == wind);
        assert_eq!(copies.count(), 1, "the tuning with a wind of {wind}");
    }

    window.click("22 unsaved");
    (0..=MOST_DRAFTS).for_each(|_| window.press(Key::PageDown));
    assert_eq!(window.look(), old);
    assert_eq!(
        (old.get(param("wind")), old.text.to_string().as_str()),
        (70, "Old")
    );
    window.click("Clear the unsaved looks");
    assert!(window.run(1).contains("Delete 22 unsaved looks?"));
    window.click("Delete");
    assert!(host.list(Path::new("config/unsaved/older")).is_empty());
    assert_eq!(drafts(&mut window), []);
    assert_eq!(window.close().list(Path::new("config/unsaved")).len(), 0);
}

#[test]
fn a_draft_that_the_first_release_left_open_is_resumed() {
    let host = Rc::<TestHost>::default();
    host.put("config/unsaved/doom-2.toml", "effect = 'doom'\nwind = 70");
    host.put("config/unsaved/open", "doom-2");
    let window = restart(TestWindow::open(&host, Launch::new()));
    assert_eq!(window.title(), "doom-2 (edited) - Brazier");
    assert_eq!(window.look().get(param("wind")), 70);
}

#[test]
fn a_preset_is_renamed_with_its_comments_never_over_another_and_can_be_deleted() {
    let (host, contents) = (Rc::<TestHost>::default(), "# For the porch\nwind = 20");
    host.put("config/presets/a.toml", contents);
    host.put("config/presets/b.toml", "wind = 30");
    let mut window = TestWindow::open(&host, on("flame"));
    window.click("Look: a");
    window.run(60);
    window.click("Rename or delete a");
    window.type_text("b");
    window.press(Key::Enter);
    assert!(window.run(1).contains("called b already") && !window.has("Rename"));
    window.type_text("Porch?");
    window.press(Key::Enter);
    assert_eq!(window.title(), "Porch? - Brazier");
    let renamed = host.read(Path::new("config/presets/Porch%3F.toml"));
    assert_eq!(renamed.unwrap(), contents.as_bytes());
    assert_eq!(library::saved(&*host).len(), 2);

    window.click("Rename or delete b");
    window.click("Delete…");
    window.click("Delete");
    assert_eq!(library::saved(&*host).len(), 1);
}

#[test]
fn saving_twice_from_one_built_in_look_offers_a_new_name() {
    let mut window = TestWindow::new(on("doom"));
    for _ in 0..2 {
        window.app().open_preset("doom", None, preset("doom"));
        window.command(Key::S);
        window.press(Key::Enter);
    }
    assert_eq!(window.title(), "my-doom-2 - Brazier");
}

#[test]
fn a_look_from_a_board_is_known_as_your_preset_or_as_a_built_in_one_with_your_text() {
    let host = host_with_board("bgr");
    let mut window = TestWindow::connected(&host, on("doom"));
    window.click("Text tab");
    window.type_text("Sarah");
    window.run(TICKS_PER_SECOND);
    window.close();
    let mut window = TestWindow::connected(&host, Launch::new());
    assert!(window.title().starts_with("doom"), "{}", window.title());

    window.press(Key::P);
    save_as(&mut window, "porch");
    window.run(TICKS_PER_SECOND);
    window
        .close()
        .remove(Path::new("config/window/settings"))
        .unwrap();
    let mut window = TestWindow::connected(&host, Launch::new());
    window.run(2 * TICKS_PER_SECOND);
    assert_eq!(window.app().current_tile(), Some(0));
}

#[test]
fn keys_that_follow_each_other_at_once_save_a_preset() {
    let mut window = TestWindow::new(on("doom"));
    let keys = [(Modifiers::COMMAND, Key::S), (Modifiers::NONE, Key::Enter)];
    window.send(keys.map(|(modifiers, key)| key_event(modifiers, key, true)));
    assert_eq!(window.title(), "my-doom - Brazier");
}

#[test]
fn a_draft_that_was_set_aside_opens_and_comes_back_once_it_is_tuned() {
    let (host, older) = (Rc::<TestHost>::default(), "config/unsaved/older/anna.toml");
    host.put(older, "wind = 70");
    let mut window = TestWindow::open(&host, on("doom"));
    window.click("1 unsaved");
    window.click("Delete anna");
    assert!(window.run(1).contains("Delete the unsaved tuning of Anna?"));
    window.click("Cancel");
    window.click("Look: anna");
    window = restart(window);
    let opened = window.look();
    assert_eq!(opened.get(param("wind")), 70);
    window.press(Key::P);
    assert_eq!(window.draft(), Some(window.look()));
    assert_eq!(host.version(Path::new(older)), None);
    window.press(Key::R);
    assert_eq!((window.look(), window.draft()), (opened, Some(opened)));
}

#[test]
fn reset_gives_back_the_look_that_was_opened_or_last_saved() {
    let mut window = TestWindow::new(on("fireplace"));
    window.press(Key::P);
    window.press(Key::Num2);
    let tuned = window.look();
    window.click("Reset");
    assert_eq!(window.look(), preset("fireplace"));
    assert_eq!(window.title(), "fireplace - Brazier");
    window.command(Key::Z);
    save_as(&mut window, "porch");
    window.press(Key::P);
    window = restart(window);
    window.press(Key::R);
    assert_eq!(
        (window.title().as_str(), window.look()),
        ("porch - Brazier", tuned)
    );
    window
        .host
        .put("config/presets/porch.toml", "effect = 'candle'");
    window.wait_for_text("Reloaded");
}

#[test]
fn the_page_speaks_of_no_flag_and_no_path() {
    let host = Rc::<TestHost>::default();
    host.is_a_macs_page.set(true);
    let mut window = TestWindow::open(&host, on("doom"));
    window.command(Key::S);
    window.type_text("Why?");
    let mut said = window.run(1);
    window.press(Key::Enter);
    said += &window.run(30);
    for control in [
        "Rename or delete Why?",
        "Delete…",
        "Cancel",
        "Export the look",
        "Preset file",
    ] {
        window.click(control);
        said += &window.run(30);
    }
    assert!(said.contains("Saved Why? in this browser"));
    assert!(
        !said.contains("--preset") && !said.contains(".toml"),
        "{said}"
    );
}
