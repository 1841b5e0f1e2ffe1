//! The left side of `KEY=VALUE`: one lookup, and one set of hints, for looks and boards alike.

use brazier_core::Param;
use brazier_protocol::BoardSetting;

use crate::error::quoted;
use crate::names::{canonical, unknown_among};
use crate::{Error, Hint, Result};

/// What a line is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Key {
    Effect,
    Palette,
    Text,
    Param(Param),
    Board(BoardSetting),
}

impl Key {
    fn all() -> impl Iterator<Item = Self> {
        [Self::Effect, Self::Palette, Self::Text]
            .into_iter()
            .chain(Param::all().map(Self::Param))
            .chain(BoardSetting::all().map(Self::Board))
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Effect => "effect",
            Self::Palette => "palette",
            Self::Text => "text",
            Self::Param(param) => param.name(),
            Self::Board(setting) => setting.name(),
        }
    }

    pub(crate) fn is_of_board(self) -> bool {
        matches!(self, Self::Board(_))
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        let wanted = canonical(name);
        Self::all().find(|key| key.name() == wanted)
    }

    pub(crate) fn find(name: &str) -> Result<Self> {
        Self::named(name).ok_or_else(|| {
            let wanted = canonical(name);
            if ["color", "colour", "colors", "colours", "gradient"].contains(&wanted.as_str()) {
                return Error::new(format!(
                    "unknown key {}; the colours are set by 'palette', as in palette=black,red,yellow",
                    quoted(name.trim())
                ));
            }
            if wanted == "preset" {
                let message = "unknown key 'preset'; a preset is opened whole, not set as a key";
                return Error::new(message).with_hint(Hint::OpenAsPreset);
            }
            let names: Vec<&str> = Self::all().map(Self::name).collect();
            unknown_among("key", name, names, Hint::ListKeys)
        })
    }

    /// The error for a board's setting that stands among a look's.
    pub(crate) fn belongs_on_board(self) -> Error {
        Error::new(format!(
            "{} is a setting of the board, so no look, preset or link holds it; remove it here, and set it on the board",
            self.name()
        ))
        .with_hint(Hint::SetOnBoard)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_keys_have_the_same_name() {
        for key in Key::all() {
            assert!(Key::named(key.name()) == Some(key), "{}", key.name());
        }
    }
}
