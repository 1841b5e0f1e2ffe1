//! Candles driven by fractal flicker, after Adafruit's Circuit Playground candle guide.

use super::Fire;
use crate::{
    Look, NamedPalette, Param,
    air::Air,
    evening::OUT,
    field::{MOST_WORDS, bytes_mut},
    firebox::Firebox,
    flicker::Flicker,
    lanes,
    noise::Noise,
    params::{Spec, common::*, params},
    preset::Recipe,
    shape::Shape,
    tables::table,
    view::{Drawn, View},
};

params! {
    STYLE = 500, Spec::choice("style", &["candles", "glow"], 0),
        "Draws candles, or fills the panel with their light";
    COUNT = 501, Spec::number("candles", 1..=5, 1, ""),
        "How many candles burn";
    SWAY = 502, Spec::percent("sway", 0..=100, 45),
        "How far the flames bend and stretch";
    HALO = 503, Spec::percent("halo", 0..=100, 60),
        "How much the air around the flames glows";
}

pub(crate) const PRESETS: &[Recipe] = &[
    Recipe::new("candle", "One candle in a quiet room"),
    Recipe::new("candles", "Three candles, each with a mind of its own").with(&[(COUNT, 3)]),
    Recipe::new("seance", "Five violet flames in a draught")
        .palette("violet")
        .with(&[(COUNT, 5), (SWAY, 90), (HALO, 40), (HEIGHT, 85)]),
    Recipe::new("classic-candle", "The whole panel as one flickering light")
        .classic()
        .palette("amber")
        .with(&[(STYLE, 1)]),
];

const MOST: usize = 5;
/// How far each candle has burnt down, in pixels, so that a row of them is not a fence.
const BURNT: [i32; MOST] = [0, 7, 2, 10, 5];

/// The stage's `ebb` at which each candle goes out.
const GOES_OUT: [i32; MOST] = [
    OUT * 29 / 32,
    OUT * 26 / 32,
    OUT * 28 / 32,
    OUT * 24 / 32,
    OUT * 27 / 32,
];
/// It gutters for so much of the `ebb` before that.
const GUTTERING: i32 = OUT / 4;

/// The height of a candle that has burnt down, in pixels.
const STUMP: i32 = 7;
/// How long a wick smokes.
const SMOKE_TICKS: u8 = 240;

/// How far a flame's glow reaches, in 256ths of its length.
const GLOW_END: i32 = 333;

/// Heat by the squared distance from a flame's heart, 64 being its edge: body, rim, near glow.
static FLAME: [u8; 320] = table!(320, |distance| {
    let distance = distance as i32;
    let beyond = 320 - distance;
    (match distance {
        0..44 => 255 - distance * distance / 36,
        44..72 => 202 - (distance - 44) * 142 / 28,
        _ => 60 * beyond * beyond / (248 * 248),
    }) as u8
});

/// A bell over squared distance: (1 - d / 256)^4 in 256ths, which is close to a Gaussian.
fn bell(squared: i32) -> i32 {
    let rest = (256 - squared).max(0);
    (rest * rest * rest / 256 * rest) >> 16
}

/// How large the candles are, in pixels.
struct Size {
    radius: i32,
    flame: i32,
    /// The row of the tallest candle's top.
    top: i32,
    /// Multiplies `BURNT`, in 256ths.
    stagger: i32,
}

impl Size {
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn of(count: i32, shape: Shape) -> Self {
        const TALL: [[u8; 3]; MOST] = [
            [16, 76, 108],
            [13, 66, 98],
            [9, 56, 100],
            [7, 50, 100],
            [6, 44, 100],
        ];
        let [radius, flame, top] = TALL[count as usize - 1].map(i32::from);
        let fitted = |wide, tall| shape.lowered(shape.by_height(wide, tall));
        let room = shape.width() as i32 / (2 * count) - 1;
        Self {
            radius: fitted(13 - count, shape.narrowed(radius)).min(room),
            flame: fitted(47 - 2 * count, (flame + shape.narrowed(flame)) >> 1),
            top: fitted(if count == 1 { 56 } else { 52 }, top),
            stagger: fitted(256, 768),
        }
    }
}

