//! `--effect`, `--preset`, `--palette` and `--set`.

use super::{NewUser, channels};

#[test]
fn flags_settings_and_files_give_the_same_look() {
    let user = NewUser::new();
    let preset = "effect = 'doom'\npalette = 'ice'\nbrightness = 60\n";
    user.write("mine.toml", preset);
    user.write("config/presets/My Ice.toml", preset);
    let expected = user.raw("--skip 40 --effect doom --palette ice --set brightness=60");
    assert!(expected != user.raw("--skip 40 --effect doom --palette ice"));
    for flags in [
        "--set Brightness=60.0 --set PALETTE=Ice --set effect=DOOM",
        "--preset mine.toml",
        "--preset my-ice",
    ] {
        assert!(
            user.raw(&format!("--skip 40 {flags}")) == expected,
            "{flags}"
        );
    }
}

#[test]
fn flags_are_laid_over_the_preset_in_any_order() {
    let user = NewUser::new();
    user.write("mine.toml", "effect = 'doom'\nbrightness = 60\n");
    let over = user.raw("--skip 40 --set brightness=30 --preset mine.toml");
    assert!(over == user.raw("--skip 40 --effect doom --set brightness=30"));
}

#[test]
fn a_palette_file_colors_the_fire() {
    let user = NewUser::new();
    user.write("green.json", r#"{"palette": [0, "000000", 255, "00FF00"]}"#);
    user.write("green.gpl", "GIMP Palette\n0 0 0 Black\n0 255 0 Green\n");
    let green = user.raw("--skip 40 --effect doom --palette green.json");
    assert!(
        green
            .iter()
            .all(|&pixel| matches!(channels(pixel), [0, _, 0]))
    );
    assert!(green.iter().any(|&pixel| channels(pixel)[1] > 50));
    for flags in [
        "--palette green.gpl",
        "--set palette=green.gpl",
        "--palette 000000,#00ff00",
    ] {
        assert!(
            user.raw(&format!("--skip 40 --effect doom {flags}")) == green,
            "{flags}"
        );
    }
}

#[test]
fn an_unknown_name_suggests_the_nearest() {
    let user = NewUser::new();
    user.write("config/presets/porch.toml", "effect = 'doom'");
    for (flags, nearest) in [
        ("--effect dom", "doom"),
        ("--preset clasic-flame", "classic-flame"),
        ("--preset proch", "porch"),
        ("--palette icee", "ice"),
        ("--set sped=1", "speed"),
    ] {
        user.refuses(
            &format!("render {flags} -o out.png"),
            2,
            &format!("did you mean '{nearest}'?"),
        );
    }
    user.refuses("rendre", 2, "'render'");
}

#[test]
fn a_bad_value_is_wrong_usage_and_a_bad_file_a_failure() {
    let user = NewUser::new();
    user.refuses(
        "render --set brightness=9000 -o out.png",
        2,
        "out of range; give 0 to ",
    );
    user.refuses("render --set text=5₿ -o out.png", 2, "₿");
    user.write("mine.toml", "effect = 'doom'\nbrightness = 9000\n");
    user.refuses(
        "render --preset mine.toml -o out.png",
        1,
        "mine.toml:2: brightness: '9000' is out of range",
    );
    user.refuses(
        "render --preset gone.toml -o out.png",
        1,
        "gone.toml: cannot read it",
    );
    user.refuses(
        "render --palette gone.gpl -o out.png",
        1,
        "gone.gpl: cannot read it",
    );
}

#[test]
fn look_flags_without_a_command_mean_run() {
    let user = NewUser::new();
    user.refuses("--set sped=1", 2, "did you mean 'speed'?");
    user.refuses("--effect doom", 1, "render");
}

#[test]
fn a_saved_preset_goes_before_a_built_in_one_which_stays_reachable() {
    let user = NewUser::new();
    let built_in = user.raw("--skip 40 --preset hearth");
    user.write("config/presets/hearth.toml", "effect = 'doom'");
    assert!(user.raw("--skip 40 --preset hearth") == user.raw("--skip 40 --effect doom"));
    assert!(user.raw("--skip 40 --preset builtin:hearth") == built_in);
    assert!(user.run("list presets").contains("builtin:hearth"));
}

#[test]
fn a_name_like_no_other_points_to_the_list() {
    let user = NewUser::new();
    for (flags, list) in [
        ("--preset zzzz", "presets"),
        ("--palette zzzz", "palettes"),
        ("--set zzzz=1", "params"),
    ] {
        user.refuses(
            &format!("render {flags} -o out.png"),
            2,
            &format!("`brazier list {list}`"),
        );
    }
}

#[test]
fn a_note_names_the_settings_that_make_a_palette_a_fire() {
    let user = NewUser::new();
    let notes = |flags: &str| {
        let output = user
            .command(&format!("render --skip 0 {flags} -o out.png"))
            .output()
            .unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stderr).unwrap()
    };
    for (palette, fix) in [
        ("red,yellow", "--set from-black=on"),
        ("white,red,black", "--set reverse=on"),
    ] {
        let flags = format!("--palette {palette}");
        assert!(
            notes(&flags).ends_with(&format!("for a fire, add {fix}\n")),
            "{palette}"
        );
        assert_eq!(notes(&format!("{flags} {fix}")), "");
        let corner = |flags: &str| user.raw(&format!("--effect candle --skip 40 {flags}"))[0];
        assert!(corner(&flags) != 0 && corner(&format!("{flags} {fix}")) == 0);
    }
    assert_eq!(notes("--palette black,red"), "");
    assert!(notes("--set brightness=0.5").contains("did you mean 50?"));
}

#[test]
fn a_file_under_the_wrong_flag_points_to_the_right_one() {
    let user = NewUser::new();
    user.write("red.json", r#"{"palette": [0, "000000", 255, "FF0000"]}"#);
    user.write("mine.toml", "effect = 'doom'");
    user.refuses("render --preset red.json -o out.png", 1, "--palette");
    user.refuses("render --preset ice -o out.png", 2, "--palette");
    user.refuses("render --palette mine.toml -o out.png", 1, "--preset");
}

#[test]
fn a_link_is_a_preset() {
    let user = NewUser::new();
    let look = brazier_core::Preset::from_name("toxic").unwrap().look();
    let link = brazier_looks::look_to_link(&look, "", "https://example.com/brazier.html");
    assert!(
        user.raw(&format!("--skip 40 --preset {link}")) == user.raw("--skip 40 --preset toxic")
    );
    user.refuses(
        &format!("render --preset {} -o out.png", &link[..80]),
        2,
        "cut short",
    );
}

#[test]
fn set_takes_steps_and_settings_of_the_board() {
    let user = NewUser::new();
    let card = |flags: &str| user.raw(&format!("--test-card {flags}"));
    for (set, flags) in [
        (
            "--set rotate=270 --set mirror=on",
            "--rotate 270 --mirror on",
        ),
        ("--rotate 90 --set rotate=180", "--flip"),
        ("--flip --set rotate=0 --set name=Porch", "--rotate 0"),
    ] {
        assert!(card(set) == card(flags), "{set}");
    }
    let fire = |wind: &str| user.raw(&format!("--skip 30 --effect doom {wind}"));
    assert!(fire("--set wind=20 --set wind+=40") == fire("--set wind=60"));
    assert!(fire("--set wind=40") != fire("--set wind=60"));
}
