//! What every effect is given to work with.

use crate::{
    Look,
    bed::Bed,
    clock::Clock,
    eddies::{Eddies, cool},
    evening::Stage,
    field::{Field, bytes_mut},
    firelight::Firelight,
    noise::{Noise, line::add_value_noise},
    params::common::{self, TURBULENCE},
    random::Random,
    shape::Shape,
    text::Lettering,
};

/// Any less `width` would leave a low frame no slope to its fuel.
const NARROWEST: i32 = 5;

// In this order, so that the small fields lie within the reach of one load instruction.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Firebox {
    pub random: Random,
    /// From 0 (out) to 256 (burning fully), as far as the fuel switch and the stage allow.
    pub fuel: i32,
    /// The same for embers, which outlast the flames and may glow a little more.
    pub embers: i32,
    /// From 0 to 256. It follows the fuel switch gradually.
    pub supply: i32,
    pub stage: Stage,
    /// Where scarce fuel is in its noise, in 16.16.
    patches_time: u32,
    pub clock: Clock,
    pub look: Look,
    pub bed: Bed,
    pub light: Firelight,
    pub eddies: Eddies,
    pub lettering: Lettering,
    pub field: Field,
}

impl Firebox {
    pub const EMPTY: Self = Self {
        random: Random::UNSEEDED,
        fuel: 0,
        embers: 0,
        supply: 0,
        stage: Stage::UNLIT,
        patches_time: 0,
        clock: Clock::STOPPED,
        look: Look::BLANK,
        bed: Bed::NONE,
        light: Firelight::DARK,
        eddies: Eddies::STILL,
        lettering: Lettering::BLANK,
        field: Field::COLD,
    };

    pub fn start(&mut self, look: &Look, shape: Shape, seed: u32, noise: Noise) {
        self.look = *look;
        self.lettering.set(look, shape);
        self.random = Random::new(seed);
        self.supply = 256 * look.value(common::FUEL);
        self.follow_fuel_switch();
        self.patches_time = seed;
        self.clock = Clock::STOPPED;
        self.bed = Bed::new(seed);
        self.light = Firelight::DARK;
        self.eddies.start(look, shape, &mut self.random, noise);
        self.field.shape = shape;
        self.field.clear();
    }

