//! Everything that decides how the fire looks.

use core::fmt;

use crate::{
    Effect, Gradient, Palette, Param, Text,
    effects::{FIREPLACE, WICK},
    params::{
        self,
        common::{BED, FROM_BLACK, REVERSE, SPARKS, SWIRL, TEXT_MODE, TURBULENCE},
    },
};

/// An effect, a palette, a text and a valid value for every parameter.
///
/// The parameters of the other effects are kept too, so switching away and back loses nothing.
///
/// ```
/// use brazier_core::{Effect, Look, NamedPalette, Palette, Param, Text};
///
/// let mut look = Look::new(Effect::from_name("doom").unwrap());
/// look.palette = Palette::Named(NamedPalette::from_name("ice").unwrap());
/// look.text = Text::new("Hello")?;
/// look.set(Param::from_name("height").unwrap(), 150)?;
/// # Ok::<(), Box<dyn core::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Look {
    /// The family of fire.
    pub effect: Effect,
    /// The colours, cold to hot.
    pub palette: Palette,
    /// The words shown, if any.
    pub text: Text,
    values: [i16; params::COUNT],
}

impl Look {
    /// All zero bytes, for an engine that has not been started.
    pub(crate) const BLANK: Self = Self {
        effect: Effect::FIRST,
        palette: Palette::Auto,
        text: Text::EMPTY,
        values: [0; params::COUNT],
    };

    /// The default look of a family.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn new(effect: Effect) -> Self {
        let mut look = Self::BLANK;
        look.effect = effect;
        for param in Param::all() {
            look.values[param.slot()] = param.default();
        }
        look
    }

    /// The look of the preset `fireplace`, which a new board shows. Unlike [`Preset`](crate::Preset),
    /// this brings no other looks and no names into a firmware image.
    pub fn fireplace() -> Self {
        let mut look = Self::new(Effect::FLUID);
        for &(param, value) in FIREPLACE {
            look.values[param.slot()] = value;
        }
        look
    }

    /// The stored value of a parameter; see [`Param::decimals`].
    #[inline]
    pub fn get(&self, param: Param) -> i16 {
        self.values[param.slot()]
    }

    /// Changes a parameter, unless the value is outside its range.
    pub fn set(&mut self, param: Param, value: i16) -> Result<(), OutOfRange> {
        if !(param.min()..=param.max()).contains(&value) {
            return Err(OutOfRange { param, value });
        }
        self.values[param.slot()] = value;
        Ok(())
    }

    /// The colours that the palette stands for with this effect.
    pub fn gradient(&self) -> Gradient {
        Gradient::from_valid(self.palette.stops(self.effect))
    }

    /// The colours as the fire shows them: [`Look::gradient`] after `reverse` and `from-black`.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub fn shown_gradient(&self) -> Gradient {
        let mut gradient = self.gradient();
        if self.is_on(REVERSE) {
            gradient.reverse();
        }
        if self.is_on(FROM_BLACK) {
            gradient.start_from_black();
        }
        gradient
    }

    #[inline(always)]
    pub(crate) fn value(&self, param: Param) -> i32 {
        self.get(param).into()
    }

    #[inline(always)]
    pub(crate) fn is_on(&self, param: Param) -> bool {
        self.get(param) != 0
    }

    pub(crate) fn has_text(&self) -> bool {
        !self.text.latin1().trim_ascii().is_empty()
    }

    /// Whether the text is the fuel, in place of the floor.
    pub(crate) fn burns_text(&self) -> bool {
        self.has_text() && self.get(TEXT_MODE) == 2 && self.effect.keeps_heat()
    }

    /// Whether the fire shows only through the text, which leaves no place for a bed.
    pub(crate) fn is_masked(&self) -> bool {
        self.has_text() && self.get(TEXT_MODE) == 1
    }

    /// Whether embers outlast the flames. They do where there is a bed, or fuel that throws sparks.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub(crate) fn has_embers(&self) -> bool {
        (self.is_on(BED) || self.is_on(SPARKS)) && !self.effect.ignores(BED) && !self.is_masked()
    }

    /// Whether it is a candle or a lamp, on which nobody puts a log.
    pub(crate) fn has_wick(&self) -> bool {
        self.effect.ignores(SPARKS) || (self.effect == Effect::FLUID && self.is_on(WICK))
    }

    /// Whether the eddies move, as they do for `turbulence` and `swirl`.
    pub(crate) fn has_eddies(&self) -> bool {
        self.is_on(TURBULENCE) || self.is_on(SWIRL)
    }

    /// A percentage as a fraction of 256.
    #[cfg_attr(target_arch = "xtensa", inline(never))]
    pub(crate) fn fraction(&self, param: Param) -> i32 {
        // 2.56 in 16.16, which spares a division; exact at every multiple of 25.
        (self.value(param) * 167_772 + 0x8000) >> 16
    }
}

impl Default for Look {
    /// The default look of `flame`, which is what flags and files that name no effect mean.
    fn default() -> Self {
        Self::new(Effect::FIRST)
    }
}

/// A value that its parameter does not allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfRange {
    /// The parameter that was to be set.
    pub param: Param,
    /// The stored value that was refused.
    pub value: i16,
}

impl fmt::Display for OutOfRange {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { param, value } = *self;
        write!(
            formatter,
            "{} takes stored values from {} to {}, not {value}",
            param.name(),
            param.min(),
            param.max()
        )
    }
}

impl core::error::Error for OutOfRange {}
