//! The picture, and the Panel tab.

use brazier_core::{Engine, Orientation, draw_test_card, draw_test_card_for};
use brazier_protocol::{ColorOrder, DriverSettings, Rotation};
use brazier_st7735::Glass;
use egui::{Key, Rect, Vec2};

use super::window::{TestWindow, on, preset};
use crate::Launch;
use crate::panel::{self, EmulatedPanel, Pixels};
use crate::picture::PanelImage;

fn red_and_blue(pixels: &Pixels) -> (u32, u32) {
    let sum = |shift: u32| {
        pixels
            .iter()
            .map(|&pixel| u32::from(pixel) >> shift & 0x1F)
            .sum()
    };
    (sum(11), sum(0))
}

#[test]
fn a_paused_fire_stands_still_but_shows_a_change_of_glass() {
    let mut window = TestWindow::new(Launch::new());
    window.run(30);
    window.press(Key::Space);
    let still = window.seen();
    window.run(5);
    assert!(window.seen() == still);
    window.app().preview.options.glass = Glass::from_name("rgb").unwrap();
    assert!(window.run(1).contains("does not match") && window.seen() != still);
    window.app().preview.options.assume_driver_is_right();
    window.run(1);
    assert!(window.seen() == still);
}

#[test]
fn the_panel_tab_shows_what_a_wrong_driver_would() {
    let mut window = TestWindow::new(on("classic-doom"));
    window.size.y = 2000.0;
    window.wait_until(
        "a red fire",
        |window| matches!(red_and_blue(&window.seen()), (red, blue) if red > 2 * blue + 10_000),
    );
    window.click("Panel tab");
    window.click("BGR correction");
    assert!(matches!(red_and_blue(&window.seen()), (red, blue) if blue > 2 * red + 10_000));

    window.click_at(window.find("X offset").right_center() - Vec2::X);
    window.press(Key::T);
    let wrong = DriverSettings {
        x_offset: 2,
        color_order: ColorOrder::Rgb,
        ..DriverSettings::DEFAULT
    };
    assert!(window.seen() == *EmulatedPanel::new(Glass::default(), wrong).show(draw_test_card));
    window.click("Match the glass");
    assert!(window.seen() == *panel::direct(draw_test_card));

    // The card's corner pixel is lit, so the grid's line through it is darker than its middle.
    let glass = window.find("Picture");
    let corner = Rect::from_min_size(glass.min, Vec2::splat(glass.width() / 160.0));
    let plain = window.paint(corner);
    assert_eq!(plain.last(), plain.first());
    window.press(Key::G);
    let lined = window.paint(corner);
    assert!(lined.last() < lined.first());
}

#[test]
fn the_window_and_its_screenshots_agree_on_every_colour() {
    let all: Vec<u16> = (0..=u16::MAX).collect();
    for pixels in all.chunks(size_of::<Pixels>() / 2) {
        let image = PanelImage::new(pixels, Orientation::Landscape).for_width(160);
        for (&pixel, shown) in pixels.iter().zip(&*image.colours) {
            assert_eq!(shown.to_be_bytes()[1..], brazier_core::rgb888(pixel));
        }
    }
}

#[test]
fn turned_upright_the_picture_its_thumbnails_and_its_screenshots_are_portrait() {
    let mut window = TestWindow::new(on("doom"));
    window.click("Panel tab");
    window.click("Rotation: 90°");
    for name in ["Picture", "Look: doom"] {
        let place = window.find(name);
        assert!(
            place.height() >= 2.0 * place.width(),
            "{name} is at {place}"
        );
    }
    let mut engine = Box::new(Engine::new());
    engine.set_orientation(Orientation::Portrait);
    engine.restart(&preset("doom"), 1);
    window.run(30);
    (0..=window.app().preview.tick).for_each(|_| engine.advance());
    assert!(window.seen() == *panel::direct(|y, row| engine.draw_row(y, row)));

    window.press(Key::S);
    let png = &window.host.exports.borrow()[0].1;
    assert_eq!(png[16..24], [320u32, 640].map(u32::to_be_bytes).concat());
}

#[test]
fn on_any_glass_and_at_any_mounting_a_matching_driver_shows_a_true_card() {
    let glasses = [
        "bgr",
        "inverted-rgb",
        "rgb+mirrored",
        "bgr+0/20",
        "inverted-bgr+mirrored+2/31",
    ];
    for glass in glasses.map(|name| name.parse::<Glass>().unwrap()) {
        let mut window = TestWindow::new(Launch::new().glass(glass).test_card(true));
        for rotation in Rotation::ALL {
            let app = window.app();
            app.edit_panel(None, |options| options.mount(rotation, glass.mirrored()));
            let orientation = app.preview.frame_size().orientation();
            let card = panel::direct(|y, row| draw_test_card_for(orientation, y, row));
            window.run(1);
            assert!(window.seen() == *card, "{glass} at {rotation}");
            let options = &mut window.app().preview.options;
            options.assume_driver_is_right();
            assert_eq!(options.glass, glass, "at {rotation}");
        }
    }
}

#[test]
fn mirroring_swaps_left_and_right_either_way_up() {
    for (rotation, width) in [("Rotation: 0°", 160), ("Rotation: 270°", 80)] {
        let mut window = TestWindow::new(Launch::new().test_card(true));
        window.click("Panel tab");
        window.click(rotation);
        let mut card = window.seen();
        window.click("Mirror");
        card.chunks_mut(width).for_each(<[u16]>::reverse);
        assert!(window.seen() == card, "{rotation}");
    }
}

#[test]
fn picking_a_look_ends_the_test_card() {
    let mut window = TestWindow::new(on("doom").test_card(true));
    window.click("Look: candle");
    assert!(window.seen() != *panel::direct(draw_test_card));
}