/// One candle. Lengths are in 24.8 pixels unless said otherwise.
#[derive(Clone, Copy)]
struct Taper {
    stretch: Flicker,
    sway: Flicker,
    glow: Flicker,
    /// The middle of the wax's top, in whole pixels.
    x: i32,
    top: i32,
    /// The flame's length as its inverse: flame lengths a pixel, in 16.16.
    per_row: i32,
    /// How far the tip is to the right of the wick.
    bend: i32,
    /// The light that it gives, from 0 to 256.
    light: i32,
    /// The heat of the wick's tip.
    ember: u8,
    /// The ticks for which it still smokes, once its flame is out.
    smoke: u8,
}

#[derive(Clone, Copy)]
pub(crate) struct Candle {
    tapers: [Taper; MOST],
    /// The wax's half width in pixels, its inverse in 16.16, and that of the flame's in 22.10.
    radius: i32,
    per_radius: i32,
    per_column: i32,
    /// The far halo is this profile across, times a bell down from `halo_y`.
    halo: [u32; MOST_WORDS],
    halo_y: i32,
    /// In 16ths.
    halo_steepness: i32,
}

impl Taper {
    /// The fraction of 256 that its flame has of its length, with so much of the `ebb` left to burn.
    /// Toward the end it sinks, and leaps and ducks ever more.
    fn gutter(&self, left: i32) -> i32 {
        let left = (left * 256 / GUTTERING).clamp(0, 256);
        let steady = (left * 12).min(84 + ((left * 172) >> 8));
        let unrest = (self.stretch.value() + self.sway.value() - 256 + self.stretch.tremor() / 2)
            * (256 - left);
        (steady + ((steady * unrest) >> 15)).clamp(0, 256)
    }

    /// Draws the row that lies `t` 256ths of the way up the flame.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn draw_flame(&self, candle: &Candle, t: i32, cells: &mut [u8]) {
        // The teardrop's squared width is 6.75 t (1 - t)^2. What it lacks of 1 is added to the distance.
        let from_tip = t - 256;
        let along = match t {
            ..256 => {
                64 - ((t * from_tip * from_tip / 256 * 27) >> 12) + (((t - 200).max(0) * 171) >> 10)
            }
            _ => 73 + 2 * from_tip + ((from_tip * from_tip) >> 6),
        };
        if along >= FLAME.len() as i32 {
            return;
        }
        let bent = t.clamp(0, 320);
        let centre = (self.x << 8) + ((self.bend * bent / 256 * bent) >> 8);
        // Near the wick the gas has not yet caught, so the heart of the flame is darker.
        let heart = 58 - ((t.max(0) * 43_691) >> 16);
        let gain = (self.light.min(200) * 41) >> 5;

        let reach = candle.radius * 5 / 4;
        let from = ((centre >> 8) - reach).max(0);
        let to = ((centre >> 8) + reach + 2).min(cells.len() as i32);
        let mut across = (((from << 8) - centre) * candle.per_column) >> 8;
        for cell in cells
            .get_mut(from as usize..to.max(0) as usize)
            .unwrap_or_default()
        {
            let distance = (along + ((across * across) >> 14)).max(heart);
            if let Some(&heat) = FLAME.get(distance as usize) {
                let behind = i32::from(*cell);
                *cell = (behind + ((i32::from(heat) * gain * (256 - behind)) >> 16)) as u8;
            }
            across += candle.per_column;
        }
    }

    fn draw_wick(&self, y: i32, length: i32, cells: &mut [u8]) {
        let up = self.top + 2 - y;
        if (0..=length).contains(&up) {
            let x = (self.x + i32::from(up + 2 > length)) as usize;
            // The tip glows, even after the flame has gone.
            cells[x] = if up == length {
                self.ember
            } else {
                14 + cells[x] / 8
            };
        }
    }

    /// Draws the glow around a wick's ember, and the thread of smoke that it gives for a while, in
    /// the row that lies `up` pixels above it.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn draw_afterglow(&self, up: i32, cells: &mut [u8]) {
        let mut brighten = |offset: i32, heat: i32| {
            if let Some(cell) = cells.get_mut((self.x + 1 + offset) as usize) {
                *cell = i32::from(*cell).max(heat) as u8;
            }
        };
        let (smoke, age) = (i32::from(self.smoke), i32::from(SMOKE_TICKS - self.smoke));
        if up.abs() <= 3 {
            let glow = 5 * i32::from(self.ember).min(8 * age);
            for offset in -3..4 {
                brighten(
                    offset,
                    (glow * bell(22 * (offset * offset + up * up))) >> 11,
                );
            }
        }
        let thickness = (2 * age - 3 * up)
            .min(smoke / 2)
            .min(84 - 3 * up / 2)
            .min(12 * up);
        if thickness > 0 {
            // It swings wider and thins out as it climbs. These are in 16ths of a pixel.
            let swing = ((11 * up - 5 * age + 40 * self.x) & 255) - 128;
            let (middle, width) = ((swing * (128 - swing.abs()) * up) >> 10, 20 + up);
            let fall = (thickness << 8) / width;
            for offset in ((middle - width) >> 4) + 1..((middle + width) >> 4) + 1 {
                brighten(
                    offset,
                    thickness - (((16 * offset - middle).abs() * fall) >> 8),
                );
            }
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn draw_wax(&self, candle: &Candle, y: i32, cells: &mut [u8]) {
        let down = y - self.top;
        // Light soaks a little way down into the wax.
        let lit = 26 + ((self.light * (30 + ((125 * bell(down * 4)) >> 8))) >> 8);
        // Seen from a little above, the top is an ellipse five rows high.
        let from_middle = (down - 2) * 98;
        let from_middle = (from_middle * from_middle) as u32 >> 8;
        for offset in -candle.radius..candle.radius + 1 {
            let side = (offset * candle.per_radius) >> 8;
            let side_squared = (side * side) as u32 >> 8;
            let shade = match side_squared + from_middle {
                // A molten pool, shaded by the wick, inside a bright rim.
                ellipse @ ..256 => 215 + ellipse * 3 / 8,
                _ if down < 2 => continue,
                _ => 262 - side_squared / 2,
            };
            if let Some(cell) = cells.get_mut((self.x + offset) as usize) {
                *cell = ((lit as u32 * shade) >> 8) as u8;
            }
        }
    }
}

