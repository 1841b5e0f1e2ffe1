//! Steps, and a board's own settings among a look's.

use brazier_core::{Kind, Look, Param};
use brazier_looks::{
    Adjustment, Hint, Setting, format_board_value, format_value, look_to_link, parse_link,
    parse_preset,
};
use brazier_protocol::{BoardSetting, Setup};

use crate::assert_refused;

/// The value of the last line's key, after all the lines.
fn after(lines: &[&str]) -> String {
    let (mut look, mut setup) = (Look::default(), Setup::DEFAULT);
    let mut value = String::new();
    for line in lines {
        let adjustment = Adjustment::parse(line).unwrap().value;
        adjustment.apply(&mut look, &mut setup);
        value = adjustment.value_in(&look, &setup);
    }
    value
}

#[test]
fn steps_add_up_and_a_sign_after_the_equals_is_no_step() {
    for (lines, expected) in [
        (&["wind=5", "wind+=10", "Wind += 10 % # more"][..], "25"),
        (&["wind=5", "wind-=10", "wind−=1", "wind+=-1"], "-7"),
        (&["wind=5", "wind=+10"], "10"),
        (&["wind=5", "wind=-10"], "-10"),
        (&["wind=95", "wind+=10", "wind-=10"], "90"),
        (&["fade=1", "fade+=0,5s"], "1.5"),
        (&["text-y=3", "text-y-=1"], "2"),
        (&["text=a+=b"], "a+=b"),
        (&["name=No #1 += 2"], "No #1 += 2"),
        (&["name='Porch' # by the door"], "Porch"),
        (&["rotate=90 # upright"], "90"),
    ] {
        assert_eq!(after(lines), expected, "{lines:?}");
    }
}

#[test]
fn every_number_steps_to_the_ends_of_its_range_and_nothing_else_steps() {
    for param in Param::all() {
        for (sign, end) in [('+', param.max()), ('-', param.min())] {
            let line = format!("{}{sign}=1e300", param.name());
            match param.kind() {
                Kind::Number => assert_eq!(after(&[&line]), format_value(param, end)),
                _ => assert_refused(Adjustment::parse(&line), "has no steps"),
            }
        }
    }
}

#[test]
fn each_mistake_is_named_with_its_fix() {
    for (line, expected) in [
        (
            "text+=more",
            "text has no steps; give its value, as in text=VALUE",
        ),
        ("rotate+=90", "rotate has no steps"),
        ("wind+=", "the step '' is not a number; give 1 or more"),
        ("fade-=0.01", "would change nothing; give 0.1 or more"),
        ("wnid+=1", "unknown key 'wnid'; did you mean 'wind'?"),
        ("miror=on", "did you mean 'mirror'?"),
        ("rotate=45", "0, 90, 180 or 270"),
    ] {
        assert_refused(Adjustment::parse(line), expected);
    }
    assert_refused(Setting::parse("wind+=1"), "no value here to step from");
}

#[test]
fn no_preset_link_or_look_holds_a_setting_of_the_board() {
    let link = look_to_link(&Look::default(), "", "");
    for setting in BoardSetting::all() {
        let value = format_board_value(setting, setting.default_value());
        let line = format!("{}='{value}'", setting.name());
        assert_eq!(after(&[&line]), value);
        for error in [
            parse_preset(format!("effect = 'doom'\n{line}").as_bytes()).unwrap_err(),
            parse_link(&format!("{link}&{line}")).unwrap_err(),
            Setting::parse(&line).unwrap_err(),
        ] {
            assert_eq!(error.hint(), Some(Hint::SetOnBoard));
            assert!(error.to_string().contains("is a setting of the board"));
        }
    }
}
