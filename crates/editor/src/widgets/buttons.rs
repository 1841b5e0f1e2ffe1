//! Things to click: buttons, switches, tabs and one-of-several choices.

use std::sync::Arc;

use egui::{Align2, Color32, Galley, Rect, Response, Ui, Widget, pos2, vec2};

use super::help::Help;
use super::icons::Icon;
use super::layout::{NAME_WIDTH, clickable, line, named_row, strip, width_of};
use crate::theme;

const PADDING: f32 = 12.0;
const ICON_WIDTH: f32 = 16.0;

#[derive(Clone, Copy, PartialEq)]
enum Weight {
    Quiet,
    Plain,
    Primary,
}

pub struct Button<'a> {
    label: &'a str,
    /// What the button is called, even if it shows only an icon.
    name: &'a str,
    icon: Option<Icon>,
    weight: Weight,
    lit: bool,
    tint: Option<Color32>,
    height: f32,
}

impl<'a> Button<'a> {
    /// The height that a finger hits without aiming.
    pub const LARGE: f32 = 44.0;

    pub fn new(label: &'a str) -> Self {
        Self {
            label,
            name: label,
            icon: None,
            weight: Weight::Plain,
            lit: false,
            tint: None,
            height: theme::ROW,
        }
    }

    pub fn icon(icon: Icon, name: &'a str) -> Self {
        Self::new("").with_icon(icon).quiet().named(name)
    }

    /// Tells it from other buttons with the same label.
    pub fn named(self, name: &'a str) -> Self {
        Self { name, ..self }
    }

    pub fn with_icon(self, icon: Icon) -> Self {
        Self {
            icon: Some(icon),
            ..self
        }
    }

    /// Shows no plate until it is pointed at.
    pub fn quiet(self) -> Self {
        Self {
            weight: Weight::Quiet,
            ..self
        }
    }

    /// Marks the obvious next step.
    pub fn primary(self) -> Self {
        Self {
            weight: Weight::Primary,
            ..self
        }
    }

    /// Shows that what the button switches is on.
    pub fn lit(self, lit: bool) -> Self {
        Self { lit, ..self }
    }

    pub fn tint(self, colour: Color32) -> Self {
        Self {
            tint: Some(colour),
            ..self
        }
    }

    /// Fits in a section's heading.
    pub fn small(self) -> Self {
        Self {
            height: 24.0,
            ..self
        }
    }

    pub fn large(self) -> Self {
        Self {
            height: Self::LARGE,
            ..self
        }
    }

    pub fn width(&self, ui: &Ui) -> f32 {
        self.measure(ui).3.ceil()
    }

    /// The label, the padding, the icon's middle from the left, and the whole width.
    fn measure(&self, ui: &Ui) -> (Arc<Galley>, f32, f32, f32) {
        let small = self.height < theme::ROW;
        let font = match self.weight {
            Weight::Primary => theme::strong(13.0),
            _ if small => theme::SMALL,
            _ => theme::BODY,
        };
        let label = ui
            .painter()
            .layout_no_wrap(self.label.to_owned(), font, Color32::PLACEHOLDER);
        let padding = if small {
            8.0
        } else {
            (PADDING * self.height / theme::ROW).round()
        };
        let (icon_x, width) = match self.icon {
            Some(_) if self.label.is_empty() => (self.height / 2.0, self.height),
            Some(_) => (
                padding + 6.0,
                label.size().x + ICON_WIDTH + 4.0 + 2.0 * padding,
            ),
            None => (0.0, label.size().x + 2.0 * padding),
        };
        (label, padding, icon_x, width)
    }
}

impl Widget for Button<'_> {
    fn ui(self, ui: &mut Ui) -> Response {
        let (label, padding, icon_x, width) = self.measure(ui);
        let (id, rect) = ui.allocate_space(vec2(width.ceil(), self.height));
        let response = clickable(ui, rect, id, self.name);
        let (plate, ink) = match (self.weight, response.hovered()) {
            (Weight::Primary, false) => (theme::EMBER, theme::BACKDROP),
            (Weight::Primary, true) => (
                theme::EMBER.lerp_to_gamma(theme::TEXT, 0.25),
                theme::BACKDROP,
            ),
            _ if self.lit => (theme::EMBER_TINT, theme::EMBER),
            (Weight::Plain, false) => (theme::RAISED, theme::TEXT),
            (Weight::Quiet, false) => (Color32::TRANSPARENT, theme::SOFT),
            (_, true) => (theme::HOVERED, theme::TEXT),
        };
        let ink = self.tint.unwrap_or(ink);
        ui.painter().rect_filled(rect, theme::RADIUS, plate);
        if let Some(icon) = self.icon {
            icon.paint(ui.painter(), rect.left_center() + vec2(icon_x, 0.0), ink);
        }
        let end = rect.right_center() - vec2(padding, 0.0);
        ui.painter().galley(
            Align2::RIGHT_CENTER.anchor_size(end, label.size()).min,
            label,
            ink,
        );
        response
    }
}

/// A named switch; the whole row takes the click.
pub fn switch(ui: &mut Ui, name: &str, on: &mut bool) -> Response {
    let id = ui.next_auto_id().with(name);
    let (row, _) = named_row(ui, name, theme::ROW);
    let mut response = clickable(ui, row, id, name);
    if response.clicked() {
        *on = !*on;
        response.mark_changed();
    }
    set_lit(&response, *on);
    let travel = ui.ctx().animate_bool_responsive(id, *on);
    let slot = Align2::RIGHT_CENTER.anchor_size(row.right_center(), vec2(32.0, 18.0));
    let knob = pos2(slot.left() + 9.0 + 14.0 * travel, slot.center().y);
    ui.painter().rect_filled(
        slot,
        9.0,
        theme::HOVERED.lerp_to_gamma(theme::EMBER, travel),
    );
    ui.painter().circle_filled(
        knob,
        6.0,
        theme::SOFT.lerp_to_gamma(theme::BACKDROP, travel),
    );
    response
}

