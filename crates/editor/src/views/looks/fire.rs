//! The effect picker, its main controls, and the rest of the parameter table under a fold.

use brazier_core::{Effect, Group, Kind, Look, Param};
use brazier_looks::{format_range, format_value, parse_value};
use egui::Ui;

use super::colour;
use super::gradient::PALETTE_SWITCHES;
use crate::app::App;
use crate::views::tools::action_button;
use crate::widgets::{self, Button, Help, Slid, Slider};
use crate::words::title_of;
use crate::{actions, theme};

/// A page this high starts with its fold open, since it has room for all of it.
const UNFOLDED_FROM: f32 = 1000.0;

pub fn show(ui: &mut Ui, app: &mut App) {
    let effects: Vec<Effect> = Effect::all().collect();
    let names: Vec<String> = effects
        .iter()
        .map(|effect| title_of(effect.name()))
        .collect();
    let effect = app.tuning().look().effect;
    let chosen = effects.iter().position(|&other| other == effect);
    let help = |i: usize| Help {
        detail: format!("Key {}", i + 1),
        ..Help::new(&names[i], effects[i].help())
    };
    ui.add_space(4.0);
    if let Some(clicked) = widgets::choice(ui, None, &names, chosen, help) {
        app.choose_effect(effects[clicked]);
    }
    ui.add_space(4.0);
    let reset = Button::new("Reset").quiet().small();
    action_button(
        &mut widgets::section(ui, "Fire"),
        app,
        &actions::RESET,
        reset,
    );
    let look = app.tuning().look();
    let main = main_params(&look);
    controls(ui, app, &main);
    colour::chips(ui, app);

    let folded = |group: Group| {
        let mut params = params_of(&look, group);
        params.retain(|param| !main.contains(param) && !PALETTE_SWITCHES.contains(&param.name()));
        params
    };
    let groups = [
        ("General", folded(Group::Fire)),
        (look.effect.name(), folded(Group::Effect)),
        ("Output", folded(Group::Output)),
    ];
    let count: usize = groups.iter().map(|(_, params)| params.len()).sum();
    ui.add_space(theme::GAP);
    let height = ui.clip_rect().height();
    let mut open = app.view.more_controls.unwrap_or(height >= UNFOLDED_FROM);
    let fold = widgets::fold(ui, "More controls", &count.to_string(), &mut open);
    if fold.clicked() {
        app.view.more_controls = Some(open);
    }
    if fold.clicked() && open {
        // What has opened may lie wholly below the window's edge.
        ui.scroll_to_rect(
            fold.rect.with_max_y(fold.rect.bottom() + 6.0 * theme::ROW),
            None,
        );
    }
    for (title, params) in groups {
        if open && !params.is_empty() {
            widgets::section(ui, title);
            controls(ui, app, &params);
        }
    }
}

/// The few parameters that change the picture most.
fn main_params(look: &Look) -> Vec<Param> {
    let [brightness, wind] = ["brightness", "wind"].map(Param::from_name);
    let mut params: Vec<Param> = brightness
        .into_iter()
        .chain(look.effect.main_params().iter().copied())
        .collect();
    params.extend(wind.filter(|wind| !params.contains(wind)));
    params.retain(|param| param.matters_to(look));
    params
}

/// The parameters of `group` that have any bearing on `look`.
pub fn params_of(look: &Look, group: Group) -> Vec<Param> {
    let params = Param::all().filter(|param| param.group() == group);
    params.filter(|param| param.matters_to(look)).collect()
}

pub fn controls(ui: &mut Ui, app: &mut App, params: &[Param]) {
    let look = app.tuning().look();
    let defaults = Look::new(look.effect);
    for &param in params {
        match control(ui, param, look.get(param), defaults.get(param)) {
            Some(Slid::To(value)) => app.set_param(param, value as i16),
            Some(Slid::Typed(text)) => match parse_value(param, &text) {
                Ok(value) => app.set_param(param, value),
                Err(error) => app.refuse_typed(error),
            },
            None => {}
        }
    }
}

fn control(ui: &mut Ui, param: Param, value: i16, default: i16) -> Option<Slid> {
    // Under its effect's heading, `doom-cooling` is just `Cooling`.
    let family = param.effect().map_or("text", |effect| effect.name());
    let short = param
        .name()
        .strip_prefix(family)
        .and_then(|rest| rest.strip_prefix('-'));
    let name = match short.unwrap_or(param.name()) {
        "y" => "Position".to_owned(),
        name => title_of(name),
    };
    // The title is the key that `--set` and preset files know it by.
    let help = || Help::new(param.name(), param.help());
    ui.push_id(param.id(), |ui| match param.kind() {
        Kind::Number => Slider {
            name: &name,
            value: value.into(),
            min: param.min().into(),
            max: param.max().into(),
            step: param.step().into(),
            default: default.into(),
            shown: format_value(param, value),
            unit: param.unit(),
        }
        .show(ui, || Help {
            detail: format_range(param),
            ..help()
        }),
        Kind::Toggle => {
            let mut on = value != 0;
            let response = widgets::switch(ui, &name, &mut on);
            Help::offer(ui, &response, help);
            response.changed().then_some(Slid::To(on.into()))
        }
        Kind::Choice(options) => {
            let labels: Vec<String> = options.iter().map(|option| title_of(option)).collect();
            let chosen = usize::try_from(value - param.min()).ok();
            let clicked = widgets::choice(ui, Some(&name), &labels, chosen, |_| help())?;
            Some(Slid::To(clicked as i32 + i32::from(param.min())))
        }
    })
    .inner
}
