//! The guided calibration: the board shows the test card, and the user picks what they see.

use brazier_link::{Answer, Guide};
use egui::{Key, Layout, Rect, RichText, Stroke, StrokeKind, Ui, Vec2, vec2};

use super::{doctor, wiring_picture};
use crate::app::App;
use crate::picture::{self, PANEL_SIZE};
use crate::state::board::BoardDialog;
use crate::state::board::calibration::CalibrationRun;
use crate::theme;
use crate::widgets::dialog::{footer, heading, left_of};
use crate::widgets::{self, Button};
use crate::words::explain;

const GUTTER: f32 = 20.0;
const LABEL_HEIGHT: f32 = 54.0;
/// What the dialog needs apart from its pictures: the question, the notes and the buttons.
const OTHER_HEIGHT: f32 = 230.0;
/// In a lower window the dialog takes the whole width, and shows the virtual glass at half the size.
const ROOMY_FROM: f32 = 560.0;
/// A label of this width needs one line less.
const WIDE_LABEL: f32 = 220.0;

/// A section of a tab that leads to the calibration and the wiring.
pub fn invite(ui: &mut Ui, app: &mut App) {
    let is_connected = app.board.connection.connected().is_some();
    let mut tools = widgets::section(ui, "Module");
    tools.spacing_mut().item_spacing.x = 4.0;
    if is_connected && tools.add(Button::new("Calibrate").small()).clicked() {
        app.start_calibration();
    }
    if tools.add(Button::new("Wiring").small()).clicked() {
        app.show_wiring();
    }
    let text = match is_connected {
        true => {
            "Dark, blue, a negative, the wrong way up or noisy at an edge? A few questions put it right."
        }
        false => "Eight wires join the module to the D1 mini. `Wiring` shows where they go.",
    };
    ui.add_space(4.0);
    widgets::note(ui, text, theme::FAINT);
    ui.add_space(theme::GAP);
    doctor::invite(ui, app, Button::new("Check my board"));
}

pub fn show(ui: &mut Ui, app: &mut App) {
    let Some(BoardDialog::Calibration(run)) = &app.board.dialog else {
        return;
    };
    let Some(question) = &run.question else {
        return;
    };
    let has_sketches = run.sketches.iter().any(Option::is_some);
    // The virtual board has no real glass to look at, so the dialog shows it.
    let glass = app
        .board
        .connection
        .is_virtual()
        .then_some(&app.preview.panel.image);
    let glass_side = if is_low(ui) {
        PANEL_SIZE.y
    } else {
        PANEL_SIZE.x
    };
    let glass_height = glass.map_or(0.0, |_| glass_side + 3.0 * theme::GAP);
    let (columns, cell) = grid(ui, run, OTHER_HEIGHT + glass_height);
    let width = match has_sketches {
        true => columns as f32 * (cell.x + GUTTER) - GUTTER,
        false => wiring_picture::WIDTH,
    };
    heading(ui, &question.text, width.max(2.0 * PANEL_SIZE.x));
    if let Some(note) = &question.note {
        widgets::note(ui, note, theme::EMBER);
    }
    match app.board.connection.problem() {
        Some(problem) => widgets::note(ui, explain(problem), theme::BAD),
        None if !has_sketches => {}
        None if glass.is_some() => widgets::note(
            ui,
            "This is the virtual board's glass. Pick the picture below that is most like it.",
            theme::SOFT,
        ),
        None => widgets::note(
            ui,
            "Look at the board's own panel, and pick the picture that is most like it.",
            theme::SOFT,
        ),
    }
    if let Some(glass) = glass.filter(|_| has_sketches) {
        ui.add_space(theme::GAP);
        let place = picture::fit(
            glass.size(),
            widgets::strip(ui, glass_side),
            ui.pixels_per_point(),
        );
        ui.painter()
            .rect_filled(place.expand(5.0), 6.0, theme::HOVERED);
        glass.paint(ui.painter(), place);
        ui.add_space(if is_low(ui) { 0.0 } else { 2.0 * theme::GAP });
    }
    ui.add_space(theme::GAP);
    let clicked = match has_sketches {
        true => sketches(ui, run, &question.answers, columns, cell),
        false => pins(ui, run, &question.answers),
    };
    let pressed = (0..question.answers.len()).find(|index| {
        let key = Key::from_name(&(index + 1).to_string());
        // Beside pins such as D3, a digit would be taken for the pin's.
        has_sketches && key.is_some_and(|key| ui.input(|input| input.key_pressed(key)))
    });
    let picked = clicked.or(pressed).map(|index| question.answers[index]);

    let mut row = footer(ui);
    if row.add(Button::new("Cancel")).clicked() {
        ui.close();
    }
    let back = row
        .add_enabled(run.can_go_back(), Button::new("Back"))
        .clicked();
    widgets::note(
        &mut row,
        format!("Step {} of {}  ", question.topic, Guide::TOPICS),
        theme::FAINT,
    );
    if question.suggests_doctor {
        let button = Button::new("Check my board").named("Let the doctor look");
        doctor::invite(&mut left_of(&mut row), app, button.primary());
    }
    if back || picked.is_some() && app.board.connection.connected().is_some() {
        app.answer_calibration(picked);
    }
}

