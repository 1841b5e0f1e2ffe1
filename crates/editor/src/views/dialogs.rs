//! Shows whichever dialog is open.

use egui::{Id, Ui};

use super::{board, key_help, looks};
use crate::app::App;
use crate::state::view::Dialog;
use crate::widgets::dialog::modal;

pub fn show(ui: &Ui, app: &mut App) {
    let Some(mut dialog) = app.view.dialog.take() else {
        return board::dialogs::show(ui, app);
    };
    let id = Id::unique(std::mem::discriminant(&dialog));
    let closes = modal(ui, id, |ui| match &mut dialog {
        Dialog::Save(tuning, form) => looks::dialogs::save(ui, app, tuning, form),
        Dialog::Rename(path, form) => looks::dialogs::rename(ui, app, path, form),
        Dialog::Delete(paths) => looks::dialogs::delete(ui, app, paths),
        Dialog::Export => looks::export::show(ui, app),
        Dialog::OpenLink(name, look, thumbnail) => {
            looks::dialogs::open_link(ui, app, name, look, thumbnail)
        }
        Dialog::Keys => key_help::show(ui, app),
    });
    if !closes {
        // One dialog may have led to another.
        app.view.dialog.get_or_insert(dialog);
    }
}
