//! The module, the D1 mini, the LEDs and the wires between them, as they would lie on a desk.

use brazier_protocol::{Pin, Signal, Wiring};
use egui::epaint::CubicBezierShape;
use egui::{
    Align2, Color32, FontId, Painter, Pos2, Rect, Role, Sense, Stroke, StrokeKind, Ui, Vec2, pos2,
    vec2,
};

use crate::{theme, widgets};

pub const WIDTH: f32 = 560.0;
const HEIGHT: f32 = 256.0;
/// What a strip of LEDs adds to that.
const STRIP_HEIGHT: f32 = 66.0;
/// From one pin to the next.
const PITCH: f32 = 19.0;
/// From one wire to the next, where they run side by side around the board.
const LANE: f32 = 6.0;

/// The D1 mini's two rows of pins, from the antenna down.
const NEAR_PINS: [&str; 8] = ["RST", "A0", "D0", "D5", "D6", "D7", "D8", "3V3"];
const FAR_PINS: [&str; 8] = ["TX", "RX", "D1", "D2", "D3", "D4", "G", "5V"];

const CIRCUIT_BOARD: Color32 = Color32::from_rgb(0x17, 0x33, 0x5C);
const METAL: Color32 = Color32::from_rgb(0xA9, 0xAD, 0xB3);
const GOLD: Color32 = Color32::from_rgb(0xD2, 0xAB, 0x5A);
const GROUND: Color32 = Color32::from_rgb(0x85, 0x85, 0x8C);
const SUPPLY: Color32 = Color32::from_rgb(0xEB, 0x57, 0x4D);
const LABEL: FontId = FontId::proportional(10.5);

struct JumperWire {
    from: Pos2,
    /// How far it runs straight before it bends.
    straight: f32,
    /// The label of the pin that it goes to.
    to: &'static str,
    colour: Color32,
    /// Whether it passes below the board, rather than above, to reach a far pin.
    below: bool,
}

/// The module's pins in their usual order, each with the pin that it goes to and a wire's colour.
fn module_pins(wiring: Wiring) -> [(&'static str, &'static str, Color32); 8] {
    let pin = |signal, otherwise| wiring.pin(signal).map_or(otherwise, Pin::name);
    [
        ("GND", "G", GROUND),
        ("VCC", "3V3", SUPPLY),
        ("SCL", "D5", Color32::from_rgb(0xF2, 0xC9, 0x4C)),
        ("SDA", "D7", Color32::from_rgb(0x6F, 0xCF, 0x97)),
        (
            "RES",
            pin(Signal::Reset, "RST"),
            Color32::from_rgb(0xE8, 0xE4, 0xDE),
        ),
        (
            "DC",
            pin(Signal::Dc, ""),
            Color32::from_rgb(0x56, 0xA8, 0xF2),
        ),
        (
            "CS",
            pin(Signal::Cs, ""),
            Color32::from_rgb(0xBB, 0x86, 0xE8),
        ),
        ("BLK", pin(Signal::Backlight, "3V3"), theme::EMBER),
    ]
}

