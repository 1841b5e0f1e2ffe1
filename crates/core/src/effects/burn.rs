//! A box filter run in place over a wall of flame, after Seumas McNally's "Fire Special FX".

use super::Fire;
use crate::{
    Look, NamedPalette, Param,
    air::Air,
    eddies::{Breeze, GUST_WIDTH},
    field::{MARGIN, bytes_mut, cells, cells_mut, is_cold, span, span_mut},
    firebox::Firebox,
    noise::{
        Noise,
        line::{Sums, add_perlin_noise},
    },
    params::{Spec, common::*, params},
    preset::Recipe,
    view::{Drawn, View},
};

params! {
    COOLING = 400, Spec::number("cooling", 0..=80, 5, "").decimals(1),
        "The heat, out of 255, that every cell loses in a step";
    LIFT = 401, Spec::percent("lift", 25..=90, 70),
        "The lower neighbour's share of the filter; 25% is the plain box";
    WALL = 402, Spec::choice("wall", &["bottom", "top"], 0),
        "The edge along which the wall of flame lies";
    WALL_STYLE = 403, Spec::choice("wall-style", &["random-walk", "perlin"], 1),
        "Each pixel of the wall wanders alone, or all follow a smooth noise";
    SPARKLE = 404, Spec::number("sparkle", 0..=128, 60, ""),
        "The heat added to one random pixel of each row in a step";
    SPARKLE_BELOW = 405, Spec::number("sparkle-below", 0..=255, 200, ""),
        "Only pixels cooler than this sparkle";
    UNBURNT = 406, Spec::number("margin", 0..=20, 0, "px"),
        "The strip along the sides and the far edge that does not burn";
}

pub(crate) const PRESETS: &[Recipe] = &[
    Recipe::new("burn", "A slow, heavy blaze that rolls and glitters"),
    Recipe::new("embers", "A bed of coals that breathes and glints")
        .palette("ember")
        .with(&[
            (LIFT, 35),
            (HEIGHT, 85),
            (TURBULENCE, 100),
            (EDDY_SIZE, 12),
            (SWIRL, 20),
            (SPARKLE, 110),
            (SPARKS, 45),
            (FLICKER, 20),
        ]),
    Recipe::new("frostfall", "Cold mist pouring from above")
        .palette("ice")
        .with(&[
            (WALL, 1),
            (LIFT, 55),
            (SWIRL, 25),
            (EDDY_SIZE, 14),
            (SPARKLE, 100),
            (SPARKS, 0),
            (HEIGHT, 90),
        ]),
    Recipe::new(
        "classic-burn",
        "The box filter over a wall that wanders at random",
    )
    .classic()
    .palette("burn")
    .with(&[
        (COOLING, 14),
        (LIFT, 25),
        (WALL_STYLE, 0),
        (SPARKLE, 28),
        (SPARKLE_BELOW, 128),
        (UNBURNT, 2),
    ]),
];

/// The field always burns upward; with the wall on top it is shown upside down.
#[derive(Clone, Copy)]
pub(crate) struct Burn {
    /// Where the wall is in its noise, in 16.16.
    time: u32,
    walk: [u8; crate::WIDTH],
}

impl Burn {
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn feed_wall(&mut self, firebox: &mut Firebox) {
        let sums: &mut Sums = &mut [222 << 8; crate::WIDTH];
        let sums = &mut sums[..firebox.field.width()];
        if firebox.look.is_on(WALL_STYLE) || firebox.lettering.burns() {
            // Two noises that pass each other make waves that stand, grow and sink.
            self.time = self.time.wrapping_add(900);
            add_perlin_noise(sums, self.time, 2500, 110);
            add_perlin_noise(sums, self.time.wrapping_mul(2).wrapping_neg(), 6100, 70);
        } else {
            for (sum, heat) in sums.iter_mut().zip(&mut self.walk) {
                *heat = (i32::from(*heat) + firebox.random.within(32)).clamp(64, 255) as u8;
                *sum = i32::from(*heat) << 8;
            }
        }
        firebox.feed_floor(sums);
    }
}

