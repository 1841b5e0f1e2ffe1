//! Choosing the board's port.

use brazier_link::{Port, PortInfo};
use egui::{Align, Align2, Id, Key, Layout, Ui, vec2};

use crate::app::App;
use crate::host::{HostRequest, PortAccess};
use crate::theme;
use crate::widgets::{self, Button, Help};
use crate::words::explain;

pub fn show(ui: &mut Ui, app: &mut App) {
    widgets::section(ui, "Port");
    let access = app.host.port_access();
    let mut wanted = None;
    match (access, app.host.ports()) {
        (PortAccess::Unavailable(why), _) => widgets::note(ui, why, theme::FAINT),
        (PortAccess::Prompted, Some(Ok(ports))) if !ports.is_empty() => {
            wanted = list(ui, app, &ports)
        }
        (PortAccess::Prompted, _) => {
            widgets::note(ui, "Plug the board in, and choose its port.", theme::FAINT)
        }
        (_, Some(Ok(ports))) => {
            if ports.iter().all(|port| port.bridge().is_none()) {
                let hint =
                    "Plug the board in, with a cable that carries data, and it shows up here.";
                widgets::note(ui, hint, theme::FAINT);
                ui.add_space(4.0);
            }
            wanted = list(ui, app, &ports);
        }
        (_, Some(Err(error))) => widgets::note(ui, explain(&error), theme::BAD),
        (_, None) => widgets::note(ui, "Looking for ports.", theme::FAINT),
    }
    ui.add_space(theme::GAP);
    if access == PortAccess::Listed {
        wanted = typed_port(ui, &mut app.board.typed_port).or(wanted);
        ui.add_space(theme::GAP);
    }
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.y = theme::GAP;
        if access == PortAccess::Prompted
            && ui
                .add(Button::new("Choose the board's port").primary())
                .clicked()
        {
            app.view.requests.push(HostRequest::ChoosePort);
        }
        let response = ui.add(Button::new("Try a virtual board"));
        Help::offer(ui, &response, || {
            Help::new(
                "Try a virtual board",
                "Runs the real firmware on an emulated D1 mini inside this window, \
                 to save to, calibrate and flash",
            )
        });
        if response.clicked() {
            app.waiting_actions.push(App::try_virtual_board);
        }
    });
    ui.add_space(theme::GAP);
    if let Some(port) = wanted {
        app.connect(port);
    }
}

/// The ports, with those that may be a D1 mini first. Gives the one that was clicked.
fn list(ui: &mut Ui, app: &mut App, ports: &[PortInfo]) -> Option<Port> {
    let (likely, others): (Vec<_>, Vec<_>) = ports.iter().partition(|port| port.bridge().is_some());
    let mut clicked = None;
    let names = &mut app.board.port_names;
    for port in likely.iter().chain(&others) {
        let product = port.usb.as_ref().and_then(|usb| usb.product.as_deref());
        let device = names
            .of(&port.path)
            .or(port.bridge())
            .or(product)
            .unwrap_or_default();
        if port_row(ui, &port.path, device, port.bridge().is_some()) {
            clicked = Some(Port::Path(port.path.clone()));
        }
    }
    if likely.len() > 1 && app.board.connection.status().is_idle() {
        let button = Button::new("Which is which?").quiet().small();
        let response = ui.add_enabled(!names.is_asking(), button);
        let help = "Asks the board on each of these ports for its name, and changes nothing";
        Help::offer(ui, &response, || Help::new("Which is which?", help));
        if response.clicked() {
            likely
                .iter()
                .for_each(|port| names.ask(&*app.host, &port.path));
        }
    }
    clicked
}

/// A field for a port that is not listed. Gives the port when the user asks to connect.
fn typed_port(ui: &mut Ui, typed: &mut String) -> Option<Port> {
    let row = widgets::strip(ui, theme::ROW);
    let (field, button) = row.split_left_right_at_x(row.right() - 86.0);
    let field = widgets::field(
        ui,
        field,
        Id::unique("port"),
        "Port",
        typed,
        "Or type its path",
    );
    let (typed, entered) = (
        typed.trim(),
        field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)),
    );
    let mut button = widgets::region(ui, "connect", button, Layout::right_to_left(Align::Center));
    let pressed = button
        .add_enabled(!typed.is_empty(), Button::new("Connect"))
        .clicked();
    typed
        .parse()
        .ok()
        .filter(|_| (pressed || entered) && !typed.is_empty())
}

/// Says whether the row was clicked.
fn port_row(ui: &mut Ui, path: &str, device: &str, likely: bool) -> bool {
    let row = widgets::strip(ui, 40.0).shrink2(vec2(0.0, 2.0));
    let response = widgets::clickable(ui, row, ui.make_persistent_id(path), path);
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
