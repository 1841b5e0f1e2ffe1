//! Telling a finger that works a control from one that scrolls the list around it.

use egui::style::ScrollAnimation;
use egui::{Response, Ui, vec2};

/// How far a finger moves, in points, before its direction counts.
const SLACK: f32 = 6.0;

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
