//! Where the fluid's heat comes from.

use super::{
    GAPS, HOVER,
    sheet::{LINE, Sheet},
};
use crate::{
    field::{MARGIN, bytes_mut},
    firebox::{Firebox, FuelSpan},
    lanes::opaque,
    noise::line::{Sums, add_value_noise},
    params::common::BED,
    random::Random,
};

/// The heat below which the best column is poor.
const POOR: i32 = 170;
/// How far above the floor the fuel lies in the middle of a bed, which hides it, in pixels.
const DOME: i32 = 13;

#[derive(Clone, Copy)]
pub struct Fuel {
    /// Where it is in its noise, in 16.16.
    time: u32,
    /// Heat added to all of it while even its best column is poor, so that the fire never goes out.
    stoking: i32,
}

impl Fuel {
    pub fn new(random: &mut Random) -> Self {
        Self {
            time: random.place_before_wrap(),
            stoking: 0,
        }
    }

    /// Sets the letters alight if they burn, and else the floor or the inside of the bed.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn feed(&mut self, firebox: &mut Firebox) {
        if firebox.lettering.burns() {
            return kindle(firebox);
        }
        let look = &firebox.look;
        self.time = self.time.wrapping_add(1500);
        let gaps = look.fraction(GAPS);
        // A flame that hovers is one flame to the end.
        let scarcity = if look.is_on(HOVER) {
            0
        } else {
            firebox.stage.scarcity
        };
        let gaps = gaps + (((256 - gaps) * scarcity) >> 8);
        let sums: &mut Sums = &mut [((270 + self.stoking) << 8) - gaps * 560; crate::WIDTH];
        let sums = &mut sums[..firebox.field.width()];
        // Broad patches that come and go, and fine streaks that drift across them.
        add_value_noise(sums, 0, self.time, 6000, (gaps * 320) >> 8);
        let (drift, time) = (self.time.wrapping_neg(), self.time.wrapping_mul(4));
        add_value_noise(sums, drift, time, 17_000, 72 + gaps);

        let (span, fuel) = (firebox.fuel_span(), firebox.fuel);
        let shape = firebox.field.shape;
        let dome = shape.to_air(shape.lowered(DOME) as usize) as i32;
        let dome = if firebox.bed.is_laid() && look.is_on(BED) {
            (dome * (1024 - firebox.stage.settling()) + 512) >> 10
        } else {
            0
        };
        let hover = hover(firebox);
        let stride = 4 * LINE;
        let mut start = (Sheet::lines(&firebox.field) - 2) * stride + MARGIN;
        let highest = (Sheet::lines(&firebox.field) as i32 - 2) << 10;
        let mut offset = -((sums.len() as i32) << 7);
        // When fuel is scarce the best columns still lick up, and the rest get none.
        let sharpness = (scarcity * scarcity) >> 8;
        let (gain, want) = ((256 + sharpness) * fuel, 255 * sharpness * fuel);
        let mut hottest = 0;
        for sum in sums {
            let fed = span.at(offset);
            let rounding = if hover == 0 {
                0
            } else {
                rounding(span, opaque(offset), hover)
            };
            let heat = ((*sum >> 8) - (256 - fed) * 3 / 2).min(255) - (rounding >> 5);
            hottest = hottest.max(heat);
            let heat = (heat * gain - want) >> 16;
            if heat > 0 {
                // In a bed the hotter a column, the lower it starts, which rounds the flames' feet.
                let lift = dome * (2 * fed + 255 - heat) + hover_lift(hover, rounding);
                let lift = lift.min(highest);
                // The lift is in 22.10 lines. Its fraction shades a third line, unless that is under the floor.
                let short = 1023 - (lift & 1023);
                let foot = if lift < 1024 {
                    0
                } else {
                    (heat * short * short) >> 20
                };
                let place = start - (lift >> 10) as usize * stride;
                let column = &mut bytes_mut(&mut firebox.field.words)[place..=place + 2 * stride];
                for (cell, heat) in [(0, heat), (stride, heat), (2 * stride, foot)] {
                    column[cell] = column[cell].max(heat as u8);
                }
            }
            (start, offset) = (start + 1, offset + 256);
        }
        self.stoking = (self.stoking + ((POOR + scarcity / 4 - hottest) >> 3)).max(0);
    }
}

/// How far the flame hovers, in pixels. It sinks as it runs out of fuel.
pub fn hover(firebox: &Firebox) -> i32 {
    let hover = firebox.field.shape.lowered(firebox.look.value(HOVER));
    hover - ((hover * firebox.stage.scarcity) >> 9)
}

/// A flame that hovers is coolest and starts highest at its sides. From 0 to 576 times `hover`, at
/// `offset` (24.8 pixels) from the middle.
#[inline(always)]
pub fn rounding(span: FuelSpan, offset: i32, hover: i32) -> i32 {
    let sideways = (offset.abs().min(span.reach) * span.slope) >> 16;
    hover * ((sideways * sideways) >> 10)
}

/// How far the fuel hovers above the floor, in 22.10 lines.
#[inline(always)]
pub fn hover_lift(hover: i32, rounding: i32) -> i32 {
    hover * 400 + 2 * rounding
}

fn kindle(firebox: &mut Firebox) {
    let shape = firebox.field.shape;
    for y in firebox.lettering.inked_rows() {
        // Each line takes the first row that lies at or below it, if that is the letters'.
        let line = shape.to_air(y) / 2;
        if y == 0 || shape.to_air(y - 1) / 2 < line {
            let heat = Sheet::HEAT.row_mut(&mut firebox.field, line);
            firebox
                .lettering
                .kindle(y, heat, firebox.fuel, &mut firebox.random);
        }
    }
}
