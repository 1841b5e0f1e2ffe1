//! Feedback fire, after Nikolaos Papadopoulos' "Classic Demo Effects, Fire".

use super::Fire;
use crate::{
    Look, NamedPalette, Param,
    air::Air,
    eddies::{Breeze, GUST_WIDTH},
    field::{MARGIN, cells, cells_mut, is_cold, make_cold, span, span_mut},
    firebox::Firebox,
    noise::{
        Noise,
        line::{Sums, add_value_noise},
    },
    params::{Spec, common::*, params},
    preset::Recipe,
    view::{Drawn, View},
};

params! {
    FEEDBACK = 300, Spec::number("feedback", 150..=199, 199, "").decimals(3),
        "The weight of each of the five samples; at 0.2 no heat would be lost";
    LEAN = 301, Spec::percent("lean", -100..=100, 0),
        "Where the doubled sample lies: -100 leans left as the original does, 0 is balanced";
    SOURCE = 302, Spec::choice("source", &["noise", "random"], 0),
        "What feeds the bottom row";
    STOKE = 303, Spec::percent("stoke", -50..=80, 42),
        "Heat added to the whole bottom row";
    CELLS = 304, Spec::number("cells", 2..=20, 12, ""),
        "How many blobs of the source's noise span 160 pixels";
    DRIFT = 305, Spec::number("drift", 0..=100, 30, "cells/s").decimals(1),
        "How fast the source's noise moves";
}

pub(crate) const PRESETS: &[Recipe] = &[
    Recipe::new("demoscene", "Silky flames that curl as they rise"),
    Recipe::new("ghost-fire", "A cold wisp over a marsh")
        .palette("ghost")
        .with(&[
            (WIDTH, 45),
            (HEIGHT, 160),
            (SWIRL, 100),
            (STOKE, 30),
            (SPARKS, 0),
            (EDDY_SIZE, 20),
        ]),
    Recipe::new(
        "brandy",
        "Blue flames with orange tips, as on a Christmas pudding",
    )
    .palette("spirit")
    .with(&[
        (HEIGHT, 75),
        (WIDTH, 80),
        (EDDY_SIZE, 14),
        (STOKE, 35),
        (SPARKS, 0),
    ]),
    Recipe::new("burning-name", "Letters as fuel; set `text` to your own")
        .text("Brazier")
        .with(&[
            (TEXT_MODE, 2),
            (TEXT_Y, 100),
            (EDDY_SIZE, 14),
            (TURBULENCE, 55),
            (SPARKS, 60),
        ]),
    Recipe::new(
        "classic-demoscene",
        "The feedback fire of the demos, leaning left",
    )
    .classic()
    .palette("demoscene")
    .with(&[(FEEDBACK, 193), (LEAN, -100), (STOKE, -10)]),
];

/// Three samples lie one row down and two lie two down, so heat climbs 1.4 rows a step.
const RISE: i32 = 358;

#[derive(Clone, Copy)]
pub(crate) struct Demoscene {
    /// Where the source is along both axes of its noise, in 16.16.
    place: [u32; 2],
}

impl Demoscene {
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn feed(&mut self, firebox: &mut Firebox) {
        let sums: &mut Sums = &mut [firebox.look.value(STOKE) * (255 << 8) / 100; crate::WIDTH];
        let sums = &mut sums[..firebox.field.width()];
        if firebox.look.is_on(SOURCE) && !firebox.lettering.burns() {
            for sum in &mut *sums {
                *sum += (firebox.random.next() >> 16) as i32;
            }
            return firebox.feed_floor(sums);
        }
        let drift = (firebox.look.value(DRIFT) << 16) as u32 / (10 * crate::TICKS_PER_SECOND);
        self.place = self.place.map(|place| place.wrapping_add(drift));
        let step = (firebox.look.value(CELLS) << 16) as u32 / crate::WIDTH as u32;
        for octave in 0..4 {
            let [x, y] = self.place.map(|place| place << octave);
            add_value_noise(sums, x, y, step << octave, 128 >> octave);
        }
        firebox.feed_floor(sums);
    }
}

