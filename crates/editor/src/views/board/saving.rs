//! Saving to the board, and what it shows at power-on.

use brazier_protocol::{AtPowerOn, Status};
use egui::{Align, Align2, Layout, Ui};

use crate::app::App;
use crate::theme;
use crate::widgets::{self, Button, Help};
use crate::words::title_of;

pub fn show(ui: &mut Ui, app: &mut App, status: &Status) {
    save_row(ui, app, status);
    ui.add_space(theme::GAP);
    power_on(ui, app);
}

pub fn save_row(ui: &mut Ui, app: &mut App, status: &Status) {
    let unsaved = status.unsaved;
    let parts = [
        (unsaved.look, "look"),
        (unsaved.driver, "settings"),
        (unsaved.playlist, "playlist"),
    ];
    let parts: Vec<&str> = parts
        .into_iter()
        .filter_map(|(differs, part)| differs.then_some(part))
        .collect();
    let button = Button::new("Save to board");
    let (text, colour, button) = match unsaved.any() {
        _ if !app.board.saves.is_empty() => ("Saving".to_owned(), theme::SOFT, button),
        true => (
            match parts.len() {
                3 => "Not saved: all of it".to_owned(),
                _ => format!("Not saved: {}", parts.join(", ")),
            },
            theme::EMBER,
            button.primary(),
        ),
        false => ("All is saved".to_owned(), theme::SOFT, button),
    };
    let row = widgets::strip(ui, theme::ROW);
    let response =
        widgets::region(ui, "save", row, Layout::right_to_left(Align::Center)).add(button);
    Help::offer(ui, &response, || {
        Help::new(
            "Save to board",
            "Writes the look, the playlist and the settings, with the calibration, to the board's flash, so that it starts as it is now",
        )
    });
    let room = response.rect.left() - row.left() - theme::GAP;
    widgets::line(
        ui,
        (row.left_center(), Align2::LEFT_CENTER),
        room,
        &text,
        theme::BODY,
        colour,
    );
    if response.clicked() {
        app.waiting_actions.push(App::save_to_board);
    }
}

fn power_on(ui: &mut Ui, app: &mut App) {
    // The first firmware cannot say. It starts as it was when it was last saved.
    let Some(power_on) = &app.board.connection.state.power_on else {
        return;
    };
    let name = app.gallery.name_of(&power_on.look).map(title_of);
    let short_enough = name.filter(|name| name.chars().count() <= 14);
    let labels = [
        short_enough.unwrap_or_else(|| "Saved look".to_owned()),
        "Playlist".to_owned(),
    ];
    let plays = power_on.shows == AtPowerOn::Playlist;
    let help = |index: usize| match index {
        0 => Help::new(
            "At power-on",
            "The board starts with its saved look. To make that the one in the window, save to the board.",
        ),
        _ => Help::new(
            "At power-on",
            "Saves the playlist, and has the board play it whenever it starts",
        ),
    };
    match widgets::choice(ui, Some("At power-on"), &labels, Some(plays.into()), help) {
        Some(0) if plays => app.waiting_actions.push(App::start_with_look),
        Some(1) => app.waiting_actions.push(App::start_with_playlist),
        _ => {}
    }
}