    /// Dies down in about a second and a half, and catches in half a second.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn follow_fuel_switch(&mut self) {
        if !self.look.is_on(common::FUEL) {
            self.supply = (self.supply - 3).max(0);
        } else if self.supply < 256 {
            self.supply = (self.supply + 8).min(256);
            if self.supply < 64 {
                self.clock.catch();
            }
        }
        self.fuel = (self.supply * self.stage.fuel) >> 8;
        self.embers = (self.supply * self.stage.embers) >> 8;
    }

    /// The wind in 256ths. It is gentler in a narrow frame, which it would blow the flames out of.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn wind(&self) -> i32 {
        self.look.fraction(common::WIND) * self.field.shape.by_width(256, 96) / 256
    }

    /// Scales a loss of heat so that the flames reach the height asked for, which is a share of
    /// the frame's.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn for_height(&self, loss: i32) -> i32 {
        let mut shape = self.field.shape;
        if self.look.effect.has_air() {
            shape = shape.of_air();
        }
        // 100 in the wide shape. In the tall one it is 55, or 42 for letters, which are set
        // smaller there and give less heat.
        let full = if self.lettering.burns() {
            9280 / shape.height() - 16
        } else {
            7200 / shape.height() + 10
        };
        loss * full as i32 / self.height()
    }

    /// The `height` parameter as the evening has left it, within that parameter's range.
    fn height(&self) -> i32 {
        ((self.look.value(common::HEIGHT) * self.stage.vigour) >> 8).max(10)
    }

    /// The `width` parameter as the evening has left it.
    fn width(&self) -> i32 {
        let width = self.look.value(common::WIDTH);
        // The one flame on a wick gets smaller all round, where a fire would break up.
        let shrinking = if self.look.has_wick() { 5 } else { 3 };
        (width - ((width * self.stage.scarcity * shrinking) >> 11)).max(NARROWEST)
    }

    /// How well each column is fed.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn fuel_span(&self) -> FuelSpan {
        self.span(self.width())
    }

    /// The same for a fire that has not begun to burn down.
    pub fn laid_span(&self) -> FuelSpan {
        self.span(self.look.value(common::WIDTH))
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn span(&self, width: i32) -> FuelSpan {
        let shape = self.field.shape;
        // At 100% the slopes at either end lie just off the screen.
        let wide = width * 6 / 5;
        // A narrow fire gets more than its share of a narrow frame, or it would be a mere thread.
        let tall = wide.min(shape.narrowed(11 + ((width * 95) >> 8)));
        let reach = shape.by_width(wide, tall);
        // In a low frame a narrow fire shrinks with its flames, or it would be squat.
        let reach = reach - (((reach - shape.lowered(reach)) * (64 - width).max(0)) >> 6);
        FuelSpan {
            reach: reach << 8,
            slope: (256 << 8) / (reach / 3),
        }
    }

    /// Sets the bottom line of the field to `heat` (24.8), as far as fuel, width and text allow.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn feed_floor(&mut self, heat: &mut [i32]) {
        let scarcity = self.stage.scarcity;
        if scarcity != 0 {
            // The fuel gives out in patches, which come and go.
            self.patches_time = self.patches_time.wrapping_add(500);
            add_value_noise(heat, 0, self.patches_time, 4200, 7 * scarcity / 4);
        }
        let span = self.fuel_span();
        let fuel = if self.lettering.burns() { 0 } else { self.fuel };
        let mut offset = -((self.field.width() as i32) << 7);
        for (cell, heat) in bytes_mut(self.field.row_mut(self.field.floor()))
            .iter_mut()
            .zip(heat)
        {
            let heat = (((*heat + 128) >> 8) - 5 * scarcity / 4).clamp(0, 255);
            *cell = ((heat * span.at(offset) * fuel) >> 16) as u8;
            offset += 256;
        }
    }

    /// Ends a step of a heat-buffer effect, in which the fire rose by `rise` (24.8 pixels): every
    /// cell loses `loss` (24.8 heat), the eddies cool it further, and a burning text feeds it.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn finish_step(&mut self, rise: i32, loss: i32, upside_down: bool, noise: Noise) {
        if self.look.has_eddies() {
            self.eddies.rise(&self.look, rise, noise);
        }
        let patchy = self.for_height((self.look.fraction(TURBULENCE) * rise * 17) >> 8);
        if patchy + loss != 0 {
            for y in self.field.first_live_line()..self.field.floor() {
                let chance = self.random.next();
                let eddies = self.eddies.pick(y, chance as u8);
                cool(self.field.row_mut(y), eddies, loss, patchy, chance);
            }
        }
        self.kindle_text(upside_down);
    }

    /// Sets the letters alight, if they are the fuel.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn kindle_text(&mut self, upside_down: bool) {
        if self.lettering.burns() {
            for y in self.lettering.inked_rows() {
                let line = if upside_down {
                    self.field.floor() - y
                } else {
                    y
                };
                self.lettering
                    .kindle(y, self.field.row_mut(line), self.fuel, &mut self.random);
            }
        }
    }
}

/// The burning part of the floor: a plateau in the middle with a slope at each end.
#[derive(Clone, Copy)]
pub(crate) struct FuelSpan {
    /// From the middle to where the fuel ends, in 24.8 pixels.
    pub reach: i32,
    /// What a pixel further in adds, in 24.8.
    pub slope: i32,
}

impl FuelSpan {
    /// From 0 (unfed) to 256, at `offset` (24.8 pixels) from the middle.
    #[inline(always)]
    pub fn at(self, offset: i32) -> i32 {
        let fed = ((self.reach - offset.abs()) * self.slope + 0xFFFF) >> 16;
        if fed as u32 > 256 {
            !(fed >> 31) & 256
        } else {
            fed
        }
    }
}
