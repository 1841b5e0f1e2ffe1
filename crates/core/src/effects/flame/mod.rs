//! Simplex noise scrolling up through an envelope, after pauls_3d_things'
//! [D1 mini tutorial](https://p3dt.net/posts/2018/12/29/arduino-flame-animation.html).

mod samples;

use self::samples::{AtEdges, EdgeLine, LOOP, Samples};
use super::Fire;
use crate::{
    Look, NamedPalette, Param,
    air::Air,
    eddies::{GUST_WIDTH, MOST_GUSTS, PART_GUSTS},
    field::{WORDS, bytes, bytes_mut},
    firebox::{Firebox, FuelSpan},
    lanes::unrolled,
    noise::{
        Noise,
        ring::{Grain, MOST_OVERLAP, Ring},
    },
    params::{Spec, common::*, params},
    preset::Recipe,
    view::{Drawn, View},
};

params! {
    RISE = 100, Spec::number("rise", 2..=40, 12, "px/tick").decimals(1),
        "How fast the pattern climbs";
    ZOOM_X = 101, Spec::number("zoom-x", 40..=600, 210, "px").decimals(1).step(5),
        "The width of a blob of noise";
    ZOOM_Y = 102, Spec::number("zoom-y", 40..=1200, 480, "px").decimals(1).step(5),
        "The height of a blob of noise";
    GAIN = 103, Spec::percent("gain", 20..=250, 105),
        "The contrast of the noise";
    DETAIL = 104, Spec::percent("detail", 0..=100, 70),
        "Adds a second, finer noise";
    DIVISOR = 105, Spec::number("divisor", 600..=3200, 1200, "").step(50),
        "Divides the intensity: more gives a cooler flame";
    TONGUES = 106, Spec::percent("tongues", 0..=100, 85),
        "From a glow that fades upward (0) to tongues with sharp edges";
    SKEW = 107, Spec::percent("skew", 0..=100, 25),
        "Narrows the tongues as they rise";
    YELLOW = 108, Spec::percent("yellow-shift", 0..=100, 45),
        "How far the hot colours follow a different place in the noise than the red";
}

pub(crate) const PRESETS: &[Recipe] = &[
    Recipe::new("flame", "Tall tongues that lick and part"),
    Recipe::new("hearth", "A calm log fire for a long evening").with(&[
        (WIDTH, 75),
        (SPEED, 70),
        (HEIGHT, 85),
        (DIVISOR, 1350),
        (SKEW, 40),
        (FLICKER, 15),
        (SPARKS, 20),
    ]),
    Recipe::new("torch", "One tall flame, streaming sparks")
        .palette("black-body")
        .with(&[
            (WIDTH, 30),
            (HEIGHT, 120),
            (RISE, 20),
            (DIVISOR, 1000),
            (SKEW, 70),
            (SWIRL, 70),
            (SPARKS, 100),
        ]),
    Recipe::new("gas-ring", "The short blue jets of a cooker")
        .palette("gas-blue")
        .with(&[
            (HEIGHT, 50),
            (WIDTH, 85),
            (ZOOM_X, 80),
            (ZOOM_Y, 1200),
            (RISE, 30),
            (DETAIL, 0),
            (GAIN, 80),
            (SKEW, 0),
            (SWIRL, 5),
            (TURBULENCE, 15),
            (SPARKS, 0),
        ]),
    Recipe::new("dusk", "Slow veils of indigo, crimson and gold")
        .palette("sunset")
        .with(&[
            (HEIGHT, 140),
            (RISE, 4),
            (ZOOM_X, 440),
            (ZOOM_Y, 700),
            (DETAIL, 40),
            (TONGUES, 70),
            (DIVISOR, 1400),
            (SWIRL, 100),
            (EDDY_SIZE, 50),
            (SPARKS, 0),
        ]),
    Recipe::new("prism", "Fire in every colour")
        .palette("rainbow")
        .with(&[
            (DETAIL, 25),
            (RISE, 8),
            (SWIRL, 70),
            (EDDY_SIZE, 34),
            (YELLOW, 0),
            (SPARKS, 0),
        ]),
    Recipe::new(
        "title-card",
        "Fire that shows only through a word, as in an old game",
    )
    .text("FIRE")
    .with(&[
        (TEXT_MODE, 1),
        (TEXT_SIZE, 2),
        (HEIGHT, 130),
        (ZOOM_X, 130),
        (ZOOM_Y, 260),
        (GAIN, 150),
        (DETAIL, 0),
        (RISE, 7),
    ]),
    Recipe::new("classic-flame", "The D1 mini tutorial's red simplex flame")
        .classic()
        .palette("flame")
        .with(&[
            (HEIGHT, 50),
            (RISE, 25),
            (ZOOM_X, 70),
            (ZOOM_Y, 95),
            (GAIN, 150),
            (DETAIL, 0),
            (TONGUES, 0),
            (SKEW, 0),
            (YELLOW, 0),
        ]),
];

