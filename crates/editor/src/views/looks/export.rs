//! The dialog that exports the look, or copies a link to it.

use egui::{Align, Id, Key, Layout, Role, Sense, Ui, vec2};

use crate::app::App;
use crate::host::HostRequest;
use crate::state::looks::export::{ExportForm, FileKind};
use crate::theme;
use crate::widgets::dialog::{buttons_in, footer, heading, left_of};
use crate::widgets::{self, Button, Help};

const WIDTH: f32 = 460.0;
const LENGTHS: [u32; 4] = [2, 4, 8, 15];
const SCALES: [u32; 4] = [1, 2, 4, 8];

pub fn show(ui: &mut Ui, app: &mut App) {
    heading(ui, "Export", WIDTH);
    let is_idle = app.view.export.job.is_none();
    let entered = ui.add_enabled_ui(is_idle, |ui| fields(ui, app)).inner;

    let form = &app.view.export;
    let path = form.path();
    let replaces =
        form.folder.is_some() && path.as_ref().is_ok_and(|it| app.host.version(it).is_some());
    // The dialog keeps its height, whatever it has to say here.
    ui.scope(|ui| {
        ui.set_min_height(34.0);
        match (&form.job, &form.problem, &path) {
            (Some(job), ..) => progress(ui, job.progress()),
            (_, _, Err(problem)) | (_, Some(problem), _) => widgets::note(ui, problem, theme::BAD),
            _ if replaces => {
                widgets::note(ui, "This replaces a file of the same name.", theme::EMBER)
            }
            _ => widgets::note(ui, about(app), theme::FAINT),
        }
    });

    let (mut row, possible) = (footer(ui), is_idle && path.is_ok());
    let label = if replaces { "Replace" } else { "Export" };
    if (buttons_in(&mut row, label, possible) || entered && possible) && app.start_export() {
        ui.close();
    }
    if left_of(&mut row)
        .add_enabled(is_idle, Button::new("Copy link"))
        .clicked()
    {
        app.copy_link();
        ui.close();
    }
}

/// Says whether Enter was pressed, other than on a button.
fn fields(ui: &mut Ui, app: &mut App) -> bool {
    let enter = ui.input(|input| input.key_pressed(Key::Enter));
    let entered = enter && (ui.ctx().text_edit_focused() || ui.memory(|it| it.focused().is_none()));
    ui.spacing_mut().item_spacing.y = 4.0;
    let form = &mut app.view.export;
    let kind_name = |kind| match kind {
        FileKind::Gif => "Looping GIF".to_owned(),
        FileKind::Png => "PNG".to_owned(),
        FileKind::Preset => "Preset file".to_owned(),
        FileKind::AllPresets => "All presets".to_owned(),
    };
    let mut kind = form.kind;
    pick(ui, None, &FileKind::ALL, &mut kind, kind_name);
    form.set_kind(kind);
    // Rows that do not apply stay, dimmed, so that nothing moves under the pointer.
    ui.add_enabled_ui(kind == FileKind::Gif, |ui| {
        pick(ui, Some("Length"), &LENGTHS, &mut form.seconds, |it| {
            format!("{it} s")
        });
    });
    ui.add_enabled_ui(matches!(kind, FileKind::Gif | FileKind::Png), |ui| {
        pick(ui, Some("Size"), &SCALES, &mut form.scale, |it| {
            format!("{it}×")
        });
    });
    if destination(ui, form, app.host.takes(HostRequest::ChooseFolder)) {
        app.view.requests.push(HostRequest::ChooseFolder);
    }
    entered
}

fn pick<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: Option<&str>,
    options: &[T],
    value: &mut T,
    label: impl Fn(T) -> String,
) {
    let labels: Vec<String> = options.iter().copied().map(label).collect();
    let chosen = options.iter().position(|option| option == value);
    if let Some(clicked) = widgets::choice(ui, name, &labels, chosen, |_| Help::default()) {
        *value = options[clicked];
    }
}

/// The file's name and folder. Says whether the user wants the system's chooser.
fn destination(ui: &mut Ui, form: &mut ExportForm, has_chooser: bool) -> bool {
    let (id, (_, room)) = (
        Id::unique("file name"),
        widgets::named_row(ui, "File name", theme::ROW),
    );
    let mut changed = widgets::field(ui, room, id, "File name", &mut form.name, "").changed();
    let mut choose = false;
    if let Some(folder) = &mut form.folder {
        let (id, (_, room)) = (
            Id::unique("folder"),
            widgets::named_row(ui, "Folder", theme::ROW),
        );
        let mut tools = widgets::region(ui, "chooser", room, Layout::right_to_left(Align::Center));
        choose = has_chooser && tools.add(Button::new("Choose…")).clicked();
        let room = room.with_max_x(tools.cursor().right());
        changed |= widgets::field(ui, room, id, "Folder", folder, "").changed();
    }
    if changed || choose {
        form.problem = None;
    }
    choose
}

fn about(app: &App) -> String {
    let (form, size) = (&app.view.export, app.preview.frame_size());
    let [width, height] = [size.width(), size.height()].map(|it| it as u32 * form.scale);
    match form.kind {
        FileKind::Gif => {
            format!("{width} × {height} pixels. Its end runs into its start without a jump.")
        }
        FileKind::Png => {
            format!("{width} × {height} pixels, of what the panel shows. Pause to pick the frame.")
        }
        FileKind::Preset if app.is_in_page => "Drop it on any Brazier window or page.".to_owned(),
        FileKind::Preset => "Drop it on the window, or give it to `--preset`.".to_owned(),
        FileKind::AllPresets => "All your own presets in one file. Open, drop or paste it in any \
            Brazier window or page: it replaces nothing there."
            .to_owned(),
    }
}

fn progress(ui: &mut Ui, (done, total): (u64, u64)) {
    let share = done as f32 / total as f32;
    ui.spacing_mut().item_spacing.y = 6.0;
    widgets::note(
        ui,
        format!("Making the loop: {:.0}%", 100.0 * share),
        theme::SOFT,
    );
    let (bar, response) = ui.allocate_exact_size(vec2(ui.available_width(), 4.0), Sense::hover());
    widgets::set_name(&response, Role::ProgressIndicator, "Progress");
    ui.painter().rect_filled(bar, 2.0, theme::HOVERED);
    let filled = bar.with_max_x(egui::lerp(bar.x_range(), share));
    ui.painter().rect_filled(filled, 2.0, theme::EMBER);
}
