//! How the connection and the board are doing.

use brazier_core::TICKS_PER_SECOND;
use brazier_link::Lockstep;
use brazier_protocol::Status;
use egui::{Align2, Color32, Rect, Ui, vec2};

use crate::app::App;
use crate::state::board::connection::ConnectionStatus;
use crate::state::board::port_names::label_of;
use crate::state::evening::Darkness;
use crate::state::view::Tab;
use crate::theme;
use crate::widgets::{self, Button, Help, Icon};
use crate::words::{explain, sentence};

/// The firmware runs the CPU at 160 MHz.
const CYCLES_PER_MILLISECOND: f32 = 160_000.0;

fn appearance(connection: ConnectionStatus) -> (Icon, Color32) {
    match connection {
        ConnectionStatus::NoBoard => (Icon::Dot, theme::FAINT),
        ConnectionStatus::Connecting
        | ConnectionStatus::Waiting
        | ConnectionStatus::NeedsFirmware => (Icon::Dot, theme::EMBER),
        ConnectionStatus::Connected | ConnectionStatus::CannotCompare => (Icon::Dot, theme::SOFT),
        ConnectionStatus::InStep => (Icon::Check, theme::GOOD),
        ConnectionStatus::Failed | ConnectionStatus::Mismatch { .. } => (Icon::Cross, theme::BAD),
    }
}

/// The connection in a word, or in a mark alone if `compact`; it leads to the rest.
pub fn badge(ui: &mut Ui, app: &mut App, compact: bool) {
    let connection = app.board.connection.status();
    let ((icon, colour), label) = (appearance(connection), sentence(&connection.label()));
    let button = Button::new(if compact { "" } else { &label }).named(&label);
    if ui.add(button.with_icon(icon).tint(colour)).clicked() {
        app.view.tab = Tab::Board;
    }
}

/// The board's figures in one line, for under the panel.
pub fn summary(app: &App) -> Option<String> {
    let status = app
        .board
        .connection
        .connected()
        .and(app.board.connection.state.status)?;
    let [rate, load, _, trip] = figures(app, &status).map(|(_, figure, _)| figure);
    let saved = if status.unsaved.any() {
        "not saved"
    } else {
        "saved"
    };
    Some(format!(
        "Board: {rate}  ·  {load} load  ·  {trip} round trip  ·  {saved}"
    ))
}

/// Name, figure and meaning.
fn figures(app: &App, status: &Status) -> [(&'static str, String, String); 4] {
    let cost = status.look_cycles as f32 / CYCLES_PER_MILLISECOND;
    let frame = 1000.0 / TICKS_PER_SECOND as f32;
    [
        (
            "Frame rate",
            format!("{:.0} fps", f32::from(status.centi_fps) / 100.0),
            "Frames that the board sends to its panel each second".to_owned(),
        ),
        (
            "Load",
            format!("{:.0}%", f32::from(status.load_permille) / 10.0),
            "The share of its time that the board spends on frames, the panel's bus included"
                .to_owned(),
        ),
        (
            "This look",
            format!("{cost:.1} ms"),
            format!(
                "What the look costs the board: {} cycles a frame, out of the {frame:.1} ms that a frame may take",
                status.look_cycles
            ),
        ),
        (
            "Round trip",
            format!("{} ms", app.board.connection.round_trip().as_millis()),
            "From a change in the window to the board's answer".to_owned(),
        ),
    ]
}

pub fn headline(ui: &mut Ui, app: &App, connection: ConnectionStatus) {
    let (row, (icon, colour)) = (widgets::strip(ui, theme::ROW), appearance(connection));
    icon.paint(ui.painter(), row.left_center() + vec2(6.0, 0.0), colour);
    let at = (row.left_center() + vec2(20.0, 0.0), Align2::LEFT_CENTER);
    let label = sentence(&connection.label());
    let label = widgets::line(
        ui,
        at,
        row.width(),
        &label,
        theme::strong(15.0),
        theme::TEXT,
    );
    let port = app.board.connection.port().unwrap_or_default();
    let room = row.right() - label.right() - theme::GAP;
    widgets::line(
        ui,
        (row.right_center(), Align2::RIGHT_CENTER),
        room,
        port,
        theme::SMALL,
        theme::FAINT,
    );

    if let Some(name) = label_of(&app.board.connection.state) {
        widgets::note(ui, sentence(&name), theme::TEXT);
    }
    let problem = app.board.connection.problem().map(explain);
    let problem = problem.or_else(|| Some(sentence(&app.board.connection.reason_to_flash()?)));
    let detail = match (connection, problem, app.board.connection.state.lockstep) {
        (ConnectionStatus::NoBoard, ..) => "Connect a D1 mini, and it follows every control here \
            while the window checks each frame that it draws."
            .to_owned(),
        (ConnectionStatus::Connecting, ..) => "Asking the board who it is.".to_owned(),
        (_, Some(problem), _) => format!("{problem}."),
        _ if app.board.connection.state.asleep => match app.darkness() {
            Some(Darkness::Asleep) => "Its panel is asleep. Hold its button to wake it.".to_owned(),
            Some(darkness) => format!("Its panel is asleep. {}.", darkness.reason()),
            None => "Its panel is asleep.".to_owned(),
        },
        (.., Lockstep::Unknown) => "Comparing the first frames.".to_owned(),
        (.., Lockstep::InStep { frames }) => {
            format!("{frames} frames compared, every one the same.")
        }
        (.., Lockstep::Mismatch { board, desktop, .. }) => format!(
            "The board's checksum was {board:08x}, the window's {desktop:08x}. Flash it with \
             this build, or relight the fire to compare again."
        ),
    };
    widgets::note(ui, detail, theme::SOFT);
    ui.add_space(10.0);
}

pub fn figure_boxes(ui: &mut Ui, app: &App, status: &Status) {
    let row = widgets::strip(ui, 54.0);
    let pitch = ((row.width() + 6.0) / 4.0).floor();
    for (i, (name, figure, meaning)) in figures(app, status).into_iter().enumerate() {
        let tile = Rect::from_min_size(
            row.min + vec2(pitch * i as f32, 0.0),
            vec2(pitch - 6.0, row.height()),
        );
        ui.painter()
            .rect_filled(tile, theme::RADIUS, theme::BACKDROP);
        let at = |y: f32| (tile.center_top() + vec2(0.0, y), Align2::CENTER_CENTER);
        widgets::line(
            ui,
            at(19.0),
            tile.width(),
            &figure,
            theme::strong(15.0),
            theme::TEXT,
        );
        widgets::line(ui, at(38.0), tile.width(), name, theme::SMALL, theme::FAINT);
        let response = ui.interact(tile, ui.make_persistent_id(name), egui::Sense::hover());
        Help::offer(ui, &response, || Help::new(name, meaning));
    }
    ui.add_space(12.0);
}
