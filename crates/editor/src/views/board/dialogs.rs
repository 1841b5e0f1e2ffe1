//! Shows whichever of the board's dialogs is open.

use egui::{Id, Ui};

use super::{calibration, doctor, flash, wiring};
use crate::app::App;
use crate::state::board::{BoardDialog, DoctorStep, FlashStep};
use crate::widgets::dialog::modal;

pub fn show(ui: &Ui, app: &mut App) {
    let Some(dialog) = &app.board.dialog else {
        return;
    };
    let contents = match dialog {
        BoardDialog::Calibration(_) => calibration::show,
        BoardDialog::Doctor(..) => doctor::show,
        BoardDialog::Flash(..) => flash::show,
        BoardDialog::Wiring(_) => wiring::show,
    };
    let id = Id::unique(("board", std::mem::discriminant(dialog)));
    if !modal(ui, id, |ui| contents(ui, app)) {
        return;
    }
    match app.board.dialog {
        Some(BoardDialog::Calibration(_)) => app.cancel_calibration(),
        // Stopping half way would leave the board without firmware.
        Some(BoardDialog::Flash(_, FlashStep::Running(_))) => {}
        Some(BoardDialog::Doctor(_, DoctorStep::Running(_))) => {}
        _ => app.board.dialog = None,
    }
}
