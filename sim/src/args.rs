//! The groups of flags that several commands share.

use std::path::{Path, PathBuf};

use brazier_core::{Effect, Look};
use brazier_looks::{Setting, find_effect, find_palette, find_preset};
use brazier_protocol::DriverSettings;
use brazier_st7735::Glass;
use clap::builder::{BoolishValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::terminal::say;
use crate::{exit, panel};

/// The seed when `--seed` is not given.
pub const DEFAULT_SEED: u32 = 1;

/// The flags that choose a look.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Look")]
pub struct LookArgs {
    /// Effect to draw (see `brazier list effects`)
    #[arg(long, value_name = "NAME", value_parser = find_effect)]
    effect: Option<Effect>,
    /// Built-in or saved preset to start from, or a preset file
    #[arg(long, value_name = "NAME|FILE")]
    preset: Option<PathBuf>,
    /// Built-in palette, a WLED .json or GIMP .gpl file, or colours such as 000000,ff8000
    #[arg(long, value_name = "NAME|FILE")]
    palette: Option<PathBuf>,
    /// Change one setting (see `brazier list params`); may be repeated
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
    /// Whether any flag but `--seed` was given.
    pub given: bool,
}

impl LookArgs {
    /// Starts from the preset and lays `--effect`, `--palette` and each `--set` over it.
    ///
    /// Files are read afresh at each call.
    pub fn resolve(&self) -> anyhow::Result<Chosen> {
        self.resolve_on(Look::default())
    }

    /// Like [`resolve`](Self::resolve), but starts from `base` if neither preset nor effect is given.
    pub fn resolve_on(&self, base: Look) -> anyhow::Result<Chosen> {
        let settings = self.settings().map_err(blame)?;
        let (mut look, preset_file) = match &self.preset {
            Some(preset) => find_preset(preset).map_err(blame)?,
            None => (Setting::defaults_for(&settings).unwrap_or(base), None),
        };
        settings.iter().for_each(|setting| setting.apply(&mut look));
        note_idle_settings(&settings, look.effect);
        let preset = preset_file.as_deref().or(self.preset.as_deref());
        Ok(Chosen {
            preset_name: preset
                .and_then(Path::file_stem)
                .map(|name| name.to_string_lossy().into_owned()),
            look,
            seed: self.seed.unwrap_or(DEFAULT_SEED),
            preset_file,
            given: self.preset.is_some() || !settings.is_empty(),
        })
    }

    fn settings(&self) -> brazier_looks::Result<Vec<Setting>> {
        let effect = self.effect.map(|effect| Ok(Setting::Effect(effect)));
        let palette = self
            .palette
            .as_deref()
            .map(|palette| find_palette(palette).map(Setting::Palette));
        let set = self.set.iter().map(|line| Setting::parse(line));
        effect.into_iter().chain(palette).chain(set).collect()
    }
}

/// A bad file is a failure; a bad name or value is wrong usage.
fn blame(error: brazier_looks::Error) -> anyhow::Error {
    if error.file().is_some() {
        error.into()
    } else {
        exit::usage(error)
    }
}

fn note_idle_settings(settings: &[Setting], effect: Effect) {
    for setting in settings {
        if let Setting::Param(param, _) = setting
            && !param.applies_to(effect)
        {
            say(format_args!(
                "note: the {} effect does not use {}",
                effect.name(),
                param.name()
            ));
        }
    }
}

/// The flag that chooses which module is emulated.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Panel")]
pub struct GlassArgs {
    /// Which kind of module to emulate
    #[arg(long, value_name = "PROFILE", ignore_case = true, default_value_t, value_parser = glass_parser())]
    glass: Glass,
}

fn glass_parser() -> impl TypedValueParser<Value = Glass> {
    let profiles = Glass::ALL.map(|glass| PossibleValue::new(glass.name()).help(glass.help()));
    PossibleValuesParser::new(profiles).try_map(|name| name.parse::<Glass>())
}

impl GlassArgs {
    pub fn glass(&self) -> Glass {
        self.glass
    }
}

/// The flags that make the driver assume something else than the glass is.
#[derive(clap::Args, Clone, Debug, Default, PartialEq, Eq)]
#[command(next_help_heading = "Panel")]
pub struct DriverArgs {
    /// Where the driver puts the picture in the panel's memory [default: as the glass needs]
    #[arg(long, value_name = "X,Y", value_parser = parse_offset)]
    offset: Option<(u8, u8)>,
    /// Whether the driver corrects for swapped red and blue [default: as the glass needs]
    #[arg(long, value_name = "on|off", num_args = 0..=1, default_missing_value = "on", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    bgr: Option<bool>,
    /// Whether the driver inverts the colours [default: as the glass needs]
    #[arg(long, value_name = "on|off", num_args = 0..=1, default_missing_value = "on", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    invert: Option<bool>,
    /// Whether the driver sends each pixel's low byte first [default: off]
    #[arg(long, value_name = "on|off", num_args = 0..=1, default_missing_value = "on", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    swap_bytes: Option<bool>,
    /// Whether the driver turns the picture by 180 degrees [default: off]
    #[arg(long, value_name = "on|off", num_args = 0..=1, default_missing_value = "on", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    flip: Option<bool>,
    /// Draw the test card instead of the fire
    #[arg(long)]
    pub test_card: bool,
}

fn parse_offset(input: &str) -> Result<(u8, u8), String> {
    let number = |part: &str, max: u8| part.trim().parse().ok().filter(|&number| number <= max);
    let (max_x, max_y) = (DriverSettings::MAX_X_OFFSET, DriverSettings::MAX_Y_OFFSET);
    input
        .split_once([',', '/'])
        .and_then(|(x, y)| number(x, max_x).zip(number(y, max_y)))
        .ok_or_else(|| format!("give X (0 to {max_x}) and Y (0 to {max_y}), such as 1,26"))
}

impl DriverArgs {
    /// The settings that match `glass`, but for those given as flags.
    pub fn settings(&self, glass: Glass) -> DriverSettings {
        self.settings_on(panel::matching_settings(glass))
    }

    /// `base`, but for the settings given as flags.
    pub fn settings_on(&self, base: DriverSettings) -> DriverSettings {
        let (x_offset, y_offset) = self.offset.unwrap_or((base.x_offset, base.y_offset));
        DriverSettings {
            x_offset,
            y_offset,
            color_order: self.bgr.map_or(base.color_order, panel::color_order),
            inverted: self.invert.unwrap_or(base.inverted),
            swap_bytes: self.swap_bytes.unwrap_or(base.swap_bytes),
            flipped: self.flip.unwrap_or(base.flipped),
            ..base
        }
    }
}
