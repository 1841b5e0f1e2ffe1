//! `brazier list`: what there is.

mod catalog;
mod ports;
mod table;

use std::io::Write;

use brazier_link::Ports;
use serde_json::Value;

pub use self::catalog::board_value_json;
use crate::exit::{self, Stdout};

/// The flags of `brazier list`.
#[derive(clap::Args)]
pub struct Args {
    /// What to list [default: all but the ports]
    #[arg(ignore_case = true)]
    what: Option<Subject>,
    /// Print JSON, for scripts
    #[arg(long)]
    json: bool,
    /// For ports: ask each that may be a board for its name and id. Opening a port restarts some
    /// other devices, such as an Arduino
    #[arg(long)]
    ask: bool,
    /// Print the tables of docs/reference/settings.md
    #[arg(long, hide = true, conflicts_with_all = ["json", "what"])]
    markdown: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Subject {
    Effects,
    #[value(alias = "parameters")]
    Params,
    Settings,
    Panels,
    Palettes,
    Presets,
    Ports,
}

const REFERENCE_HEAD: &str = "\
# Settings

The names that `--effect`, `--set`, `--palette`, `--panel` and `set` take; [the gallery](gallery.md) has the presets.
`brazier list` prints the same tables, and `./bootstrap reference` writes this page from them.
";

pub fn run(args: &Args, system: &mut dyn Ports) -> anyhow::Result<()> {
    if args.ask && args.what != Some(Subject::Ports) {
        return Err(exit::usage(
            "only ports can be asked: `brazier list ports --ask`",
        ));
    }
    let table = match args.what {
        None => return list_all(args),
        Some(Subject::Ports) => return ports::print(system, args.ask, args.json),
        Some(Subject::Effects) => catalog::effects(),
        Some(Subject::Params) => catalog::params(),
        Some(Subject::Settings) => catalog::settings(),
        Some(Subject::Panels) => catalog::panels(),
        Some(Subject::Palettes) => catalog::palettes(),
        Some(Subject::Presets) => catalog::presets(),
    };
    let text = if args.json {
        format!("{:#}\n", table.json())
    } else {
        table.plain()
    };
    Ok(Stdout.write_all(text.as_bytes())?)
}

fn list_all(args: &Args) -> anyhow::Result<()> {
    let tables = [
        ("effects", catalog::effects()),
        ("params", catalog::params()),
        ("settings", catalog::settings()),
        ("panels", catalog::panels()),
        ("palettes", catalog::palettes()),
        ("presets", catalog::presets()),
    ];

    let text = if args.json {
        format!(
            "{:#}\n",
            tables
                .into_iter()
                .map(|(key, table)| (key, table.json()))
                .collect::<Value>()
        )
    } else if args.markdown {
        let [but_presets @ .., _] = tables.map(|(_, table)| table.markdown());
        format!("{REFERENCE_HEAD}\n{}", but_presets.join("\n"))
    } else {
        tables.map(|(_, table)| table.plain()).join("\n")
    };
    Ok(Stdout.write_all(text.as_bytes())?)
}
