//! Telling what a finger means: to work a control, to scroll the list around it, or a double tap.

use egui::style::ScrollAnimation;
use egui::{Id, Pos2, Response, Ui, vec2};

/// How far a finger moves, in points, before its direction counts.
const SLACK: f32 = 6.0;
/// How many seconds and points may lie between the taps of a double tap. egui's own limits suit
/// only a mouse.
const DOUBLE_TAP: (f64, f32) = (0.4, 40.0);
/// Taps wait their turn, so on a busy machine two that are this many frames apart came together.
const QUEUED_FRAMES: u64 = 5;

#[derive(Clone, Copy, Default, PartialEq)]
enum Stroke {
    /// A mouse, or a finger that set off sideways.
    #[default]
    Holding,
    Undecided,
    Scrolling,
}

/// Whether a press on a control that is dragged sideways is meant for it. A mouse's always is,
/// and so is a tap. A finger that sets off up or down scrolls the list instead.
pub fn is_held(ui: &Ui, response: &Response) -> bool {
    if response.interact_pointer_pos().is_none() {
        return false;
    }
    let id = response.id.with("stroke");
    let known: Stroke = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let (stroke, moved) = ui.input(|input| {
        let pointer = &input.pointer;
        let travel = pointer.total_drag_delta().unwrap_or_default().abs();
        let stroke = match known {
            _ if pointer.any_pressed() && input.any_touches() => Stroke::Undecided,
            _ if pointer.any_pressed() => Stroke::Holding,
            Stroke::Undecided if travel.y > travel.x.max(SLACK) => Stroke::Scrolling,
            Stroke::Undecided if travel.x > SLACK || pointer.any_click() => Stroke::Holding,
            known => known,
        };
        (stroke, pointer.delta())
    });
    ui.data_mut(|data| data.insert_temp(id, stroke));
    if stroke == Stroke::Scrolling {
        ui.scroll_with_delta_animation(vec2(0.0, moved.y), ScrollAnimation::none());
    }
    stroke == Stroke::Holding
}

/// Whether a second tap or click on `response` has just ended.
pub fn is_double_tapped(ui: &Ui, response: &Response) -> bool {
    let Some(at) = tap(ui, response) else {
        return false;
    };
    let (id, now) = (Id::unique("first tap"), ui.input(|input| input.time));
    let frame = ui.ctx().cumulative_frame_nr();
    let first: Option<(f64, u64, Pos2)> = ui.data_mut(|data| data.remove_temp(id));
    let is_second = first.is_some_and(|(then, its_frame, there)| {
        let is_soon = now - then < DOUBLE_TAP.0 || frame - its_frame <= QUEUED_FRAMES;
        is_soon && at.distance(there) < DOUBLE_TAP.1
    });
    if !is_second {
        ui.data_mut(|data| data.insert_temp(id, (now, frame, at)));
    }
    is_second
}

/// Where a tap or click has just ended. `response` need not sense clicks, which would hold back the
/// start of each drag.
pub fn tap(ui: &Ui, response: &Response) -> Option<Pos2> {
    let is_ours = response.hovered() || response.drag_stopped();
    ui.input(|input| {
        let pointer = &input.pointer;
        (pointer.interact_pos()).filter(|_| is_ours && pointer.primary_clicked())
    })
}