impl Fire for Candle {
    const HELP: &str = "Candles whose flames follow fractal flicker curves";
    const PALETTE: NamedPalette = NamedPalette::named("candlelight");
    const KEEPS_HEAT: bool = false;
    const IGNORES: &[Param] = &[TURBULENCE, SWIRL, EDDY_SIZE, SPARKS, BED];
    const MAIN: &[Param] = &[STYLE, COUNT, HEIGHT, WIND, HALO];

    fn is_idle(look: &Look, param: Param) -> bool {
        match param {
            HEIGHT | WIND | COUNT | SWAY | HALO => look.is_on(STYLE),
            WIDTH => look.is_on(STYLE) || look.get(COUNT) == 1,
            _ => false,
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn start(firebox: &mut Firebox) -> Self {
        let steady = Flicker::STEADY;
        let taper = Taper {
            stretch: steady,
            sway: steady,
            glow: steady,
            x: 0,
            top: 0,
            per_row: 0,
            bend: 0,
            light: firebox.fuel * firebox.look.value(STYLE),
            ember: 110,
            smoke: if firebox.stage.ebb == 0 {
                SMOKE_TICKS
            } else {
                0
            },
        };
        Self {
            tapers: [taper; MOST],
            radius: 0,
            per_radius: 0,
            per_column: 0,
            halo: [0; MOST_WORDS],
            halo_y: 0,
            halo_steepness: 0,
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn advance(&mut self, firebox: &mut Firebox, _air: &mut Air, _noise: Noise) {
        let (pace, look) = (firebox.clock.pace, &firebox.look);
        let is_glow = look.is_on(STYLE);
        let count = if is_glow { 1 } else { look.value(COUNT) };
        let sway = look.fraction(SWAY);
        let (width, size) = (
            firebox.field.width() as i32,
            Size::of(count, firebox.field.shape),
        );
        self.radius = size.radius;
        self.per_radius = (1 << 17) / (2 * self.radius + 1);
        self.per_column = (self.per_radius * 7) >> 8;
        let spacing = (width * look.fraction(WIDTH) / (count * 256 + 128)).max(2 * self.radius + 2);
        // Candles keep their flames until they gutter, so of the stage's fuel they take no notice.
        let (stage, supply) = (&firebox.stage, firebox.supply);
        let leap = stage.vigour.max(256);
        let length = (((size.flame * look.fraction(HEIGHT) * supply) >> 8) * leap) >> 8;
        let burnt_down = |top: i32| {
            top + (((firebox.field.height() as i32 - STUMP - top).max(0) * i32::from(stage.wear))
                >> 8)
        };
        self.halo_steepness = firebox.field.shape.by_height(48, 16);

        // In 16ths. A curve can be level for a few samples, which for a slow flame is many frames,
        // so a tremor keeps it moving. Full speed has whole units, like the original.
        let swayed = |curve: &Flicker| {
            if pace == 256 {
                16 * (((curve.value() - 128) * sway) >> 8)
            } else {
                (((curve.fine_value() - 128 * 16) * sway) >> 8) + curve.tremor()
            }
        };
        let wind = firebox.wind();

        self.halo.fill(0);
        for (index, taper) in self.tapers.iter_mut().enumerate().take(count as usize) {
            taper.stretch.advance(pace * 3 / 2, &mut firebox.random);
            taper.sway.advance(pace * 3 / 4, &mut firebox.random);
            taper.glow.advance(pace, &mut firebox.random);
            let left = GOES_OUT[index] - i32::from(stage.ebb);
            let life = taper.gutter(left);
            if is_glow {
                taper.light = (life * supply) >> 8;
                return;
            }
            let (stretch, glow) = (taper.stretch.value() - 128, taper.glow.value() - 128);

            taper.x = (width + (2 * index as i32 + 1 - count) * spacing) / 2;
            taper.top = burnt_down(size.top + ((BURNT[index] * size.stagger) >> 8));
            let length = (length * life) >> 8;
            if index == 0 {
                self.halo_y = taper.top + ((size.stagger - 256) >> 6) - (length >> 9);
            }
            taper.smoke = match left {
                1.. => SMOKE_TICKS,
                _ => taper.smoke.saturating_sub(1),
            };
            let length = length + ((length * swayed(&taper.stretch)) >> 12);
            taper.per_row = (1 << 24) / length.max(512);
            let push = swayed(&taper.sway) + 16 * (wind * 5 / 8);
            taper.bend = (push * length) >> 12;
            taper.light = ((216 + (glow + stretch) / 5).min(256)
                * ((supply * life * (512 - life)) >> 16))
                >> 8;
            // After the flame it breathes, and cools.
            let cooling = (-left).max(0) * (300 - taper.glow.value()) / 1400;
            taper.ember = (110 + taper.light / 4 + (256 - life) / 5 - cooling).max(14) as u8;

            let strength = (look.fraction(HALO) * taper.light * (110 - 10 * count)) >> 16;
            let centre = taper.x + (taper.bend >> 10);
            for (x, cell) in bytes_mut(&mut self.halo)[..width as usize]
                .iter_mut()
                .enumerate()
            {
                let across = x as i32 - centre;
                *cell = cell.saturating_add(
                    ((strength * bell((across * across * (2 + count)) >> 6)) >> 8) as u8,
                );
            }
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn draw<'a>(&self, view: View<'a>, y: usize, heat: &mut [u32]) -> Drawn<'a> {
        let firebox = view.firebox;
        if firebox.look.is_on(STYLE) {
            let level = (self.tapers[0].glow.value() * self.tapers[0].light) >> 8;
            for words in heat.as_chunks_mut().0 {
                *words = [lanes::splat(level as u8); 4];
            }
            return Drawn::InBuffer;
        }
        let y = y as i32;
        let fade = bell(((y - self.halo_y) * (y - self.halo_y) * self.halo_steepness) >> 10) as u32;
        if fade != 0 {
            for (words, halo) in heat
                .as_chunks_mut::<2>()
                .0
                .iter_mut()
                .zip(self.halo.as_chunks::<2>().0)
            {
                *words = halo.map(|halo| lanes::mix(halo, fade, 0, 0));
            }
        }
        let cells = bytes_mut(heat);
        let tapers = &self.tapers[..firebox.look.value(COUNT) as usize];
        for taper in tapers {
            // From 0 at the foot of the flame to 256 at its tip.
            let t = ((taper.top - 1 - y) * taper.per_row) >> 8;
            if (-128..GLOW_END).contains(&t) {
                taper.draw_flame(self, t, cells);
            }
        }
        for taper in tapers {
            if y >= taper.top {
                taper.draw_wax(self, y, cells);
            }
            taper.draw_wick(y, self.radius, cells);
            if taper.smoke != SMOKE_TICKS {
                taper.draw_afterglow(taper.top + 2 - self.radius - y, cells);
            }
        }
        Drawn::InBuffer
    }
}
