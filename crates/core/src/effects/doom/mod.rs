//! The PlayStation DOOM fire, as described by Fabien Sanglard after Samuel Villarreal.

mod spread;

use super::Fire;
use crate::{
    Look, NamedPalette, Param,
    air::Air,
    eddies::Breeze,
    firebox::Firebox,
    lanes::{self, opaque, splat, unrolled},
    noise::{Noise, line::add_value_noise},
    params::{Spec, common::*, params},
    preset::Recipe,
    view::{Drawn, View},
};

params! {
    SPREAD = 200, Spec::choice("spread", &["scatter", "gather"], 0),
        "Cells throw their heat upward (PlayStation) or fetch it from below (the D1 mini tutorial)";
    SOURCE = 201, Spec::number("source-level", 1..=36, 36, ""),
        "The heat of the bottom row, in the original's levels";
    DECAY = 202, Spec::percent("decay", 0..=300, 45),
        "The heat that a cell may lose in a step; 100% is one level";
    PATCHES = 203, Spec::percent("patches", 0..=100, 35),
        "Lets cooler patches wander along the bottom row";
    SOFTEN = 204, Spec::toggle("soften", true),
        "Blurs the grain";
    UPRIGHT = 205, Spec::toggle("upright", true),
        "Cancels the original's drift to the left";
}

pub(crate) const PRESETS: &[Recipe] = &[
    Recipe::new("doom", "DOOM's ragged fire, torn into tongues"),
    Recipe::new("toxic", "A vat of something green, boiling over")
        .palette("toxic")
        .with(&[
            (SPREAD, 1),
            (SOFTEN, 0),
            (DECAY, 30),
            (PATCHES, 70),
            (TURBULENCE, 70),
            (EDDY_SIZE, 16),
            (SPARKS, 70),
            (HEIGHT, 140),
        ]),
    Recipe::new("wildfire", "A grass fire in a gale").with(&[
        (WIND, 85),
        (PATCHES, 80),
        (SPARKS, 100),
        (DECAY, 35),
        (EDDY_SIZE, 36),
    ]),
    Recipe::new("classic-doom", "The PlayStation's title screen")
        .classic()
        .palette("doom")
        .with(&[(DECAY, 100), (PATCHES, 0), (SOFTEN, 0), (UPRIGHT, 0)]),
    Recipe::new(
        "classic-doom-mini",
        "The D1 mini tutorial's lower variant, which leans left",
    )
    .classic()
    .palette("doom-mini")
    .with(&[
        (SPREAD, 1),
        (SOURCE, 35),
        (DECAY, 100),
        (PATCHES, 0),
        (SOFTEN, 0),
        (UPRIGHT, 0),
    ]),
];

/// One of the original's 37 levels in our 256.
const LEVEL: i32 = 7;

#[derive(Clone, Copy)]
pub(crate) struct Doom {
    /// Where the patches are in their noise, in 16.16.
    time: u32,
    /// The rows above this one are cold, and need no softening.
    top: usize,
}

impl Fire for Doom {
    const HELP: &str = "Heat hopping upward at random, as in PlayStation DOOM";
    const PALETTE: NamedPalette = NamedPalette::named("fire");
    const KEEPS_HEAT: bool = true;
    const MAIN: &[Param] = &[TURBULENCE, HEIGHT, WIDTH, PATCHES, SPEED];

    fn is_idle(look: &Look, param: Param) -> bool {
        match param {
            EDDY_SIZE => !look.has_eddies(),
            SOURCE | PATCHES => look.burns_text(),
            _ => false,
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn start(firebox: &mut Firebox) -> Self {
        Self {
            time: firebox.random.place_before_wrap(),
            top: 0,
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn advance(&mut self, firebox: &mut Firebox, _air: &mut Air, noise: Noise) {
        self.time = self.time.wrapping_add(3000);
        let patches = firebox.look.fraction(PATCHES);
        let heat = ((LEVEL * firebox.look.value(SOURCE)) << 8) - patches * 200;
        let source = &mut [heat; crate::WIDTH][..firebox.field.width()];
        if patches != 0 {
            add_value_noise(source, 0, self.time, 6000, patches);
        }
        firebox.feed_floor(source);
        let (shape, floor) = (firebox.field.shape, firebox.field.floor());

        // Some loss remains at decay 0, so that the fire still dies without fuel.
        let loss = firebox.for_height(LEVEL * firebox.look.fraction(DECAY).max(16));
        let gathers = firebox.look.is_on(SPREAD);
        // How far heat rises and drifts left in a step, on average, in 24.8 pixels.
        let (rise, drift) = if gathers { (128, 128) } else { (177, 127) };
        let breeze = Breeze::new(firebox, 1).pushed(drift * firebox.look.value(UPRIGHT));
        let (throws, fetches) = (spread::throws(loss), spread::fetches(loss, shape));
        let top = firebox.field.first_live_line();
        self.top = if firebox.lettering.burns() { 0 } else { top };
        for y in top..floor {
            let [pick, rounding, ..] = firebox.random.next().to_le_bytes();
            let eddies = firebox.eddies.pick(y, pick);
            // Whole pixels only, which keeps the grain sharp.
            let breeze = breeze.pushed(rounding.into());
            if gathers {
                firebox.field.wrap_edges(y);
                firebox.field.wrap_edges(y + 1);
                let start = y * firebox.field.line_words();
                spread::gather(
                    firebox.field.words[start..]
                        .first_chunk_mut()
                        .expect("the field has room"),
                    eddies,
                    breeze,
                    &fetches,
                    &mut firebox.random,
                );
            } else {
                let (line, below) = firebox.field.line_and_below(y);
                spread::scatter(line, below, eddies, breeze, &throws, &mut firebox.random);
            }
            firebox.field.extend_edges(y);
        }
        firebox.field.extend_edges(floor);
        firebox.finish_step(rise, 0, false, noise);
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn draw<'a>(&self, view: View<'a>, y: usize, heat: &mut [u32]) -> Drawn<'a> {
        if !view.firebox.look.is_on(SOFTEN) {
            return view.show(y, heat);
        }
        if y < self.top {
            return Drawn::InBuffer;
        }
        let (mut own, mut below) = (None, None);
        let (own, clock) = (view.line(y, &mut own), &view.firebox.clock);
        // Between the steps of a fade, the line is already a blend of two.
        let is_blend = clock.is_fading && clock.between_steps().is_some();
        let is_alone = is_blend || y == view.firebox.field.floor();
        soften(
            own,
            if is_alone {
                own
            } else {
                view.line(y + 1, &mut below)
            },
            heat,
        );
        Drawn::InBuffer
    }
}

/// Makes each pixel the mean of a square of four cells.
#[cfg_attr(target_arch = "xtensa", inline(never))]
fn soften(own: &[u32], below: &[u32], heat: &mut [u32]) {
    let low_bits = opaque(splat(0x7F));
    let mean = |a: u32, b: u32| lanes::mean(a, b, low_bits);
    let mut next = mean(own[1], below[1]);
    let ahead = own[2..]
        .as_chunks::<4>()
        .0
        .iter()
        .zip(below[2..].as_chunks::<4>().0);
    for (words, (own, below)) in heat.as_chunks_mut::<4>().0.iter_mut().zip(ahead) {
        unrolled!([0, 1, 2, 3], |index| {
            if next | own[index] | below[index] != 0 {
                let middle = core::mem::replace(&mut next, mean(own[index], below[index]));
                words[index] = mean(middle, (middle >> 8) | (next << 24));
            }
        });
    }
}
