//! What asks for an answer before anything else: saving, deleting, key help and calibration.

use std::path::PathBuf;

use brazier_core::Effect;
use brazier_looks::saved_preset_path;
use egui::{Align, Align2, Color32, Frame, Id, Key, Layout, Modal, Rect, RichText, Ui, vec2};

use super::calibration;
use crate::window::app::App;
use crate::window::state::stem;
use crate::window::widgets::{self, Button};
use crate::window::{keys, theme};

const WIDTH: f32 = 380.0;

pub enum Dialog {
    Save {
        name: String,
        problem: Option<String>,
    },
    Delete(PathBuf),
    Keys,
    Calibration(calibration::Progress),
}

impl Dialog {
    pub fn save(app: &App) -> Self {
        let name = app.tuning.name();
        let name = if saved_preset_path(name).is_ok() {
            name.to_owned()
        } else {
            format!("my-{name}")
        };
        Self::Save {
            name,
            problem: None,
        }
    }
}

pub fn show(ui: &Ui, app: &mut App) {
    let Some(mut dialog) = app.view.dialog.take() else {
        return;
    };
    let frame = Frame::new()
        .fill(theme::SURFACE)
        .stroke((1.0, theme::HOVERED))
        .corner_radius(12)
        .inner_margin(24);
    let id = Id::unique(std::mem::discriminant(&dialog));
    let modal = Modal::new(id)
        .frame(frame)
        .backdrop_color(Color32::from_black_alpha(150));
    let shown = modal
        .area(Modal::default_area(id).fade_in(false))
        .show(ui.ctx(), |ui| match &mut dialog {
            Dialog::Save { name, problem } => save(ui, app, name, problem),
            Dialog::Delete(path) => {
                heading(
                    ui,
                    &format!("Delete {}?", widgets::title_of(&stem(path))),
                    WIDTH,
                );
                widgets::note(
                    ui,
                    format!("This removes {} for good.", path.display()),
                    theme::SOFT,
                );
                if buttons(ui, "Delete", true) {
                    app.delete_file(path);
                    ui.close();
                }
            }
            Dialog::Keys => key_help(ui),
            Dialog::Calibration(progress) => calibration::show(ui, app, progress),
        });
    if !shown.should_close() {
        app.view.dialog = Some(dialog);
    } else if let Dialog::Calibration(progress) = dialog {
        progress.leave(app);
    }
}

/// Starts a dialog of this width.
pub fn heading(ui: &mut Ui, title: &str, width: f32) {
    ui.set_width(width);
    ui.label(RichText::new(title).font(theme::strong(17.0)));
}

/// A row for buttons, filled from the right.
pub fn footer(ui: &mut Ui) -> Ui {
    ui.add_space(theme::GAP);
    let rect = widgets::strip(ui, theme::ROW);
    widgets::region(ui, "footer", rect, Layout::right_to_left(Align::Center))
}

/// Cancel and the button that goes ahead; says whether that one was pressed.
fn buttons(ui: &mut Ui, label: &str, possible: bool) -> bool {
    let mut row = footer(ui);
    let pressed = row
        .add_enabled(possible, Button::new(label).primary())
        .clicked();
    if row.add(Button::new("Cancel")).clicked() {
        ui.close();
    }
    pressed
}

fn save(ui: &mut Ui, app: &mut App, name: &mut String, problem: &mut Option<String>) {
    heading(ui, "Save as a preset", WIDTH);
    let (id, rect) = (Id::unique("preset name"), widgets::strip(ui, 36.0));
    let just_opened = ui.memory(|memory| memory.top_modal_layer().is_none());
    if just_opened || ui.memory(|memory| memory.focused().is_none()) {
        ui.memory_mut(|memory| memory.request_focus(id));
        widgets::select_all(ui, id, name);
    }
    let field = widgets::field(ui, rect, id, name, "Name");
    if field.changed() {
        *problem = None;
    }
    let path = saved_preset_path(name).map_err(|error| error.to_string());
    let replaces = path.as_ref().is_ok_and(|path| path.exists());
    match (&*problem, &path) {
        (Some(problem), _) | (_, Err(problem)) => widgets::note(ui, problem, theme::BAD),
        _ if replaces => widgets::note(
            ui,
            "This replaces your preset of the same name.",
            theme::EMBER,
        ),
        _ => widgets::note(
            ui,
            "It joins the looks, and `--preset` finds it by this name.",
            theme::FAINT,
        ),
    }
    let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    if buttons(ui, if replaces { "Replace" } else { "Save" }, path.is_ok()) || entered {
        match app.save_as(name) {
            Ok(()) => ui.close(),
            Err(error) => *problem = Some(error.to_string()),
        }
    }
}

fn key_help(ui: &mut Ui) {
    const SLIDER_KEYS: [(&str, &str); 7] = [
        ("Go to another control", "Tab"),
        ("One step, or the wheel", "←  →"),
        ("Ten steps at a time", "Shift"),
        ("Least, most", "Home  End"),
        ("Default, or a double click", "Delete"),
        ("Type a value", "Enter"),
        ("Let go", "Esc"),
    ];
    let rows = |group: usize| {
        keys::GROUPS[group]
            .1
            .iter()
            .map(|action| (action.name, action.key_label()))
    };
    let effects = ("Effects", format!("1 – {}", Effect::all().count()));
    let zoom = ("Larger, smaller", "Ctrl++  Ctrl+−".to_owned());
    heading(ui, "Keys", 800.0);
    ui.spacing_mut().item_spacing = vec2(32.0, 0.0);
    ui.columns_const(|[first, second, third]| {
        key_list(
            first,
            keys::GROUPS[0].0,
            [effects].into_iter().chain(rows(0)),
        );
        key_list(second, keys::GROUPS[1].0, rows(1));
        key_list(second, keys::GROUPS[2].0, [zoom].into_iter().chain(rows(2)));
        key_list(
            third,
            "Sliders",
            SLIDER_KEYS
                .into_iter()
                .map(|(name, keys)| (name, keys.to_owned())),
        );
        key_list(third, keys::GROUPS[3].0, rows(3));
    });
    if footer(ui).add(Button::new("Close")).clicked()
        || ui.input(|input| input.key_pressed(Key::F1))
    {
        ui.close();
    }
}

fn key_list<'a>(ui: &mut Ui, title: &str, rows: impl Iterator<Item = (&'a str, String)>) {
    widgets::section(ui, title);
    for (name, keys) in rows {
        let row = widgets::strip(ui, 26.0);
        let mut right = row.right();
        for key in keys.rsplit("  ") {
            let label = ui
                .painter()
                .layout_no_wrap(key.to_owned(), theme::SMALL, theme::TEXT);
            let width = (label.size().x + 12.0).max(20.0);
            let cap = Rect::from_x_y_ranges(right - width..=right, row.y_range().shrink(3.0));
            ui.painter().rect_filled(cap, 4.0, theme::HOVERED);
            ui.painter()
                .galley(cap.center() - label.size() / 2.0, label, theme::TEXT);
            right = cap.left() - 4.0;
        }
        let at = (row.left_center(), Align2::LEFT_CENTER);
        widgets::line(ui, at, right - row.left(), name, theme::BODY, theme::SOFT);
    }
}
