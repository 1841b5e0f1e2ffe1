//! The Evening tab, for living with the fire, and the notice on a fire that is dark.

use brazier_protocol::BoardSetting;
use egui::{Align, Align2, Color32, Layout, Rect, Ui, vec2};

use super::settings::{self, LIGHT, PLAYLIST, ROOM, TIMES};
use super::{saving, tab};
use crate::app::App;
use crate::state::evening::Evening;
use crate::views::tools::action_button;
use crate::widgets::{self, Button, Help, Icon, Slider};
use crate::{actions, theme};

/// The colours of the scrubber, by the share of the burn time: flames, embers, ash.
const BURNING: [(f32, Color32); 6] = [
    (0.0, Color32::from_rgb(0xFF, 0xC8, 0x66)),
    (0.25, theme::EMBER),
    (0.55, Color32::from_rgb(0xC2, 0x48, 0x16)),
    (0.8, Color32::from_rgb(0x68, 0x1A, 0x0C)),
    (0.97, Color32::from_rgb(0x24, 0x0E, 0x0A)),
    (1.0, Color32::from_rgb(0x0C, 0x0A, 0x0A)),
];
const NIGHT: Color32 = Color32::from_rgb(0x12, 0x15, 0x22);

pub fn show(ui: &mut Ui, app: &mut App) {
    old_firmware(ui, app);
    settings::controls(ui, app, LIGHT);

    let mut tools = widgets::section(ui, "Burning down");
    let can_burn_down = !app.evening().is_endless() && app.preview.options.setup.power;
    tools.add_enabled_ui(can_burn_down, |ui| {
        let log = Button::new("Put a log on").with_icon(Icon::Plus);
        action_button(ui, app, &actions::PUT_LOG_ON, log.quiet().small());
    });
    // Above the sliders, where a phone has it in view together with the fire.
    ui.add_enabled_ui(can_burn_down, |ui| scrubber(ui, app));
    settings::controls(ui, app, TIMES);

    widgets::section(ui, "Light and colour");
    settings::controls(ui, app, ROOM);
    ui.add_space(2.0 * theme::GAP);
    match app.board.following().and(app.board.connection.state.status) {
        Some(status) => saving::save_row(ui, app, &status),
        None => widgets::note(
            ui,
            "These hold for every look. They are kept here, and offered to the board that you connect.",
            theme::FAINT,
        ),
    }
}

/// Names the settings that the board would refuse.
fn old_firmware(ui: &mut Ui, app: &mut App) {
    let known = &app.board.connection.state.known_settings;
    let names = [LIGHT, TIMES, ROOM, PLAYLIST].concat().into_iter();
    let settings = names.filter_map(BoardSetting::from_name);
    let unknown = settings.filter(|it| app.board.following().is_some() && !known.contains(it));
    let labels: Vec<String> = unknown.map(|it| settings::label_of(it).0).collect();
    if !labels.is_empty() {
        let list = labels.join(", ");
        let text = format!("On this board, these need newer firmware: {list}.");
        widgets::note(ui, text, theme::EMBER);
        ui.add_space(theme::GAP);
        tab::flash_button(ui, app);
    }
}

fn scrubber(ui: &mut Ui, app: &mut App) {
    let evening = app.evening();
    let has_power = app.preview.options.setup.power;
    let [past, future] = match evening.is_endless() {
        true => ["It burns for ever", "Give it a burn time"].map(String::from),
        false if !has_power => ["Switched off", "Power starts a new evening"].map(String::from),
        false => evening.words(),
    };
    let end = evening.place_of_the_end() as f32 / Evening::PLACES as f32;
    let burning = BURNING.map(|(share, colour)| (share * end, colour));
    let resting = [(end, NIGHT), (1.0, NIGHT)]
        .into_iter()
        .filter(|_| end < 1.0);
    let place = if evening.is_endless() || !has_power {
        0
    } else {
        evening.place()
    };
    let slider = Slider {
        default: 0,
        shown: past.clone(),
        ..Slider::whole(
            "Time of the evening",
            place as i32,
            0..=Evening::PLACES as i32,
        )
    };
    let help = || {
        let text = "Drag to see the fire at any time of its evening. A connected board follows.";
        Help::new(slider.name, text)
    };
    if let Some(place) = slider.show_on_ramp(ui, burning.into_iter().chain(resting), help) {
        app.set_evening(evening.ticks_at(place as u32));
    }
    let row = widgets::strip(ui, 24.0);
    let at = (row.left_top(), Align2::LEFT_TOP);
    let past = widgets::line(ui, at, row.width(), &past, theme::SMALL, theme::SOFT);
    let (at, room) = (
        (row.right_top(), Align2::RIGHT_TOP),
        row.right() - past.right(),
    );
    widgets::line(
        ui,
        at,
        room - theme::GAP,
        &future,
        theme::SMALL,
        theme::SOFT,
    );
}

/// In the middle of `room`, says why the fire is dark if it is, over a button that lights it.
pub fn dark_notice(ui: &mut Ui, app: &mut App, room: Rect) {
    let Some(darkness) = app.darkness() else {
        return;
    };
    let at = (room.center() - vec2(0.0, theme::GAP), Align2::CENTER_BOTTOM);
    widgets::line(
        ui,
        at,
        room.width(),
        &darkness.reason(),
        theme::BODY,
        theme::SOFT,
    );
    let below = room.with_min_y(room.center().y);
    let mut below = widgets::region(ui, "dark", below, Layout::top_down(Align::Center));
    let button = Button::new(darkness.remedy()).tint(theme::EMBER);
    action_button(&mut below, app, &actions::PUT_LOG_ON, button);
}