fn is_low(ui: &Ui) -> bool {
    ui.ctx().content_rect().height() < ROOMY_FROM
}

/// How many pictures go side by side, and the room for each: as large as lets them all be seen,
/// up to twice their size.
fn grid(ui: &Ui, run: &CalibrationRun, other_height: f32) -> (usize, Vec2) {
    /// A label needs this width, and a picture is of no use below this share of its size.
    const NARROWEST: f32 = 130.0;
    const SMALLEST: f32 = 0.4;
    let room = ui.ctx().content_rect().size() - vec2(64.0, other_height);
    let sketches = run.sketches.iter().flatten();
    let size = sketches
        .map(|sketch| sketch.size())
        .reduce(Vec2::max)
        .unwrap_or(PANEL_SIZE);
    let count = run.sketches.len().max(1);
    let most_columns = (((room.x + GUTTER) / (NARROWEST + GUTTER)) as usize).clamp(1, count);
    let scale_in = |columns: usize| {
        let cells = vec2(columns as f32, count.div_ceil(columns) as f32);
        let scales = ((room + vec2(GUTTER, 0.0)) / cells - vec2(GUTTER, LABEL_HEIGHT)) / size;
        // Too high a dialog scrolls, but too wide a one is cut off.
        match scales.x.min(scales.y.max(SMALLEST)) {
            scale if scale >= 1.0 => scale.floor().min(2.0),
            scale => scale,
        }
    };
    // Among equals, the fewest rows in a low window, and then the nearest to three columns.
    let rank = |&columns: &usize| {
        (
            (scale_in(columns) * 100.0) as u32,
            usize::MAX - usize::from(is_low(ui)) * count.div_ceil(columns),
            usize::MAX - columns.abs_diff(3),
        )
    };
    let columns = (1..=most_columns).max_by_key(rank).unwrap_or(1);
    let share = ((room.x + GUTTER) / columns as f32 - GUTTER).floor();
    let least = vec2(NARROWEST.max(if is_low(ui) { share } else { 0.0 }), 0.0);
    (columns, (size * scale_in(columns)).round().max(least))
}

/// Gives the answer that was clicked.
fn sketches(
    ui: &mut Ui,
    run: &CalibrationRun,
    answers: &[Answer],
    columns: usize,
    cell: Vec2,
) -> Option<usize> {
    let label_height = LABEL_HEIGHT
        - if is_low(ui) && cell.x >= WIDE_LABEL {
            18.0
        } else {
            0.0
        };
    let pitch = cell + vec2(GUTTER, label_height);
    let rows = answers.len().div_ceil(columns) as f32;
    let origin = widgets::strip(ui, rows * pitch.y - theme::GAP).min;
    let mut clicked = None;
    for (index, (answer, sketch)) in answers.iter().zip(&run.sketches).enumerate() {
        let corner = origin + pitch * vec2((index % columns) as f32, (index / columns) as f32);
        let room = Rect::from_min_size(corner, cell);
        let label = Rect::from_min_size(
            room.left_bottom() + vec2(0.0, 8.0),
            vec2(cell.x, label_height - 18.0),
        );
        let response = widgets::clickable(
            ui,
            room.union(label),
            ui.make_persistent_id(answer.label()),
            answer.label(),
        );
        // The edge stands clear of the picture, whose own border is one of the things asked about.
        let edge = match response.hovered() {
            true => Stroke::new(2.0, theme::EMBER),
            false => Stroke::new(1.0, theme::HOVERED),
        };
        ui.painter().rect(
            room.expand(3.0),
            4.0,
            theme::RAISED,
            edge,
            StrokeKind::Outside,
        );
        if let Some(sketch) = sketch {
            sketch.paint(
                ui.painter(),
                picture::fit(sketch.size(), room, ui.pixels_per_point()),
            );
        }
        let text = RichText::new(format!("{}.  {}", index + 1, answer.label()));
        widgets::region(ui, answer.label(), label, Layout::default()).label(text);
        clicked = clicked.or(response.clicked().then_some(index));
    }
    clicked
}

/// The wiring in question, and a button for each pin. Gives the one that was clicked.
fn pins(ui: &mut Ui, run: &CalibrationRun, answers: &[Answer]) -> Option<usize> {
    wiring_picture::show(ui, run.wiring());
    let mut clicked = None;
    ui.horizontal_wrapped(|ui| {
        for (index, answer) in answers.iter().enumerate() {
            if ui.add(Button::new(answer.label())).clicked() {
                clicked = Some(index);
            }
        }
    });
    clicked
}
