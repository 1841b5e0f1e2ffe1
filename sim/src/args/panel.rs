//! The flags that describe a panel and its driver.

use std::ffi::OsStr;

use brazier_core::Look;
use brazier_editor::panel;
use brazier_looks::Adjustment;
use brazier_protocol::{DriverSettings, Rotation, Setup};
use brazier_st7735::Glass;
use clap::builder::{BoolishValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};

/// The flag that chooses which module is emulated.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Panel")]
pub struct GlassArgs {
    /// Which kind of module to emulate. For an odd one, add +mirrored or offsets, as in bgr+1/24
    #[arg(long, value_name = "PROFILE", ignore_case = true, default_value_t, value_parser = GlassParser)]
    glass: Glass,
}

/// Lists the profiles in the help, and takes their variations too.
#[derive(Clone)]
struct GlassParser;

fn profiles() -> [PossibleValue; Glass::ALL.len()] {
    Glass::ALL.map(|glass| PossibleValue::new(glass.name()).help(glass.help()))
}

impl TypedValueParser for GlassParser {
    type Value = Glass;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<Glass, clap::Error> {
        // A mistyped profile gets clap's own list and suggestion.
        if !value.as_encoded_bytes().contains(&b'+') {
            PossibleValuesParser::new(profiles()).parse_ref(command, arg, value)?;
        }
        str::parse::<Glass>.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(profiles().into_iter()))
    }
}

impl GlassArgs {
    pub fn glass(&self) -> Glass {
        self.glass
    }
}

/// The flags that say how a module is mounted.
#[derive(clap::Args, Clone, Debug, Default, PartialEq, Eq)]
#[command(next_help_heading = "Panel")]
pub struct MountingArgs {
    /// How the module is mounted: 0, 90, 180 or 270. At 90 and 270 it stands upright [default: 0]
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true)]
    rotate: Option<Rotation>,
    /// Whether left and right change places [default: off]
    #[arg(long, value_name = "on|off", num_args = 0..=1, default_missing_value = "on", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    mirror: Option<bool>,
}

impl MountingArgs {
    /// `base`, but for what is given as flags.
    pub fn setup_on(&self, mut base: Setup) -> Setup {
        base.rotation = self.rotate.unwrap_or(base.rotation);
        base.mirrored = self.mirror.unwrap_or(base.mirrored);
        base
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
    #[command(flatten)]
    mounting: MountingArgs,
    /// Draw the test card instead of the fire
    #[arg(long)]
    pub test_card: bool,
    /// The board settings among `--set`, which have the last word.
    #[arg(skip)]
    board: Vec<Adjustment>,
}

/// These flags name their defaults for an emulated panel. On a board, what is not given stays.
pub fn without_default(arg: clap::Arg) -> clap::Arg {
    let help = arg.get_help().map(ToString::to_string).unwrap_or_default();
    match help.split_once(" [default: ") {
        Some((help, _)) if arg.get_help_heading() == Some("Panel") => arg.help(help.to_owned()),
        _ => arg,
    }
}

fn parse_offset(input: &str) -> Result<(u8, u8), String> {
    let number = |part: &str, max: u8| part.trim().parse().ok().filter(|&number| number <= max);
    let (max_x, max_y) = (DriverSettings::MAX_X_OFFSET, DriverSettings::MAX_Y_OFFSET);
    let offset = |(x, y): (&str, &str)| number(x, max_x).zip(number(y, max_y));
    let parts = input.split_once([',', '/']);
    parts.and_then(offset).ok_or_else(|| {
        let range = format!("give X (0 to {max_x}) and Y (0 to {max_y})");
        match parts.and_then(|(first, second)| offset((second, first))) {
            Some((x, y)) => format!(
                "{range}: other libraries name the short side first, so you probably mean {x},{y}"
            ),
            None => format!("{range}, such as 1,26"),
        }
    })
}

impl DriverArgs {
    /// These flags, and then the board settings that `--set` gave.
    pub fn with_board(&self, board: &[Adjustment]) -> Self {
        Self {
            board: board.to_vec(),
            ..self.clone()
        }
    }

    /// The settings that match `glass`, but for those given as flags.
    pub fn settings(&self, glass: Glass) -> DriverSettings {
        self.settings_on(panel::matching_settings(glass))
    }

    /// The mounting that the flags give.
    pub fn setup(&self) -> Setup {
        self.setup_on(Setup::DEFAULT)
    }

    /// `base`, but for the mounting given as flags.
    pub fn setup_on(&self, base: Setup) -> Setup {
        let mut setup = self.mounting.setup_on(base);
        let flipped = self.flipped().unwrap_or(base.rotation.is_flipped());
        setup.rotation = setup.rotation.with_flipped(flipped);
        for adjustment in &self.board {
            adjustment.apply(&mut Look::default(), &mut setup);
        }
        setup
    }

    /// Whether the flags ask for a half turn, if they say. Either of them can ask.
    fn flipped(&self) -> Option<bool> {
        let turned = self.mounting.rotate.map(Rotation::is_flipped);
        turned.max(self.flip)
    }

    /// `base`, but for the settings given as flags.
    pub fn settings_on(&self, base: DriverSettings) -> DriverSettings {
        let (x_offset, y_offset) = self.offset.unwrap_or((base.x_offset, base.y_offset));
        let mut mounted = Setup::DEFAULT;
        mounted.rotation = mounted.rotation.with_flipped(base.flipped);
        DriverSettings {
            x_offset,
            y_offset,
            color_order: self.bgr.map_or(base.color_order, panel::color_order),
            inverted: self.invert.unwrap_or(base.inverted),
            swap_bytes: self.swap_bytes.unwrap_or(base.swap_bytes),
            flipped: self.setup_on(mounted).rotation.is_flipped(),
            ..base
        }
    }
}
