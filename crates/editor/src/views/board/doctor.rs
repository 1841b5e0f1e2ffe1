//! The dialog that checks a board: the question, the progress and the report.

use brazier_link::{Check, CheckResult, DoctorOptions, FIND_WIRING_WARNING, Report};
use egui::{Align2, Ui, vec2};

use super::flash::progress_bar;
use crate::app::App;
use crate::state::board::{BoardDialog, DoctorStep};
use crate::state::messages::Topic;
use crate::theme;
use crate::widgets::dialog::{buttons, footer, heading, left_of};
use crate::widgets::{self, Button};
use crate::words::{explain, sentence};

const WIDTH: f32 = 420.0;
const REPORT_WIDTH: f32 = 640.0;
const NAME_WIDTH: f32 = 124.0;
const LINE_HEIGHT: f32 = 17.0;

/// The button that leads here, if there is a port to check.
pub fn invite(ui: &mut Ui, app: &mut App, button: Button<'_>) {
    if let Some(port) = app.board.connection.port().map(str::to_owned)
        && ui.add(button).clicked()
    {
        app.ask_to_check(port);
    }
}

pub fn show(ui: &mut Ui, app: &mut App) {
    let Some(BoardDialog::Doctor(port, step)) = &mut app.board.dialog else {
        return;
    };
    let port = port.clone();
    match step {
        DoctorStep::Question(options) => {
            if question(ui, &port, options) {
                let options = *options;
                app.check(port, options);
            }
        }
        DoctorStep::Running(checkup) => {
            heading(ui, "Checking the board", WIDTH);
            progress_bar(ui, checkup.activity(), checkup.percent());
            let text = format!("Leave it plugged in on {port}. This takes under twenty seconds.");
            widgets::note(ui, text, theme::FAINT);
        }
        DoctorStep::Failed(error) => {
            heading(ui, "The board was not checked", WIDTH);
            widgets::note(ui, explain(error), theme::BAD);
            if buttons(ui, "Check again", true) {
                app.ask_to_check(port);
            }
        }
        DoctorStep::Done(report) => {
            let report = report.clone();
            findings(ui, &report);
            next_steps(ui, app, port, &report);
        }
    }
}

fn question(ui: &mut Ui, port: &str, options: &mut DoctorOptions) -> bool {
    heading(ui, "Check this board?", WIDTH);
    let text = format!(
        "The doctor tests the chip, the panel and its wires on `{port}`, with or without firmware. \
         It writes nothing to the flash. The board restarts, and gets back what it had not saved."
    );
    widgets::note(ui, text, theme::SOFT);
    widgets::switch(ui, "Find wiring", &mut options.find_wiring);
    let colour = [theme::FAINT, theme::EMBER][usize::from(options.find_wiring)];
    widgets::note(ui, FIND_WIRING_WARNING, colour);
    buttons(ui, "Check it", true)
}

fn findings(ui: &mut Ui, report: &Report) {
    heading(ui, "What the doctor found", REPORT_WIDTH);
    let has_failed = report.checks_with(CheckResult::Fail).next().is_some();
    let colour = if has_failed { theme::BAD } else { theme::TEXT };
    widgets::note(ui, report.summary(), colour);
    ui.add_space(theme::GAP);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(0.0, 4.0);
        ui.spacing_mut().interact_size.y = LINE_HEIGHT;
        report.checks.iter().for_each(|check| row(ui, check));
    });
}

/// A dot that is filled unless the result is unknown, the check's name, and its detail.
fn row(ui: &mut Ui, check: &Check) {
    let (mark, words) = match check.result {
        CheckResult::Pass => (theme::GOOD, theme::SOFT),
        CheckResult::Fail => (theme::BAD, theme::BAD),
        _ => (theme::EMBER, theme::TEXT),
    };
    ui.horizontal_top(|ui| {
        let (_, place) = ui.allocate_space(vec2(NAME_WIDTH, LINE_HEIGHT));
        let centre = place.left_center() + vec2(5.0, 0.0);
        match check.result {
            CheckResult::Unknown => ui.painter().circle_stroke(centre, 3.5, (1.5, mark)),
            _ => ui.painter().circle_filled(centre, 4.0, mark),
        };
        let at = (centre + vec2(13.0, 0.0), Align2::LEFT_CENTER);
        widgets::line(ui, at, NAME_WIDTH, check.name, theme::SMALL, theme::TEXT);
        let detail = check.detail.replace(" (--find-wiring)", "");
        widgets::note(ui, sentence(&detail), words);
    });
}

fn next_steps(ui: &mut Ui, app: &mut App, port: String, report: &Report) {
    let mut row = footer(ui);
    if app.board.following().is_some() {
        let button = Button::new("Calibrate").named("Calibrate now");
        let button = if report.needs_calibration {
            button.primary()
        } else {
            button
        };
        if row.add(button).clicked() {
            app.start_calibration();
        }
    } else if app.board.connection.reason_to_flash().is_some()
        && row
            .add(Button::new("Flash").named("Flash it now").primary())
            .clicked()
    {
        app.ask_to_flash();
    }
    if report.lacks_wiring() && row.add(Button::new("Find wiring")).clicked() {
        let mut options = DoctorOptions::default();
        options.find_wiring = true;
        app.board.dialog = Some(BoardDialog::Doctor(port, DoctorStep::Question(options)));
    }
    if row.add(Button::new("Close")).clicked() {
        ui.close();
    }
    if left_of(&mut row)
        .add(Button::new("Copy the report").quiet())
        .clicked()
    {
        app.view.to_copy = Some(report.to_string());
        app.messages.tell(Topic::File, "The report is copied");
    }
}
