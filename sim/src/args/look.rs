//! The flags that choose a look.

use std::path::{Path, PathBuf};

use brazier_core::{Effect, Look};
use brazier_looks::{
    Adjustment, BUILT_IN_PREFIX, FireFix, Hint, Noted, Setting, find_effect,
    find_palette_with_notes, find_preset_with_notes, parse_link, preset_name,
};
use brazier_protocol::Setup;

use crate::exit;
use crate::terminal::say;

/// The seed when `--seed` is not given.
pub const DEFAULT_SEED: u32 = 1;

/// The flags that choose a look.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Look")]
pub struct LookArgs {
    /// Effect to draw (see `brazier list effects`)
    #[arg(long, value_name = "NAME", value_parser = find_effect)]
    effect: Option<Effect>,
    /// Built-in or saved preset to start from, a preset file, or a link to a look
    #[arg(long, value_name = "NAME|FILE|LINK")]
    preset: Option<PathBuf>,
    /// Built-in palette, a palette file (WLED, FastLED, CSS, GIMP, a list or a PNG strip), or colours such as black,ff8000
    #[arg(long, value_name = "NAME|FILE")]
    palette: Option<PathBuf>,
    /// Change one setting (see `brazier list params`), or step it as in wind+=10; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Seed of the random numbers: the same seed gives the same frames [default: 1]
    #[arg(long, value_name = "N")]
    pub seed: Option<u32>,
}

/// What the look flags add up to.
pub struct Chosen {
    pub look: Look,
    pub seed: u32,
    /// What `--preset` gave, without folder or extension.
    pub preset_name: Option<String>,
    /// The file that `--preset` led to, unless it named a built-in preset.
    pub preset_file: Option<PathBuf>,
    /// Whether any flag but `--seed` said something of the look.
    pub given: bool,
    /// What `--set` said of the board.
    pub board: Vec<Adjustment>,
}

impl Chosen {
    /// `setup` with what `--set` said of the board.
    pub fn applied_to(&self, mut setup: Setup) -> anyhow::Result<Setup> {
        for adjustment in &self.board {
            adjustment.try_apply(&mut Look::default(), &mut setup)?;
        }
        Ok(setup)
    }
}

impl LookArgs {
    /// Starts from the preset and lays `--effect`, `--palette` and each `--set` over it.
    ///
    /// Files are read afresh at each call.
    pub fn resolve(&self) -> anyhow::Result<Chosen> {
        let chosen = self.resolve_with_board()?;
        let mut misplaced = chosen.board.iter();
        misplaced
            .try_for_each(Adjustment::require_look)
            .map_err(blame)?;
        Ok(chosen)
    }

    /// Like [`resolve`](Self::resolve), for a command whose `--set` takes board settings too.
    pub fn resolve_with_board(&self) -> anyhow::Result<Chosen> {
        let is_of_board = |adjustment: &Adjustment| adjustment.board_setting().is_some();
        let (board, of_look): (Vec<_>, Vec<_>) =
            self.adjustments()?.into_iter().partition(is_of_board);
        let last_effect = of_look
            .iter()
            .rev()
            .find_map(|adjustment| match adjustment {
                Adjustment::Look(Setting::Effect(effect)) => Some(*effect),
                _ => None,
            });
        let (mut look, preset_file) = match &self.preset {
            Some(preset) => tell_notes(find_preset_with_notes(preset).map_err(blame)?),
            None => (last_effect.map(Look::new).unwrap_or_default(), None),
        };
        for adjustment in &of_look {
            adjustment.apply(&mut look, &mut Setup::default());
        }
        note_surprises(&of_look, &look, "--set ");
        let preset = preset_file.as_deref().or(self.preset.as_deref());
        Ok(Chosen {
            preset_name: preset.and_then(name_of),
            look,
            seed: self.seed.unwrap_or(DEFAULT_SEED),
            preset_file,
            given: self.preset.is_some() || !of_look.is_empty(),
            board,
        })
    }

