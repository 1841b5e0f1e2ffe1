//! Taking all one's presets along as one file.

use std::rc::Rc;

use brazier_looks::collection_to_toml;

use super::host::TestHost;
use super::window::{TestWindow, on, param, preset};
use crate::Host;
use crate::state::looks::library;
use crate::words::stem;

/// A window whose presets differ in their wind.
fn window_with(presets: &[(&str, i16)]) -> TestWindow {
    let host = Rc::<TestHost>::default();
    for (name, wind) in presets {
        let contents = format!("# Mine\nwind = {wind}");
        host.put(format!("config/presets/{name}.toml"), &contents);
    }
    TestWindow::open(&host, on("doom"))
}

fn presets(window: &TestWindow) -> String {
    let wind = |path| {
        library::load(&*window.host, path)
            .unwrap()
            .get(param("wind"))
    };
    let saved = library::saved(&*window.host);
    let all = saved.iter().map(|it| format!("{}={}", stem(it), wind(it)));
    all.collect::<Vec<_>>().join(" ")
}

fn take_along(window: &mut TestWindow) -> String {
    window.click("Take along…");
    window.click("Export");
    let (name, contents) = window.host.exports.borrow_mut().pop().unwrap();
    assert_eq!(name, "brazier-presets.toml");
    String::from_utf8(contents).unwrap()
}

#[test]
fn presets_go_there_and_back_with_nothing_replaced_and_no_doubles() {
    let mut home = window_with(&[("porch", 1), ("porch-2", 2), ("Why%3F", 3), ("candle", 4)]);
    let mut away = window_with(&[("Porch", 9), ("Why%3F", 3)]);
    let file = take_along(&mut home);
    away.editor().open_bytes("mine.toml", file.as_bytes());
    let news = "Added 3 presets, with candle as candle-2, porch as porch-3. You had 1 already";
    away.wait_for_text(news);
    assert_eq!(away.app().gallery.tiles[3].name, "porch-3");
    let merged = "candle-2=4 Porch=9 porch-2=2 porch-3=1 Why?=3";
    assert_eq!(
        (presets(&away).as_str(), away.look()),
        (merged, preset("doom"))
    );
    let copy = away.host.read("config/presets/porch-2.toml".as_ref());
    assert_eq!(copy.unwrap(), b"# Mine\nwind = 2");

    away.click("Text tab");
    away.paste(&file);
    assert!(away.run(1).contains("Added 0 presets. You had 4 already"));
    assert_eq!(
        (presets(&away).as_str(), away.look()),
        (merged, preset("doom"))
    );

    home.paste(&take_along(&mut away));
    assert_eq!(
        presets(&home),
        "candle=4 porch=1 porch-2=2 Porch-3=9 Why?=3"
    );
}

#[test]
fn a_bad_preset_or_name_spoils_nothing_and_stays_in_the_folder_of_presets() {
    let long = "x".repeat(60);
    let names = ["../window/board", "", "a.toml", &long];
    let odd = names.map(|name| (name, "wind = 1")).into_iter();
    let file = collection_to_toml(odd.chain([("bad", "wnid = 1"), ("good", "wind = 2")])).unwrap();
    let mut window = window_with(&[]);
    window.host.full.set(true);
    window.paste(&file);
    assert!(window.run(1).contains("good: the storage is full"));
    window.host.full.set(false);
    for _ in 0..2 {
        window.paste(&file);
        assert!(
            window
                .run(1)
                .contains("Left out: 'bad': line 1: unknown key")
        );
        let expected = format!(
            "---window-board-2=1 -2=1 a-toml-2=1 good=2 {}-2=1",
            &long[..44]
        );
        assert_eq!(presets(&window), expected);
    }
}
