//! The groups of flags that several commands share.

/// The flags that choose a look.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Look")]
pub struct LookArgs {
    /// Effect to draw (see `brazier list effects`)
    #[arg(long, value_name = "NAME")]
    effect: Option<String>,
    /// Built-in or saved preset to start from, or a preset file
    #[arg(long, value_name = "NAME|FILE")]
    preset: Option<std::path::PathBuf>,
    /// Built-in palette, or a WLED .json or GIMP .gpl file
    #[arg(long, value_name = "NAME|FILE")]
    palette: Option<std::path::PathBuf>,
    /// Change one setting, in the units the sliders show; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Seed of the random numbers: the same seed gives the same frames
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
}

/// The flag that chooses which module is emulated.
#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Panel")]
pub struct GlassArgs {
    /// Which kind of module to emulate
    #[arg(long, value_name = "PROFILE")]
    glass: Option<String>,
}
