//! The panel in its module.

use brazier_core::{Stir, TICKS_PER_SECOND};
use egui::{Align2, CursorIcon, Rect, Response, Role, Sense, Ui, Vec2, vec2};

use crate::app::App;
use crate::bezel::{Bezel, RIM};
use crate::widgets::{self, Help};
use crate::{actions, picture, theme};

const CAPTION_HEIGHT: f32 = 26.0;

/// Draws the module in the middle of `room`, and gives its place.
pub fn show(ui: &mut Ui, app: &mut App, room: Rect) -> Rect {
    match app.preview.reference() {
        Some(_) => side_by_side(ui, app, room),
        None => {
            let glass = fit(ui, app, room);
            app.bezel
                .paint(ui.painter(), glass, app.preview.options.quarter_turns());
            app.preview.panel.image.paint(ui.painter(), glass);
            Bezel::paint_leds(ui.painter(), glass, &app.preview.leds);
            stirring(ui, app, glass);
            let across = Rect::from_x_y_ranges(room.x_range(), glass.y_range());
            super::board::evening::dark_notice(ui, app, across);
            glass.expand(RIM)
        }
    }
}

fn stirring(ui: &Ui, app: &mut App, glass: Rect) {
    let sense = if app.can_stir() {
        Sense::DRAG
    } else {
        Sense::hover()
    };
    let response = ui.interact(glass, ui.make_persistent_id("picture"), sense);
    widgets::set_name(&response, Role::Image, "Picture");
    touch(ui, app, &response);
    if !app.can_stir() {
        return;
    }
    let response = response.on_hover_cursor(CursorIcon::PointingHand);
    Help::offer(ui, &response, || {
        Help::new(
            "Stir the air",
            "Drag across the fire. A connected board feels it too, and it is no part of the look.",
        )
    });
}

/// What a finger or the mouse does on the fire, in either view: a drag stirs the air, and a double
/// tap goes to the other view.
pub fn touch(ui: &Ui, app: &mut App, response: &Response) {
    if widgets::is_double_tapped(ui, response) {
        app.waiting_actions.push(actions::JUST_THE_FIRE.run);
    }
    let (glass, moved) = (response.rect, response.drag_delta());
    let pointer = response
        .interact_pointer_pos()
        .filter(|&at| app.can_stir() && glass.contains(at) && moved != Vec2::ZERO);
    let Some(pointer) = pointer else { return };
    let options = app.preview.options;
    let is_mirrored = options.setup.mirrored != options.glass.mirrored() && !app.view.just_the_fire;
    let ticks = (ui.input(|input| input.stable_dt) * TICKS_PER_SECOND as f32).max(1.0);
    app.stir(|frame| {
        let size = picture::size_of(frame);
        let mut place = ((pointer - glass.min) * size / glass.size())
            .floor()
            .min(size - Vec2::splat(1.0));
        let mut velocity = moved * size / glass.size() * f32::from(Stir::PIXEL_A_TICK) / ticks;
        if is_mirrored {
            (place.x, velocity.x) = (size.x - 1.0 - place.x, -velocity.x);
        }
        let velocity = [velocity.x, velocity.y].map(|speed| speed.round() as i32);
        Stir::in_frame(frame, [place.x as usize, place.y as usize], velocity)
    });
}

/// The largest glass that leaves its module within `room`.
fn fit(ui: &Ui, app: &App, room: Rect) -> Rect {
    picture::fit(
        app.preview.panel.image.size(),
        room.shrink(RIM),
        ui.pixels_per_point(),
    )
}

/// The two flames, in whichever arrangement shows them larger.
fn side_by_side(ui: &Ui, app: &App, room: Rect) -> Rect {
    let Some(reference) = app.preview.reference() else {
        return room;
    };
    let arrangements = [
        room.split_top_bottom_at_fraction(0.5),
        room.split_left_right_at_fraction(0.5),
    ];
    let glasses = arrangements.map(|(first, second)| {
        [first, second].map(|half| {
            fit(
                ui,
                app,
                half.with_min_y(half.top() + CAPTION_HEIGHT)
                    .expand(RIM - 4.0),
            )
        })
    });
    let glasses = glasses[usize::from(glasses[1][0].width() >= glasses[0][0].width())];
    let captions = [
        "Fixed point, as on the board",
        "Floating point, from the noise crate",
    ];
    for ((glass, panel), caption) in glasses
        .into_iter()
        .zip([&app.preview.panel, reference])
        .zip(captions)
    {
        ui.painter()
            .rect_filled(glass.expand(1.0), 1.0, theme::HOVERED);
        panel.image.paint(ui.painter(), glass);
        let at = (glass.left_top() - vec2(0.0, 7.0), Align2::LEFT_BOTTOM);
        widgets::line(ui, at, glass.width(), caption, theme::SMALL, theme::SOFT);
    }
    glasses[0].union(glasses[1])
}
