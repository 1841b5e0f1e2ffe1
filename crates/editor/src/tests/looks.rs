//! Choosing looks, and the layout as a whole.

use brazier_core::{Effect, Look, Palette, Preset, Text};
use egui::{Key, Vec2};

use super::window::{TestWindow, on, param, preset};
use crate::state::view::Tab;
use crate::{Editor, Launch, panel};

#[test]
fn every_parameter_of_every_effect_has_a_control() {
    let mut window = TestWindow::new(on("flame"));
    // Tall enough that nothing has to be scrolled to.
    window.size.y = 2000.0;
    window.app().view.more_controls = Some(true);
    for effect in Effect::all() {
        let mut look = Look::new(effect);
        look.text = Text::new("Hi").unwrap();
        window.app().open_look("test", look);
        let shown = [Tab::Fire, Tab::Colour, Tab::Text].map(|tab| {
            window.app().view.tab = tab;
            window.run(2).to_lowercase()
        });
        for param in brazier_core::Param::all().filter(|param| param.matters_to(&look)) {
            let name = param.name().replace("text-y", "position").replace('-', " ");
            let mut lines = shown.iter().flat_map(|tab| tab.lines());
            let named = |line: &str| {
                ["", effect.name(), "text"]
                    .iter()
                    .any(|family| format!("{family} {line}").trim() == name)
            };
            assert!(lines.any(named), "no control for {name}");
        }
    }
}

#[test]
fn the_first_screen_has_brightness_and_few_other_sliders_and_the_rest_is_folded() {
    let mut window = TestWindow::new(on("flame"));
    window.size = Vec2::new(800.0, 480.0);
    for effect in Effect::all() {
        window.app().open_default(effect);
        window.run(2);
        let sliders = window
            .places()
            .into_iter()
            .filter(|(name, _)| name.ends_with(" value"));
        assert!((3..=7).contains(&sliders.count()), "{}", effect.name());
        for name in ["Brightness", "More controls"] {
            assert!(window.find(name).bottom() <= 480.0, "{name}");
        }
    }
    window.press(Key::Num1);
    assert!(!window.has("Divisor"));
    window.click("More controls");
    assert!(window.has("Divisor"));
}

#[test]
fn every_tab_lays_out_in_a_window_of_any_size() {
    let mut window = TestWindow::new(on("flame"));
    for size in [
        Editor::SMALLEST,
        Vec2::new(1.0, 1.0),
        Vec2::new(420.0, 200.0),
        Vec2::new(3840.0, 2160.0),
    ] {
        window.size = size;
        for key in [Key::A, Key::A, Key::N, Key::N, Key::F1, Key::Escape] {
            window.press(key);
            for _ in 0..6 {
                window.app().view.next_tab(true);
                assert!(window.run(1).contains("Board"));
            }
        }
    }
}

#[test]
fn another_look_fades_in_as_the_core_fades_it() {
    let mut window = TestWindow::new(on("flame"));
    let mut engine = Box::new(brazier_core::Engine::new());
    engine.restart(&Look::default(), window.app().preview.seed);
    let index = window
        .app()
        .gallery
        .tiles
        .iter()
        .position(|tile| tile.name == "candle");
    (0..=window.app().preview.tick).for_each(|_| engine.advance());

    window.app().open_tile(index.unwrap());
    engine.fade_to(&Preset::from_name("candle").unwrap().look());
    for _ in 0..20 {
        window.run(1);
        engine.advance();
        assert!(window.seen() == *panel::direct(|y, row| engine.draw_row(y, row)));
    }
}

#[test]
fn the_floating_point_flame_is_close_to_the_fixed_point_one_but_its_own() {
    let mut window = TestWindow::new(on("classic-flame"));
    window.press(Key::N);
    assert!(window.run(120).contains("Floating point"));
    let (fixed, float) = (
        window.seen(),
        window.app().preview.reference().unwrap().pixels.clone(),
    );
    let gaps = fixed
        .iter()
        .zip(float.iter().copied())
        .map(|(fixed, float)| (fixed >> 11).abs_diff(float >> 11));
    assert!(float != fixed);
    assert_eq!(gaps.max(), Some(1), "red is at most one level of 32 apart");

    window.press(Key::Num2);
    assert!(window.app().preview.reference().is_none());
}

#[test]
fn looks_and_effects_are_picked_by_thumbnail_and_by_key() {
    let mut window = TestWindow::new(on("flame"));
    let names: Vec<&str> = Preset::all().map(|preset| preset.name()).collect();
    let third = format!("Look: {}", names[2]);
    let first = window.paint(window.find(&third));
    window.wait_until("the thumbnail to move", |window| {
        window.paint(window.find(&third)) != first
    });

    window.click(&third);
    assert_eq!(window.title(), format!("{} - Brazier", names[2]));
    window.press(Key::PageDown);
    assert_eq!(window.title(), format!("{} - Brazier", names[3]));
    window.press(Key::Num5);
    window.press(Key::P);
    let look = window.draft().unwrap();
    assert_eq!(Some(look.effect), Effect::all().nth(4));
    assert!(matches!(look.palette, Palette::Named(_)));
    window.press(Key::R);
    assert!(!window.title().contains("edited"));
}

#[test]
fn the_very_first_start_opens_the_fireplace() {
    let window = TestWindow::new(Launch::new());
    assert_eq!(
        (window.title().as_str(), window.look()),
        ("fireplace - Brazier", preset("fireplace"))
    );
}

#[test]
fn a_control_that_would_do_nothing_is_not_shown_and_keeps_its_value() {
    let mut window = TestWindow::new(on("candles"));
    window.click("More controls");
    window.app().set_param(param("width"), 40);
    for (candles, has_width) in [(1, false), (3, true)] {
        window.app().set_param(param("candles"), candles);
        window.run(2);
        assert_eq!(window.has("Width"), has_width);
    }
    assert_eq!(window.look().get(param("width")), 40);

    window.click("Text tab");
    assert!(!window.has("Mode: Mask"));
    window.type_text("A");
    assert!(window.has("Mode: Mask"));
}
