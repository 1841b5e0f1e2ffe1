//! The dialog that lists the keys.

use brazier_core::Effect;
use egui::{Align2, Key, Rect, Ui, vec2};

use crate::actions::Action;
use crate::app::App;
use crate::widgets::dialog::{footer, heading};
use crate::widgets::{self, Button};
use crate::{actions, theme};

const SLIDER_KEYS: [(&str, &str); 7] = [
    ("Go to another control", "Tab"),
    ("One step", "←  →"),
    ("Ten steps at a time", "Shift"),
    ("Least, most", "Home  End"),
    ("Default, or a double click", "Delete"),
    ("Type a value", "Enter"),
    ("Let go", "Esc"),
];
/// In a narrower dialog the lists lie one under another.
const COLUMNS_FROM: f32 = 700.0;

/// A title, and the name and keys of each row.
type KeyList = (&'static str, Vec<(&'static str, String)>);

pub fn show(ui: &mut Ui, app: &App) {
    let command = if app.host.is_mac() { "Cmd" } else { "Ctrl" };
    let [mut looks, panel, mut window, board] = actions::GROUPS.map(|(title, actions)| {
        let row = |action: &Action| (action.name, action.key_label(app));
        let offered = actions.iter().filter(|action| action.has_key(app));
        (title, offered.map(row).collect::<Vec<_>>())
    });
    looks
        .1
        .insert(0, ("Effects", format!("1 – {}", Effect::all().count())));
    window
        .1
        .insert(0, ("Larger, smaller", format!("{command}++  {command}+−")));
    looks.1.push(("Copy a link", format!("{command}+C")));
    looks
        .1
        .push(("Paste a link or colours", format!("{command}+V")));
    let sliders = (
        "Sliders",
        SLIDER_KEYS
            .map(|(name, keys)| (name, keys.to_owned()))
            .to_vec(),
    );
    let lists: [&[KeyList]; 3] = [&[looks], &[panel, board], &[window, sliders]];

    heading(ui, "Keys", 800.0);
    ui.spacing_mut().item_spacing = vec2(24.0, 0.0);
    let count = if ui.available_width() < COLUMNS_FROM {
        1
    } else {
        lists.len()
    };
    ui.columns(count, |columns| {
        for (index, lists) in lists.into_iter().enumerate() {
            lists
                .iter()
                .for_each(|list| key_list(&mut columns[index % count], list));
        }
    });
    if footer(ui).add(Button::new("Close")).clicked()
        || ui.input(|input| input.key_pressed(Key::F1))
    {
        ui.close();
    }
}

fn key_list(ui: &mut Ui, (title, rows): &KeyList) {
    let is_low = ui.ctx().content_rect().height() < 520.0;
    let row_height = if is_low { 19.0 } else { 24.0 };
    widgets::section(ui, title);
    for (name, keys) in rows {
        let row = widgets::strip(ui, row_height);
        let mut right = row.right();
        for key in keys.rsplit("  ") {
            let label = ui
                .painter()
                .layout_no_wrap(key.to_owned(), theme::SMALL, theme::TEXT);
            let width = (label.size().x + 12.0).max(20.0);
            let cap = Rect::from_x_y_ranges(right - width..=right, row.y_range().shrink(1.5));
            ui.painter().rect_filled(cap, 4.0, theme::HOVERED);
            ui.painter()
                .galley(cap.center() - label.size() / 2.0, label, theme::TEXT);
            right = cap.left() - 4.0;
        }
        let at = (row.left_center(), Align2::LEFT_CENTER);
        widgets::line(ui, at, right - row.left(), name, theme::BODY, theme::SOFT);
    }
}
