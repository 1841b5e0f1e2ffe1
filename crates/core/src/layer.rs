//! One running look: its effect, and all that is laid over it.

use crate::{
    Look,
    air::Air,
    colour_table::{ColourTable, Rounding},
    effects::Running,
    field::{Field, MOST_WORDS, bytes, bytes_mut},
    firebox::Firebox,
    flicker::Flicker,
    noise::Noise,
    params::common::{BED, BRIGHTNESS, DITHER, FLICKER, FROM_BLACK, LOGS, REVERSE, SPARKS},
    shape::Shape,
    sparks::Sparks,
    text::Lettering,
    view::{Drawn, View},
};

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Layer {
    effect: Running,
    flicker: Flicker,
    sparks: Sparks,
    /// The brightness and rounding that `colours` was filled for, if `colours_are_current`.
    filled_for: (i32, Rounding),
    colours_are_current: bool,
    firebox: Firebox,
    colours: ColourTable,
}

impl Layer {
    pub const DARK: Self = Self {
        effect: Running::Nothing,
        flicker: Flicker::DARK,
        sparks: Sparks::NONE,
        filled_for: (0, Rounding::Down),
        colours_are_current: false,
        firebox: Firebox::EMPTY,
        colours: ColourTable::BLACK,
    };

    pub fn look(&self) -> &Look {
        &self.firebox.look
    }

    pub fn shape(&self) -> Shape {
        self.firebox.field.shape
    }

    pub fn is_started(&self) -> bool {
        !matches!(self.effect, Running::Nothing)
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn restart(&mut self, look: &Look, shape: Shape, seed: u32, noise: Noise) {
        self.firebox.start(look, shape, seed, noise);
        self.flicker = Flicker::STEADY;
        self.sparks = Sparks::NONE;
        self.colours_are_current = false;
        self.start_effect();
        self.effect.warm_up(&mut self.firebox, noise);
    }

    /// Takes up where `other` is, to go on as `look`. Another effect inherits the heat on screen.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn branch_from(&mut self, other: &mut Self, look: &Look) {
        *self = *other;
        other.firebox.clock.stagger();
        self.retune(look);
        if look.effect != other.look().effect {
            // The spare field is this one, so `other` is drawn as of its latest step.
            let view = View {
                firebox: &other.firebox,
                spare: &other.firebox.field,
            };
            let field = &mut self.firebox.field;
            field.clear();
            for y in 0..field.height() {
                other.draw_effect(view, y, field.row_mut(y));
                field.extend_edges(y);
            }
            self.start_effect();
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn start_effect(&mut self) {
        self.firebox.clock.catch();
        self.effect = Running::start(&mut self.firebox);
    }

    /// Changes the settings under the running effect.
    pub fn retune(&mut self, look: &Look) {
        let old = &self.firebox.look;
        self.colours_are_current &= old.palette == look.palette
            && old.effect == look.effect
            && old.get(REVERSE) == look.get(REVERSE)
            && old.get(FROM_BLACK) == look.get(FROM_BLACK);
        let shape = self.firebox.field.shape;
        if Lettering::is_same_for(old, look) {
            self.firebox.lettering.position(look, shape);
        } else {
            self.firebox.lettering.set(look, shape);
        }
        self.firebox.look = *look;
    }

    /// Moves on by one tick. Outside a fade, `other` is idle and lends its field.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn advance(&mut self, other: &mut Self, air: &mut Air, is_fading: bool, noise: Noise) {
        let (firebox, spare) = (&mut self.firebox, &mut other.firebox.field);
        firebox.follow_fuel_switch();
        let steps = firebox.clock.tick(&firebox.look, is_fading);
        self.flicker
            .advance(firebox.clock.pace, &mut firebox.random);
        let reach = firebox.fuel_span().reach;
        firebox.bed.advance(
            &firebox.look,
            firebox.field.shape,
            reach,
            &firebox.light,
            firebox.clock.pace,
            firebox.fuel,
        );
        let keeps_heat = firebox.look.effect.keeps_heat();
        for steps_left in (0..if keeps_heat { steps } else { 1 }).rev() {
            if keeps_heat
                && steps_left == 0
                && !is_fading
                && firebox.clock.between_steps().is_some()
            {
                *spare = firebox.field;
                firebox.clock.has_kept_last_step = true;
            }
            self.effect.advance(firebox, air, noise);
        }
        self.cast_light(spare);
        self.move_sparks(spare, air);
    }

    fn cast_light(&mut self, spare: &Field) {
        let firebox = &self.firebox;
        if firebox.bed.is_laid() || firebox.look.effect.has_air() {
            let mut y = usize::from(firebox.bed.top).min(firebox.field.height() - 16);
            if firebox.lettering.burns() && !firebox.bed.is_laid() {
                // There are no flames below the letters.
                y = y.min(firebox.lettering.inked_rows().start + 4);
            }
            let heat = &mut [0; MOST_WORDS][..firebox.field.width() / 4];
            self.draw_effect(View { firebox, spare }, y - 1, heat);
            self.firebox.light.follow(heat);
        }
    }

    fn move_sparks(&mut self, spare: &Field, air: &Air) {
        if !self.firebox.look.effect.ignores(SPARKS)
            && let Some(y) = Sparks::launch_row(&mut self.firebox)
        {
            let heat = &mut [0; MOST_WORDS][..self.firebox.field.width() / 4];
            self.draw_effect(
                View {
                    firebox: &self.firebox,
                    spare,
                },
                y,
                heat,
            );
            self.sparks.launch(&mut self.firebox, y, bytes(heat));
        }
        if self.firebox.bed.is_laid() && self.firebox.look.get(BED) == LOGS {
            self.sparks.spit(&mut self.firebox);
        }
        self.sparks.fly(&self.firebox, air);
    }

    /// Prepares the colours for a frame that this layer has to itself.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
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
        let look = &self.firebox.look;
        // The curve seldom passes 208, so that counts as full brightness.
        let dip =
            (((208 - self.flicker.value()).max(0) * look.fraction(FLICKER) * 5) >> 10).min(256);
        let brightness = (look.fraction(BRIGHTNESS) * (256 - dip) * share) >> 16;
        if !self.colours_are_current || self.filled_for != (brightness, rounding) {
            self.colours
                .fill(look.shown_gradient().stops(), brightness, rounding);
            (self.filled_for, self.colours_are_current) = ((brightness, rounding), true);
        }
    }

