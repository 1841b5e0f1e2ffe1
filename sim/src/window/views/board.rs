//! The board: finding it, how it is doing, and saving to it.

use brazier_core::TICKS_PER_SECOND;
use brazier_link::{Lockstep, Port};
use brazier_protocol::Status;
use egui::{Align, Align2, Color32, Id, Key, Layout, Rect, Ui, vec2};

use super::{Tab, calibration, playlist};
use crate::window::app::App;
use crate::window::state::remote::Standing;
use crate::window::theme;
use crate::window::widgets::{self, Button, Help, Icon};

/// The firmware runs the CPU at 160 MHz.
const CYCLES_PER_MILLISECOND: f32 = 160_000.0;

fn appearance(standing: Standing) -> (Icon, Color32) {
    match standing {
        Standing::Alone => (Icon::Dot, theme::FAINT),
        Standing::Connecting | Standing::Waiting => (Icon::Dot, theme::EMBER),
        Standing::Connected => (Icon::Dot, theme::SOFT),
        Standing::InStep => (Icon::Check, theme::GOOD),
        Standing::Failed | Standing::Mismatch { .. } => (Icon::Cross, theme::BAD),
    }
}

/// The standing in a word, for the header; it leads to the rest.
pub fn badge(ui: &mut Ui, app: &mut App) {
    let standing = app.remote.standing();
    let ((icon, colour), label) = (appearance(standing), widgets::sentence(&standing.label()));
    if ui
        .add(Button::new(&label).with_icon(icon).tint(colour))
        .clicked()
    {
        app.view.tab = Tab::Board;
    }
}

/// The board's figures in one line, for under the panel.
pub fn summary(app: &App) -> Option<String> {
    let status = app.remote.connected().and(app.remote.state.status)?;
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
            format!("{} ms", app.remote.round_trip().as_millis()),
            "From a change in the window to the board's answer".to_owned(),
        ),
    ]
}

pub fn show(ui: &mut Ui, app: &mut App) {
    let standing = app.remote.standing();
    let mut tools = widgets::section(ui, "Connection");
    if standing != Standing::Alone
        && tools
            .add(Button::new("Disconnect").quiet().small())
            .clicked()
    {
        return app.disconnect();
    }
    headline(ui, app, standing);
    match (
        standing,
        app.remote.connected().and(app.remote.state.status),
    ) {
        (Standing::Alone | Standing::Failed | Standing::Waiting, _) => ports(ui, app),
        (_, Some(status)) => {
            tiles(ui, app, &status);
            saving(ui, app, &status);
            playlist::show(ui, app, &status);
            calibration::invite(ui, app);
        }
        (_, None) => {}
    }
}

fn headline(ui: &mut Ui, app: &App, standing: Standing) {
    let (row, (icon, colour)) = (widgets::strip(ui, theme::ROW), appearance(standing));
    icon.paint(ui.painter(), row.left_center() + vec2(6.0, 0.0), colour);
    let at = (row.left_center() + vec2(20.0, 0.0), Align2::LEFT_CENTER);
    let label = widgets::sentence(&standing.label());
    let label = widgets::line(
        ui,
        at,
        row.width(),
        &label,
        theme::strong(15.0),
        theme::TEXT,
    );
    let port = app.remote.state.port.as_deref().unwrap_or_default();
    let room = row.right() - label.right() - theme::GAP;
    widgets::line(
        ui,
        (row.right_center(), Align2::RIGHT_CENTER),
        room,
        port,
        theme::SMALL,
        theme::FAINT,
    );

    let detail = match (standing, app.remote.problem(), app.remote.state.lockstep) {
        (Standing::Alone, ..) => "Connect a D1 mini, and it follows every control here while the window checks each frame that it draws.".to_owned(),
        (Standing::Connecting, ..) => "Asking the board who it is.".to_owned(),
        (_, Some(problem), _) => widgets::sentence(&problem.to_string()),
        (.., Lockstep::Unknown) => "Comparing the first frames.".to_owned(),
        (.., Lockstep::InStep { frames }) => format!("{frames} frames compared, every one the same."),
        (.., Lockstep::Mismatch { board, desktop, .. }) => format!(
            "The board's checksum was {board:08x}, the window's {desktop:08x}. Run `brazier flash` to give it this build, or relight the fire to compare again."
        ),
    };
    widgets::note(ui, detail, theme::SOFT);
    ui.add_space(10.0);
}

