//! The foot of a lamp's flame: a burner, a wick, and gas that has hardly caught.

use super::{
    fuel::{hover, hover_lift, rounding},
    sheet::{LINE, Sheet},
};
use crate::{field::bytes_mut, firebox::Firebox, params::common::WIDTH};

/// The lines over which the flame's heart reaches its full brightness. Its sides are quicker.
const DIM_LINES: i32 = 7;
/// The burner's half width in pixels.
const BURNER: i32 = 7;
/// How far the wick reaches into the flame, in lines.
const WICK_LINES: i32 = 3;

/// Draws them into the sheet of brightness.
#[cfg_attr(target_arch = "xtensa", inline(never))]
pub fn draw(firebox: &mut Firebox) {
    let (span, shape) = (firebox.fuel_span(), firebox.field.shape);
    let (hover, dim_lines) = (
        hover(firebox),
        shape.lowered(DIM_LINES - (firebox.stage.scarcity >> 6)),
    );
    let heart_slope = 256 / dim_lines;
    let (width, lines) = (firebox.field.width() as i32, Sheet::lines(&firebox.field));
    let floor = 4 * (Sheet::brightness(&firebox.field).line(lines - 1) + 1);
    let lines = lines as i32;
    // A wider fire is no lamp, and dimming all of its foot would not fit in a fade on the board.
    let is_dimmed = firebox.look.value(WIDTH) <= 25;
    let reach = if is_dimmed { span.reach >> 8 } else { 0 };
    let reach = reach.max(BURNER).min(width / 2 - 1);
    let (cells, light) = (bytes_mut(&mut firebox.field.words), firebox.fuel);
    for offset in -reach..reach + 1 {
        let bottom = floor + (width / 2 + offset) as usize;
        let rounding = rounding(span, offset << 8, 1);
        // From the floor to where the fuel starts, in 22.10 lines.
        let foot = hover_lift(hover, hover * rounding);
        let (glow, slope) = (
            i32::from(cells[bottom]).min(32),
            heart_slope + (rounding >> 4),
        );
        let cell = |line: i32| bottom - line as usize * 4 * LINE;
        let end = ((foot >> 10) + dim_lines + 1).min(lines) * i32::from(is_dimmed);
        for line in ((foot >> 10) - 2).max(0)..end {
            let most = glow + ((((line << 10) - foot).max(0) * slope) >> 10);
            let heat = &mut cells[cell(line)];
            // A little of the excess stays, so that even the smallest flame is seen to move.
            let excess = (i32::from(*heat) - most).max(0);
            *heat -= (excess - (excess >> 3)) as u8;
        }
        if offset.abs() <= 1 {
            let tip = ((foot >> 10) + WICK_LINES).min(lines - 1);
            for line in 0..tip {
                // It is lit below the flame, and dark within it.
                let heat = &mut cells[cell(line)];
                *heat = 20 + (((56 - i32::from(*heat)).max(0) * light) >> 9) as u8;
            }
            // Its tip glows on after the flame.
            cells[cell(tip)] = 60 + (firebox.embers >> 2) as u8;
        }
        if offset.abs() <= BURNER {
            // A round side, and a lit rim over it.
            for (line, lit) in [(0, 36), (1, 80)] {
                cells[cell(line)] = 24 + (((lit - ((offset * offset) >> 1)) * light) >> 8) as u8;
            }
        }
    }
}
