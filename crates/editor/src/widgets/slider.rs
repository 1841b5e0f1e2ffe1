//! A slider on one line: name, track, value and unit. It leaves the wheel to the list around it.

use std::ops::RangeInclusive;

use egui::{
    Align2, Color32, CursorIcon, Event, EventFilter, Id, Key, Modifiers, Rangef, Rect, Response,
    Role, Sense, Ui, pos2, vec2,
};

use super::colour::ramp;
use super::field::{deferred_field, select_all};
use super::help::Help;
use super::layout::{line, named_row, set_name, strip};
use super::touch::is_held;
use crate::host::Problem;
use crate::theme;

const VALUE_WIDTH: f32 = 68.0;
const KNOB: f32 = 6.0;
/// Shift multiplies a key press by this.
const COARSE: i32 = 10;

pub struct Slider<'a> {
    pub name: &'a str,
    pub value: i32,
    pub min: i32,
    pub max: i32,
    pub step: i32,
    /// Marked on the track; a double click goes back to it.
    pub default: i32,
    /// The value as the user reads it, without the unit.
    pub shown: String,
    pub unit: &'a str,
}

/// What the user did to a slider.
pub enum Slid {
    To(i32),
    Typed(String),
}

impl Slid {
    /// The value, for a slider of whole numbers.
    pub fn whole(self, range: RangeInclusive<i32>) -> Result<i32, Problem> {
        match self {
            Self::To(value) => Ok(value),
            Self::Typed(text) => {
                let value = text
                    .trim()
                    .parse()
                    .ok()
                    .filter(|value| range.contains(value));
                let (min, max) = range.into_inner();
                value.ok_or_else(|| {
                    format!("`{text}` is not a whole number from {min} to {max}").into()
                })
            }
        }
    }
}

impl<'a> Slider<'a> {
    /// A slider of whole numbers with no unit and no default to go back to.
    pub fn whole(name: &'a str, value: i32, range: RangeInclusive<i32>) -> Self {
        let (min, max) = range.into_inner();
        Self {
            name,
            value,
            min,
            max,
            step: 1,
            default: value,
            shown: value.to_string(),
            unit: "",
        }
    }

    pub fn show(&self, ui: &mut Ui, help: impl FnOnce() -> Help) -> Option<Slid> {
        let (row, room) = named_row(ui, self.name, theme::ROW);
        let (grip, readout) = room.split_left_right_at_x(room.right() - VALUE_WIDTH);
        let (response, track, value) = self.slide(ui, grip);
        Help::offer(ui, &response.clone().with_new_rect(row), help);
        self.paint_track(ui, &response, track, value);
        let enter =
            response.has_focus() && ui.input_mut(|i| i.consume_key(Modifiers::NONE, Key::Enter));
        let typed = self.readout(ui, readout, response.id, enter);
        typed
            .map(Slid::Typed)
            .or((value != self.value).then_some(Slid::To(value)))
    }

    /// Shows only a knob, on a ramp of colours at full width. Gives the value that it was moved to.
    pub fn show_on_ramp(
        &self,
        ui: &mut Ui,
        stops: impl IntoIterator<Item = (f32, Color32)>,
        help: impl FnOnce() -> Help,
    ) -> Option<i32> {
        let grip = strip(ui, 40.0);
        let (response, track, value) = self.slide(ui, grip);
        Help::offer(ui, &response, help);
        let painter = ui.painter();
        ramp(painter, grip.shrink2(vec2(0.0, 10.0)), stops);
        let knob = Rect::from_center_size(
            pos2(self.x_of(track, value), grip.center().y),
            vec2(6.0, 28.0),
        );
        if response.has_focus() || response.hovered() {
            painter.rect_filled(knob.expand(5.0), 8.0, theme::EMBER.gamma_multiply(0.35));
        }
        painter.rect_filled(knob.expand(2.0), 5.0, theme::SURFACE);
        painter.rect_filled(knob, 3.0, theme::TEXT);
        (value != self.value).then_some(value)
    }

    /// Lets the pointer and the keys work a track in `grip`. Gives that track, and the new value.
    fn slide(&self, ui: &Ui, grip: Rect) -> (Response, Rangef, i32) {
        let (id, track) = (
            ui.make_persistent_id(self.name),
            grip.x_range().shrink(KNOB + 1.0),
        );
        let response = ui.interact(grip, id, Sense::click_and_drag());
        let response = response.on_hover_cursor(CursorIcon::PointingHand);
        set_name(&response, Role::Slider, self.name);
        (ui.ctx()).accesskit_node_builder(id, |node| node.set_value(self.shown.as_str()));

        let mut value = self.value;
        if response.double_clicked() || response.secondary_clicked() {
            value = self.default;
        } else if let Some(x) = self.held_at(ui, &response, track) {
            value = self.value_at(track, x);
        }
        if response.has_focus() {
            value = self.after_keys(ui, id, value);
        }
        if response.gained_focus() && !response.hovered() {
            response.scroll_to_me(None);
        }
        (response, track, value.clamp(self.min, self.max))
    }

