//! The strip along the top: the look's name, history, saving and the board's state.

use egui::{Align, Align2, Color32, FontId, Layout, Painter, Pos2, Rect, Shape, Stroke, Ui, vec2};

use super::board;
use super::tools::{MARGIN, action_button, action_icon};
use crate::app::App;
use crate::widgets::{self, Button, Icon};
use crate::words::title_of;
use crate::{actions, theme};

/// A narrower header leaves out the program's name, and shows marks in place of words.
const WORDS_FROM: f32 = 640.0;
/// A narrower one is a phone's, which has no keys to list.
const KEY_HELP_FROM: f32 = 440.0;

pub fn show(ui: &mut Ui, app: &mut App, rect: Rect) {
    let (compact, has_keys) = (rect.width() < WORDS_FROM, rect.width() >= KEY_HELP_FROM);
    let rect = rect.shrink2(vec2(if compact { 12.0 } else { MARGIN }, 0.0));
    let mut tools = widgets::region(ui, "header", rect, Layout::right_to_left(Align::Center));
    tools.spacing_mut().item_spacing.x = if compact { 4.0 } else { 6.0 };
    if has_keys {
        action_icon(&mut tools, app, &actions::HELP, Icon::Help, false);
    }
    board::status::badge(&mut tools, app, compact);
    let export = Button::new(if compact { "" } else { "Export" });
    let export = export.with_icon(Icon::Export).named("Export the look");
    action_button(&mut tools, app, &actions::EXPORT, export);
    let save = Button::new("Save");
    let save = if app.tuning().is_edited() {
        save.primary()
    } else {
        save
    };
    action_button(&mut tools, app, &actions::SAVE, save);
    tools.spacing_mut().item_spacing.x = 0.0;
    for (action, icon, possible) in [
        (&actions::REDO, Icon::Redo, app.history.can_redo()),
        (&actions::UNDO, Icon::Undo, app.history.can_undo()),
    ] {
        tools.add_enabled_ui(possible, |ui| action_icon(ui, app, action, icon, false));
    }

    emblem(ui.painter(), rect.left_center() + vec2(11.0, 0.0));
    let room = rect.with_min_x(rect.left() + 31.0);
    names(ui, app, room.with_max_x(tools.min_rect().left()), compact);
}

fn names(ui: &Ui, app: &App, room: Rect, compact: bool) {
    let (name, large) = (title_of(app.tuning().name()), FontId::proportional(16.0));
    let parts = [
        ("Brazier", theme::strong(16.0), theme::TEXT, !compact),
        ("/", theme::BODY, theme::FAINT, !compact),
        (&name, large, theme::SOFT, true),
        (
            "edited",
            theme::SMALL,
            theme::EMBER,
            app.tuning().is_edited(),
        ),
    ];
    let mut left = room.left();
    for (text, font, colour, shown) in parts {
        // The name is cut short if need be; the rest shows whole or not at all.
        let fits = left + widgets::width_of(ui, text, font.clone()) <= room.right();
        if shown && (fits || text == name) {
            let at = (egui::pos2(left, room.center().y), Align2::LEFT_CENTER);
            left = widgets::line(ui, at, room.right() - left, text, font, colour).right() + 10.0;
        }
    }
}

/// A flame in a bowl.
fn emblem(painter: &Painter, centre: Pos2) {
    let turns = || (0..24).map(|i| i as f32 / 24.0 * std::f32::consts::TAU);
    let drop = |middle: f32, width: f32, height: f32, colour: Color32| {
        let outline = turns().map(|t| {
            centre
                + vec2(
                    width * t.sin() * (t / 2.0).sin().powf(0.6),
                    middle - height * t.cos(),
                )
        });
        painter.add(Shape::convex_polygon(
            outline.collect(),
            colour,
            Stroke::NONE,
        ));
    };
    drop(-4.0, 6.6, 8.5, theme::EMBER);
    drop(0.0, 3.4, 4.2, Color32::from_rgb(0xFF, 0xDE, 0x9C));
    let bowl = turns()
        .take(13)
        .map(|t| centre + vec2(10.5 * t.cos(), 4.0 + 7.0 * t.sin()));
    painter.add(Shape::convex_polygon(
        bowl.collect(),
        theme::FAINT,
        Stroke::NONE,
    ));
}