/// Sums five samples of the two lines below, each of `weight` in 16.16. Always rounding down would
/// add up to a much lower fire, so `rounding` is drawn at random.
#[cfg_attr(target_arch = "xtensa", inline(never))]
fn blend(
    line: &mut [u32],
    near: &[u32],
    far: &[u32],
    eddies: &[u32],
    breeze: Breeze,
    weight: i32,
    rounding: u32,
) {
    let (near, far) = (&near[..line.len()], &far[..line.len()]);
    for index in 0..eddies.len() / 2 {
        let (line, near, far) = (span_mut(line, index), span(near, index), span(far, index));
        let near_cells = &cells(near)[MARGIN - 1..];
        if is_cold(near) && is_cold(far) && near_cells[0] | near_cells[GUST_WIDTH + 1] == 0 {
            make_cold(line);
            continue;
        }
        // Three samples lie in the near line. Weight moves to the side that the air comes from.
        let push = breeze.gust(eddies, index);
        let (side, side_weight) = if push > 0 { (0, push) } else { (2, -push) };
        let side_weight = side_weight.min(3 * weight);
        let middle_weight = 3 * weight - side_weight;

        let (side, far) = (&near_cells[side..][..GUST_WIDTH], &cells(far)[MARGIN - 1..]);
        for (x, cell) in cells_mut(line)[MARGIN..][..GUST_WIDTH]
            .iter_mut()
            .enumerate()
        {
            let corners = (i32::from(far[x]) + i32::from(far[x + 2])) * weight;
            let near =
                i32::from(near_cells[x + 1]) * middle_weight + i32::from(side[x]) * side_weight;
            *cell = ((near + corners + rounding as i32) >> 16) as u8;
        }
    }
}

impl Fire for Demoscene {
    const HELP: &str = "Each frame is a blurred, dimmed and lifted copy of the last";
    const PALETTE: NamedPalette = NamedPalette::named("fire");
    const KEEPS_HEAT: bool = true;
    const MAIN: &[Param] = &[TURBULENCE, HEIGHT, STOKE, WIDTH, SPEED];

    fn is_idle(look: &Look, param: Param) -> bool {
        match param {
            EDDY_SIZE => !look.has_eddies(),
            SOURCE | STOKE => look.burns_text(),
            CELLS | DRIFT => look.burns_text() || look.is_on(SOURCE),
            _ => false,
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn start(firebox: &mut Firebox) -> Self {
        Self {
            place: [firebox.random.next(), firebox.random.place_before_wrap()],
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn advance(&mut self, firebox: &mut Firebox, _air: &mut Air, noise: Noise) {
        // What a step keeps, in 16.16.
        let kept = (1 << 16)
            - firebox
                .for_height((200 - firebox.look.value(FEEDBACK)) * 328)
                .min(1 << 15);
        let weight = kept / 5;
        let breeze =
            Breeze::new(firebox, 2 * weight).pushed(2 * weight * firebox.look.fraction(LEAN));
        let (top, floor) = (firebox.field.first_live_line(), firebox.field.floor());
        (top..=floor).for_each(|y| firebox.field.extend_edges(y));
        for y in top..floor {
            let chance = firebox.random.next();
            let eddies = firebox.eddies.pick(y, chance as u8);
            let (line, below) = firebox.field.line_and_below(y);
            let far = &below[if y + 1 < floor { line.len() } else { 0 }..];
            blend(line, below, far, eddies, breeze, weight, chance >> 16);
        }
        self.feed(firebox);
        firebox.finish_step(RISE, 0, false, noise);
    }

    fn draw<'a>(&self, view: View<'a>, y: usize, heat: &mut [u32]) -> Drawn<'a> {
        view.show(y, heat)
    }
}
