//! The window's parts: a header, the preview, the gallery, and a side bar of tabs.

mod board;
mod dialogs;
mod header;
mod just_the_fire;
mod key_help;
mod layout;
mod looks;
mod messages;
mod preview;
mod side_bar;
mod toolbar;
mod tools;

use egui::Ui;

use self::layout::{Contents, GalleryPlace, Layout};
use self::looks::{gallery, text};
use crate::app::App;
use crate::{actions, picture, theme, widgets};

pub fn show(ui: &mut Ui, app: &mut App) {
    if !app.view.just_the_fire {
        text::claim_typing(ui, app);
    }
    actions::handle(ui, app);
    // First, so that the Enter which presses a button does not also answer the dialog it opens.
    dialogs::show(ui, app);
    follow_zoom(ui, app);
    match app.view.just_the_fire {
        true => just_the_fire::show(ui, app),
        false => editor(ui, app),
    }

    if let Some(text) = app.view.to_copy.take() {
        ui.ctx().copy_text(text);
    }
    app.view.pointer_down = ui.input(|input| input.pointer.any_down());
    if ui.input(|input| input.pointer.any_released()) {
        app.history.end_gesture();
    }
}

fn editor(ui: &mut Ui, app: &mut App) {
    let window = ui.max_rect();
    let contents = Contents {
        panel: picture::size_of(app.preview.frame_size()),
        thumbnail: picture::size_of(picture::thumbnail_of(app.preview.frame_size())),
        pixels_per_point: ui.pixels_per_point(),
        all_looks: app.view.all_looks,
        comparing: app.preview.reference().is_some(),
    };
    let layout = Layout::new(window, contents);
    app.view
        .set_gallery_is_tab(layout.gallery == GalleryPlace::Tab);
    ui.painter()
        .rect_filled(window.expand(1.0), 0.0, theme::BACKDROP);

    // The side bar goes first, so that Tab starts among the sliders.
    side_bar::show(ui, app, &layout);
    let mut stage = widgets::region(ui, "preview", layout.preview, egui::Layout::default());
    stage.set_clip_rect(layout.preview.union(layout.header).shrink(1.0));
    let module = preview::show(&mut stage, app, layout.module_room());
    toolbar::show(ui, app, layout.toolbar(module), module);
    match layout.gallery {
        GalleryPlace::Below(rect) => gallery::show(ui, app, rect, true),
        GalleryPlace::Beside(rect) => gallery::show(ui, app, rect, false),
        GalleryPlace::Tab | GalleryPlace::Hidden => {}
    }
    header::show(ui, app, layout.header);
    messages::show(ui, app, layout.preview.with_max_x(layout.header.right()));
}

/// egui works the zoom keys. It is handed the last start's zoom once, and asked from then on.
fn follow_zoom(ui: &Ui, app: &mut App) {
    match (ui.ctx().cumulative_pass_nr(), app.view.zoom) {
        (0, Some(zoom)) => ui.ctx().set_zoom_factor(zoom),
        _ => app.view.zoom = Some(ui.ctx().zoom_factor()),
    }
}
