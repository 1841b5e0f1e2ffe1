//! Writing a preset.

use brazier_core::{Effect, Kind, Look, Palette, Param};
use toml::Value;

use super::VERSION;
use crate::{format_color, format_range, format_value, palette_name};

/// The text of a preset file.
///
/// It spells out every parameter, so that it keeps its meaning when a default changes.
pub fn preset_to_toml(look: &Look) -> String {
    let mut lines = vec![
        "# A Brazier preset. `brazier list params` explains each key.".to_owned(),
        format!("version = {VERSION}"),
        format!("effect = \"{}\"", look.effect.name()),
        format!("palette = {}", palette(&look.palette)),
        format!("text = {}", Value::from(look.text.to_string())),
    ];
    let mut section = |title: String, owner: Option<Effect>| {
        let params: Vec<Param> = Param::all()
            .filter(|param| param.effect() == owner)
            .collect();
        if !params.is_empty() {
            lines.push(format!("\n# {title}"));
            lines.extend(params.into_iter().map(|param| line(param, look.get(param))));
        }
    };
    section("Common".to_owned(), None);
    section(
        format!("The {} effect", look.effect.name()),
        Some(look.effect),
    );
    for other in Effect::all().filter(|&effect| effect != look.effect) {
        section(
            format!("Used only after a switch to {}", other.name()),
            Some(other),
        );
    }
    lines.join("\n") + "\n"
}

fn palette(palette: &Palette) -> String {
    let Palette::Custom(gradient) = palette else {
        return format!("\"{}\"", palette_name(palette));
    };
    let stops = gradient
        .stops()
        .iter()
        .map(|stop| format!("    [{}, \"{}\"],\n", stop.position, format_color(stop.rgb)));
    format!(
        "[\n    # Position from 0 (cold) to 255 (hot), colour\n{}]",
        stops.collect::<String>()
    )
}

fn line(param: Param, value: i16) -> String {
    let shown = match param.kind() {
        Kind::Toggle => return format!("{} = {}", param.name(), value != 0),
        Kind::Choice(_) => format!("\"{}\"", format_value(param, value)),
        Kind::Number => format_value(param, value),
    };
    format!(
        "{:<29} # {}",
        format!("{} = {shown}", param.name()),
        format_range(param)
    )
}
