//! One line of `set`, `--set` or `stream`: a value or a step, for the look or for the board.

use brazier_core::{Kind, Look, Palette, Param};
use brazier_protocol::{BoardSetting, BoardValue, Setup};

use crate::board_setting::{parse_board_step, stepped};
use crate::error::quoted;
use crate::input::unquote;
use crate::key::Key;
use crate::line::{text_of, without_comment};
use crate::text::parse_text;
use crate::value::{Scale, fraction_note};
use crate::{
    Error, Noted, Result, Setting, find_effect, format_board_range, format_board_value,
    format_value, palette_name, parse_board_value,
};

/// One change to a look or to a board's own settings.
///
/// ```
/// use brazier_core::Look;
/// use brazier_looks::Adjustment;
/// use brazier_protocol::Setup;
///
/// let (mut look, mut setup) = (Look::default(), Setup::DEFAULT);
/// for line in ["wind=+10", "wind+=15", "name=Porch"] {
///     Adjustment::parse(line)?.value.apply(&mut look, &mut setup);
/// }
/// assert_eq!(Adjustment::parse("wind-=5")?.value.value_in(&look, &setup), "25");
/// assert_eq!(setup.name.as_str(), "Porch");
/// # Ok::<(), brazier_looks::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "one is made for each line")]
pub enum Adjustment {
    /// `KEY=VALUE`, of the look
    Look(Setting),
    /// `KEY+=N` or `KEY-=N`: a parameter, and what to add to its stored value
    Step(Param, i32),
    /// `KEY=VALUE`, of the board
    Board(BoardSetting, BoardValue),
    /// `KEY+=N` or `KEY-=N`: a number or a time of the board, and what to add to its value
    BoardStep(BoardSetting, i32),
}

impl Adjustment {
    /// Reads `KEY=VALUE`, `KEY+=N` or `KEY-=N`, as leniently as [`Setting::parse`].
    pub fn parse(line: &str) -> Result<Noted<Self>> {
        let line = line.trim_start_matches('\u{FEFF}').trim();
        let (key, value) = line.split_once('=').ok_or_else(|| {
            Error::new(format!(
                "{} has no '='; write KEY=VALUE, such as effect=doom",
                quoted(line)
            ))
        })?;
        let bare = unquote(without_comment(value));
        let key = key.trim_end();
        if let Some(name) = key.strip_suffix(['+', '-', '−']) {
            let sign = if key.ends_with('+') { 1 } else { -1 };
            return Self::step(Key::find(name)?, sign, bare);
        }
        let setting = match Key::find(key)? {
            Key::Effect => Noted::plain(Setting::Effect(find_effect(bare)?)),
            Key::Palette => palette_of(unquote(value), bare)?.map(Setting::Palette),
            Key::Text => parse_text(text_of(value))?.map(Setting::Text),
            Key::Param(param) => Setting::param(param, bare)?,
            Key::Board(setting) => {
                let is_text = matches!(setting.default_value(), BoardValue::Name(_));
                let value = parse_board_value(setting, if is_text { text_of(value) } else { bare });
                return Ok(Noted::plain(Self::Board(setting, value?)));
            }
        };
        Ok(setting.map(Self::Look))
    }

    fn step(key: Key, sign: i32, amount: &str) -> Result<Noted<Self>> {
        if let Key::Board(setting) = key
            && let Some(step) = parse_board_step(setting, amount)
        {
            return Ok(Noted::plain(Self::BoardStep(setting, sign * step?)));
        }
        match key {
            Key::Param(param) if matches!(param.kind(), Kind::Number) => {
                let step = Self::Step(param, sign * Scale::of(param).parse_step(amount)?);
                Ok(Noted::plain(step).with(fraction_note(param, amount)))
            }
            _ => Err(Error::new(format!(
                "{0} has no steps; give its value, as in {0}=VALUE",
                key.name()
            ))),
        }
    }

    /// Makes the change in whichever of the two it is for. A step stops at the end of its range.
    /// What [`try_apply`](Self::try_apply) would refuse changes nothing.
    pub fn apply(&self, look: &mut Look, setup: &mut Setup) {
        self.try_apply(look, setup).unwrap_or_default();
    }

    /// As [`apply`](Self::apply), but fails if the wiring has no pin left for the LEDs.
    pub fn try_apply(&self, look: &mut Look, setup: &mut Setup) -> Result<()> {
        match *self {
            Self::Look(setting) => setting.apply(look),
            Self::Step(param, step) => {
                let sum = i32::from(look.get(param)).saturating_add(step);
                let value = sum.clamp(param.min().into(), param.max().into());
                Setting::Param(param, value as i16).apply(look);
            }
            Self::Board(setting, value) => set_on_board(setting, value, setup)?,
            Self::BoardStep(setting, step) => {
                set_on_board(setting, stepped(setting, setup, step), setup)?;
            }
        }
        Ok(())
    }

    /// The key that it changes.
    pub fn name(&self) -> &'static str {
        self.key().name()
    }

    /// The parameter that it changes, if it is one.
    pub fn param(&self) -> Option<Param> {
        match self.key() {
            Key::Param(param) => Some(param),
            _ => None,
        }
    }

    /// The board's setting that it changes, unless it is for the look.
    pub fn board_setting(&self) -> Option<BoardSetting> {
        match self.key() {
            Key::Board(setting) => Some(setting),
            _ => None,
        }
    }

    /// Fails if it is for the board, with an error that says where it belongs.
    pub fn require_look(&self) -> Result<()> {
        match self.key() {
            key if key.is_of_board() => Err(key.belongs_on_board()),
            _ => Ok(()),
        }
    }

    /// The value that its key has in these, in words.
    pub fn value_in(&self, look: &Look, setup: &Setup) -> String {
        match self.key() {
            Key::Effect => look.effect.name().to_owned(),
            Key::Palette => palette_name(&look.palette).to_owned(),
            Key::Text => look.text.to_string(),
            Key::Param(param) => format_value(param, look.get(param)),
            Key::Board(setting) => format_board_value(setting, setting.get(setup)),
        }
    }

    fn key(&self) -> Key {
        match *self {
            Self::Look(Setting::Effect(_)) => Key::Effect,
            Self::Look(Setting::Palette(_)) => Key::Palette,
            Self::Look(Setting::Text(_)) => Key::Text,
            Self::Look(Setting::Param(param, _)) | Self::Step(param, _) => Key::Param(param),
            Self::Board(setting, _) | Self::BoardStep(setting, _) => Key::Board(setting),
        }
    }
}

fn set_on_board(setting: BoardSetting, value: BoardValue, setup: &mut Setup) -> Result<()> {
    setting.set(setup, value).map_err(|_| {
        Error::new(match setting.wiring_for(value, setup.wiring) {
            Err(clash) => format!("{clash}, and tell the board with `brazier calibrate --wiring`"),
            Ok(_) => format!("{} takes {}", setting.name(), format_board_range(setting)),
        })
    })
}

/// A `#` in a file's name starts no comment.
#[cfg(feature = "files")]
fn palette_of(whole: &str, without_comment: &str) -> Result<Noted<Palette>> {
    let is_file = std::path::Path::new(whole).is_file();
    crate::find_palette_with_notes(if is_file { whole } else { without_comment }.as_ref())
}

#[cfg(not(feature = "files"))]
fn palette_of(_whole: &str, without_comment: &str) -> Result<Noted<Palette>> {
    crate::palette::describe(without_comment)
}
