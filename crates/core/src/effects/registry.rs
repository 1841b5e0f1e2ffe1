//! Derives the tables and the dispatch from the list of effects.

use core::fmt;

use super::{HAVE_AIR, HELPS, IGNORED, IS_IDLE, KEEP_HEAT, MAIN_PARAMS, NAMES, PALETTES};
use crate::{Look, NamedPalette, Param};

macro_rules! register {
    ($($module:ident::$state:ident,)+) => {
        $(mod $module;)+

        const NAMES: &[&str] = &[$(stringify!($module)),+];
        const HELPS: &[&str] = &[$($module::$state::HELP),+];
        const PALETTES: &[NamedPalette] = &[$($module::$state::PALETTE),+];
        const KEEP_HEAT: &[bool] = &[$($module::$state::KEEPS_HEAT),+];
        const HAVE_AIR: &[bool] = &[$($module::$state::HAS_AIR),+];
        const MAIN_PARAMS: &[&[Param]] = &[$($module::$state::MAIN),+];
        const IS_IDLE: &[fn(&Look, Param) -> bool] = &[$($module::$state::is_idle),+];
        const IGNORED: &[&[Param]] = &[$($module::$state::IGNORES),+];
        pub(crate) const PARAM_LISTS: &[&[crate::params::Spec]] =
            &[crate::params::common::PARAMS, $($module::PARAMS),+];
        pub(crate) const PRESET_LISTS: &[&[crate::preset::Recipe]] = &[$($module::PRESETS),+];

        /// The state of whichever effect is running.
        #[derive(Clone, Copy)]
        #[repr(u8)]
        #[allow(clippy::large_enum_variant, reason = "there is no heap to box a variant on")]
        pub(crate) enum Running {
            Nothing,
            $($state($module::$state)),+
        }

        impl Running {
            #[cfg_attr(target_arch = "xtensa", inline(never))]
            pub fn start(firebox: &mut Firebox) -> Self {
                let starters: &[fn(&mut Firebox) -> Self] =
                    &[$(|firebox| Self::$state(Fire::start(firebox))),+];
                starters[usize::from(firebox.look.effect.id())](firebox)
            }

            pub fn warm_up(&mut self, firebox: &mut Firebox, noise: Noise) {
                match self {
                    Self::Nothing => {}
                    $(Self::$state(state) => state.warm_up(firebox, noise)),+
                }
            }

            #[cfg_attr(target_arch = "xtensa", inline(never))]
            pub fn advance(&mut self, firebox: &mut Firebox, air: &mut Air, noise: Noise) {
                match self {
                    Self::Nothing => {}
                    $(Self::$state(state) => state.advance(firebox, air, noise)),+
                }
            }

            #[cfg_attr(target_arch = "xtensa", inline(never))]
            pub fn draw<'a>(&self, view: View<'a>, y: usize, heat: &mut [u32]) -> Drawn<'a> {
                match self {
                    Self::Nothing => Drawn::InBuffer,
                    $(Self::$state(state) => state.draw(view, y, heat)),+
                }
            }
        }
    };
}
pub(super) use register;

/// A family of fire.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Effect(u8);

impl Effect {
    pub(crate) const FIRST: Self = Self(0);
    pub(crate) const FLUID: Self = Self(5);

    /// Every effect.
    pub fn all() -> impl ExactSizeIterator<Item = Self> + Clone {
        (0..NAMES.len()).map(Self::at)
    }

    /// The effect with this wire id.
    pub fn from_id(id: u8) -> Option<Self> {
        (usize::from(id) < NAMES.len()).then_some(Self(id))
    }

    /// The effect with exactly this name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::all().find(|effect| effect.name() == name)
    }

    /// The number that stands for it on the wire and in flash; never changed or reused.
    pub fn id(self) -> u8 {
        self.0
    }

    /// Its name in files and on the command line, which is also that of its default preset.
    pub fn name(self) -> &'static str {
        NAMES[usize::from(self.0)]
    }

    /// One line on how it works.
    pub fn help(self) -> &'static str {
        HELPS[usize::from(self.0)]
    }

    /// Whether it simulates air, which [`Engine::stir`](crate::Engine::stir) can push.
    pub fn has_air(self) -> bool {
        HAVE_AIR[usize::from(self.0)]
    }

    /// The few parameters that change its picture most, the strongest first. Brightness and the
    /// palette, which change every effect's, are not among them.
    pub fn main_params(self) -> &'static [Param] {
        MAIN_PARAMS[usize::from(self.0)]
    }

    pub(crate) fn is_idle(self, look: &Look, param: Param) -> bool {
        IS_IDLE[usize::from(self.0)](look, param)
    }

    pub(crate) fn at(index: usize) -> Self {
        Self(index as u8)
    }

    pub(crate) fn palette(self) -> NamedPalette {
        PALETTES[usize::from(self.0)]
    }

    pub(crate) fn keeps_heat(self) -> bool {
        KEEP_HEAT[usize::from(self.0)]
    }

    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub(crate) fn ignores(self, param: Param) -> bool {
        IGNORED[usize::from(self.0)].contains(&param)
    }
}

impl fmt::Debug for Effect {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