/// Blends each cell with its left (already new), right and lower neighbours. Weights are in
/// 256ths, and `rounding` is drawn at random so that no heat is lost to it.
#[cfg_attr(target_arch = "xtensa", inline(never))]
fn filter(
    line: &mut [u32],
    below: &[u32],
    eddies: &[u32],
    breeze: Breeze,
    lift: i32,
    rounding: i32,
) {
    let side = ((256 - lift) * 86) >> 8;
    let middle = 256 - lift - 2 * side;
    let below = &below[..line.len()];
    for index in 0..eddies.len() / 2 {
        let (line, below) = (span_mut(line, index), span(below, index));
        let is_idle = is_cold(below) && is_cold(line);
        let own_cells = &mut cells_mut(line)[MARGIN - 1..];
        if is_idle && own_cells[0] | own_cells[GUST_WIDTH + 1] == 0 {
            continue;
        }
        // The wind reads from the side what would have come from below.
        let push = breeze.gust(eddies, index);
        let leftward = push & (push >> 31);
        let (left, right) = (side + push - leftward, side - leftward);
        let lift = 256 - middle - left - right;

        let under = &cells(below)[MARGIN..];
        let (mut before, mut own) = (i32::from(own_cells[0]), i32::from(own_cells[1]));
        for x in 0..GUST_WIDTH {
            let after = i32::from(own_cells[x + 2]);
            let sum = before * left + own * middle + after * right + i32::from(under[x]) * lift;
            (before, own) = ((sum + rounding) >> 8, after);
            own_cells[x + 1] = before as u8;
        }
    }
}

impl Fire for Burn {
    const HELP: &str = "A box filter smearing a wall of flame, with sparkles";
    const PALETTE: NamedPalette = NamedPalette::named("black-body");
    const KEEPS_HEAT: bool = true;
    const MAIN: &[Param] = &[TURBULENCE, HEIGHT, WALL, WIDTH, SPEED];

    fn is_idle(look: &Look, param: Param) -> bool {
        match param {
            EDDY_SIZE => !look.has_eddies(),
            WALL_STYLE => look.burns_text(),
            SPARKLE => look.get(SPARKLE_BELOW) <= 1,
            SPARKLE_BELOW => !look.is_on(SPARKLE),
            _ => false,
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn start(firebox: &mut Firebox) -> Self {
        if firebox.look.is_on(WALL) {
            firebox.field.turn_upside_down();
        }
        Self {
            time: firebox.random.place_before_wrap(),
            walk: [160; crate::WIDTH],
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn advance(&mut self, firebox: &mut Firebox, _air: &mut Air, noise: Noise) {
        self.feed_wall(firebox);
        let (width, floor) = (firebox.field.width(), firebox.field.floor());

        let look = &firebox.look;
        let (lift, unburnt) = (look.fraction(LIFT), look.value(UNBURNT) as usize);
        // Some loss remains at cooling 0, so that the fire still dies without fuel.
        let loss = firebox.for_height((look.value(COOLING) * 256 / 10).max(16));
        let breeze = Breeze::new(firebox, lift / 2);
        // In a very narrow field, a whole sparkle a row would keep all of it alight.
        let sparkle = firebox
            .field
            .shape
            .narrowed((look.value(SPARKLE) * firebox.fuel) >> 8) as u8;
        for y in firebox.field.first_live_line().max(unburnt)..floor {
            let chance = firebox.random.next();
            let eddies = firebox.eddies.pick(y, chance as u8);
            firebox.field.extend_edges(y);
            let (line, below) = firebox.field.line_and_below(y);
            filter(line, below, eddies, breeze, lift, (chance >> 24) as i32);

            let x = firebox.random.below(width as u32) as usize;
            let cell = &mut bytes_mut(line)[MARGIN + x];
            if *cell != 0 && i32::from(*cell) < look.value(SPARKLE_BELOW) {
                *cell = cell.saturating_add(sparkle);
            }
        }
        firebox.finish_step(lift, loss, firebox.look.is_on(WALL), noise);

        if unburnt != 0 {
            for y in 0..=floor {
                let row = bytes_mut(firebox.field.line_and_below(y).0);
                let strip = if y < unburnt {
                    row.len()
                } else {
                    MARGIN + unburnt
                };
                let end = row.len() - strip;
                row[..strip].fill(0);
                row[end..].fill(0);
            }
        }
    }

    fn draw<'a>(&self, view: View<'a>, y: usize, heat: &mut [u32]) -> Drawn<'a> {
        let is_upside_down = view.firebox.look.is_on(WALL);
        view.show(
            if is_upside_down {
                view.firebox.field.floor() - y
            } else {
                y
            },
            heat,
        )
    }
}
