//! `list`, and what else is printed from tables.

use std::{fs, io};

use brazier_core::{Effect, Param, Preset};
use brazier_protocol::BoardSetting;
use serde_json::Value;

use super::NewUser;

fn json(user: &NewUser, what: &str) -> Value {
    serde_json::from_str(&user.run(&format!("list {what} --json"))).unwrap()
}

fn names(list: &Value) -> Vec<&str> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|entry| entry["name"].as_str().unwrap())
        .collect()
}

#[test]
fn text_and_json_name_everything() {
    let user = NewUser::new();
    let all = json(&user, "");
    assert!(
        Effect::all()
            .map(|effect| effect.name())
            .eq(names(&all["effects"]))
    );
    assert!(
        Param::all()
            .map(|param| param.name())
            .eq(names(&all["params"]))
    );
    assert!(
        Preset::all()
            .map(|preset| preset.name())
            .eq(names(&all["presets"]))
    );
    assert!(
        BoardSetting::all()
            .map(BoardSetting::name)
            .eq(names(&all["settings"]))
    );
    for what in [
        "effects", "params", "settings", "panels", "palettes", "presets",
    ] {
        assert_eq!(json(&user, what), all[what]);
        let text = user.run(&format!("list {what}"));
        let first_words = text
            .lines()
            .skip(1)
            .map(|line| line.split(' ').next().unwrap());
        assert!(first_words.eq(names(&all[what])), "{text}");
    }
}

#[test]
fn whatever_is_listed_can_be_set() {
    let user = NewUser::new();
    let all = json(&user, "");
    let mut flags: Vec<String> = names(&all["palettes"])
        .iter()
        .map(|name| format!("--set palette={name}"))
        .collect();
    for param in all["params"].as_array().unwrap() {
        let values = [&param["min"], &param["max"], &param["default"]]
            .into_iter()
            .filter(|value| !value.is_null());
        flags.extend(
            values.map(|value| format!("--set {}={value}", param["name"].as_str().unwrap())),
        );
    }
    assert!(
        user.raw(&format!("--skip 40 {} --palette auto", flags.join(" ")))
            .iter()
            .any(|&pixel| pixel != 0)
    );
}

#[test]
fn saved_presets_are_listed_even_when_broken() {
    let user = NewUser::new();
    user.write("config/presets/porch.toml", "effect = 'candle'");
    user.write("config/presets/typo.toml", "efect = 'candle'");
    user.write("config/presets/notes.txt", "not a preset");
    let presets = json(&user, "presets");
    let saved = &presets.as_array().unwrap()[Preset::all().count()..];
    assert_eq!(saved.len(), 2);
    assert!(saved[0]["name"] == "porch" && saved[0]["effect"] == "candle");
    assert!(
        saved[1]["help"]
            .as_str()
            .unwrap()
            .contains("typo.toml:1: unknown key 'efect'")
    );
}

#[test]
fn the_reference_page_is_current() {
    let page = include_str!("../../../../docs/reference/settings.md");
    assert!(
        page == NewUser::new().run("list --markdown"),
        "docs/reference/settings.md is stale: run `just reference`"
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for arguments in ["list", "completions bash"] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let output = NewUser::new()
            .command(arguments)
            .stdout(writer)
            .output()
            .unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{output:?}"
        );
    }
}

#[test]
fn completions_and_manual_pages_cover_the_flags() {
    let user = NewUser::new();
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            user.run(&format!("completions {shell}"))
                .contains("gif-fps"),
            "{shell}"
        );
    }
    user.run("man pages");
    let page = |name: &str| fs::read_to_string(user.path("pages").join(name)).unwrap();
    assert!(page("brazier.1").contains("render"));
    assert!(page("brazier-render.1").contains("skip"));
}