/// How fast an empty ring fills when the effect fades in, in 24.8 pixels a tick.
const IGNITION: i32 = 7 << 8;

#[derive(Clone, Copy)]
pub(crate) struct Flame {
    ring: Ring,
    /// How far the ring has yet to scroll before it is full.
    unfilled: i32,
    /// The envelope falls by this much a row, in 16.16.
    fall: i32,
    /// The heat of the strongest noise at the foot.
    peak: i32,
    /// What scarce fuel takes from all heat, in 16.16, so that only the strongest tongues are left.
    want: i32,
    span: FuelSpan,
    /// Parameters in 256ths, worked out once a tick rather than for each row.
    tongues: i32,
    skew: i32,
    wind: i32,
    swirl: i32,
    /// The heat that turbulence takes: `peak` times its share.
    chill: i32,
    yellow: i32,
    /// 100 less the `width` parameter.
    narrowing: i32,
    is_stirred: bool,
}

#[cfg_attr(target_arch = "xtensa", inline(never))]
fn grain(firebox: &Firebox) -> Grain {
    // Flames of twice the height have somewhat longer tongues.
    let rows = firebox.field.shape.by_height(10 << 8, 7 << 8);
    let look = &firebox.look;
    Grain {
        step_x: (10 << 16) / look.value(ZOOM_X),
        step_y: (rows << 8) / look.value(ZOOM_Y),
        contrast: look.fraction(GAIN),
        detail: look.fraction(DETAIL),
    }
}

impl Flame {
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn scroll(&mut self, firebox: &mut Firebox, distance: i32, noise: Noise) {
        let grain = grain(firebox);
        let samples = bytes_mut(&mut firebox.field.words);
        self.ring
            .scroll(samples, LOOP, distance, &grain, MOST_OVERLAP, noise);
        self.unfilled = (self.unfilled - distance).max(0);
    }

    /// Works out the heat that each edge loses for lying outside a narrow fire. The first is `x` (24.8
    /// pixels) from the middle.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn starve_sides(
        &self,
        altitude: i32,
        x: i32,
        sway: i32,
        mirrored: &AtEdges<u8>,
    ) -> AtEdges<i32> {
        // The sides draw in as the flame rises.
        let taper = (altitude * (self.skew + 32) * self.narrowing) >> 15;
        let span = FuelSpan {
            reach: self.span.reach - taper,
            ..self.span
        };
        let starve = self.peak * (256 + (altitude >> 4));
        let mut x = x - ((GUST_WIDTH as i32) << 8);
        unrolled!([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10], |edge| {
            let noise = i32::from(mirrored[PART_GUSTS - edge]) - 128;
            x += (GUST_WIDTH as i32) << 8;
            (256 - span.at(x + ((noise * sway) >> 16))) * starve
        })
    }
}

impl Fire for Flame {
    const HELP: &str = "Simplex noise scrolling up through an envelope";
    const PALETTE: NamedPalette = NamedPalette::named("fire");
    const KEEPS_HEAT: bool = false;
    const MAIN: &[Param] = &[HEIGHT, WIDTH, ZOOM_Y, TONGUES, SPEED];

