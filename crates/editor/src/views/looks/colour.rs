//! The palettes as swatches, over the gradient editor.

use brazier_core::Palette;
use brazier_looks::{FireFix, palette_name};
use egui::{Align2, Frame, Rect, Stroke, StrokeKind, Ui, Vec2, vec2};

use super::gradient;
use crate::app::App;
use crate::state::looks::tuning::Transition;
use crate::views::tools::action_button;
use crate::widgets::{self, Button, Help, Icon};
use crate::words::title_of;
use crate::{actions, theme};

/// How the palettes are laid out.
struct Swatches {
    columns: usize,
    height: f32,
    /// The room for a name under each, if any.
    caption: f32,
}

const NAMED: Swatches = Swatches {
    columns: 4,
    height: 24.0,
    caption: 19.0,
};
/// A page this high has room for larger chips.
const LARGE_CHIPS_FROM: f32 = 600.0;
/// The least that a finger can hit. A window this narrow is taken for a phone's.
const FINGER: Vec2 = vec2(44.0, 40.0);
const PHONE_WIDTH: f32 = 520.0;
const GUTTER: f32 = 6.0;

pub fn show(ui: &mut Ui, app: &mut App) {
    import_note(ui, app);
    palettes(ui, app, NAMED);
    gradient::show(ui, app);
}

/// Says what was done to a palette that has just been imported, and offers to undo that.
fn import_note(ui: &mut Ui, app: &mut App) {
    let note = app.view.palette_note.as_ref();
    let Some((note, _)) = note.filter(|(_, look)| *look == app.tuning().look()) else {
        return;
    };
    let frame = Frame::new()
        .fill(theme::EMBER_TINT)
        .corner_radius(theme::RADIUS);
    let undone = frame.inner_margin(12).show(ui, |ui| {
        ui.set_width(ui.available_width());
        widgets::note(ui, note, theme::TEXT);
        ui.add_space(theme::GAP);
        ui.add(
            Button::new("Show them as written")
                .with_icon(Icon::Undo)
                .small(),
        )
        .clicked()
    });
    ui.add_space(4.0);
    if undone.inner {
        app.edit("as written", Transition::Fade, |look| {
            FireFix::default().apply(look)
        });
    }
}

/// The palettes without their names, for the first screen.
pub fn chips(ui: &mut Ui, app: &mut App) {
    let is_roomy = ui.clip_rect().height() >= LARGE_CHIPS_FROM;
    let (rows, mut height) = if is_roomy { (3, 32.0) } else { (2, 20.0) };
    let mut columns = actions::palettes().count().div_ceil(rows);
    if ui.input(|input| input.has_touch_screen()) || ui.ctx().content_rect().width() < PHONE_WIDTH {
        let fitting = (ui.available_width() + GUTTER) / (FINGER.x + GUTTER);
        (columns, height) = (columns.min(fitting as usize).max(1), FINGER.y);
    }
    palettes(
        ui,
        app,
        Swatches {
            columns,
            height,
            caption: 0.0,
        },
    );
}

fn palettes(
    ui: &mut Ui,
    app: &mut App,
    Swatches {
        columns,
        height,
        caption,
    }: Swatches,
) {
    let mut tools = widgets::section(ui, "Palette");
    if caption > 0.0 && actions::OPEN.is_offered(app) {
        action_button(
            &mut tools,
            app,
            &actions::OPEN,
            Button::new("Import…").quiet().small(),
        );
    }
    let palettes: Vec<Palette> = actions::palettes().collect();
    ui.add_space(4.0);
    for row in palettes.chunks(columns) {
        let strip = widgets::strip(ui, height + caption + GUTTER);
        let pitch = (strip.width() + GUTTER) / columns as f32;
        let size = vec2(pitch - GUTTER, height + caption).floor();
        for (column, &palette) in row.iter().enumerate() {
            let corner = strip.min + vec2((pitch * column as f32).round(), 0.0);
            swatch(ui, app, palette, Rect::from_min_size(corner, size), height);
        }
    }
}

fn swatch(ui: &Ui, app: &mut App, palette: Palette, rect: Rect, height: f32) {
    let chosen = app.tuning().look().palette == palette;
    let look = app.look_with(palette);
    let name = title_of(palette_name(&palette));
    // First, since the bar's corners are rounded by painting where the focus ring goes.
    let (bar, caption) = rect.split_top_bottom_at_y(rect.top() + height);
    gradient::paint(ui.painter(), bar, &look.shown_gradient());
    if chosen {
        ui.painter().rect_stroke(
            bar.expand(1.0),
            5.0,
            Stroke::new(1.5, theme::EMBER),
            StrokeKind::Outside,
        );
    }
    let response = widgets::clickable(
        ui,
        rect,
        ui.make_persistent_id(&name),
        &format!("Palette: {name}"),
    );
    Help::offer(ui, &response, || match palette {
        Palette::Named(named) => Help::new(named.name(), named.help()),
        _ => Help::new(
            palette_name(&palette),
            "The colours that the effect was made for",
        ),
    });
    let ink = if chosen || response.hovered() {
        theme::TEXT
    } else {
        theme::FAINT
    };
    let at = (caption.left_center() + vec2(0.0, 1.0), Align2::LEFT_CENTER);
    if caption.height() > 0.0 {
        widgets::line(ui, at, rect.width(), &name, theme::SMALL, ink);
    }
    if response.clicked() {
        app.edit("palette", Transition::Cut, |old| *old = look);
    }
}
