//! Sparks that fly up from the hot parts of any fire.

use crate::{
    air::Air,
    firebox::Firebox,
    lanes::opaque,
    params::common::{SPARKS, WIND},
    random::Random,
    shape::LONG_SIDE,
};

const MOST: usize = 24;
const ROW_BYTES: usize = LONG_SIDE / 8 + 1;
/// Only fire at least this hot throws sparks.
const LAUNCH_HEAT: u8 = 120;

/// Positions are in 10.6 pixels, speeds in the same a tick, and heat in 8.8 (0 when out).
#[derive(Clone, Copy)]
struct Spark {
    x: i16,
    y: i16,
    drift: i8,
    rise: u8,
    heat: u16,
}

#[derive(Clone, Copy)]
pub(crate) struct Sparks {
    sparks: [Spark; MOST],
    /// A bit for each row that a spark touches, so that the others cost nothing to draw.
    rows: [u8; ROW_BYTES],
}

impl Sparks {
    pub const NONE: Self = Self {
        sparks: [Spark {
            x: 0,
            y: 0,
            drift: 0,
            rise: 0,
            heat: 0,
        }; MOST],
        rows: [0; ROW_BYTES],
    };

    /// The row from which to try a launch in this tick, if one is due.
    pub fn launch_row(firebox: &mut Firebox) -> Option<usize> {
        let odds = (firebox.look.fraction(SPARKS) * firebox.clock.pace) >> 8;
        let shape = firebox.field.shape;
        let reach = shape.lowered(shape.by_height(48, 96)) as u32;
        ((firebox.random.below(320) as i32) < odds)
            .then(|| firebox.field.floor() - firebox.random.below(reach) as usize)
    }

    /// Looks at a few places in row `y`, and launches a spark from the first hot one.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn launch(&mut self, firebox: &mut Firebox, y: usize, heat: &[u8]) {
        let random = &mut firebox.random;
        let mut places = (0..opaque(4)).map(|_| random.below(heat.len() as u32) as usize);
        if let Some(x) = places.find(|&x| heat[x] >= LAUNCH_HEAT) {
            self.add(random, x, y, 24);
        }
    }

    /// Now and then, lets a log throw a handful of sparks at once.
    pub fn spit(&mut self, firebox: &mut Firebox) {
        let odds = (firebox.look.fraction(SPARKS) + 128) * firebox.clock.pace * firebox.fuel;
        if !firebox.look.is_on(SPARKS) || firebox.random.below(1 << 16) as i32 >= odds >> 15 {
            return;
        }
        let x = (firebox.field.width() as i32 / 2 + firebox.random.within(20)) as usize;
        let y = firebox.field.height() - firebox.field.shape.lowered(20) as usize;
        for _ in 0..4 + firebox.random.below(6) {
            self.add(&mut firebox.random, x, y, 110);
        }
    }

    /// Throws the sparks of a log that has just been put on.
    pub fn shower(&mut self, firebox: &mut Firebox) {
        let (field, random) = (&firebox.field, &mut firebox.random);
        let middle = field.width() as i32 / 2;
        for _ in 0..firebox.stage.shower >> 5 {
            let x = (middle + random.within(middle / 2)) as usize;
            self.add(random, x, field.height() - 14, 127);
        }
    }

    /// Launches a spark if one is free, with a sideways speed of up to `scatter`.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn add(&mut self, random: &mut Random, x: usize, y: usize, scatter: i32) {
        if let Some(spark) = self.sparks.iter_mut().find(|spark| spark.heat == 0) {
            *spark = Spark {
                x: (x << 6) as i16,
                y: (y << 6) as i16,
                drift: random.within(scatter) as i8,
                rise: 45 + random.below(70) as u8,
                heat: 0xFFFF - random.below(0x4000) as u16,
            };
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn fly(&mut self, firebox: &Firebox, air: &Air) {
        let (pace, wind) = (firebox.clock.pace, firebox.look.fraction(WIND) / 3);
        self.rows = Self::NONE.rows;
        for spark in self.sparks.iter_mut().filter(|spark| spark.heat != 0) {
            let eddy = firebox
                .eddies
                .at(spark.y as usize >> 6)
                .sample(spark.x as usize >> 6)
                - 128;
            let push = if firebox.look.effect.has_air() {
                air.drift_at(spark.x as usize >> 6, spark.y as usize >> 6) / 4
            } else {
                wind
            };
            let drift = i32::from(spark.drift);
            spark.drift =
                (drift + ((((push + eddy / 2).clamp(-120, 120) - drift) * pace) >> 12)) as i8;
            let x = i32::from(spark.x) + drift * pace / 256;
            let y = i32::from(spark.y) - ((i32::from(spark.rise) * pace) >> 8);
            spark.heat = spark.heat.saturating_sub(3 * pace as u16);
            if y < 0 || !(0..(firebox.field.width() as i32) << 6).contains(&x) {
                spark.heat = 0;
                continue;
            }
            (spark.x, spark.y) = (x as i16, y as i16);
            for row in [y as usize >> 6, (y as usize >> 6) + 1] {
                self.rows[row / 8] |= 1 << (row % 8);
            }
        }
    }

    /// Whether there is a spark to draw in row `y`.
    #[inline(always)]
    pub fn touch(&self, y: usize) -> bool {
        self.rows[y / 8] & (1 << (y % 8)) != 0
    }

    pub fn draw(&self, y: usize, row: &mut [u8]) {
        if !self.touch(y) {
            return;
        }
        for spark in &self.sparks {
            // The head is followed by a tail of half its heat.
            let behind = y.wrapping_sub(spark.y as usize >> 6);
            if behind < 2 {
                let cell = &mut row[spark.x as usize >> 6];
                *cell = (*cell).max((spark.heat >> (8 + behind)) as u8);
            }
        }
    }
}
