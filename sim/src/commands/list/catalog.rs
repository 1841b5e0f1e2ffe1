//! What there is, read from the tables of the core and the protocol.

use brazier_core::{Effect, Kind, Look, NamedPalette, Palette, Param, Preset};
use brazier_looks::{
    BUILT_IN_PREFIX, format_board_range, format_board_value, format_color, format_range,
    format_value, load_preset, palette_name, saved_preset_path, saved_presets,
};
use brazier_protocol::{BoardSetting, BoardSettingKind, BoardValue, PanelKind};
use brazier_st7735::Glass;
use serde_json::{Value, json};

use super::table::{Line, Table};

fn entry<const N: usize>(cells: [&str; N], json: Value) -> Line {
    Line {
        cells: cells.map(str::to_owned).into(),
        json,
    }
}

pub fn effects() -> Table {
    let row = |effect: Effect| {
        entry(
            [effect.name(), effect.help()],
            json!({ "name": effect.name(), "help": effect.help() }),
        )
    };
    Table {
        title: "Effects",
        columns: &["Effect", "Description"],
        rows: Effect::all().map(row).collect(),
    }
}

pub fn params() -> Table {
    Table {
        title: "Parameters",
        columns: &["Parameter", "Effects", "Default", "Range", "Description"],
        rows: Param::all().map(param).collect(),
    }
}

fn param(param: Param) -> Line {
    let effects: Vec<&str> = Effect::all()
        .filter(|&effect| param.applies_to(effect))
        .map(|effect| effect.name())
        .collect();
    let others: Vec<&str> = Effect::all()
        .map(|effect| effect.name())
        .filter(|name| !effects.contains(name))
        .collect();
    let used_by = match others.len() {
        0 => "all".to_owned(),
        count if count < effects.len() => format!("not {}", others.join(", ")),
        _ => effects.join(", "),
    };
    let shown = |value: i16| format_value(param, value);
    let number = |value: i16| shown(value).parse::<Value>().unwrap_or_default();
    let (kind, values) = match param.kind() {
        Kind::Number => (
            "number",
            json!({
                "default": number(param.default()),
                "min": number(param.min()),
                "max": number(param.max()),
                "step": number(param.step()),
                "unit": param.unit(),
            }),
        ),
        Kind::Toggle => ("toggle", json!({ "default": param.default() != 0 })),
        Kind::Choice(choices) => (
            "choice",
            json!({ "default": shown(param.default()), "choices": choices }),
        ),
    };
    let mut json = json!({ "name": param.name(), "id": param.id(), "help": param.help(), "effects": effects, "kind": kind });
    for (key, value) in values.as_object().into_iter().flatten() {
        json[key] = value.clone();
    }
    entry(
        [
            param.name(),
            &used_by,
            &shown(param.default()),
            &format_range(param),
            param.help(),
        ],
        json,
    )
}

pub fn settings() -> Table {
    let row = |setting: BoardSetting| {
        let (default, range) = (setting.default_value(), format_board_range(setting));
        let json = json!({
            "name": setting.name(),
            "help": setting.help(),
            "default": board_value_json(setting, default),
            "range": range,
        });
        let default = format_board_value(setting, default);
        entry([setting.name(), &default, &range, setting.help()], json)
    };
    Table {
        title: "Board settings",
        columns: &["Setting", "Default", "Range", "Description"],
        rows: BoardSetting::all().map(row).collect(),
    }
}

/// A switch is a boolean and a plain number a number. All else is as `set` takes it.
pub fn board_value_json(setting: BoardSetting, value: BoardValue) -> Value {
    let words = format_board_value(setting, value);
    match setting.kind() {
        BoardSettingKind::Name => words.into(),
        BoardSettingKind::Toggle => (value != BoardValue::Number(0)).into(),
        _ => words.parse().map_or(words.into(), Value::Number),
    }
}

pub fn panels() -> Table {
    let row = |&panel: &PanelKind| {
        let (controller, glass) = (panel.controller(), Glass::usual_for(panel));
        let (clock, (width, height)) = (controller.usual_clock().name(), panel.size());
        let offsets = || panel.placements().map(|placement| placement.offset);
        let json = json!({
            "name": panel.name(),
            "help": panel.help(),
            "controller": controller.name(),
            "width": width,
            "height": height,
            "glass": glass.name(),
            "offsets": offsets().collect::<Vec<_>>(),
            "spi_mhz": clock.parse::<f64>().ok(),
        });
        let offsets: Vec<String> = offsets().map(|(x, y)| format!("{x},{y}")).collect();
        let offsets = offsets.join(" or ");
        entry(
            [panel.name(), glass.name(), &offsets, clock, panel.help()],
            json,
        )
    };
    Table {
        title: "Panels",
        columns: &["Panel", "Usual glass", "Offsets", "MHz", "Description"],
        rows: PanelKind::ALL.iter().map(row).collect(),
    }
}

pub fn palettes() -> Table {
    let row = |name: &str, help: &str, stops: Vec<Value>| {
        entry(
            [name, help],
            json!({ "name": name, "help": help, "stops": stops }),
        )
    };
    let mut rows = vec![row(
        palette_name(&Palette::Auto),
        "The effect's own palette",
        Vec::new(),
    )];
    rows.extend(NamedPalette::all().map(|palette| {
        let gradient = palette.gradient();
        let stops = gradient
            .stops()
            .iter()
            .map(|stop| json!([stop.position, format_color(stop.rgb)]));
        row(palette.name(), palette.help(), stops.collect())
    }));
    Table {
        title: "Palettes",
        columns: &["Palette", "Description"],
        rows,
    }
}

/// The built-in presets, then the user's own.
pub fn presets() -> Table {
    let row = |name: &str, look: Option<Look>, help: &str, file: Option<&str>| {
        let (effect, palette) = look
            .map(|look| (look.effect.name(), palette_name(&look.palette)))
            .unzip();
        let json = json!({ "name": name, "effect": effect, "palette": palette, "help": help, "file": file });
        entry(
            [name, effect.unwrap_or("?"), palette.unwrap_or("?"), help],
            json,
        )
    };
    let built_in = |preset: Preset| {
        // Each is listed under a name that leads to it, even if the user has taken its own.
        let is_taken = saved_preset_path(preset.name()).is_ok();
        let prefix = if is_taken { BUILT_IN_PREFIX } else { "" };
        let name = format!("{prefix}{}", preset.name());
        row(&name, Some(preset.look()), preset.help(), None)
    };
    let mut rows: Vec<Line> = Preset::all().map(built_in).collect();
    rows.extend(saved_presets().iter().map(|(name, path)| {
        let file = path.to_string_lossy();
        match load_preset(path) {
            Ok(look) => row(name, Some(look), &format!("Yours: {file}"), Some(&file)),
            Err(error) => row(name, None, &format!("Broken: {error}"), Some(&file)),
        }
    }));
    Table {
        title: "Presets",
        columns: &["Preset", "Effect", "Palette", "Description"],
        rows,
    }
}
