//! The dialog that flashes a board: the question, the progress and what comes next.

use brazier_image::{ORIGIN, Origin, STALE};
use brazier_link::{FlashProgress, Remedy};
use egui::{Align2, Role, Sense, Ui};

use super::wiring_picture;
use crate::app::App;
use crate::state::board::{BoardDialog, FlashStep};
use crate::theme;
use crate::widgets::dialog::{buttons, footer, heading};
use crate::widgets::{self, Button};
use crate::words::{explain, sentence};

const WIDTH: f32 = 420.0;

pub fn show(ui: &mut Ui, app: &mut App) {
    let Some(BoardDialog::Flash(port, step)) = &app.board.dialog else {
        return;
    };
    let goes_ahead = match step {
        FlashStep::Question { runs_brazier } => question(ui, port, *runs_brazier),
        FlashStep::Running(flashing) => return progress(ui, port, flashing.progress()),
        FlashStep::SettingsLost(error) => {
            heading(ui, "The board lost what it had saved", WIDTH);
            widgets::note(ui, explain(error), theme::BAD);
            let text = "The window gives it back what it knew of them, until the board restarts.";
            widgets::note(ui, text, theme::SOFT);
            if buttons(ui, "Save that again", app.board.following().is_some()) {
                app.board.dialog = None;
                app.save_to_board();
            }
            return;
        }
        FlashStep::Failed(error) if error.remedy() == Some(Remedy::Doctor) => {
            heading(ui, "The board does not answer", WIDTH);
            widgets::note(ui, explain(error), theme::BAD);
            if buttons(ui, "Let the doctor look", true) {
                app.ask_to_check(port.clone());
            }
            return;
        }
        FlashStep::Failed(error) => {
            heading(ui, "The board was not flashed", WIDTH);
            widgets::note(ui, explain(error), theme::BAD);
            buttons(ui, "Flash again", true)
        }
        FlashStep::Done => return done(ui, app),
    };
    if goes_ahead {
        app.flash(port.clone());
    }
}

fn question(ui: &mut Ui, port: &str, runs_brazier: bool) -> bool {
    heading(ui, "Put Brazier on this board?", WIDTH);
    let text = match runs_brazier {
        true => format!("The board on `{port}` keeps its saved look, playlist and calibration."),
        false => format!(
            "The device on `{port}` does not answer as Brazier does. It may be new, or it may \
             hold another program. Flashing replaces that program, and this window cannot bring \
             it back."
        ),
    };
    widgets::note(ui, text, theme::SOFT);
    if ORIGIN == Origin::Stale {
        widgets::note(ui, format!("{}.", sentence(STALE)), theme::BAD);
    }
    buttons(ui, "Replace its firmware", true)
}

fn progress(ui: &mut Ui, port: &str, progress: FlashProgress) {
    heading(ui, "Flashing the board", WIDTH);
    progress_bar(ui, &progress.to_string(), progress.percent());
    let text = format!("Leave it plugged in on {port}. This takes about ten seconds.");
    widgets::note(ui, text, theme::FAINT);
}

pub fn progress_bar(ui: &mut Ui, step: &str, percent: u8) {
    let row = widgets::strip(ui, 22.0);
    let figure = format!("{percent}%");
    for (at, text) in [
        ((row.left_center(), Align2::LEFT_CENTER), step),
        ((row.right_center(), Align2::RIGHT_CENTER), &figure),
    ] {
        widgets::line(ui, at, row.width(), text, theme::BODY, theme::TEXT);
    }
    let bar = widgets::strip(ui, 8.0);
    let response = ui.interact(bar, ui.make_persistent_id("progress"), Sense::hover());
    widgets::set_name(&response, Role::ProgressIndicator, "Progress");
    let end = egui::lerp(bar.left() + 8.0..=bar.right(), f32::from(percent) / 100.0);
    ui.painter().rect_filled(bar, 4.0, theme::HOVERED);
    ui.painter()
        .rect_filled(bar.with_max_x(end), 4.0, theme::EMBER);
}

fn done(ui: &mut Ui, app: &mut App) {
    heading(ui, "Brazier is on the board", wiring_picture::WIDTH);
    let text = "With the module wired like this, it shows fire. Unplug the board before you \
                move a wire. If the colours, the edges or the way up are wrong, a few questions \
                put them right.";
    widgets::note(ui, text, theme::SOFT);
    wiring_picture::show(ui, app.preview.options.setup.wiring);
    let mut row = footer(ui);
    let is_ready = app.board.following().is_some();
    if row
        .add_enabled(
            is_ready,
            Button::new("Calibrate").named("Calibrate now").primary(),
        )
        .clicked()
    {
        app.start_calibration();
    }
    if row.add(Button::new("Not now")).clicked() {
        ui.close();
    }
    if row.add(Button::new("Other pins").quiet()).clicked() {
        app.show_wiring();
    }
}
