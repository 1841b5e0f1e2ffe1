//! The view with nothing but the fire.

use brazier_core::FrameSize;
use egui::{Align, CursorIcon, Event, Id, Layout, Rect, Sense, Ui, Vec2, vec2};

use super::tools::action_button;
use super::{messages, preview};
use crate::app::App;
use crate::widgets::{self, Button, Icon};
use crate::{actions, theme};

/// How many seconds the buttons and the pointer stay after the last touch, and then take to fade.
const STAY: f64 = 2.5;
const FADE: f32 = 0.3;
/// From the foot of the screen to the buttons, which keeps them clear of a phone's own gestures.
const LIFT: f32 = 36.0;

pub fn show(ui: &mut Ui, app: &mut App) {
    let screen = ui.max_rect();
    app.preview.fill_screen(Some(frame_for(screen.size())));
    if let Some(image) = app.preview.screen_image() {
        // A rounded edge must not leave the last row or column out.
        image.paint(ui.painter(), screen.expand(0.5 / ui.pixels_per_point()));
    }
    let response = ui.interact(screen, Id::unique("fire"), Sense::DRAG);
    widgets::set_name(&response, egui::Role::Image, "Fire");
    preview::touch(ui, app, &response);

    let is_wanted = was_touched_lately(ui) || app.preview.paused;
    let opacity = (ui.ctx()).animate_bool_with_time(Id::unique("fire buttons"), is_wanted, FADE);
    if opacity > 0.0 {
        // A fire that has gone out leaves the room dark, so its notice fades with the buttons.
        let mut over = widgets::region(ui, "over the fire", screen, Layout::default());
        over.set_opacity(opacity);
        // The tap that brings the buttons back must not press one.
        if opacity < 0.5 {
            over.visuals_mut().disabled_alpha = 1.0;
            over.disable();
        }
        super::board::evening::dark_notice(&mut over, app, screen);
        buttons(&mut over, app, screen);
    } else if !app.has_dialog() {
        ui.set_cursor_icon(CursorIcon::None);
    }
    messages::show(ui, app, screen.with_min_y(screen.top() + 2.0 * theme::GAP));
}

/// The largest frame with the shape of `screen`.
fn frame_for(screen: Vec2) -> FrameSize {
    let mut shape = screen / screen.max_elem();
    // A phone is a little narrower than the tall field. Drawing that out keeps a third more cells.
    if (0.42..0.5).contains(&shape.x) {
        shape.x = 0.5;
    }
    let side = |share: f32| ((share * FrameSize::LONGEST_SIDE as f32).round() as usize).max(2);
    FrameSize::new(side(shape.x), side(shape.y)).unwrap_or_default()
}

/// Coming into this view counts as a touch.
fn was_touched_lately(ui: &Ui) -> bool {
    let is_touch = |event: &Event| {
        use Event::{Key, PointerButton, PointerMoved};
        matches!(event, PointerMoved(_) | PointerButton { .. } | Key { .. })
    };
    let (now, touched) = ui.input(|input| (input.time, input.events.iter().any(is_touch)));
    let (id, pass) = (Id::unique("last touch"), ui.ctx().cumulative_pass_nr());
    ui.data_mut(|data| {
        let (last_touch, last_pass) = data.get_temp_mut_or(id, (now, pass));
        if touched || std::mem::replace(last_pass, pass) + 1 < pass {
            (*last_touch, *last_pass) = (now, pass);
        }
        now - *last_touch < STAY
    })
}

/// The way into the editor, in the middle of the foot, and beside it whatever else is called for.
fn buttons(ui: &mut Ui, app: &mut App, screen: Rect) {
    const LABEL: &str = "Open the editor";
    let open = Button::new(LABEL).with_icon(Icon::Pencil).large();
    let middle = screen.center_bottom() - vec2(0.0, LIFT + Button::LARGE / 2.0);
    let place = Rect::from_center_size(middle, vec2(open.width(ui), Button::LARGE));
    let mut put = |app: &mut App, action, button: Button, beside: f32| {
        let offset = beside * (place.width() / 2.0 + theme::GAP + Button::LARGE / 2.0);
        let size = vec2(button.width(ui), Button::LARGE);
        let rect = Rect::from_center_size(middle + vec2(offset, 0.0), size);
        let layout = Layout::left_to_right(Align::Center);
        let mut ui = widgets::region(ui, &format!("fire {beside}"), rect, layout);
        action_button(&mut ui, app, action, button);
    };
    put(app, &actions::JUST_THE_FIRE, open, 0.0);
    let round = |icon, name| Button::new("").with_icon(icon).named(name).large();
    if app.preview.paused {
        put(app, &actions::PAUSE, round(Icon::Play, "Play"), -1.0);
    }
    if !app.host.is_full_screen() && actions::FULL_SCREEN.is_offered(app) {
        let button = round(Icon::Expand, actions::FULL_SCREEN.name);
        put(app, &actions::FULL_SCREEN, button, 1.0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_frame_has_the_shape_of_the_screen() {
        for (screen, frame) in [
            (vec2(3840.0, 2160.0), "320x180"),
            (vec2(768.0, 1024.0), "240x320"),
            (vec2(390.0, 844.0), "160x320"),
            (vec2(844.0, 390.0), "320x148"),
            (vec2(5000.0, 1.0), "320x2"),
            (Vec2::ZERO, "2x2"),
        ] {
            assert_eq!(frame_for(screen).to_string(), frame);
        }
    }
}
