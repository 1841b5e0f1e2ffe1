//! A control for each of the board's own settings, made from their table.

use brazier_looks::{format_board_value, parse_board_value};
use brazier_protocol::{BoardSetting, BoardSettingKind, BoardValue};
use egui::Ui;

use crate::app::App;
use crate::state::board::choice::{Choice, LEDS, PANEL};
use crate::theme;
use crate::widgets::{self, Help, Slid, Slider};
use crate::words::title_of;

// Settings that have a place beside what they change. Any other is in the Board tab.
pub const MOUNTING: &[&str] = &["rotate", "mirror"];
pub const LIGHT: &[&str] = &["power", "dimmer"];
pub const TIMES: &[&str] = &["burn-time", "rest-time"];
pub const ROOM: &[&str] = &[LEDS, "gamma"];
pub const PLAYLIST: &[&str] = &["shuffle"];
const PLACED: [&[&str]; 6] = [MOUNTING, LIGHT, TIMES, ROOM, PLAYLIST, &[PANEL]];

const MINUTE: u32 = 60;
const HOUR: u32 = 60 * MINUTE;

pub fn mounting(ui: &mut Ui, app: &mut App) {
    widgets::section(ui, "Mounting");
    controls(ui, app, MOUNTING);
}

pub fn controls(ui: &mut Ui, app: &mut App, names: &[&str]) {
    for setting in names.iter().copied().filter_map(BoardSetting::from_name) {
        control(ui, app, setting);
    }
}

/// All that have no other place.
pub fn others(ui: &mut Ui, app: &mut App) {
    widgets::section(ui, "Settings");
    let is_placed = |it: &BoardSetting| PLACED.iter().any(|names| names.contains(&it.name()));
    for setting in BoardSetting::all().filter(|it| !is_placed(it)) {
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
        "dimmer" => ("Dimmer".to_owned(), "%"),
        LEDS => ("LEDs".to_owned(), ""),
        name => (title_of(name), ""),
    }
}

fn control(ui: &mut Ui, app: &mut App, setting: BoardSetting) {
    let (label, unit) = label_of(setting);
    let value = setting.get(&app.preview.options.setup);
    let help = || Help::new(&label, setting.help());
    let mut typed = None;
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
        BoardSettingKind::Number { .. } | BoardSettingKind::Time => {
            let stops = stops_of(setting);
            match slider(setting, value, &stops, (&label, unit)).show(ui, help) {
                Some(Slid::To(place)) => Some(BoardValue::Number(stops[place as usize])),
                Some(Slid::Typed(text)) => {
                    typed = Some(text);
                    None
                }
                None => None,
            }
        }
        _ => {
            let (_, room) = widgets::named_row(ui, &label, theme::ROW);
            let (id, text) = (
                ui.make_persistent_id(&label),
                format_board_value(setting, value),
            );
            typed = widgets::deferred_field(ui, room, id, &label, &text);
            None
        }
    };
    let parsed = typed.map(|typed| parse_board_value(setting, &typed));
    let parsed = parsed.and_then(|it| it.map_err(|problem| app.refuse_typed(problem)).ok());
    if let Some(value) = chosen.or(parsed) {
        app.choose(&Choice::Setting(setting, value));
    }
}

/// The values at which a slider stops. For a time they are round ones, and any other can be typed.
fn stops_of(setting: BoardSetting) -> Vec<u32> {
    if let BoardSettingKind::Number { min, max, .. } = setting.kind() {
        return (min..=max).collect();
    }
    let minutes = [1, 2, 5, 10, 15, 20, 30, 45, 60, 90].map(|minutes| minutes * MINUTE);
    let hours =
        [2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 19, 20, 21, 22, 24].map(|hours| hours * HOUR);
    [&[0, 10, 30], &minutes[..], &hours].concat()
}

/// A slider whose values are places among `stops`.
fn slider<'a>(
    setting: BoardSetting,
    value: BoardValue,
    stops: &[u32],
    (name, unit): (&'a str, &'a str),
) -> Slider<'a> {
    let last = stops.len() - 1;
    let place_of = |value: BoardValue| match value {
        BoardValue::Number(number) => stops.partition_point(|&it| it < number).min(last) as i32,
        _ => 0,
    };
    Slider {
        default: place_of(setting.default_value()),
        shown: format_board_value(setting, value),
        unit,
        ..Slider::whole(name, place_of(value), 0..=last as i32)
    }
}
