//! The gradient editor. Editing any palette makes it a custom one.

use brazier_core::{Gradient, Palette, Param};
use brazier_looks::{format_color, parse_color};
use egui::{
    Color32, CursorIcon, Key, Painter, Rangef, Rect, Role, Sense, Stroke, StrokeKind, Ui, pos2,
    vec2,
};

use super::fire;
use crate::app::App;
use crate::host::Problem;
use crate::state::looks::stops::Stops;
use crate::state::looks::tuning::Transition;
use crate::theme;
use crate::widgets::{self, Button, Help, Icon, Slider};

/// The parameters that stand beside the gradient.
pub const PALETTE_SWITCHES: [&str; 2] = ["reverse", "from-black"];
const BAR_HEIGHT: f32 = 30.0;
const HANDLE: egui::Vec2 = vec2(12.0, 16.0);

pub fn show(ui: &mut Ui, app: &mut App) {
    let before = app.tuning().look().gradient();
    let mut stops = Stops::new(&before, app.view.stop.unwrap_or(before.stops().len() / 2));
    let mut tools = widgets::section(ui, "Gradient");
    tools.spacing_mut().item_spacing.x = 2.0;
    let tool = |label, icon| Button::new(label).with_icon(icon).quiet().small();
    if tools
        .add_enabled(stops.can_remove(), tool("Delete", Icon::Cross))
        .clicked()
    {
        stops.remove();
    }
    if tools
        .add_enabled(stops.can_add(), tool("Add stop", Icon::Plus))
        .clicked()
    {
        stops.add_in_widest_gap();
    }
    ui.add_space(4.0);
    bar(ui, &mut stops, &before);
    switches(ui, app);
    widgets::section(ui, "Selected stop");
    if let Err(problem) = selected_stop(ui, &mut stops) {
        app.refuse_typed(problem);
    }

    app.view.stop = Some(stops.selected().0);
    if let Some(gradient) = stops.gradient().filter(|gradient| *gradient != before) {
        app.edit("gradient", Transition::Cut, |look| {
            look.palette = Palette::Custom(gradient)
        });
    }
}

/// The switches that change how the gradient is shown and, while one is on, the result.
fn switches(ui: &mut Ui, app: &mut App) {
    let params = PALETTE_SWITCHES.into_iter().filter_map(Param::from_name);
    fire::controls(ui, app, &params.collect::<Vec<_>>());
    let look = app.tuning().look();
    if look.shown_gradient() != look.gradient() {
        let (_, room) = widgets::named_row(ui, "As shown", theme::ROW);
        paint(
            ui.painter(),
            room.shrink2(vec2(0.0, 6.0)),
            &look.shown_gradient(),
        );
    }
}

/// Paints `gradient`, cold at the left.
pub fn paint(painter: &Painter, rect: Rect, gradient: &Gradient) {
    let inner = gradient
        .stops()
        .iter()
        .map(|stop| (f32::from(stop.position) / 255.0, stop.rgb));
    let all = [(0.0, gradient.color_at(0))]
        .into_iter()
        .chain(inner)
        .chain([(1.0, gradient.color_at(255))]);
    widgets::ramp(painter, rect, all.map(|(along, rgb)| (along, colour(rgb))));
}

fn colour([red, green, blue]: [u8; 3]) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

