//! Heat carried by simulated air, which it lifts and sets spinning.

mod carry;
mod fuel;
mod looks;
mod shading;
mod sheet;
mod wick;

pub(crate) use self::looks::{FIREPLACE, PRESETS};
use self::{
    carry::{Carrying, carry},
    fuel::Fuel,
    shading::{Tones, draw_between},
    sheet::{LINE, Sheet},
};
use super::Fire;
use crate::{
    Look, NamedPalette, Param,
    air::{Air, Forces, Warmth},
    firebox::Firebox,
    noise::Noise,
    params::{Spec, common::*, params},
    shape::SHORT_SIDE,
    view::{Drawn, View},
};

params! {
    BUOYANCY = 600, Spec::percent("buoyancy", 0..=100, 50),
        "How strongly heat lifts the air";
    UPDRAUGHT = 601, Spec::percent("updraught", 0..=100, 50),
        "A steady rise of all the air, as under a chimney; with little, flames roll and curl";
    GAPS = 602, Spec::percent("gaps", 0..=100, 60),
        "Gaps in the fuel, which part the fire into tongues";
    SHEETS = 603, Spec::percent("sheets", 0..=100, 20),
        "Shows the flames as thin sheets with bright rims, one behind the other";
    GLOW = 604, Spec::percent("glow", 0..=100, 50),
        "How much the flames light up what is behind them";
    HOVER = 605, Spec::number("hover", 0..=20, 0, "px"),
        "Lifts the flames off the floor and rounds their feet, as on a wick";
    WICK = 606, Spec::toggle("wick", false),
        "Stands the flame on a lamp's wick, and dims its foot if its width is 25% or less";
}

/// A fire that fills more cells than this starves for air, which bounds what a frame can cost.
const MOST_BUSY: i32 = 480;
const MOST_BUSY_IN_A_FADE: i32 = 330;

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Fluid {
    fuel: Fuel,
    /// The cells that the last step carried heat into.
    busy: i32,
    /// The heat lost in a step for want of air, in 24.8.
    starving: i32,
    /// The air is solved in every second step, since it changes more slowly than it flows.
    is_air_due: bool,
    tones: Tones,
}

impl Fluid {
    /// Moves the air if that is due, and the heat with it.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn flow(&mut self, firebox: &mut Firebox, air: &mut Air, updraught: i32) {
        let look = &firebox.look;
        let (turbulence, chance) = (look.fraction(TURBULENCE), firebox.random.next());
        let shape = firebox.field.shape.of_air();
        let warmth = &mut Warmth::cold();
        warmth.measure(&firebox.field.words, shape);
        self.is_air_due = !self.is_air_due;
        if self.is_air_due && !air.is_moved {
            let swirl = look.fraction(SWIRL);
            // Beyond this the spin feeds on itself, and tears the flames to rags.
            let spin = (swirl * (512 - swirl)) >> 7;
            let forces = Forces {
                updraught,
                wind: 3 * firebox.wind(),
                buoyancy: (look.fraction(BUOYANCY) * 30) >> 6,
                // Sideways pushes set up a crosswind, the more easily the narrower the frame.
                spin: [(spin * shape.by_width(22, 11)) >> 5, spin],
                gusts: (turbulence * 30) >> 6,
                eddies: &firebox.eddies,
                chance,
            };
            air.step(warmth, &forces);
        }
        let most_busy = if firebox.clock.is_fading {
            MOST_BUSY_IN_A_FADE
        } else {
            MOST_BUSY
        };
        // It sets in gradually, so that the heat of another effect lasts until this fire has caught.
        self.starving =
            (32 * (self.busy - most_busy)).clamp(0, self.starving + self.starving / 8 + 32);
        let how = Carrying {
            rise: 40 + updraught / 2,
            quickening: (updraught * shape.by_height(35, 31)) >> 8,
            loss: firebox.for_height(520) + self.starving,
            // A taller field has more rows for this to add up over.
            thinning: firebox.for_height(72) * SHORT_SIDE as i32 / shape.height() as i32,
            patchy: firebox.for_height(turbulence * 4),
            eddies: &firebox.eddies,
            chance,
        };
        self.busy = carry(&mut firebox.field, air, warmth, &how);
        // A large text burns however little air it gets.
        firebox.clock.is_strained |=
            firebox.lettering.burns() && self.busy > MOST_BUSY_IN_A_FADE + 70;
    }
}

/// Lets a bed that has settled light what is behind it, as the flames did.
fn add_ember_light(firebox: &mut Firebox) {
    let strength = ((firebox.stage.settling() - 128) * firebox.embers * 3) >> 10;
    if strength > 0 && firebox.bed.is_laid() {
        let (reach, words) = (firebox.laid_span().reach >> 10, firebox.field.width() / 4);
        let fall = strength * 16 / (reach * reach + 8);
        for (offset, light) in (-(words as i32) / 2..).zip(&mut firebox.light.0) {
            *light = i32::from(*light).max(strength - ((offset * offset * fall) >> 4)) as u8;
        }
    }
}

impl Fire for Fluid {
    const HELP: &str = "Heat carried by simulated air, which it lifts and sets spinning";
    const PALETTE: NamedPalette = NamedPalette::named("log-fire");
    const KEEPS_HEAT: bool = true;
    const HAS_AIR: bool = true;
    const MAIN: &[Param] = &[GAPS, HEIGHT, BED, WIDTH, WIND, SPEED];

    fn is_idle(look: &Look, param: Param) -> bool {
        match param {
            EDDY_SIZE => !look.is_on(TURBULENCE) && !look.is_on(SPARKS),
            GAPS | HOVER | WICK => look.burns_text(),
            _ => false,
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn start(firebox: &mut Firebox) -> Self {
        sheet::take_over(&mut firebox.field);
        Self {
            fuel: Fuel::new(&mut firebox.random),
            busy: 0,
            starving: 0,
            is_air_due: false,
            tones: Tones::DARK,
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn advance(&mut self, firebox: &mut Firebox, air: &mut Air, noise: Noise) {
        let updraught = firebox.look.fraction(UPDRAUGHT);
        firebox.eddies.rise(&firebox.look, 256 + updraught, noise);
        self.flow(firebox, air, updraught);
        self.fuel.feed(firebox);
        self.tones.set(firebox.look.fraction(SHEETS) as u32);
        let glow = firebox.look.fraction(GLOW);
        add_ember_light(firebox);
        let settling = firebox.stage.settling();
        self.tones
            .shade(&mut firebox.field, &firebox.light, glow, settling);
        if firebox.look.is_on(WICK) && !firebox.lettering.burns() {
            wick::draw(firebox);
        }
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    fn draw<'a>(&self, view: View<'a>, y: usize, heat: &mut [u32]) -> Drawn<'a> {
        let field = &view.firebox.field;
        // In 24.8 lines, to the nearest quarter.
        let place = (field.shape.to_air(y << 7) + 32) & !63;
        let (line, share) = (place >> 8, place as u32 & 255);
        let start = Sheet::brightness(field).line(line) + 1;
        if share == 0 || line + 1 == Sheet::lines(field) {
            return view.show_words(start, LINE, heat);
        }
        if view.try_show_between(start, LINE, share, heat) {
            return Drawn::InBuffer;
        }
        let (mut upper, mut lower) = (None, None);
        let upper = view.words(start, heat.len(), LINE, &mut upper);
        draw_between(
            upper,
            view.words(start + LINE, heat.len(), LINE, &mut lower),
            share,
            heat,
        );
        Drawn::InBuffer
    }
}
