//! The Board tab.

use brazier_protocol::Signal;
use egui::Ui;

use super::status::{figure_boxes, headline};
use super::{calibration, playlist, ports, questions, saving, settings};
use crate::app::App;
use crate::state::board::connection::ConnectionStatus;
use crate::theme;
use crate::widgets::{self, Button, Help};

pub fn show(ui: &mut Ui, app: &mut App) {
    let connection = app.board.connection.status();
    let mut tools = widgets::section(ui, "Connection");
    if connection != ConnectionStatus::NoBoard
        && tools
            .add(Button::new("Disconnect").quiet().small())
            .clicked()
    {
        app.waiting_actions.push(App::disconnect);
    }
    headline(ui, app, connection);
    let is_mismatch = matches!(connection, ConnectionStatus::Mismatch { .. });
    if is_mismatch || app.board.connection.reason_to_flash().is_some() {
        flash_button(ui, app);
    }
    match app
        .board
        .connection
        .connected()
        .and(app.board.connection.state.status)
    {
        Some(status) => {
            figure_boxes(ui, app, &status);
            saving::show(ui, app, &status);
            questions::show(ui, app);
        }
        None if connection == ConnectionStatus::Connecting => {}
        None if app.board.connection.is_virtual() => {}
        None => ports::show(ui, app),
    }
    playlist::show(ui, app);
    settings::others(ui, app);
    calibration::invite(ui, app);
    if app.board.connection.is_virtual() {
        virtual_board(ui, app);
    }
}

pub fn flash_button(ui: &mut Ui, app: &mut App) {
    let response = ui.add(Button::new("Flash the board").primary());
    Help::offer(ui, &response, || {
        Help::new(
            "Flash the board",
            "Writes the firmware that this program carries. What Brazier has saved on the board stays.",
        )
    });
    if response.clicked() {
        app.waiting_actions.push(App::ask_to_flash);
    }
    ui.add_space(12.0);
}

/// What a hand would do to a real board.
fn virtual_board(ui: &mut Ui, app: &mut App) {
    widgets::section(ui, "Virtual board");
    let has_button = app
        .preview
        .options
        .setup
        .wiring
        .pin(Signal::Button)
        .is_some();
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::Vec2::splat(4.0);
        let mut button = |label: &str, help: &str| {
            let response = ui.add(Button::new(label).small());
            Help::offer(ui, &response, || Help::new(label, help));
            response
        };
        let help = "It starts with what it has saved, and the window takes that over";
        let restarts = button("Power off and on", help).clicked();
        let help = "Wipes its flash, firmware and all, so that you can try flashing a new board";
        let erases = button("Erase", help).clicked();
        let help = "A press goes to the next entry of the playlist, and a long one puts the panel \
                    to sleep or wakes it";
        let held = has_button && button("Its button", help).is_pointer_button_down_on();
        if let Some(simulation) = &mut app.board.simulation {
            simulation.hold_button(held);
        }
        if restarts {
            app.restart_virtual_board();
        } else if erases {
            app.erase_virtual_board();
        }
    });
    ui.add_space(theme::GAP);
    widgets::note(
        ui,
        "The real firmware on an emulated D1 mini. The picture is its glass, and the Panel tab swaps its module.",
        theme::FAINT,
    );
}
