//! The families of fire. Each is one file, and one line here.

mod registry;

pub(crate) use self::fluid::{FIREPLACE, WICK};
pub use registry::Effect;
use registry::register;

use crate::{
    Look, NamedPalette, Param,
    air::Air,
    firebox::Firebox,
    noise::Noise,
    view::{Drawn, View},
};

// An effect's wire id is its place in this list, so new ones go at the end.
register! {
    flame::Flame,
    doom::Doom,
    demoscene::Demoscene,
    burn::Burn,
    candle::Candle,
    fluid::Fluid,
}

/// What an effect's file provides, beside its `PARAMS` and `PRESETS`.
pub(crate) trait Fire: Copy {
    /// One line on how it works.
    const HELP: &str;
    /// What the `auto` palette stands for.
    const PALETTE: NamedPalette;
    /// Whether heat lives on in the field from step to step, so that a text can be its fuel.
    const KEEPS_HEAT: bool;
    /// Whether it simulates air.
    const HAS_AIR: bool = false;
    /// The common parameters that have no influence on it.
    const IGNORES: &[Param] = &[];

    /// The few parameters that change its picture most, the strongest first.
    const MAIN: &[Param];

    /// Whether the other settings of `look` leave `param` nothing to do.
    fn is_idle(_look: &Look, _param: Param) -> bool {
        false
    }

    /// Takes over the firebox, whose field holds the heat that was on screen. Must fit in a frame.
    fn start(firebox: &mut Firebox) -> Self;

    /// Does slow work that makes the very first frame complete. Not called when fading in.
    fn warm_up(&mut self, _firebox: &mut Firebox, _noise: Noise) {}

    /// Moves on by one tick or, if it keeps heat, by one step: a tick at full speed.
    fn advance(&mut self, firebox: &mut Firebox, air: &mut Air, noise: Noise);

    /// Draws row `y` into `heat`, which is cold and holds four pixels a word, or says where
    /// the row lies ready.
    fn draw<'a>(&self, view: View<'a>, y: usize, heat: &mut [u32]) -> Drawn<'a>;
}