fn bar(ui: &mut Ui, stops: &mut Stops, gradient: &Gradient) {
    let rect = widgets::strip(ui, BAR_HEIGHT + HANDLE.y + 14.0);
    let track: Rangef = rect.x_range();
    let x_of = |position: u8| egui::lerp(track, f32::from(position) / 255.0);
    let position_at = |x: f32| egui::remap_clamp(x, track, 0.0..=255.0).round() as u8;
    let id = ui.make_persistent_id("stops");
    let response = ui.interact(
        rect.expand2(vec2(HANDLE.x / 2.0, 0.0)),
        id,
        Sense::click_and_drag(),
    );
    let response = response.on_hover_cursor(CursorIcon::PointingHand);
    widgets::set_name(&response, Role::Slider, "Gradient");
    Help::offer(ui, &response, || Help {
        detail: format!("{} of {} stops", stops.all().len(), Gradient::MAX_STOPS),
        ..Help::new(
            "Gradient",
            "Cold at the left, hot at the right. Click the bar to add a stop, drag a stop to move it, right-click it to delete it.",
        )
    });

    let held = widgets::is_held(ui, &response);
    let was_held = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(id), held));
    let secondary = ui.input(|input| input.pointer.secondary_pressed());
    let is_new = !was_held || ui.input(|input| input.pointer.any_pressed());
    let pointer = response.interact_pointer_pos().filter(|_| held);
    if let Some(at) = pointer.filter(|_| is_new) {
        response.request_focus();
        let at = ui.input(|input| input.pointer.press_origin()).unwrap_or(at);
        let distances = stops
            .all()
            .iter()
            .map(|stop| (x_of(stop.position) - at.x).abs());
        let nearest = distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        let on_handles = at.y > rect.top() + BAR_HEIGHT;
        match nearest.filter(|&(_, distance)| distance <= if on_handles { HANDLE.x } else { 2.0 }) {
            Some((index, _)) => {
                stops.select(index);
                if secondary {
                    stops.remove();
                }
            }
            None if !secondary => stops.add(position_at(at.x)),
            None => {}
        }
    }
    if let Some(at) = pointer
        .filter(|_| response.dragged_by(egui::PointerButton::Primary) || response.drag_stopped())
    {
        stops.move_to(position_at(at.x));
    }
    if response.has_focus() {
        let arrows = egui::EventFilter {
            horizontal_arrows: true,
            ..Default::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(id, arrows));
        let presses = |key: Key| ui.input(|input| input.num_presses(key));
        stops.select(
            (stops.selected().0 + presses(Key::ArrowRight)).saturating_sub(presses(Key::ArrowLeft)),
        );
        (0..presses(Key::Delete)).for_each(|_| stops.remove());
    }

    let painter = ui.painter();
    paint(painter, rect.with_max_y(rect.top() + BAR_HEIGHT), gradient);
    let (selected, on_top) = stops.selected();
    for (index, stop) in stops.all().iter().enumerate().chain([(selected, &on_top)]) {
        let (x, top) = (x_of(stop.position), rect.top() + BAR_HEIGHT);
        let edge = if index == selected {
            Stroke::new(2.0, theme::TEXT)
        } else {
            Stroke::new(1.0, theme::FAINT)
        };
        painter.vline(x, top..=top + 6.0, edge);
        let handle = Rect::from_center_size(pos2(x, top + 6.0 + HANDLE.y / 2.0), HANDLE);
        painter.rect(handle, 3.0, colour(stop.rgb), edge, StrokeKind::Inside);
    }
}

fn selected_stop(ui: &mut Ui, stops: &mut Stops) -> Result<(), Problem> {
    let (_, mut stop) = stops.selected();
    let moved = Slider::whole("Position", stop.position.into(), 0..=255).show(ui, || {
        Help::new(
            "Position",
            "The heat, 0 to 255, at which the selected stop's colour shows",
        )
    });
    let (row, room) = widgets::named_row(ui, "Colour", theme::ROW);
    let pointer = ui.interact(row, ui.make_persistent_id("colour"), Sense::hover());
    Help::offer(ui, &pointer, || {
        Help::new(
            "Colour",
            "Any colour as CSS writes it: `ff8000`, `#f80`, `tomato` or `rgb(255 128 0)`",
        )
    });
    let field = room.shrink2(vec2(0.0, 2.0));
    let typed = widgets::deferred_field(
        ui,
        field,
        ui.make_persistent_id("hex"),
        "Stop colour",
        &format_color(stop.rgb),
    );
    ui.add_space(6.0);
    if widgets::colour_picker(ui, &mut stop.rgb) {
        stops.recolour(stop.rgb);
    }
    if let Some(typed) = typed {
        stops.recolour(parse_color(&typed)?);
    }
    if let Some(moved) = moved {
        stops.move_to(moved.whole(0..=255)? as u8);
    }
    Ok(())
}