pub fn show(ui: &mut Ui, wiring: Wiring) {
    let leds = wiring.pin(Signal::Leds);
    let rect = widgets::strip(ui, HEIGHT + leds.map_or(0.0, |_| STRIP_HEIGHT));
    let response = ui.interact(rect, ui.make_persistent_id("wiring"), Sense::hover());
    widgets::set_name(&response, Role::Image, &format!("Wiring: {wiring}"));
    let painter = ui.painter();
    painter.rect_filled(rect, theme::RADIUS, theme::BACKDROP);
    // Only the widths give way in a narrow window, so that the labels stay readable.
    let part = |left: f32, right: f32| {
        let x = |along: f32| egui::lerp(rect.x_range(), along);
        Rect::from_x_y_ranges(x(left)..=x(right), rect.top() + 40.0..=rect.top() + 214.0)
    };
    let is_narrow = rect.width() < 420.0;
    let (module, board) = match is_narrow {
        true => (part(0.02, 0.22), part(0.5, 0.85)),
        false => (part(0.04, 0.27), part(0.62, 0.88)),
    };
    // Three more wires pass round it.
    let board = board.translate(vec2(leds.map_or(0.0, |_| -2.0 * LANE), 0.0));
    let (mut wires, mut used) = (Vec::new(), Vec::new());
    paint_module(painter, module, !is_narrow);
    for (row, (label, to, colour)) in module_pins(wiring).into_iter().enumerate() {
        let from = pin_place(module, row, Side::Right);
        // A module without CS has no such pin.
        if to.is_empty() {
            continue;
        }
        paint_pin(painter, from, label, Side::Right, true);
        wires.push(JumperWire {
            from,
            straight: 0.0,
            to,
            colour,
            below: row >= 4,
        });
    }
    if let Some(pin) = wiring.pin(Signal::Button) {
        let legs = paint_button(
            painter,
            pos2(module.right() - 16.0, rect.top() + HEIGHT - 19.0),
            !is_narrow,
        );
        let ends = [
            (pin.name(), Color32::from_rgb(0x5E, 0xD6, 0xD0)),
            ("G", GROUND),
        ];
        wires.extend(
            legs.into_iter()
                .zip(ends)
                .map(|(from, (to, colour))| JumperWire {
                    from,
                    straight: 0.0,
                    to,
                    colour,
                    below: true,
                }),
        );
    }
    let middle = rect.top() + HEIGHT + 34.0;
    let strip = Rect::from_x_y_ranges(module.x_range(), middle - 22.0..=middle + 22.0);
    if let Some(pin) = leds {
        wires.extend(paint_strip(painter, strip, pin));
    }
    used.extend(wires.iter().map(|wire| wire.to));
    paint_board(painter, board, &used, !is_narrow);
    paint_wires(painter, &wires, board);
    if leds.is_some() {
        paint_resistor(painter, strip.right_center() + vec2(25.0, 0.0));
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
}

fn pin_place(part: Rect, row: usize, side: Side) -> Pos2 {
    let x = match side {
        Side::Left => part.left() + 9.0,
        Side::Right => part.right() - 9.0,
    };
    pos2(x, part.center().y + (row as f32 - 3.5) * PITCH)
}

fn paint_pin(painter: &Painter, at: Pos2, label: &str, side: Side, is_used: bool) {
    let strength = if is_used { 1.0 } else { 0.4 };
    painter.circle(
        at,
        3.2,
        theme::BACKDROP,
        Stroke::new(2.0, GOLD.gamma_multiply(strength)),
    );
    let (offset, anchor) = match side {
        Side::Left => (9.0, Align2::LEFT_CENTER),
        Side::Right => (-9.0, Align2::RIGHT_CENTER),
    };
    painter.text(
        at + vec2(offset, 0.0),
        anchor,
        label,
        LABEL,
        Color32::WHITE.gamma_multiply(strength),
    );
}

fn paint_circuit_board(painter: &Painter, rect: Rect) {
    let edge = Stroke::new(1.0, Color32::from_white_alpha(28));
    painter.rect(rect, 8.0, CIRCUIT_BOARD, edge, StrokeKind::Inside);
}

fn paint_module(painter: &Painter, rect: Rect, has_room: bool) {
    paint_circuit_board(painter, rect);
    painter.text(
        rect.left_top() - vec2(0.0, 6.0),
        Align2::LEFT_BOTTOM,
        "Module",
        theme::SMALL,
        theme::SOFT,
    );
    if has_room {
        let glass = rect.shrink(10.0).with_max_x(rect.right() - 50.0);
        painter.rect(
            glass,
            2.0,
            Color32::BLACK,
            Stroke::new(1.0, METAL.gamma_multiply(0.5)),
            StrokeKind::Outside,
        );
        painter.text(
            glass.center(),
            Align2::CENTER_CENTER,
            "ST7735",
            LABEL,
            theme::FAINT,
        );
    }
}

fn paint_board(painter: &Painter, rect: Rect, used: &[&str], has_room: bool) {
    paint_circuit_board(painter, rect);
    let (middle, top) = (rect.center().x, rect.top());
    if has_room {
        // The antenna, which tells which way up the board lies.
        let zigzag = (0..12u8).map(|i| {
            pos2(
                middle - 25.0 + 10.0 * f32::from(i / 2),
                top + if i.div_ceil(2) % 2 == 0 { 22.0 } else { 9.0 },
            )
        });
        painter.line(zigzag.collect(), Stroke::new(1.5, GOLD));
        let shield = Rect::from_center_size(pos2(middle, top + 66.0), vec2(56.0, 64.0));
        painter.rect_filled(shield, 2.0, METAL);
        painter.text(
            shield.center(),
            Align2::CENTER_CENTER,
            "D1 mini",
            theme::strong(12.0),
            theme::SURFACE,
        );
    }
    let socket = Rect::from_center_size(pos2(middle, rect.bottom() - 5.0), vec2(30.0, 16.0));
    painter.rect_filled(socket, 2.0, METAL);
    painter.text(
        socket.center(),
        Align2::CENTER_CENTER,
        "USB",
        FontId::proportional(9.0),
        theme::SURFACE,
    );
    for (labels, side) in [(NEAR_PINS, Side::Left), (FAR_PINS, Side::Right)] {
        for (row, label) in labels.into_iter().enumerate() {
            paint_pin(
                painter,
                pin_place(rect, row, side),
                label,
                side,
                used.contains(&label),
            );
        }
    }
}

/// Gives the places of its two legs.
fn paint_button(painter: &Painter, centre: Pos2, has_room: bool) -> [Pos2; 2] {
    let body = Rect::from_center_size(centre, Vec2::splat(22.0));
    painter.rect_filled(body, 3.0, METAL);
    painter.circle_filled(centre, 6.5, theme::RAISED);
    if has_room {
        painter.text(
            body.left_center() - vec2(8.0, 0.0),
            Align2::RIGHT_CENTER,
            "Button",
            theme::SMALL,
            theme::SOFT,
        );
    }
    [-6.0, 6.0].map(|down| body.right_center() + vec2(0.0, down))
}

/// Gives the wires from its three pads.
fn paint_strip(painter: &Painter, rect: Rect, data: Pin) -> [JumperWire; 3] {
    const PADS_WIDTH: f32 = 46.0;
    const LED_PITCH: f32 = 26.0;
    paint_circuit_board(painter, rect);
    let title = rect.left_top() - vec2(0.0, 4.0);
    painter.text(
        title,
        Align2::LEFT_BOTTOM,
        "LEDs",
        theme::SMALL,
        theme::SOFT,
    );
    for place in 0..((rect.width() - PADS_WIDTH) / LED_PITCH) as u8 {
        let centre = rect.left_center() + vec2(18.0 + LED_PITCH * f32::from(place), 0.0);
        let body = Rect::from_center_size(centre, Vec2::splat(17.0));
        painter.rect_filled(body, 2.0, Color32::from_gray(0xE6));
        painter.circle_filled(centre, 6.0, theme::EMBER);
    }
    [
        (-14.0, "5V", "5V", SUPPLY),
        (0.0, "DIN", data.name(), Color32::from_rgb(0xF2, 0x8F, 0xC0)),
        (14.0, "GND", "G", GROUND),
    ]
    .map(|(down, label, to, colour)| {
        let from = rect.right_center() + vec2(-9.0, down);
        paint_pin(painter, from, label, Side::Right, true);
        JumperWire {
            from,
            straight: 50.0,
            to,
            colour,
            below: true,
        }
    })
}

fn paint_resistor(painter: &Painter, centre: Pos2) {
    let body = Rect::from_center_size(centre, vec2(38.0, 15.0));
    painter.rect_filled(body, 5.0, Color32::from_rgb(0xD9, 0xC3, 0x96));
    painter.text(
        centre,
        Align2::CENTER_CENTER,
        "330 Ω",
        LABEL,
        theme::SURFACE,
    );
}

fn paint_wires(painter: &Painter, wires: &[JumperWire], board: Rect) {
    let row_of = |pins: [&str; 8], wire: &JumperWire| pins.iter().position(|&pin| pin == wire.to);
    let (mut lanes, mut paths) = ([0.0; 2], Vec::new());
    for wire in wires {
        let path = match (row_of(NEAR_PINS, wire), row_of(FAR_PINS, wire)) {
            (Some(row), _) => {
                let to = pin_place(board, row, Side::Left);
                [sweep(wire.from, to - vec2(16.0, 0.0)), vec![to]].concat()
            }
            (_, Some(row)) => {
                lanes[usize::from(wire.below)] += LANE;
                let out = vec2(lanes[0] + lanes[1], lanes[usize::from(wire.below)]);
                around(
                    wire,
                    board.expand2(out + vec2(2.0, 4.0)),
                    pin_place(board, row, Side::Right),
                )
            }
            (None, None) => continue,
        };
        paths.push((wire, path));
    }
    // The dark edge shows which wire lies on top where two cross. Those to one pin join instead.
    let edge = Stroke::new(5.0, theme::BACKDROP.gamma_multiply(0.8));
    paths.sort_by_key(|(wire, _)| wire.to);
    for joined in paths.chunk_by(|(one, _), (other, _)| one.to == other.to) {
        for (_, path) in joined {
            painter.line(path.clone(), edge);
        }
        for (wire, path) in joined {
            for &end in [path.first(), path.last()].into_iter().flatten() {
                painter.circle_filled(end, 3.2, wire.colour);
            }
            painter.line(path.clone(), Stroke::new(2.4, wire.colour));
        }
    }
}

fn curve(points: [Pos2; 4]) -> Vec<Pos2> {
    let shape =
        CubicBezierShape::from_points_stroke(points, false, Color32::TRANSPARENT, Stroke::NONE);
    (0..=24u8)
        .map(|step| shape.sample(f32::from(step) / 24.0))
        .collect()
}

/// An S that leaves and arrives level.
fn sweep(from: Pos2, to: Pos2) -> Vec<Pos2> {
    let pull = vec2((to.x - from.x) * 0.55, 0.0);
    curve([from, from + pull, to - pull, to])
}

/// A path along the edge of `track` to a pin on the board's far side.
fn around(wire: &JumperWire, track: Rect, to: Pos2) -> Vec<Pos2> {
    const BEND: f32 = 9.0;
    let (y, turn) = match wire.below {
        true => (track.bottom(), -BEND),
        false => (track.top(), BEND),
    };
    let (first, second) = (pos2(track.right(), y), pos2(track.right(), to.y));
    let (across, down) = (vec2(BEND, 0.0), vec2(0.0, turn));
    [
        vec![wire.from],
        sweep(wire.from + vec2(wire.straight, 0.0), pos2(track.left(), y)),
        curve([first - across, first, first, first + down]),
        curve([second - down, second, second, second - across]),
        vec![to],
    ]
    .concat()
}
