//! The panels in their true proportions, each with the present look burning on it.

use brazier_core::FrameSize;
use brazier_protocol::PanelKind;
use egui::{Align2, Rect, Stroke, StrokeKind, Ui, vec2};

use crate::app::App;
use crate::widgets::{self, Help};
use crate::{picture, theme};

const COLUMNS: usize = 4;
const GUTTER: f32 = 4.0;
/// The space around the largest picture.
const MARGIN: f32 = 3.0;
const CAPTION_HEIGHT: f32 = 32.0;

pub fn show(ui: &mut Ui, app: &mut App) {
    widgets::section(ui, "Panel");
    let side = ((ui.available_width() + GUTTER) / COLUMNS as f32 - GUTTER).floor();
    // One scale for all, so that a panel with more pixels looks larger.
    let scale = (side - 2.0 * MARGIN) / FrameSize::LONGEST_SIDE as f32;
    app.board
        .panel_thumbnails
        .resize_with(PanelKind::ALL.len(), Default::default);
    for (row, panels) in PanelKind::ALL.chunks(COLUMNS).enumerate() {
        let sizes: Vec<FrameSize> = panels.iter().map(|&panel| size_on(panel, app)).collect();
        let tallest = sizes
            .iter()
            .map(|size| size.height())
            .max()
            .unwrap_or_default();
        let height = (tallest as f32 * scale).ceil() + 2.0 * MARGIN + CAPTION_HEIGHT;
        let strip = widgets::strip(ui, height + GUTTER);
        for (column, (&panel, size)) in panels.iter().zip(sizes).enumerate() {
            let corner = strip.min + vec2(column as f32 * (side + GUTTER), 0.0);
            let cell = Rect::from_min_size(corner, vec2(side, height));
            let picture = (picture::size_of(size) * scale).round();
            let foot = cell.center_bottom() - vec2(0.0, CAPTION_HEIGHT);
            let glass =
                Rect::from_min_size((foot - vec2(picture.x / 2.0, picture.y)).round(), picture);
            if tile(ui, app, panel, cell, glass) {
                app.edit_panel(None, |options| options.choose_panel(panel));
            }
            if ui.is_rect_visible(cell) {
                let thumbnail = &mut app.board.panel_thumbnails[row * COLUMNS + column];
                thumbnail.advance(1, size, column);
                thumbnail
                    .picture(&app.history.wanted.tuning.look())
                    .paint(ui.painter(), glass);
            }
        }
    }
}

/// The frame that `panel` would have as the module is mounted.
fn size_on(panel: PanelKind, app: &App) -> FrameSize {
    app.preview
        .options
        .calibration()
        .with_panel(panel)
        .setup
        .frame_size()
}

/// All but the fire. Says whether it was clicked.
fn tile(ui: &Ui, app: &App, panel: PanelKind, cell: Rect, glass: Rect) -> bool {
    let (id, name) = (ui.make_persistent_id(panel), format!("Panel: {panel}"));
    let response = widgets::clickable(ui, cell, id, &name);
    Help::offer(ui, &response, || Help::new(panel.name(), panel.help()));
    let is_chosen = app.preview.options.setup.panel == panel;
    let (edge, ink) = match (is_chosen, response.hovered()) {
        (true, _) => (Stroke::new(2.0, theme::EMBER), theme::TEXT),
        (false, true) => (Stroke::new(1.0, theme::SOFT), theme::TEXT),
        (false, false) => (Stroke::new(1.0, theme::FAINT), theme::SOFT),
    };
    ui.painter()
        .rect_stroke(glass, 1.0, edge, StrokeKind::Outside);
    let (width, height) = panel.size();
    for (drop, text, ink) in [
        (11.0, format!("{width} × {height}"), ink),
        (25.0, panel.controller().name().to_owned(), theme::FAINT),
    ] {
        let at = (
            glass.center_bottom() + vec2(0.0, drop + 1.0),
            Align2::CENTER_CENTER,
        );
        widgets::line(ui, at, cell.width(), &text, theme::SMALL, ink);
    }
    response.clicked()
}
