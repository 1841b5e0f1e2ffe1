//! Steps, and a board's own settings among a look's.

use brazier_core::{Kind, Look, Param};
use brazier_looks::{
    Adjustment, Hint, Setting, format_board_value, format_value, look_to_link, parse_board_value,
    parse_link, parse_preset,
};
use brazier_protocol::{BoardSetting, BoardValue, Setup};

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
        (&["dimmer=40%", "dimmer+=10"], "50"),
        (&["dimmer+=10", "dimmer-=30"], "70"),
        (&["dimmer-=1e9"], "0"),
        (&["gamma=2,2", "gamma-=0.4"], "1.8"),
        (&["gamma-=9"], "0.5"),
        (&["leds=29", "leds+=5"], "30"),
        (&["leds=29", "leds=off"], "0"),
        (&["burn-time=90s"], "90s"),
        (&["burn-time=1.5 Hours"], "1h30min"),
        (&["burn-time=1h 2min 3s"], "1h2min3s"),
        (&["burn-time=6h", "burn-time-=30min"], "5h30min"),
        (&["burn-time=10min", "burn-time-=1h"], "off"),
        (&["rest-time=23h", "rest-time+=9999999d"], "24h"),
        (&["rest-time=1h", "rest-time=0"], "off"),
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
        ("power+=1", "power has no steps"),
        ("dimmer=101", "is out of range; give 0 to 100 %"),
        ("dimmer=0.5", "per cent; give a whole number, such as 50"),
        ("dimmer=off", "is not a number"),
        ("gamma=0", "give 0.5 to 3.0"),
        ("leds=31", "give 0 to 30"),
        ("burn-time=90", "'90' has no unit; give off, or a time"),
        ("burn-time=1h30", "ends without a unit"),
        ("burn-time=24h1s", "is longer than a day"),
        ("burn-time=0.2s", "is less than a second"),
        ("burn-time=-5min", "is less than nothing"),
        ("burn-time=1h-5min", "is not a time"),
        ("burn-time=5min1h", "is not a time"),
        ("burn-time=on", "is not a time"),
        ("rest-time+=5", "the step '5' has no unit"),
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

#[test]
fn a_time_is_read_as_it_is_written() {
    let setting = BoardSetting::from_name("burn-time").unwrap();
    for seconds in (0..4000).chain([Setup::MOST_SECONDS - 1, Setup::MOST_SECONDS]) {
        let value = BoardValue::Number(seconds);
        let written = format_board_value(setting, value);
        assert_eq!(parse_board_value(setting, &written).unwrap(), value);
    }
}

#[test]
fn leds_take_their_pin_or_say_what_has_it() {
    let leds = Adjustment::parse("leds=10").unwrap().value;
    let (mut look, mut setup) = (Look::default(), Setup::DEFAULT);
    leds.try_apply(&mut look, &mut setup).unwrap();
    assert_eq!(setup.led_count(), 10);
    assert_eq!(Ok(setup.wiring), "leds=D4".parse());

    let mut taken = Setup::DEFAULT;
    taken.wiring = "reset=D4".parse().unwrap();
    setup = taken;
    assert_refused(
        leds.try_apply(&mut look, &mut setup),
        "move reset to D0, D1",
    );
    assert_eq!(setup, taken);
}
