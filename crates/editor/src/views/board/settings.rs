//! A control for each of the board's own settings, made from their table.

use brazier_looks::{format_board_value, parse_board_value};
use brazier_protocol::{BoardSetting, BoardSettingKind, BoardValue};
use egui::Ui;

use crate::app::App;
use crate::state::board::choice::{Choice, PANEL};
use crate::theme;
use crate::widgets::{self, Help};
use crate::words::title_of;

/// These are in the Panel tab, beside the picture that they change.
const MOUNTING: [&str; 2] = ["rotate", "mirror"];

pub fn mounting(ui: &mut Ui, app: &mut App) {
    widgets::section(ui, "Mounting");
    for setting in MOUNTING.into_iter().filter_map(BoardSetting::from_name) {
        control(ui, app, setting);
    }
}

/// All but the mounting and the panel.
pub fn others(ui: &mut Ui, app: &mut App) {
    widgets::section(ui, "Settings");
    let is_elsewhere = |it: &BoardSetting| MOUNTING.contains(&it.name()) || it.name() == PANEL;
    for setting in BoardSetting::all().filter(|it| !is_elsewhere(it)) {
        control(ui, app, setting);
    }
    ui.add_space(theme::GAP);
}

/// What the window calls a setting, and the unit that follows its values.
pub fn label_of(setting: BoardSetting) -> (String, &'static str) {
    match setting.name() {
        "rotate" => ("Rotation".to_owned(), "°"),
        "name" => ("Board name".to_owned(), ""),
        "backlight-on" => ("Backlight on at".to_owned(), ""),
        name => (title_of(name), ""),
    }
}

fn control(ui: &mut Ui, app: &mut App, setting: BoardSetting) {
    let (label, unit) = label_of(setting);
    let value = setting.get(&app.preview.options.setup);
    let help = || Help::new(&label, setting.help());
    let number = |number: usize| BoardValue::Number(number as u32);
    let chosen = match setting.kind() {
        BoardSettingKind::Toggle => {
            let mut on = value != number(0);
            let response = widgets::switch(ui, &label, &mut on);
            Help::offer(ui, &response, help);
            response.changed().then(|| number(on.into()))
        }
        BoardSettingKind::Choice(choices) => {
            let labels: Vec<String> = choices.iter().map(|it| format!("{it}{unit}")).collect();
            let place = (0..labels.len()).find(|&place| number(place) == value);
            widgets::choice(ui, Some(&label), &labels, place, |_| help()).map(number)
        }
        _ => {
            let (_, room) = widgets::named_row(ui, &label, theme::ROW);
            let (id, text) = (
                ui.make_persistent_id(&label),
                format_board_value(setting, value),
            );
            let typed = widgets::deferred_field(ui, room, id, &label, &text);
            let parsed = typed.map(|typed| parse_board_value(setting, &typed));
            parsed.and_then(|parsed| parsed.map_err(|problem| app.refuse_typed(problem)).ok())
        }
    };
    if let Some(value) = chosen {
        app.choose(&Choice::Setting(setting, value));
    }
}
