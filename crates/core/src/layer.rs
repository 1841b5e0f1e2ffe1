//! One running look: its effect, and all that is laid over it.

use crate::{
    HEIGHT, Look,
    colour_table::{ColourTable, Rounding},
    effects::Running,
    field::HeatRow,
    flicker::Flicker,
    noise::Noise,
    params::common::{BRIGHTNESS, DITHER, FLICKER, FUEL, SPARKS},
    sparks::Sparks,
    stage::Stage,
};

#[derive(Clone, Copy)]
pub(crate) struct Layer {
    effect: Running,
    flicker: Flicker,
    sparks: Sparks,
    /// The brightness and rounding that `colours` was filled for, if `colours_are_current`.
    filled_for: (i32, Rounding),
    colours_are_current: bool,
    stage: Stage,
    colours: ColourTable,
}

impl Layer {
    pub const DARK: Self = Self {
        effect: Running::Nothing,
        flicker: Flicker::DARK,
        sparks: Sparks::NONE,
        filled_for: (0, Rounding::Down),
        colours_are_current: false,
        stage: Stage::EMPTY,
        colours: ColourTable::BLACK,
    };

    pub fn look(&self) -> &Look {
        &self.stage.look
    }

    pub fn is_started(&self) -> bool {
        !matches!(self.effect, Running::Nothing)
    }

    pub fn restart(&mut self, look: &Look, seed: u32, noise: Noise) {
        self.stage.look = *look;
        self.stage.lettering.set(look);
        self.stage.start(seed, noise);
        self.flicker = Flicker::STEADY;
        self.sparks = Sparks::NONE;
        self.colours_are_current = false;
        self.effect = Running::start(&mut self.stage);
        self.effect.warm_up(&mut self.stage, noise);
    }

    /// Takes up where `other` is, to go on as `look`. Another effect inherits the heat on screen.
    pub fn branch_from(&mut self, other: &Self, look: &Look) {
        *self = *other;
        self.retune(look);
        if look.effect != other.look().effect {
            for y in 0..HEIGHT {
                let mut heat = HeatRow::COLD;
                other.effect.draw(&other.stage, y, &mut heat);
                *self.stage.field.words_mut(y) = heat.words;
                self.stage.field.extend_edges(y);
            }
            self.effect = Running::start(&mut self.stage);
        }
    }

    /// Changes the settings under the running effect.
    pub fn retune(&mut self, look: &Look) {
        let old = &self.stage.look;
        self.colours_are_current &= old.palette == look.palette && old.effect == look.effect;
        if !crate::text::Lettering::is_same_for(old, look) {
            self.stage.lettering.set(look);
        }
        self.stage.look = *look;
    }

    pub fn advance(&mut self, is_fading: bool, noise: Noise) {
        let stage = &mut self.stage;
        stage.is_fading = is_fading;
        // Dies down in about a second and a half, and catches in half a second.
        stage.fuel = (stage.fuel + if stage.look.is_on(FUEL) { 8 } else { -3 }).clamp(0, 256);
        self.flicker.advance(stage.pace(), &mut stage.random);
        self.effect.advance(stage, noise);

        if !stage.look.effect.ignores(SPARKS)
            && let Some(y) = Sparks::launch_row(stage)
        {
            let mut heat = HeatRow::COLD;
            self.effect.draw(stage, y, &mut heat);
            self.sparks.launch(stage, y, &heat);
        }
        self.sparks.fly(stage);
    }

    /// Prepares the colours for a frame that this layer has to itself.
    pub fn light_alone(&mut self) {
        let dither = self.look().is_on(DITHER);
        self.light(
            256,
            if dither {
                Rounding::Dither
            } else {
                Rounding::Down
            },
        );
    }

    /// Prepares the colours for giving `share` 256ths of the frame's light.
    pub fn light(&mut self, share: i32, rounding: Rounding) {
        let look = &self.stage.look;
        // The curve seldom passes 208, so that counts as full brightness.
        let dip =
            (((208 - self.flicker.value()).max(0) * look.fraction(FLICKER) * 5) >> 10).min(256);
        let brightness = (look.fraction(BRIGHTNESS) * (256 - dip) * share) >> 16;
        if !self.colours_are_current || self.filled_for != (brightness, rounding) {
            self.colours
                .fill(look.palette.stops(look.effect), brightness, rounding);
            (self.filled_for, self.colours_are_current) = ((brightness, rounding), true);
        }
    }

    /// Draws row `y` into `heat`, which is cold, and returns the table that colours it.
    #[inline(never)]
    pub fn draw(&self, y: usize, heat: &mut HeatRow) -> &ColourTable {
        if !self.stage.lettering.hides(y) {
            self.effect.draw(&self.stage, y, heat);
            self.sparks.draw(y, heat);
            self.stage.lettering.draw(y, heat, self.stage.fuel);
        }
        &self.colours
    }
}
