//! Every control can be reached, in a window of any size and either way up.

use brazier_core::Orientation;
use brazier_protocol::Rotation;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, TouchPhase, Vec2, vec2};

use super::window::{TestWindow, on, param, preset};
use crate::Editor;

/// What a screen of 800x480 leaves.
const UNDER_A_TITLE_BAR: Vec2 = vec2(800.0, 440.0);
const SIZES: [Vec2; 7] = [
    Editor::SMALLEST,
    vec2(390.0, 760.0),
    vec2(740.0, 360.0),
    UNDER_A_TITLE_BAR,
    vec2(1024.0, 600.0),
    Editor::SIZE,
    vec2(1920.0, 1200.0),
];

fn window_of(size: Vec2, orientation: Orientation) -> TestWindow {
    let mut window = TestWindow::new(on("flame"));
    let mut rotations = Rotation::ALL.into_iter();
    let rotation = rotations.find(|it| it.is_portrait() == orientation.is_portrait());
    window
        .app()
        .edit_panel(None, |options| options.mount(rotation.unwrap(), false));
    window.size = size;
    window.run(3);
    window
}

fn turn_wheel(window: &mut TestWindow, at: Pos2, points: f32) {
    let wheel = Event::MouseWheel {
        unit: egui::MouseWheelUnit::Point,
        delta: vec2(0.0, points),
        phase: TouchPhase::Move,
        source: egui::MouseWheelSource::Unknown,
        modifiers: Modifiers::NONE,
    };
    window.send([Event::PointerMoved(at), wheel]);
    window.run(30);
}

#[test]
fn every_control_is_on_the_screen_or_can_be_scrolled_to_and_none_covers_another() {
    for (size, orientation) in SIZES
        .iter()
        .flat_map(|&size| Orientation::all().map(move |it| (size, it)))
    {
        let mut window = window_of(size, orientation);
        window.app().view.more_controls = Some(true);
        let screen = Rect::from_min_size(Pos2::ZERO, size);
        let fixed = [
            "Picture",
            "Pause or play",
            "Undo",
            "Save",
            "Fire tab",
            "Board tab",
        ];
        for name in fixed {
            assert!(screen.contains_rect(window.find(name)), "{name} at {size}");
        }
        for tab in ["Fire", "Colour", "Text", "Evening", "Panel", "Board"] {
            window.click(&format!("{tab} tab"));
            let controls = window.places();
            for (index, (name, place)) in controls.iter().enumerate() {
                let is_inside = place.left() >= 0.0 && place.right() <= size.x;
                assert!(is_inside, "{name} at {size} in {orientation:?}");
                for (other, its_place) in &controls[..index] {
                    let covers = place.shrink(1.0).intersects(its_place.shrink(1.0));
                    assert!(
                        !covers,
                        "{name} covers {other} at {size} in {orientation:?}"
                    );
                }
            }
            let page = window.find("Text tab").center_bottom() + vec2(0.0, 40.0);
            turn_wheel(&mut window, page, -5000.0);
            for (name, place) in window.places() {
                assert!(
                    place.bottom() <= size.y,
                    "{name} at {size} in {orientation:?}"
                );
            }
            turn_wheel(&mut window, page, 5000.0);
        }
    }
}

#[test]
fn the_panel_and_the_gallery_share_the_room() {
    let looks_in_view = |window: &TestWindow| window.count("Look: ");
    for (size, scales, least_looks) in [
        (vec2(800.0, 480.0), [2.0, 2.0], 3),
        (vec2(1024.0, 600.0), [4.0, 3.0], 4),
        (Editor::SIZE, [5.0, 4.0], 5),
        (vec2(1920.0, 1200.0), [9.0, 6.0], 12),
    ] {
        for (orientation, scale) in Orientation::all().zip(scales) {
            let window = window_of(size, orientation);
            let width = window.find("Picture").width();
            assert_eq!(width / orientation.width() as f32, scale, "{size}");
            assert!(looks_in_view(&window) >= least_looks, "{size}");
        }
    }

    let mut phone = window_of(vec2(390.0, 760.0), Orientation::Landscape);
    phone.click("Looks tab");
    assert!(looks_in_view(&phone) >= 8);
    phone.click("Look: doom");
    assert_eq!(phone.look(), preset("doom"));
}

#[test]
fn a_dialog_fits_the_smallest_window() {
    let mut window = window_of(Editor::SMALLEST, Orientation::Landscape);
    let screen = Rect::from_min_size(Pos2::ZERO, window.size);
    window.press(Key::F1);
    turn_wheel(&mut window, screen.center(), -5000.0);
    assert!(screen.contains_rect(window.find("Close")));
    window.click("Close");
    window.command(Key::E);
    for name in ["Copy link", "Export", "File name"] {
        assert!(screen.contains_rect(window.find(name)), "{name}");
    }
}

#[test]
fn the_key_help_needs_no_scrolling_on_a_small_screen() {
    let mut window = window_of(UNDER_A_TITLE_BAR, Orientation::Landscape);
    window.press(Key::F1);
    window.run(5);
    let close = window.find("Close");
    assert!(close.bottom() <= window.size.y - 8.0, "{close}");
}