fn tiles(ui: &mut Ui, app: &App, status: &Status) {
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

fn saving(ui: &mut Ui, app: &mut App, status: &Status) {
    let unsaved = status.unsaved;
    let parts = [
        (unsaved.look, "look"),
        (unsaved.driver, "driver"),
        (unsaved.playlist, "playlist"),
    ];
    let parts: Vec<&str> = parts
        .into_iter()
        .filter_map(|(differs, part)| differs.then_some(part))
        .collect();
    let (text, colour, button) = match unsaved.any() {
        true => (
            format!("Not saved: {}", parts.join(", ")),
            theme::EMBER,
            Button::new("Save to board").primary(),
        ),
        false => (
            "It starts like this".to_owned(),
            theme::SOFT,
            Button::new("Save to board"),
        ),
    };
    let row = widgets::strip(ui, theme::ROW);
    let response =
        widgets::region(ui, "save", row, Layout::right_to_left(Align::Center)).add(button);
    Help::offer(ui, &response, || {
        Help::new(
            "Save to board",
            "Writes the look, the driver settings and the playlist to the board's flash, for it to start with",
        )
    });
    let room = response.rect.left() - row.left() - theme::GAP;
    widgets::line(
        ui,
        (row.left_center(), Align2::LEFT_CENTER),
        room,
        &text,
        theme::BODY,
        colour,
    );
    if response.clicked() {
        app.save_to_board();
    }
    ui.add_space(theme::GAP);
}

fn ports(ui: &mut Ui, app: &mut App) {
    let mut wanted = None;
    if widgets::section(ui, "Port")
        .add(Button::new("Find the board").quiet().small())
        .clicked()
    {
        wanted = Some(Port::Auto);
    }
    ui.add_space(4.0);
    let (row, typed) = (widgets::strip(ui, theme::ROW), &mut app.view.typed_port);
    let (field, button) = row.split_left_right_at_x(row.right() - 86.0);
    let field = widgets::field(
        ui,
        field,
        Id::unique("port"),
        typed,
        "Pick one below, or type its path",
    );
    let mut button = widgets::region(ui, "connect", button, Layout::right_to_left(Align::Center));
    let pressed = button
        .add_enabled(!typed.trim().is_empty(), Button::new("Connect"))
        .clicked();
    if pressed || field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
        wanted = typed
            .trim()
            .parse()
            .ok()
            .filter(|_| !typed.trim().is_empty());
    }
    ui.add_space(theme::GAP);
    match app.remote.ports() {
        None => widgets::note(ui, "Looking for ports.", theme::FAINT),
        Some(Err(error)) => widgets::note(ui, widgets::sentence(&error.to_string()), theme::BAD),
        Some(Ok(ports)) if ports.is_empty() => widgets::note(
            ui,
            "There is no serial port. Plug the board in, with a cable that carries data.",
            theme::FAINT,
        ),
        Some(Ok(ports)) => {
            let (likely, others): (Vec<_>, Vec<_>) =
                ports.iter().partition(|port| port.bridge().is_some());
            for port in likely.into_iter().chain(others) {
                let product = port.usb.as_ref().and_then(|usb| usb.product.as_deref());
                if port_row(
                    ui,
                    &port.path,
                    port.bridge().or(product).unwrap_or_default(),
                    port.bridge().is_some(),
                ) {
                    wanted = Some(Port::Path(port.path.clone()));
                }
            }
        }
    }

    ui.add_space(theme::GAP);
    widgets::note(
        ui,
        "No board at hand? `brazier board` starts a virtual one and prints its port.",
        theme::FAINT,
    );
    if let Some(port) = wanted {
        app.connect(port);
    }
}

/// Says whether the row was clicked.
fn port_row(ui: &mut Ui, path: &str, device: &str, likely: bool) -> bool {
    let row = widgets::strip(ui, 40.0).shrink2(vec2(0.0, 2.0));
    let response = widgets::clickable(ui, row, ui.make_persistent_id(path));
    ui.painter().rect_filled(
        row,
        theme::RADIUS,
        if response.hovered() {
            theme::HOVERED
        } else {
            theme::RAISED
        },
    );
    let row = row.shrink2(vec2(12.0, 0.0));
    let path = widgets::line(
        ui,
        (row.left_center(), Align2::LEFT_CENTER),
        row.width(),
        path,
        theme::BODY,
        theme::TEXT,
    );
    let (at, room) = (
        (row.right_center(), Align2::RIGHT_CENTER),
        row.right() - path.right() - theme::GAP,
    );
    widgets::line(
        ui,
        at,
        room,
        device,
        theme::SMALL,
        if likely { theme::EMBER } else { theme::FAINT },
    );
    response.clicked()
}