    /// Where the pointer wants the knob. Taking hold of the knob itself does not move it.
    fn held_at(&self, ui: &Ui, response: &Response, track: Rangef) -> Option<f32> {
        let (pressed, down, released) = ui.input(|input| {
            let pointer = &input.pointer;
            (
                pointer.primary_pressed(),
                pointer.primary_down(),
                pointer.primary_released(),
            )
        });
        let held = is_held(ui, response);
        let x = response
            .interact_pointer_pos()
            .filter(|_| down || released)?
            .x;
        if pressed {
            response.request_focus();
            ui.data_mut(|data| data.insert_temp(response.id, (x, self.x_of(track, self.value))));
        }
        let (first_x, knob): (f32, f32) = ui
            .data(|data| data.get_temp(response.id))
            .filter(|_| held)?;
        match (first_x - knob).abs() <= KNOB {
            true if x == first_x && self.x_of(track, self.value) == knob => None,
            true => Some(knob + x - first_x),
            false => Some(x),
        }
    }

    fn x_of(&self, track: Rangef, value: i32) -> f32 {
        egui::remap_clamp(value as f32, self.min as f32..=self.max as f32, track)
    }

    fn value_at(&self, track: Rangef, x: f32) -> i32 {
        let exact = egui::remap_clamp(x, track, self.min as f32..=self.max as f32);
        match exact {
            _ if x <= track.min => self.min,
            _ if x >= track.max => self.max,
            _ => (exact / self.step as f32).round() as i32 * self.step,
        }
    }

    fn after_keys(&self, ui: &Ui, id: Id, value: i32) -> i32 {
        let arrows = EventFilter {
            horizontal_arrows: true,
            ..EventFilter::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(id, arrows));
        ui.input(|input| {
            input.events.iter().fold(value, |value, event| {
                let Event::Key {
                    key,
                    pressed: true,
                    modifiers,
                    ..
                } = event
                else {
                    return value;
                };
                let step = self.step * if modifiers.shift { COARSE } else { 1 };
                match key {
                    Key::ArrowLeft => value - step,
                    Key::ArrowRight => value + step,
                    Key::Home => self.min,
                    Key::End => self.max,
                    Key::Delete | Key::Backspace => self.default,
                    _ => value,
                }
            })
        })
    }

    fn paint_track(&self, ui: &Ui, response: &Response, track: Rangef, value: i32) {
        let (painter, y) = (ui.painter(), response.rect.center().y);
        let x = |value: i32| self.x_of(track, value);
        let bar = |from: f32, to: f32| Rect::from_two_pos(pos2(from, y - 2.0), pos2(to, y + 2.0));
        let notch = Rect::from_center_size(pos2(x(self.default), y), vec2(2.0, 10.0));
        painter.rect_filled(notch, 1.0, theme::HOVERED);
        painter.rect_filled(bar(track.min - 2.0, track.max + 2.0), 2.0, theme::HOVERED);
        // A range that spans zero fills outwards from it.
        let origin = if self.min < 0 { x(0) } else { track.min - 2.0 };
        painter.rect_filled(bar(origin, x(value)), 2.0, theme::EMBER);
        let knob = pos2(x(value), y);
        if response.has_focus() || response.hovered() {
            let strength = if response.has_focus() { 0.35 } else { 0.18 };
            painter.circle_filled(knob, KNOB + 4.0, theme::EMBER.gamma_multiply(strength));
        }
        painter.circle_filled(knob, KNOB, theme::TEXT);
    }

    /// The value, which turns into a field on a click or on Enter.
    fn readout(&self, ui: &mut Ui, rect: Rect, slider: Id, enter: bool) -> Option<String> {
        let id = slider.with("typed");
        let name = format!("{} value", self.name);
        let typing = ui.data(|data| data.get_temp::<String>(id).is_some());
        let open = !typing && {
            let response = ui.interact(rect, id.with("open"), Sense::CLICK);
            set_name(&response, Role::Button, &name);
            enter || response.on_hover_cursor(CursorIcon::Text).clicked()
        };
        if open {
            ui.memory_mut(|memory| memory.request_focus(id));
            // This also tells egui that the focus is in a field, so the next key is no shortcut.
            select_all(ui, id, &self.shown);
        }
        if typing || ui.memory(|memory| memory.has_focus(id)) && !open {
            let rect = rect.shrink2(vec2(0.0, 2.0)).with_min_x(rect.left() + 6.0);
            let typed = deferred_field(ui, rect, id, &name, &self.shown);
            if ui.input(|input| input.key_pressed(Key::Enter) || input.key_pressed(Key::Escape)) {
                ui.memory_mut(|memory| memory.request_focus(slider));
            }
            return typed;
        }
        let mut end = rect.right_center();
        if !self.unit.is_empty() {
            let at = (end, Align2::RIGHT_CENTER);
            end.x = line(ui, at, VALUE_WIDTH, self.unit, theme::SMALL, theme::FAINT).left() - 3.0;
        }
        line(
            ui,
            (end, Align2::RIGHT_CENTER),
            VALUE_WIDTH,
            &self.shown,
            theme::BODY,
            theme::TEXT,
        );
        None
    }
}
