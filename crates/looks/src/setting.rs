//! One `KEY=VALUE` of a look, as the lines of a preset file give it.

use brazier_core::{Effect, Look, Palette, Param, Text};

use crate::value::fraction_note;
use crate::{Adjustment, Error, Noted, Result, parse_value};

/// One change to a look. [`Adjustment`] adds steps, and the settings of a board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// `effect=NAME`
    Effect(Effect),
    /// `palette=NAME`, a list of colours, or with the feature `files` a palette file
    Palette(Palette),
    /// `text=WORDS`
    Text(Text),
    /// A parameter and its stored value
    Param(Param, i16),
}

impl Setting {
    /// Reads `KEY=VALUE`. Letter case, spaces around either part and quotes do not matter.
    ///
    /// A comment may follow after `#`; after a text, only if the text is in quotes.
    pub fn parse(line: &str) -> Result<Self> {
        Self::parse_with_notes(line).map(|noted| noted.value)
    }

    /// Like [`parse`](Self::parse), with what to tell the user about the value.
    ///
    /// ```
    /// use brazier_looks::Setting;
    ///
    /// let setting = Setting::parse_with_notes("brightness = 0.5  # half")?;
    /// assert!(setting.notes[0].to_string().ends_with("did you mean 50?"));
    /// # Ok::<(), brazier_looks::Error>(())
    /// ```
    pub fn parse_with_notes(line: &str) -> Result<Noted<Self>> {
        let Noted { value, notes } = Adjustment::parse(line)?;
        value.require_look()?;
        match value {
            Adjustment::Look(value) => Ok(Noted { value, notes }),
            _ => Err(Error::new(format!(
                "there is no value here to step from; write {}=VALUE",
                value.name()
            ))),
        }
    }

    pub(crate) fn param(param: Param, value: &str) -> Result<Noted<Self>> {
        let setting = Self::Param(param, parse_value(param, value)?);
        Ok(Noted::plain(setting).with(fraction_note(param, value)))
    }

    /// The default look of the last effect that `settings` name: what they are laid over.
    pub fn defaults_for(settings: &[Self]) -> Option<Look> {
        settings.iter().rev().find_map(|setting| match setting {
            Self::Effect(effect) => Some(Look::new(*effect)),
            _ => None,
        })
    }

    /// Makes the change. A value that did not come from [`parse`](Self::parse) is held to its range.
    pub fn apply(&self, look: &mut Look) {
        match *self {
            Self::Effect(effect) => look.effect = effect,
            Self::Palette(palette) => look.palette = palette,
            Self::Text(text) => look.text = text,
            Self::Param(param, value) => {
                look.set(param, value.clamp(param.min(), param.max()))
                    .expect("the value was clamped to its range");
            }
        }
    }
}
