//! The flags that describe a panel and its driver.

use std::ffi::OsStr;

use brazier_core::Look;
use brazier_editor::panel;
use brazier_looks::Adjustment;
use brazier_protocol::{Calibration, PanelKind, Rotation};
use brazier_st7735::Glass;
use clap::builder::{BoolishValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::exit;

/// The flag that chooses the emulated module's glass.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Panel")]
pub struct GlassArgs {
    /// Which kind of glass to emulate. For an odd one, add +mirrored or offsets, as in bgr+1/24
    /// [default: the panel's usual one]
    #[arg(long, value_name = "PROFILE", ignore_case = true, value_parser = GlassParser)]
    glass: Option<String>,
}

/// Lists the profiles in the help. Their variations are read once the panel is known.
#[derive(Clone)]
struct GlassParser;

fn profiles() -> [PossibleValue; Glass::ALL.len()] {
    Glass::ALL.map(|glass| PossibleValue::new(glass.name()))
}

impl TypedValueParser for GlassParser {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        // A mistyped profile gets clap's own list and suggestion.
        if !value.as_encoded_bytes().contains(&b'+') {
            PossibleValuesParser::new(profiles()).parse_ref(command, arg, value)?;
        }
        str::parse::<String>.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(profiles().into_iter()))
    }
}

impl GlassArgs {
    pub fn glass_of(&self, panel: PanelKind) -> anyhow::Result<Glass> {
        let Some(text) = &self.glass else {
            return Ok(Glass::usual_for(panel));
        };
        match Glass::parse_for(panel, text) {
            Ok(glass) if glass.panel() == panel => Ok(glass),
            Ok(glass) => Err(exit::usage(format!(
                "that glass is not the {panel}'s; give --panel {}",
                glass.panel()
            ))),
            Err(error) => Err(exit::usage(format!("on the {panel}, {error}"))),
        }
    }
}

/// The level of a pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Level {
    Low,
    High,
}

fn panel_parser() -> impl TypedValueParser<Value = PanelKind> {
    let value = |panel: &PanelKind| PossibleValue::new(panel.name()).help(panel.help());
    PossibleValuesParser::new(PanelKind::ALL.iter().map(value)).try_map(|name| name.parse())
}

/// The flags that say which panel a module has, and how it is mounted.
#[derive(clap::Args, Clone, Debug, Default, PartialEq, Eq)]
#[command(next_help_heading = "Panel")]
pub struct ModuleArgs {
    /// The module's controller and size [default: st7735-160x80]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = panel_parser())]
    panel: Option<PanelKind>,
    /// How the module is mounted: 0, 90, 180 or 270. At 90 and 270 it stands upright [default: 0]
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true)]
    rotate: Option<Rotation>,
    /// Whether left and right change places [default: off]
    #[arg(long, value_name = "on|off", num_args = 0..=1, default_missing_value = "on", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    mirror: Option<bool>,
}

impl ModuleArgs {
    /// `base`, but for what is given as flags. Another panel brings its usual settings.
    pub fn applied_to(&self, base: Calibration) -> Calibration {
        let mut chosen = base.with_panel(self.panel.unwrap_or(base.setup.panel));
        chosen.setup.rotation = self.rotate.unwrap_or(base.setup.rotation);
        chosen.setup.mirrored = self.mirror.unwrap_or(base.setup.mirrored);
        chosen.with_setup(chosen.setup)
    }
}

/// The flags that make the driver assume something else than the glass is.
#[derive(clap::Args, Clone, Debug, Default, PartialEq, Eq)]
#[command(next_help_heading = "Panel")]
pub struct DriverArgs {
    #[command(flatten)]
    module: ModuleArgs,
    /// Where the driver puts the picture in the panel's memory [default: as the glass needs]
    #[arg(long, value_name = "X,Y", value_parser = parse_offset)]
    offset: Option<(u16, u16)>,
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

fn parse_offset(input: &str) -> Result<(u16, u16), &'static str> {
    let number = |part: &str| part.trim().parse().ok();
    let offset = (input.split_once([',', '/'])).and_then(|(x, y)| number(x).zip(number(y)));
    offset.ok_or("give X along the long side and Y along the short one, such as 1,26")
}

fn bad_offset(panel: PanelKind, (x, y): (u16, u16)) -> anyhow::Error {
    let (max_x, max_y) = panel.max_offset();
    let advice = match y <= max_x && x <= max_y {
        true => format!("other libraries name the short side first, so you probably mean {y},{x}"),
        false => "if the module is another, name it with --panel".to_owned(),
    };
    exit::usage(format!(
        "--offset {x},{y} does not fit the {panel}, which takes X (0 to {max_x}) and Y (0 to \
         {max_y}); {advice}"
    ))
}

impl DriverArgs {
    /// These flags, and then the board settings that `--set` gave.
    pub fn with_board(&self, board: &[Adjustment]) -> Self {
        Self {
            board: board.to_vec(),
            ..self.clone()
        }
    }

    /// `base`, but for the panel, the mounting and the board settings that are given.
    pub fn module_on(&self, base: Calibration) -> Calibration {
        let mut setup = self.module.applied_to(base).setup;
        // Either flag can ask for a half turn.
        let flipped = self.module.rotate.map(Rotation::is_flipped).max(self.flip);
        setup.rotation = (setup.rotation).with_flipped(flipped.unwrap_or(base.driver.flipped));
        for adjustment in &self.board {
            adjustment.apply(&mut Look::default(), &mut setup);
        }
        base.with_setup(setup)
    }

    /// `base`, but for all that is given.
    pub fn applied_to(&self, base: Calibration) -> anyhow::Result<Calibration> {
        let mut chosen = self.module_on(base);
        let driver = &mut chosen.driver;
        driver.color_order = self.bgr.map_or(driver.color_order, panel::color_order);
        driver.inverted = self.invert.unwrap_or(driver.inverted);
        driver.swap_bytes = self.swap_bytes.unwrap_or(driver.swap_bytes);
        if let Some((x, y)) = self.offset {
            (chosen.set_offsets(x, y)).map_err(|_| bad_offset(chosen.setup.panel, (x, y)))?;
        }
        Ok(chosen)
    }

    /// The glass to emulate, and the calibration that matches it but for what is given.
    pub fn emulating(&self, glass: &GlassArgs) -> anyhow::Result<(Glass, Calibration)> {
        let mounted = self.module_on(Calibration::DEFAULT);
        let glass = glass.glass_of(mounted.setup.panel)?;
        // As released, the default panel's offsets stay those of upright landscape.
        let matched_as = match glass.panel() {
            PanelKind::DEFAULT => Calibration::DEFAULT,
            _ => mounted,
        };
        let matching = panel::matching_calibration(glass, matched_as);
        Ok((glass, self.applied_to(matching)?))
    }
}