/// Says in the AccessKit tree whether a switch is on, or a choice is the chosen one.
fn set_lit(response: &Response, lit: bool) {
    let context = &response.ctx;
    context.accesskit_node_builder(response.id, |node| node.set_toggled(lit.into()));
}

/// A heading that shows or hides what follows it.
pub fn fold(ui: &mut Ui, name: &str, detail: &str, open: &mut bool) -> Response {
    let row = strip(ui, theme::ROW + 4.0);
    let response = clickable(ui, row, ui.make_persistent_id(name), name);
    *open ^= response.clicked();
    let (plate, ink) = match response.hovered() {
        true => (theme::HOVERED, theme::TEXT),
        false => (theme::RAISED, theme::SOFT),
    };
    ui.painter().rect_filled(row, theme::RADIUS, plate);
    let at = (row.left_center() + vec2(PADDING, 0.0), Align2::LEFT_CENTER);
    line(ui, at, row.width(), name, theme::BODY, ink);
    let (icon, end) = (
        if *open { Icon::Up } else { Icon::Down },
        row.right_center(),
    );
    icon.paint(ui.painter(), end - vec2(PADDING + 5.0, 0.0), ink);
    let at = (end - vec2(PADDING + 20.0, 0.0), Align2::RIGHT_CENTER);
    line(ui, at, row.width(), detail, theme::SMALL, theme::FAINT);
    response
}

/// One of several `labels`, side by side: beside `name`, or below it when they need the room.
/// `help` is asked about the one that is pointed at. Gives the one that was clicked.
pub fn choice(
    ui: &mut Ui,
    name: Option<&str>,
    labels: &[String],
    chosen: Option<usize>,
    help: impl Fn(usize) -> Help,
) -> Option<usize> {
    let measure = |label: &String| width_of(ui, label, theme::SMALL) + PADDING;
    let widths: Vec<f32> = labels.iter().map(measure).collect();
    let needed: f32 = widths.iter().sum();
    let id = ui.next_auto_id().with(name);
    let bar = match name {
        Some(name) if needed + NAME_WIDTH <= ui.available_width() => {
            named_row(ui, name, theme::ROW).1.shrink2(vec2(0.0, 2.0))
        }
        Some(name) => {
            let row = named_row(ui, name, 2.0 * theme::ROW).0;
            row.with_min_y(row.center().y)
                .translate(vec2(0.0, -2.0))
                .shrink2(vec2(0.0, 2.0))
        }
        None => strip(ui, theme::ROW + 2.0),
    };
    ui.painter()
        .rect_filled(bar, theme::RADIUS, theme::BACKDROP);

    let (mut left, mut clicked) = (bar.left(), None);
    for (i, (label, width)) in labels.iter().zip(widths).enumerate() {
        let width = width + (bar.width() - needed) / labels.len() as f32;
        let cell = Rect::from_x_y_ranges(left..=left + width, bar.y_range()).shrink(2.0);
        left += width;
        let full_name = name.map_or_else(|| label.clone(), |name| format!("{name}: {label}"));
        let response = clickable(ui, cell, id.with(i), &full_name);
        set_lit(&response, chosen == Some(i));
        Help::offer(ui, &response, || help(i));
        let ink = if chosen == Some(i) {
            ui.painter()
                .rect_filled(cell, theme::RADIUS - 2.0, theme::EMBER_TINT);
            theme::EMBER
        } else if response.hovered() {
            theme::TEXT
        } else {
            theme::SOFT
        };
        line(
            ui,
            (cell.center(), Align2::CENTER_CENTER),
            width,
            label,
            theme::SMALL,
            ink,
        );
        clicked = clicked.or(response.clicked().then_some(i));
    }
    clicked
}

/// Tabs across `bar`, with equal room around each label.
pub fn tabs<T: Copy + PartialEq>(ui: &Ui, bar: Rect, tabs: &[(T, &str)], open: &mut T) {
    let measure = |label: &str| width_of(ui, label, theme::strong(13.0));
    let needed: f32 = tabs.iter().map(|(_, label)| measure(label)).sum();
    let mut left = bar.left();
    for &(tab, label) in tabs {
        let width = measure(label) + (bar.width() - needed) / tabs.len() as f32;
        let cell = Rect::from_x_y_ranges(left..=left + width, bar.y_range());
        left += width;
        let response = clickable(
            ui,
            cell.shrink2(vec2(2.0, 10.0)),
            ui.make_persistent_id(label),
            &format!("{label} tab"),
        );
        if response.clicked() {
            *open = tab;
        }
        let ink = if *open == tab || response.hovered() {
            theme::TEXT
        } else {
            theme::FAINT
        };
        let at = (cell.center(), Align2::CENTER_CENTER);
        let text = line(ui, at, width, label, theme::strong(13.0), ink);
        if *open == tab {
            let mark = Rect::from_x_y_ranges(
                text.x_range().expand(4.0),
                bar.bottom() - 2.0..=bar.bottom(),
            );
            ui.painter().rect_filled(mark, 1.0, theme::EMBER);
        }
    }
}
