//! Dragging across the picture.

use brazier_core::{Engine, Stir};
use egui::{Event, Key, PointerButton};

use super::board::host_with_board;
use super::window::{TestWindow, on, preset};
use crate::panel;

/// Moves the pointer from the panel's pixel (40, 60) to (44, 58) in one frame, with the button held
/// or not. Gives the tick before the move.
fn nudge(window: &mut TestWindow, held: bool) -> u32 {
    let picture = window.find("Picture");
    let pixel = |x: f32, y: f32| picture.lerp_inside([(x + 0.5) / 160.0, (y + 0.5) / 80.0]);
    window.button(pixel(40.0, 60.0), PointerButton::Primary, held);
    let tick = window.app().preview.tick;
    window.send([Event::PointerMoved(pixel(44.0, 58.0))]);
    window.button(pixel(44.0, 58.0), PointerButton::Primary, false);
    tick
}

#[test]
fn a_drag_stirs_the_pixel_under_the_pointer_even_in_a_mirror_and_the_look_stays() {
    for (mirrored, stir) in [
        (false, Stir::new([44, 58], [32, -16])),
        (true, Stir::new([115, 58], [-32, -16])),
    ] {
        let mut window = TestWindow::new(on("fluid"));
        window
            .app()
            .edit_panel(None, |options| options.setup.mirrored = mirrored);
        window.run(60);
        let before = nudge(&mut window, true);
        assert_eq!(window.title(), "fluid - Brazier");

        let mut engine = Box::new(Engine::new());
        engine.restart(&preset("fluid"), 1);
        for tick in 0..=window.app().preview.tick {
            engine.advance();
            if tick == before + 1 {
                engine.stir(stir);
            }
        }
        let mut expected = panel::direct(|y, row| engine.draw_row(y, row));
        if mirrored {
            expected.chunks_mut(160).for_each(<[u16]>::reverse);
        }
        assert!(window.seen() == *expected, "mirrored: {mirrored}");
    }
}

#[test]
fn a_board_is_stirred_too_and_stays_in_step() {
    let [stirred, unstirred] = [true, false].map(|held| {
        let host = host_with_board("bgr");
        let mut window = TestWindow::connected(&host, on("fluid"));
        window.command(Key::B);
        window.wait_for_text("Saved to the board");
        nudge(&mut window, held);
        window.run(20);
        assert!(window.title().contains("in step"), "{}", window.title());
        let state = &window.app().board.connection.state;
        assert!(!state.status.unwrap().unsaved.any());
        let picture = host.socket.board().picture();
        window.close();
        assert_eq!(
            host.socket.client().settings().unwrap().look,
            preset("fluid")
        );
        picture
    });
    assert_ne!(stirred, unstirred);
}
