//! Feedback fire, after Nikolaos Papadopoulos' "Classic Demo Effects, Fire".

use super::Fire;
use crate::{
    NamedPalette,
    draught::{GUST_WIDTH, GUSTS},
    field::{HeatRow, Line, MARGIN},
    noise::{
        Noise,
        line::{Sums, add_value_noise},
    },
    params::{Spec, common::*, params},
    preset::Recipe,
    stage::Stage,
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
        "How many blobs of the source's noise span the width";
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

const FLOOR: usize = crate::HEIGHT - 1;
/// Three samples lie one row down and two lie two down, so heat climbs 1.4 rows a step.
const RISE: i32 = 358;

#[derive(Clone, Copy)]
pub(crate) struct Demoscene {
    /// Where the source is along both axes of its noise, in 16.16.
    place: [u32; 2],
}

impl Demoscene {
    fn source(&mut self, stage: &mut Stage) -> Sums {
        let mut sums = [stage.look.value(STOKE) * (255 << 8) / 100; crate::WIDTH];
        if stage.look.is_on(SOURCE) {
            for sum in &mut sums {
                *sum += (stage.random.next() >> 16) as i32;
            }
            return sums;
        }
        let drift = (stage.look.value(DRIFT) << 16) as u32 / (10 * crate::TICKS_PER_SECOND);
        self.place = self.place.map(|place| place.wrapping_add(drift));
        let step = (stage.look.value(CELLS) << 16) as u32 / crate::WIDTH as u32;
        for octave in 0..4 {
            let [x, y] = self.place.map(|place| place << octave);
            add_value_noise(&mut sums, x, y, step << octave, 128 >> octave);
        }
        sums
    }

    fn step(&mut self, stage: &mut Stage, noise: Noise) {
        // What a step keeps, in 16.16.
        let kept = (1 << 16)
            - stage
                .for_height((200 - stage.look.value(FEEDBACK)) * 328)
                .min(1 << 15);
        let lean = stage.look.fraction(LEAN);
        for y in stage.field.first_live_line()..FLOOR {
            let gusts = stage.draught.at(y).gusts(&stage.look);
            stage.field.extend_edges(y + 1);
            stage.field.extend_edges((y + 2).min(FLOOR));
            let remainder = (stage.random.next() >> 16) as i32;
            let (line, below) = stage.field.line_and_below(y);
            let further = below.get(1).unwrap_or(&below[0]);
            blend(
                line,
                [&below[0], further],
                &gusts,
                kept / 5,
                lean,
                remainder,
            );
        }
        let source = self.source(stage);
        stage.feed_floor(&source);
        stage.finish_step(RISE, false, noise);
    }
}

/// Sums five samples of the two lines below, each of `weight` in 16.16. What rounding drops is
/// carried to the next cell in `remainder`; otherwise it would add up to a much lower fire.
#[inline(never)]
fn blend(
    line: &mut Line,
    below: [&Line; 2],
    gusts: &[i32; GUSTS],
    weight: i32,
    lean: i32,
    mut remainder: i32,
) {
    for (index, gust) in gusts.iter().enumerate() {
        // Weight moves from the middle to the side that the air comes from.
        let push = ((lean + gust) * 2).clamp(-768, 768) * weight / 256;
        let (left, right) = (push.max(0), -push.min(0));
        let middle = 3 * weight - left - right;

        let start = MARGIN + index * GUST_WIDTH;
        let [near, far] = below.map(|line| &line[start - 1..][..GUST_WIDTH + 2]);
        for (x, cell) in line[start..][..GUST_WIDTH].iter_mut().enumerate() {
            let sum = remainder
                + i32::from(near[x]) * left
                + i32::from(near[x + 1]) * middle
                + i32::from(near[x + 2]) * right
                + (i32::from(far[x]) + i32::from(far[x + 2])) * weight;
            (*cell, remainder) = ((sum >> 16) as u8, sum & 0xFFFF);
        }
    }
}

impl Fire for Demoscene {
    const HELP: &str = "Each frame is a blurred, dimmed and lifted copy of the last";
    const PALETTE: NamedPalette = NamedPalette::named("fire");
    const KEEPS_HEAT: bool = true;

    fn start(stage: &mut Stage) -> Self {
        Self {
            place: [stage.random.next(), stage.random.next()],
        }
    }

    fn advance(&mut self, stage: &mut Stage, noise: Noise) {
        for _ in 0..stage.steps() {
            self.step(stage, noise);
        }
    }

    fn draw(&self, stage: &Stage, y: usize, heat: &mut HeatRow) {
        stage.field.read(y, heat);
    }
}