    fn adjustments(&self) -> anyhow::Result<Vec<Adjustment>> {
        let palette = self.palette.as_deref().map(find_palette_with_notes);
        let palette = palette.transpose().map_err(blame)?.map(tell_notes);
        let flags = [
            self.effect.map(Setting::Effect),
            palette.map(Setting::Palette),
        ];
        let flags = flags.into_iter().flatten().map(Adjustment::Look);
        Ok(flags.chain(parse_adjustments(&self.set)?).collect())
    }
}

/// Reads each `KEY=VALUE` of a command line.
pub fn parse_adjustments(words: &[String]) -> anyhow::Result<Vec<Adjustment>> {
    let parse = |word: &String| Adjustment::parse(word).map(tell_notes).map_err(blame);
    words.iter().map(parse).collect()
}

fn tell_notes<T>(noted: Noted<T>) -> T {
    noted
        .notes
        .iter()
        .for_each(|note| say(format_args!("note: {note}")));
    noted.value
}

/// Names the settings that would keep the palette from filling the screen, each after `flag`.
pub fn bright_background_advice(look: &Look, flag: &str) -> Option<String> {
    let settings: Vec<String> = FireFix::changes_for(look)
        .into_iter()
        .map(|(param, on)| format!("{flag}{}={}", param.name(), if on { "on" } else { "off" }))
        .collect();
    (!settings.is_empty()).then(|| {
        format!(
            "the palette starts from a bright colour, which fills the background; for a fire, add {}",
            settings.join(" and ")
        )
    })
}

fn name_of(preset: &Path) -> Option<String> {
    if let Ok(link) = parse_link(&preset.to_string_lossy()) {
        return Some(link.value.name.unwrap_or_else(|| "From a link".to_owned()));
    }
    preset_name(preset).or_else(|| {
        let stem = preset.file_stem()?.to_string_lossy();
        Some(stem.trim_start_matches(BUILT_IN_PREFIX).to_owned())
    })
}

/// The error's message, and what its hint means on the command line.
pub fn with_help(error: &brazier_looks::Error) -> String {
    let help = match error.hint() {
        Some(Hint::ListPresets) => "`brazier list presets` shows them all",
        Some(Hint::ListPalettes) => "`brazier list palettes` shows them all",
        Some(Hint::ListKeys) => "`brazier list params` and `brazier list settings` show them all",
        Some(Hint::OpenAsPalette) => "--palette takes colours and palette files",
        Some(Hint::OpenAsPreset) => "--preset takes presets and links",
        Some(Hint::OpenInWindow) => {
            "start `brazier` and drop the file on it; --preset then takes their names"
        }
        Some(Hint::SetOnBoard) => "`brazier set` does that",
        _ => return error.to_string(),
    };
    format!("{error} ({help})")
}

/// A bad file is a failure; a bad name or value is wrong usage.
fn blame(error: brazier_looks::Error) -> anyhow::Error {
    if error.file().is_some() {
        anyhow::anyhow!(with_help(&error))
    } else {
        exit::usage(with_help(&error))
    }
}

/// Says where `look`, which `adjustments` led to, may not be what was meant. A setting is given
/// after `flag`.
pub fn note_surprises(adjustments: &[Adjustment], look: &Look, flag: &str) {
    let params = adjustments.iter().filter_map(Adjustment::param);
    for param in params.filter(|param| !param.applies_to(look.effect)) {
        say(format_args!(
            "note: the {} effect does not use {}",
            look.effect.name(),
            param.name()
        ));
    }
    let is_palette = |adjustment| matches!(adjustment, &Adjustment::Look(Setting::Palette(_)));
    if adjustments.iter().any(is_palette)
        && let Some(advice) = bright_background_advice(look, flag)
    {
        say(format_args!("note: {advice}"));
    }
}
