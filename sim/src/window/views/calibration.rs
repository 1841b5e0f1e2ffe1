//! The guided calibration: the board shows the test card, and the user picks what they see.

use std::sync::Arc;

use brazier_link::{Calibration, Choice};
use brazier_protocol::Parts;
use egui::{Key, Layout, Rect, RichText, Stroke, StrokeKind, Ui, vec2};

use super::Dialog;
use super::dialogs::{footer, heading};
use crate::window::app::App;
use crate::window::picture::{PANEL_SIZE, Picture};
use crate::window::state::stage::Setup;
use crate::window::theme;
use crate::window::widgets::{self, Button};

const PICTURE_SCALE: f32 = 2.0;
const GUTTER: f32 = 20.0;
const LABEL_HEIGHT: f32 = 46.0;

pub struct Progress {
    now: Calibration,
    earlier: Vec<Calibration>,
    /// The answers to the question at hand, each with its picture.
    choices: Vec<(Choice, Arc<Picture>)>,
    /// What to go back to, unless the last question is answered.
    before: Option<Setup>,
}

impl Progress {
    fn start(app: &mut App) -> Self {
        let before = Some(app.stage.setup);
        let mut progress = Self {
            now: Calibration::new(),
            earlier: Vec::new(),
            choices: Vec::new(),
            before,
        };
        app.stage.setup.test_card = true;
        progress.put_question(app);
        progress
    }

    /// Puts back what was there, if the calibration was not finished.
    pub fn leave(self, app: &mut App) {
        app.stage.setup = self.before.unwrap_or(app.stage.setup);
    }

    fn put_question(&mut self, app: &mut App) {
        app.stage.setup.driver = self.now.settings();
        let choices = self
            .now
            .question()
            .into_iter()
            .flat_map(|question| question.choices);
        self.choices = choices
            .map(|choice| (choice, Arc::new(Picture::new(&choice.picture()))))
            .collect();
    }

    fn answer(&mut self, app: &mut App, choice: &Choice) {
        self.earlier.push(self.now);
        self.now.answer(choice);
        self.put_question(app);
        if self.choices.is_empty() {
            self.before = None;
            app.stage.setup.test_card = false;
            app.stage.setup.assume_driver_is_right();
            app.send_setup();
            app.remote.session().inspect(|session| {
                session.save(Parts {
                    driver: true,
                    ..Parts::NONE
                })
            });
        }
    }
}

/// Opens the calibration, if a board is connected.
pub fn start(app: &mut App) {
    if app.board_at_hand() {
        app.view.dialog = Some(Dialog::Calibration(Progress::start(app)));
    }
}

pub fn invite(ui: &mut Ui, app: &mut App) {
    if widgets::section(ui, "Calibration")
        .add(Button::new("Calibrate").small())
        .clicked()
    {
        start(app);
    }
    widgets::note(
        ui,
        "Blue fire, a negative or a noisy edge on the board? Four questions put it right.",
        theme::FAINT,
    );
}

pub fn show(ui: &mut Ui, app: &mut App, progress: &mut Progress) {
    let Some(question) = progress.now.question() else {
        return;
    };
    let rows = progress.choices.len().div_ceil(2) as f32;
    // In a low window, four large pictures do not fit.
    let roomy = ui.ctx().content_rect().height()
        > rows * (PANEL_SIZE.y * PICTURE_SCALE + LABEL_HEIGHT) + 200.0;
    let size = PANEL_SIZE * if roomy { PICTURE_SCALE } else { 1.0 };
    let pitch = vec2(PANEL_SIZE.x * PICTURE_SCALE + GUTTER, size.y + LABEL_HEIGHT);
    heading(ui, question.text, 2.0 * pitch.x - GUTTER);
    match app.remote.problem() {
        Some(problem) => widgets::note(ui, widgets::sentence(&problem.to_string()), theme::BAD),
        None => widgets::note(
            ui,
            "Look at the board's own panel, and pick the picture that is most like it.",
            theme::SOFT,
        ),
    }
    ui.add_space(theme::GAP);

    let origin = widgets::strip(ui, rows * pitch.y - 2.0 * theme::GAP).min;
    let mut picked = None;
    for (i, (choice, picture)) in progress.choices.iter().enumerate() {
        let image =
            Rect::from_min_size(origin + pitch * vec2((i % 2) as f32, (i / 2) as f32), size);
        let label = Rect::from_min_size(
            image.left_bottom() + vec2(0.0, 8.0),
            vec2(pitch.x - GUTTER, LABEL_HEIGHT - 16.0),
        );
        let response = widgets::clickable(
            ui,
            image.union(label),
            ui.make_persistent_id((question.number, i)),
        );
        picture.paint(ui.painter(), image);
        // It stands clear of the picture, whose own border is one of the things asked about.
        let edge = if response.hovered() {
            Stroke::new(2.0, theme::EMBER)
        } else {
            Stroke::new(1.0, theme::HOVERED)
        };
        ui.painter()
            .rect_stroke(image.expand(3.0), 4.0, edge, StrokeKind::Outside);
        let text = RichText::new(format!("{}.  {}", i + 1, choice.label));
        widgets::region(ui, choice.label, label, Layout::default()).label(text);
        let key = Key::from_name(&(i + 1).to_string());
        if response.clicked() || key.is_some_and(|key| ui.input(|input| input.key_pressed(key))) {
            picked = Some(*choice);
        }
    }

    let mut row = footer(ui);
    if row.add(Button::new("Cancel")).clicked() {
        ui.close();
    }
    if row
        .add_enabled(!progress.earlier.is_empty(), Button::new("Back"))
        .clicked()
    {
        progress.now = progress.earlier.pop().unwrap_or_default();
        progress.put_question(app);
    }
    widgets::note(
        &mut row,
        format!(
            "Question {} of {}  ",
            question.number,
            Calibration::QUESTIONS
        ),
        theme::FAINT,
    );
    if let Some(choice) = picked.filter(|_| app.remote.connected().is_some()) {
        progress.answer(app, &choice);
        if progress.choices.is_empty() {
            ui.close();
        }
    }
}
