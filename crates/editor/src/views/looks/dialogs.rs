//! The dialogs that save, rename and delete the user's looks, and open a link's.

use std::path::{Path, PathBuf};

use brazier_core::Look;
use egui::{Id, Key, Ui};

use crate::app::App;
use crate::host::Problem;
use crate::state::looks::library;
use crate::state::looks::tuning::Tuning;
use crate::state::thumbnail::Thumbnail;
use crate::state::view::{Dialog, NameForm};
use crate::widgets::dialog::{WIDTH, buttons, buttons_in, footer, heading, left_of};
use crate::widgets::{self, Button};
use crate::words::{stem, title_of};
use crate::{picture, theme};

pub fn delete(ui: &mut Ui, app: &mut App, paths: &[PathBuf]) {
    let what = match paths {
        [path] if app.drafts.holds(path) => "Your presets stay. Undo brings it".to_owned(),
        [_] if app.is_in_page => "This removes it from this browser. Undo brings it".to_owned(),
        [path] => format!("This removes {}. Undo brings it", path.display()),
        _ => "Your presets stay. Undo brings these".to_owned(),
    };
    let effect = format!("{what} back until the window closes.");
    heading(ui, &format!("Delete {}?", app.describe(paths)), WIDTH);
    widgets::note(ui, effect, theme::SOFT);
    if buttons(ui, "Delete", true) {
        app.delete_files(paths);
        ui.close();
    }
}

pub fn save(ui: &mut Ui, app: &mut App, tuning: &Tuning, form: &mut NameForm) {
    heading(ui, "Save as a preset", WIDTH);
    let entered = name_field(ui, form);
    let path = library::path_for(&*app.host, &form.name);
    let replaces = path
        .as_ref()
        .is_ok_and(|path| app.host.version(path).is_some());
    let (label, effect, colour) = match replaces {
        true => (
            "Replace",
            "This replaces your preset of the same name.",
            theme::EMBER,
        ),
        false if app.is_in_page => (
            "Save",
            "It joins the looks, and is kept in this browser.",
            theme::FAINT,
        ),
        false => (
            "Save",
            "It joins the looks, and `--preset` finds it by this name.",
            theme::FAINT,
        ),
    };
    if !show_problem(ui, form, &path) {
        widgets::note(ui, effect, colour);
    }
    if buttons(ui, label, path.is_ok()) || entered {
        let outcome = app.save_as(tuning, &form.name);
        close_unless_failed(ui, form, outcome);
    }
}

pub fn rename(ui: &mut Ui, app: &mut App, path: &Path, form: &mut NameForm) {
    heading(ui, &format!("Rename {}", title_of(&stem(path))), WIDTH);
    let entered = name_field(ui, form);
    let new_path = library::path_after_renaming(&*app.host, path, &form.name);
    if !show_problem(ui, form, &new_path) && !app.is_in_page {
        widgets::note(ui, "`--preset` finds it by the new name.", theme::FAINT);
    }
    let mut row = footer(ui);
    if buttons_in(&mut row, "Rename", new_path.is_ok()) || entered {
        let outcome = app.rename_preset(path, &form.name);
        close_unless_failed(ui, form, outcome);
    }
    let delete = Button::new("Delete…").quiet().tint(theme::BAD);
    if left_of(&mut row).add(delete).clicked() {
        app.view.dialog = Some(Dialog::Delete(vec![path.to_owned()]));
    }
}

pub fn open_link(ui: &mut Ui, app: &mut App, name: &str, look: &Look, thumbnail: &mut Thumbnail) {
    heading(ui, &format!("Open {}?", title_of(name)), WIDTH);
    thumbnail.advance(1, app.preview.frame_size(), 0);
    let (picture, room) = (thumbnail.picture(look), widgets::strip(ui, 160.0));
    picture.paint(
        ui.painter(),
        picture::fit(picture.size(), room, ui.pixels_per_point()),
    );
    let effect = "This look came from a link. Your board will show it too, and saves nothing until you say so.";
    widgets::note(ui, effect, theme::SOFT);
    if buttons(ui, "Open", true) {
        app.open_look(name, *look);
        ui.close();
    }
}

/// Says whether Enter was pressed in it.
fn name_field(ui: &mut Ui, form: &mut NameForm) -> bool {
    let (id, rect) = (Id::unique("preset name"), widgets::strip(ui, 36.0));
    let just_opened = ui.memory(|memory| memory.top_modal_layer().is_none());
    if just_opened || ui.memory(|memory| memory.focused().is_none()) {
        ui.memory_mut(|memory| memory.request_focus(id));
        widgets::select_all(ui, id, &form.name);
    }
    let has_focus = ui.memory(|memory| memory.has_focus(id));
    let field = widgets::field(ui, rect, id, "Name", &mut form.name, "Name");
    if field.changed() {
        form.problem = None;
    }
    has_focus && ui.input(|input| input.key_pressed(Key::Enter))
}

/// Shows why the last try failed, or why the next one would. Says whether there is such a reason.
fn show_problem(ui: &mut Ui, form: &NameForm, path: &Result<PathBuf, Problem>) -> bool {
    let problem = form
        .problem
        .clone()
        .or(path.as_ref().err().map(ToString::to_string));
    problem
        .inspect(|problem| widgets::note(ui, problem, theme::BAD))
        .is_some()
}

fn close_unless_failed(ui: &Ui, form: &mut NameForm, outcome: Result<(), Problem>) {
    match outcome {
        Ok(()) => ui.close(),
        Err(problem) => form.problem = Some(problem.to_string()),
    }
}