#[test]
fn calibration_needs_no_scrolling_on_a_small_screen() {
    let port = brazier_link::VIRTUAL_PORT.parse().unwrap();
    let mut window = TestWindow::new(on("doom").port(port));
    window.size = UNDER_A_TITLE_BAR;
    window.wait_for_title("in step");
    window.press(Key::C);
    for step in 1..=4 {
        assert!(window.run(5).contains(&format!("Step {step} of")));
        let cancel = window.find("Cancel");
        assert!(
            cancel.bottom() <= window.size.y - 8.0,
            "{cancel} in step {step}"
        );
        window.press(Key::Num1);
    }
}

#[test]
fn the_wheel_scrolls_and_leaves_the_slider_under_it_alone() {
    let mut window = window_of(vec2(800.0, 480.0), Orientation::Landscape);
    window.app().view.more_controls = Some(true);
    window.run(60);
    let slider = window.find("Height");
    turn_wheel(&mut window, slider.center(), -40.0);
    assert!(window.find("Height").top() < slider.top() - 30.0);
    assert_eq!(window.look(), preset("flame"));
}

/// Moves a finger over the screen, with the events that a browser gives for it.
fn swipe(window: &mut TestWindow, from: Pos2, by: Vec2) {
    rest_and_swipe(window, 0, from, by);
}

fn rest_and_swipe(window: &mut TestWindow, frames: u32, from: Pos2, by: Vec2) {
    let touch = |phase, pos| Event::Touch {
        device_id: egui::TouchDeviceId(0),
        id: egui::TouchId(0),
        phase,
        pos,
        force: None,
    };
    let button = |pos, pressed| Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    };
    window.send([
        touch(TouchPhase::Start, from),
        Event::PointerMoved(from),
        button(from, true),
    ]);
    window.run(frames);
    for at in (1..=10).map(|step| from + by * step as f32 / 10.0) {
        window.send([touch(TouchPhase::Move, at), Event::PointerMoved(at)]);
    }
    let to = from + by;
    window.send([
        touch(TouchPhase::End, to),
        button(to, false),
        Event::PointerGone,
    ]);
    window.run(30);
}

#[test]
fn a_finger_scrolls_over_a_slider_and_works_it_sideways() {
    let mut window = window_of(vec2(390.0, 760.0), Orientation::Landscape);
    window.app().view.more_controls = Some(true);
    window.run(2);
    let slider = window.find("Height");
    swipe(
        &mut window,
        slider.right_center() - vec2(20.0, 0.0),
        vec2(3.0, -40.0),
    );
    assert_eq!(window.look(), preset("flame"));
    let scrolled = window.find("Height");
    assert!(scrolled.top() < slider.top() - 25.0);

    let height = param("height");
    swipe(&mut window, scrolled.center(), vec2(120.0, 5.0));
    assert_eq!(window.look().get(height), height.max());
    swipe(
        &mut window,
        scrolled.left_center() + vec2(2.0, 0.0),
        Vec2::ZERO,
    );
    assert_eq!(window.look().get(height), height.min());
}

#[test]
fn a_finger_that_rests_on_a_slider_can_still_drag_it() {
    let mut window = window_of(vec2(390.0, 760.0), Orientation::Landscape);
    let (slider, height) = (window.find("Height"), param("height"));
    rest_and_swipe(&mut window, 120, slider.center(), vec2(120.0, 5.0));
    assert_eq!(window.look().get(height), height.max());
}

#[test]
fn no_tooltip_stays_above_a_dialog() {
    for (control, tip) in [("Look: doom", "Doom\n"), ("Pause or play", "Space")] {
        let mut window = TestWindow::new(on("flame"));
        let count = |window: &mut TestWindow| {
            let has_tip = |layer: &egui::LayerId| layer.order == egui::Order::Tooltip;
            window.run(60);
            window.context().memory(|memory| {
                let layers = memory.areas().visible_layer_ids();
                layers.into_iter().filter(has_tip).count()
            })
        };
        window.send([Event::PointerMoved(window.find(control).center())]);
        assert_eq!(count(&mut window), 1);
        assert!(window.run(1).contains(tip));
        window.command(Key::S);
        assert_eq!(count(&mut window), 0);
    }
}

#[test]
fn a_swatch_suits_a_finger_and_its_focus_ring_is_whole() {
    let mut window = window_of(vec2(390.0, 1400.0), Orientation::Landscape);
    for tab in ["Colour tab", "Fire tab"] {
        window.click(tab);
        assert!(window.find("Palette: Ice").size().min_elem() >= 40.0);
    }
    let swatch = window.find("Palette: Ice");
    let above = Rect::from_min_size(
        swatch.center_top().round() - vec2(0.0, 3.0),
        Vec2::splat(1.0),
    );
    let is_ringed = (0..60).any(|_| {
        window.press(Key::Tab);
        window.paint(above)[0] == 0xBD_B1A4
    });
    assert!(is_ringed);
}