    pub fn colours(&self) -> &ColourTable {
        &self.colours
    }

    /// Colours row `y` into `pixels`, or adds to them if `is_over`. `buffer` must be cold.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn paint(
        &self,
        other: &Self,
        y: usize,
        buffer: &mut [u32],
        pixels: &mut [u32],
        is_over: bool,
    ) {
        let (firebox, spare) = (&self.firebox, &other.firebox.field);
        let drawn = if self.sparks.touch(y)
            || firebox.lettering.touches(y)
            || y >= firebox.bed.top.into()
        {
            self.draw_overlaid(other, y, buffer);
            Drawn::InBuffer
        } else {
            self.effect.draw(View { firebox, spare }, y, buffer)
        };
        let heat = match drawn {
            Drawn::InBuffer => buffer,
            Drawn::Ready(heat) => heat,
        };
        if is_over {
            self.colours.paint_over(y, heat, pixels);
        } else {
            self.colours.paint(y, heat, pixels);
        }
    }

    /// Draws the heat of row `y` with all that is laid over it. `heat` must be cold.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn draw_overlaid(&self, other: &Self, y: usize, heat: &mut [u32]) {
        let (firebox, spare) = (&self.firebox, &other.firebox.field);
        if !firebox.lettering.hides(y, heat.len()) {
            self.draw_effect(View { firebox, spare }, y, heat);
            if y >= firebox.bed.top.into() {
                firebox.bed.draw(y, heat);
            }
            self.sparks.draw(y, bytes_mut(heat));
            firebox.lettering.draw(y, heat, firebox.fuel);
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn draw_effect(&self, view: View<'_>, y: usize, heat: &mut [u32]) {
        self.effect.draw(view, y, heat).move_into(heat);
    }
}
