//! One running look: its effect, and all that is laid over it.

use crate::{
    Gradient, Look,
    air::Air,
    colour_table::{ColourTable, Lighting, Rounding},
    effects::Running,
    evening::Evening,
    field::{Field, MOST_WORDS, bytes, bytes_mut},
    firebox::Firebox,
    flicker::Flicker,
    gamma::Gamma,
    noise::Noise,
    params::common::{BED, BRIGHTNESS, FLICKER, FROM_BLACK, LOGS, REVERSE, SPARKS},
    room::{Room, Tints},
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
    /// The fraction of 256 that it gives of its light, before the dimmer.
    strength: u16,
    /// The look's shown gradient.
    gradient: Gradient,
    tints: Tints,
    /// What `colours` was filled for, if `colours_are_current`.
    filled_for: Lighting,
    colours_are_current: bool,
    firebox: Firebox,
    colours: ColourTable,
}

impl Layer {
    pub const DARK: Self = Self {
        effect: Running::Nothing,
        flicker: Flicker::DARK,
        sparks: Sparks::NONE,
        strength: 0,
        gradient: Gradient::EMPTY,
        tints: Tints::BLACK,
        filled_for: Lighting::NONE,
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
    pub fn restart(
        &mut self,
        look: &Look,
        shape: Shape,
        evening: &Evening,
        seed: u32,
        noise: Noise,
    ) {
        self.firebox.stage = evening.stage(look.has_embers());
        self.firebox.start(look, shape, seed, noise);
        self.flicker = Flicker::STEADY;
        self.sparks = Sparks::NONE;
        self.colours_are_current = false;
        self.take_palette();
        self.start_effect();
        self.effect.warm_up(&mut self.firebox, noise);
    }

    /// Takes up where `other` is, to go on as `look`. Another effect inherits the heat on screen.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn branch_from(&mut self, other: &mut Self, look: &Look) {
        *self = *other;
        other.firebox.clock.stagger();
        let is_other_effect = look.effect != other.look().effect;
        // Before the retuning, whose font can drive the old effect's code out of the board's RAM.
        if is_other_effect {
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
            other.firebox.clock.has_kept_last_step = false;
        }
        self.retune(look);
        if is_other_effect {
            self.start_effect();
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn start_effect(&mut self) {
        self.firebox.clock.catch();
        self.effect = Running::start(&mut self.firebox);
    }

    /// Changes the settings under the running effect.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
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
        if !self.colours_are_current {
            self.take_palette();
        }
    }

    /// Moves on by one tick. Outside a fade, `other` is idle and lends its field.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn advance(
        &mut self,
        other: &mut Self,
        air: &mut Air,
        evening: &Evening,
        is_fading: bool,
        noise: Noise,
    ) {
        let (firebox, spare) = (&mut self.firebox, &mut other.firebox.field);
        firebox.stage = evening.stage(firebox.look.has_embers());
        // Flames that are short of fuel leap and duck.
        firebox.stage.vigour += ((self.flicker.value() - 128) * firebox.stage.scarcity) >> 9;
        firebox.follow_fuel_switch();
        let steps = firebox.clock.tick(&firebox.look, is_fading);
        self.flicker
            .advance(firebox.clock.pace, &mut firebox.random);
        let reach = firebox.laid_span().reach;
        firebox.bed.advance(
            &firebox.look,
            firebox.field.shape,
            reach,
            &firebox.light,
            firebox.clock.pace,
            [firebox.embers, firebox.stage.settling()],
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
        if self.firebox.stage.shower != 0 && !self.firebox.look.has_wick() {
            self.sparks.shower(&mut self.firebox);
        }
        if self.firebox.bed.is_laid() && self.firebox.look.get(BED) == LOGS {
            self.sparks.spit(&mut self.firebox);
        }
        self.sparks.fly(&self.firebox, air);
    }

    /// Prepares the colours for giving `share` 256ths of the frame's light, `dimmer` 256ths as bright.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn light(&mut self, share: i32, rounding: Rounding, dimmer: i32, gamma: &Gamma) {
        let look = &self.firebox.look;
        // The curve seldom passes 208, so that counts as full brightness.
        let dip =
            (((208 - self.flicker.value()).max(0) * look.fraction(FLICKER) * 5) >> 10).min(256);
        let steady = (look.fraction(BRIGHTNESS) * i32::from(self.firebox.stage.light)) >> 8;
        let strength = (steady * (256 - dip) * share) >> 16;
        self.strength = strength as u16;
        let lighting = Lighting {
            brightness: ((strength * dimmer) >> 8) as u16,
            rounding,
            redness: self.firebox.stage.redness,
            is_dimmed: steady + dimmer < 512 || self.firebox.stage.scarcity != 0,
        };
        if !self.colours_are_current || self.filled_for != lighting {
            self.colours.fill(self.gradient.stops(), lighting, gamma);
            (self.filled_for, self.colours_are_current) = (lighting, true);
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn take_palette(&mut self) {
        self.gradient = self.look().shown_gradient();
        self.tints = Tints::of(&self.gradient);
    }

    /// Has the next [`Layer::light`] work them out anew.
    pub fn forget_colours(&mut self) {
        self.colours_are_current = false;
    }

    /// Adds its part of the light in the `room` to some lamps.
    pub fn shine(&self, room: &Room, lamps: &mut [[u8; 3]]) {
        room.shine(&self.tints, self.strength.into(), lamps);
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
            firebox
                .lettering
                .draw(y, heat, (firebox.fuel + firebox.embers.min(256)) >> 1);
        }
    }

    /// Draws the heat with which row `y` lights the room. A mask does not keep that in.
    pub fn draw_for_room(&self, other: &Self, y: usize, heat: &mut [u32]) {
        let (firebox, spare) = (&self.firebox, &other.firebox.field);
        if firebox.lettering.masks() {
            self.draw_effect(View { firebox, spare }, y, heat);
        } else {
            self.draw_overlaid(other, y, heat);
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn draw_effect(&self, view: View<'_>, y: usize, heat: &mut [u32]) {
        self.effect.draw(view, y, heat).move_into(heat);
    }
}
