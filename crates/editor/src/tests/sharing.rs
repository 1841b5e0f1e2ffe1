//! Exports, links, and what is pasted.

use std::path::Path;
use std::rc::Rc;

use brazier_core::{Orientation, TICKS_PER_SECOND};
use brazier_export::LoopJob;
use brazier_looks::look_to_link;
use egui::Key;

use super::board::host_with_board;
use super::host::TestHost;
use super::window::{TestWindow, on, param, preset};
use crate::state::looks::library;
use crate::{Host, Launch};

fn desktop() -> TestWindow {
    let host = Rc::<TestHost>::default();
    host.export_folder.replace(Some("/pictures".into()));
    TestWindow::open(&host, on("doom"))
}

#[test]
fn a_gif_is_made_with_progress_and_goes_to_the_folder_that_was_chosen() {
    let mut window = desktop();
    window.click("Export the look");
    for control in ["Length: 2 s", "Size: 1×"] {
        window.click(control);
    }
    window.editor().set_export_folder(Path::new("/share"));
    window.click("Export");
    window.wait_for_text("Making the loop: 5");
    window.wait_for_text("Exported");
    let seed = window.app().preview.seed;
    let job = LoopJob::new(
        &preset("doom"),
        seed,
        Orientation::Landscape,
        2 * TICKS_PER_SECOND,
        1,
    );
    let written = window.host.read(Path::new("/share/doom.gif")).unwrap();
    assert!(written == job.unwrap().finish().unwrap());

    let mut window = TestWindow::open(&window.close(), Launch::new());
    window.command(Key::E);
    assert!(window.has("Replace"), "the folder is remembered");
    window.click("Replace");
    window.click("Cancel");
    window.run(5 * TICKS_PER_SECOND);
    assert!(window.host.read(Path::new("/share/doom.gif")).unwrap() == written);
}

#[test]
fn a_failed_export_says_why_and_can_be_tried_again() {
    let mut window = desktop();
    window.command(Key::E);
    window.click("Preset file");
    window.click("File name");
    window.type_text("?");
    assert!(window.run(1).contains("cannot have ? in it") && !window.has("Export"));
    window.press(Key::Backspace);
    window.type_text(".toml");
    window.host.full.set(true);
    window.press(Key::Enter);
    assert!(window.run(1).contains("the storage is full"));
    window.host.full.set(false);
    window.click("Export");
    let written = library::load(&*window.host, Path::new("/pictures/doom.toml"));
    assert_eq!(written.unwrap(), preset("doom"));
}

#[test]
fn without_folders_an_export_is_a_download() {
    let mut window = TestWindow::new(on("doom"));
    window.press(Key::Space);
    window.command(Key::E);
    assert!(!window.has("Folder"));
    window.click("PNG");
    window.press(Key::Enter);
    let png = window.app().preview.panel.png(4).unwrap();
    assert!(*window.host.exports.borrow() == [("doom.png".to_owned(), png)]);
}

#[test]
fn a_link_brings_the_whole_look_and_overwrites_nothing() {
    let mut sender = TestWindow::new(Launch::new().look(preset("doom"), Some("porch".into())));
    sender.click("Text tab");
    sender.type_text("`<b>`");
    sender.command(Key::E);
    sender.click("Copy link");
    assert!(
        sender
            .run(1)
            .contains("pastes it into any Brazier window or page")
    );
    assert!(
        sender
            .clipboard
            .contains("paste all of this into a Brazier window or page: #look=")
    );

    let (host, own) = (
        Rc::<TestHost>::default(),
        Path::new("config/presets/porch.toml"),
    );
    host.put(own, "wind = 5");
    let mut window = TestWindow::open(&host, on("candle"));
    window.press(Key::P);
    let tuned = window.look();
    window.click("Text tab");
    window.paste(&sender.clipboard[..sender.clipboard.len() - 3]);
    assert!(window.run(1).contains("cut short") && window.look() == tuned);
    window.paste(&sender.clipboard);
    assert_eq!(
        (window.title().as_str(), window.look()),
        ("porch - Brazier", sender.look())
    );

    let mut window = TestWindow::open(&window.close(), Launch::new());
    assert_eq!(window.look(), sender.look());
    window.command(Key::S);
    window.press(Key::Enter);
    assert_eq!(host.read(own).unwrap(), b"wind = 5");
    let drafts = window.app().draft_files();
    assert_eq!(library::load(&*host, &drafts[0]).unwrap(), tuned);
}

#[test]
fn a_link_reaches_a_board_only_when_the_user_says_so() {
    let mut window = TestWindow::connected(&host_with_board("bgr"), on("doom"));
    let link = look_to_link(&preset("candle"), "", "https://example.com/");
    for (answer, expected) in [("Cancel", "doom"), ("Open", "candle")] {
        window.editor().open_link(&link);
        window.run(TICKS_PER_SECOND);
        assert_eq!(window.look(), preset("doom"));
        window.click(answer);
        assert_eq!(window.look(), preset(expected));
    }
}

#[test]
fn a_pasted_palette_is_made_to_look_like_fire_and_that_can_be_undone() {
    let mut window = TestWindow::new(on("doom"));
    let coldest = |window: &TestWindow| window.look().shown_gradient().color_at(0);
    window.paste("white, orange, red");
    assert!(
        window
            .run(1)
            .contains("turned round and faded in from black")
    );
    assert_eq!(coldest(&window), [0; 3]);
    window.command(Key::Z);
    assert_eq!(coldest(&window), [255; 3]);
    window.command(Key::Y);
    window.click("Show them as written");
    assert_eq!(coldest(&window), [255; 3]);
    window.click("Reverse");
    assert_eq!(coldest(&window), [255, 0, 0]);
    window.click("Palette: Ice");
    assert_eq!(window.look().get(param("reverse")), 0);

    let before = window.look();
    window.paste("Dear Sarah");
    assert!(window.run(1).contains("Cannot paste this") && window.look() == before);
}