    fn is_idle(look: &Look, param: Param) -> bool {
        match param {
            EDDY_SIZE => !look.has_eddies() && !look.is_on(YELLOW),
            _ => false,
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn start(firebox: &mut Firebox) -> Self {
        firebox.field.clear();
        // Noise is kept for every second or third row, as the field has room, and blended between.
        let fits = Ring::rows(firebox.field.height(), 2) * LOOP <= 4 * WORDS;
        let spacing = if fits { 2 } else { 3 };
        let ring = Ring::new(
            firebox.field.height(),
            spacing,
            grain(firebox),
            &mut firebox.random,
        );
        Self {
            ring,
            unfilled: ring.length(),
            fall: 1 << 16,
            peak: 0,
            want: 0,
            span: firebox.fuel_span(),
            tongues: 0,
            skew: 0,
            wind: 0,
            swirl: 0,
            chill: 0,
            yellow: 0,
            narrowing: 0,
            is_stirred: false,
        }
    }

    fn warm_up(&mut self, firebox: &mut Firebox, noise: Noise) {
        self.scroll(firebox, self.unfilled, noise);
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn advance(&mut self, firebox: &mut Firebox, _air: &mut Air, noise: Noise) {
        let rise = firebox.look.value(RISE) * firebox.clock.pace / 10;
        self.scroll(
            firebox,
            if self.unfilled > 0 {
                rise.max(IGNITION)
            } else {
                rise
            },
            noise,
        );
        let look = &firebox.look;
        self.is_stirred = look.has_eddies() || look.is_on(YELLOW);
        if self.is_stirred {
            // The eddies outrun the flame, so the shapes change as they climb.
            firebox.eddies.rise(look, rise * 3 / 2, noise);
        }

        let shape = firebox.field.shape;
        let full = shape.lowered(shape.by_height(80, 148));
        let reach = (firebox.fuel * firebox.stage.vigour) >> 8;
        let rows = (full * look.fraction(HEIGHT) * reach) >> 8;
        self.fall = (1 << 24) / rows.max(256);
        // The D1 mini tutorial's intensity is (rows from the top of 40)^2 / divisor, and 1 is heat 200.
        self.peak = 200 * 40 * 40 / look.value(DIVISOR);
        self.want = self.peak * firebox.stage.scarcity * 72;
        self.span = firebox.fuel_span();
        self.tongues = look.fraction(TONGUES);
        self.skew = look.fraction(SKEW);
        self.wind = firebox.wind();
        self.swirl = look.fraction(SWIRL);
        self.chill = self.peak * look.fraction(TURBULENCE);
        self.yellow = look.fraction(YELLOW);
        self.narrowing = 100 - look.value(WIDTH);
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn draw<'a>(&self, view: View<'a>, y: usize, heat: &mut [u32]) -> Drawn<'a> {
        let firebox = view.firebox;
        let half_width = 2 * heat.len() as i32;
        let depth = (firebox.field.height() - y) as i32;
        // From 1 under the screen to 0 at the top of the flame, in 4.12.
        let envelope = ((1 << 16) - depth * self.fall) >> 4;
        if envelope <= 0 {
            return Drawn::InBuffer;
        }
        let altitude = 4096 - envelope;

        // Heat is noise * gain + floor. The glow only scales the noise; tongues cut it at a rising level.
        let tongues = self.tongues;
        let glow_gain = (envelope * envelope) >> 12;
        let tongue_gain = 2500 + (altitude >> 2);
        let gain = (self.peak * (glow_gain + (((tongue_gain - glow_gain) * tongues) >> 8))) >> 4;
        let floor =
            ((self.peak * (((2300 - ((altitude * 11) >> 3)) * tongues) >> 8)) << 4) - self.want;

        let between = self.ring.at(y);
        let rows = bytes(&firebox.field.words).as_chunks::<LOOP>().0;
        let lower_gain = (gain * between.share) >> 8;
        let samples = Samples {
            upper: &rows[between.upper],
            lower: &rows[between.lower],
            upper_gain: gain - lower_gain,
            lower_gain,
        };

        // Positions in the loop are 8.24, so that they wrap by themselves.
        let step = (1 << 24) + ((self.skew * altitude) << 4);
        let bend = (self.wind * depth * (2048 + (altitude >> 1))) >> 12;
        let start = (1_i32 << 31)
            .wrapping_sub(step.wrapping_mul(half_width))
            .wrapping_sub(bend.wrapping_mul(step >> 8));
        if !self.is_stirred && self.narrowing == 0 {
            samples.draw_plain(heat, start, step, floor);
            return Drawn::InBuffer;
        }

        // The mirror image of a part that is cut short starts before the row does.
        let mut eddies = [0; PART_GUSTS + MOST_GUSTS + 1];
        let edges = eddies.last_chunk_mut().expect("it is longer");
        firebox.eddies.at(y).at_edges(edges);
        let sway = (self.swirl * (600 + altitude)) >> 1;
        let chill = (self.chill * ((600 + (altitude >> 1)) >> 4)) >> 8;
        let mut line = EdgeLine {
            position: start,
            step: step << GUST_WIDTH.ilog2(),
            sway,
            floor,
            chill,
            yellow: self.yellow,
        };
        let mut x = -bend - (half_width << 8);
        let (mut rest, mut first, mut last_heat) = (heat, PART_GUSTS, None);
        let mut mirrored_first = PART_GUSTS + rest.len() / 2;
        while !rest.is_empty() {
            let (heat, after) = rest.split_at_mut(rest.len().min(2 * PART_GUSTS));
            mirrored_first -= PART_GUSTS;
            let part = |first: usize| eddies[first..].first_chunk().expect("a whole part");
            let (own, mirrored) = (part(first), part(mirrored_first));
            let starved;
            let losses = if self.narrowing == 0 {
                &[0; PART_GUSTS + 1]
            } else {
                starved = self.starve_sides(altitude, x, sway, mirrored);
                &starved
            };
            last_heat =
                Some(samples.draw_stirred(heat, &line.edges(own, mirrored, losses), last_heat));
            (rest, first) = (after, first + PART_GUSTS);
            line.position = line
                .position
                .wrapping_add(line.step.wrapping_mul(PART_GUSTS as i32));
            x += ((PART_GUSTS * GUST_WIDTH) << 8) as i32;
        }
        Drawn::InBuffer
    }
}
