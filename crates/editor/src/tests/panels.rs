//! Panels other than the default.

use brazier_core::{FrameSize, draw_test_card_line, line_pixels};
use brazier_protocol::{PanelKind, Rotation};
use brazier_st7735::Glass;
use egui::{Key, Rect, Vec2};

use super::board::host_with_board;
use super::window::{TestWindow, on};
use crate::{Editor, Launch};

const SQUARE: PanelKind = PanelKind::St7789Of240x240;

fn card(size: FrameSize) -> Vec<u16> {
    let mut line = vec![0; size.line_words()];
    let mut pixels = Vec::new();
    for y in 0..size.height() {
        draw_test_card_line(size, y, &mut line);
        pixels.extend(line_pixels(&line).take(size.width()));
    }
    pixels
}

fn shows_a_true_card(window: &mut TestWindow) -> bool {
    let preview = &window.app().preview;
    preview.panel.pixels == card(preview.frame_size())
}

#[test]
fn each_panel_is_chosen_from_its_picture_and_shows_a_true_card_at_any_mounting() {
    let mut window = TestWindow::new(Launch::new().test_card(true));
    window.click("Panel tab");
    for &panel in PanelKind::ALL {
        window.click(&format!("Panel: {panel}"));
        for rotation in Rotation::ALL {
            window
                .app()
                .edit_panel(None, |options| options.mount(rotation, false));
            window.run(1);
            let (size, (long, short)) = (window.app().preview.frame_size(), panel.size());
            let across = if rotation.is_portrait() { short } else { long };
            assert_eq!(size.width(), usize::from(across));
            assert!(shows_a_true_card(&mut window), "{panel} at {rotation}");
            let options = &mut window.app().preview.options;
            options.assume_driver_is_right();
            assert_eq!(options.glass, Glass::usual_for(panel), "at {rotation}");
        }
    }
}

#[test]
fn the_largest_panel_leaves_the_controls_room_in_the_smallest_window_and_is_doubled_in_the_usual() {
    let largest = Glass::usual_for(PanelKind::St7789Of320x240);
    let mut window = TestWindow::new(on("doom").glass(largest));
    assert_eq!(window.find("Picture").size(), Vec2::new(640.0, 480.0));
    for size in [Editor::SMALLEST, Vec2::new(800.0, 480.0)] {
        for rotation in [Rotation::Deg0, Rotation::Deg90] {
            window.size = size;
            window
                .app()
                .edit_panel(None, |options| options.mount(rotation, false));
            window.run(3);
            let (picture, tab) = (window.find("Picture"), window.find("Fire tab"));
            assert!(Rect::from_min_size(Default::default(), size).contains_rect(picture));
            assert!(
                !picture.intersects(tab) && tab.bottom() < size.y - 100.0,
                "{size} {rotation}"
            );
        }
    }
}

#[test]
fn a_panel_chosen_with_no_board_is_kept_goes_to_a_board_on_request_and_stays_in_step() {
    let host = host_with_board(SQUARE.name());
    let mut window = TestWindow::open(&host, on("candle"));
    window.click("Panel tab");
    window.click(&format!("Panel: {SQUARE}"));
    window.close();

    let mut window = super::identity::met(&host, on("candle"));
    window.click("Use: driver");
    window.command(Key::B);
    window.wait_for_text("Saved to the board");
    window.wait_for_title("in step");
    window.press(Key::T);
    window.run(20);
    assert!(shows_a_true_card(&mut window));
    assert!(window.app().preview.panel.pixels == host.socket.board().picture().as_slice());
    window.press(Key::S);
    let png = host.exports.borrow()[0].1.clone();
    assert_eq!(png[16..24], [960u32, 960].map(u32::to_be_bytes).concat());
    window.close();
    host.socket.board().power_cycle();
    assert_eq!(host.socket.client().setup().unwrap().unwrap().panel, SQUARE);
}

#[test]
fn the_picture_is_one_of_the_boards_own_frames_on_any_panel() {
    let host = host_with_board(SQUARE.name());
    let mut window = TestWindow::connected(&host, on("candle"));
    window.click("Panel tab");
    window.click(&format!("Panel: {SQUARE}"));
    window.wait_until("the board's panel", |window| {
        let setup = window.app().board.connection.state.setup;
        setup.is_some_and(|setup| setup.panel == SQUARE)
    });
    window.run(10);
    assert!(window.app().preview.is_relaying());
}

#[test]
fn the_virtual_board_gets_the_module_that_is_chosen_even_one_without_cs() {
    let mut window = TestWindow::new(Launch::new().test_card(true));
    window.size.y = 2000.0;
    window.click("Board tab");
    window.click("Try a virtual board");
    window.wait_for_title("in step");
    window.click("Panel tab");
    window.click(&format!("Panel: {SQUARE}"));
    window.wait_for_text("The board is back");
    for control in ["Wiring", "CS: None", "RES: D4", "Save this wiring"] {
        window.click(control);
    }
    window.wait_for_text("The wiring is saved");
    window.run(60);
    window.wait_for_title("in step");
    window.wait_until("the card", shows_a_true_card);
}
