//! Mouse, wheel and keyboard, and what they do to the panel.

use brazier_core::{Effect, Look, Palette, Preset, WIDTH};

use super::desk::{Desk, PANEL_CORNER, TRACK, param, red_and_blue, slider_y, wait_for, wait_until};
use crate::support::brazier;

/// How much more red the right half of a frame has than the left, from -1 to 1.
fn lean(frame: &[u8]) -> f64 {
    let half = |side: usize| -> f64 {
        frame
            .chunks(WIDTH)
            .skip(side)
            .step_by(2)
            .map(|half| f64::from(red_and_blue(half).0))
            .sum()
    };
    (half(1) - half(0)) / (half(1) + half(0) + 1.0)
}

#[test]
fn a_dragged_slider_changes_the_pixels_and_undoes_in_one_step() {
    let mut desk = Desk::new();
    desk.open(&["--effect", "doom", "--set", "width=30", "--set", "sparks=0"]);
    let y = slider_y(&Look::new(Effect::from_name("doom").unwrap()), "wind");
    let (left, middle, right) = (TRACK.0 - 30, TRACK.0.midpoint(TRACK.1), TRACK.1 + 30);

    desk.act(&format!(
        "mousemove {middle} {y} mousedown 1 sleep 0.1 mousemove {right} {y}"
    ));
    wait_until("the fire to lean right", || lean(&desk.panel()) > 0.3);
    desk.act(&format!("mousemove {left} {}", y + 90));
    wait_until("the fire to lean left", || lean(&desk.panel()) < -0.3);
    desk.act("mouseup 1");
    desk.wait_for_value("wind", -100);

    desk.act("key ctrl+z");
    wait_until("the edit to be undone", || {
        desk.draft().is_none() && !desk.title().contains("edited")
    });
    desk.act("key ctrl+shift+z");
    desk.wait_for_value("wind", -100);
    desk.quit();
    assert_eq!(desk.stderr(), "");
}

#[test]
fn a_slider_takes_the_wheel_the_keys_and_a_typed_value() {
    let mut desk = Desk::new();
    desk.open(&["--set", "height=60"]);
    let (height, y) = (param("height"), slider_y(&Look::default(), "height"));

    desk.act(&format!(
        "mousemove {} {y} sleep 0.2 click --repeat 3 --delay 30 4",
        TRACK.0 + 10
    ));
    desk.wait_for_value("height", 60 + 3 * height.step());
    desk.act(&format!("mousemove {} {y} click 1", TRACK.0 - 3));
    desk.wait_for_value("height", height.min());
    desk.act("key Right Right shift+Right Left");
    desk.wait_for_value("height", height.min() + 11 * height.step());
    desk.act("key End");
    desk.wait_for_value("height", height.max());
    desk.act("key Return 4 2 Return");
    desk.wait_for_value("height", 42);
    desk.act("key Return 9 9 9 Return");
    wait_until("the range to be named", || {
        desk.stderr().contains(&height.max().to_string())
    });
    desk.act("key Delete");
    desk.wait_for_value("height", Look::default().get(height));
    desk.act("key Up Home");
    desk.wait_for_value("speed", param("speed").min());
    let mut expected = Look::default();
    expected.set(param("speed"), param("speed").min()).unwrap();
    assert_eq!(desk.draft(), Some(expected), "nothing else changed");
}

#[test]
fn paused_and_stepped_the_window_shows_the_very_frames_that_render_writes() {
    let look = ["--effect", "doom", "--seed", "7", "--glass", "inverted-rgb"];
    let mut desk = Desk::new();
    let frames = desk.render(&[&look[..], &["--skip", "0", "--frames", "21"]].concat());
    assert!(frames[20] != frames[19]);
    desk.open(&look);
    desk.act("key space l");
    desk.wait_for_title("paused");
    wait_until("the first frame", || desk.panel() == frames[0]);
    desk.act("key --repeat 20 period");
    wait_until("frame 20", || desk.panel() == frames[20]);

    desk.act("key s s");
    let shot = desk.path("brazier-002.png");
    wait_until("two screenshots", || shot.exists());
    let flags = [
        "render",
        "--skip",
        "20",
        "--scale",
        "4",
        "-o",
        "expected.png",
    ];
    assert!(
        desk.command()
            .args(flags)
            .args(look)
            .status()
            .unwrap()
            .success()
    );
    assert!(std::fs::read(shot).unwrap() == std::fs::read(desk.path("expected.png")).unwrap());
}

#[test]
fn the_panel_tab_shows_what_a_wrong_driver_would() {
    let mut desk = Desk::new();
    let card = desk.render(&["--test-card"]).remove(0);
    let shifted = desk
        .render(&["--test-card", "--bgr", "off", "--offset", "2,24"])
        .remove(0);
    desk.open(&["--preset", "classic-doom"]);
    let colours = || red_and_blue(&desk.panel());
    wait_until(
        "a red fire",
        || matches!(colours(), (red, blue) if red > 2 * blue + 10_000),
    );

    let (tab, x_offset, bgr_switch) = ("1166 28", 268, "1240 328");
    desk.act(&format!(
        "mousemove {tab} click 1 sleep 0.2 mousemove {bgr_switch} click 1"
    ));
    wait_until(
        "a blue fire",
        || matches!(colours(), (red, blue) if blue > 2 * red + 10_000),
    );
    desk.act(&format!("mousemove {} {x_offset} click 1 key t", TRACK.1));
    wait_until("a shifted card", || desk.panel() == shifted);
    desk.act("mousemove 1210 240 click 1");
    wait_until("a true card", || desk.panel() == card);

    // The card's corner pixel is lit, so the grid's line through it is darker than its middle.
    let (x, y) = PANEL_CORNER;
    assert_eq!(desk.pixels()(x + 4, y + 4), desk.pixels()(x, y));
    desk.act("key g");
    wait_until("the grid", || {
        desk.pixels()(x + 4, y + 4) < desk.pixels()(x, y)
    });
}

#[test]
fn looks_and_effects_are_picked_by_thumbnail_and_by_key() {
    let mut desk = Desk::new();
    desk.open(&[]);
    let names: Vec<&str> = Preset::all().map(|preset| preset.name()).collect();
    let named = |name: &str| wait_until(name, || desk.title() == format!("{name} - Brazier"));
    let thumbnail = || (380..520).map(|x| (660..720).map(move |y| (x, y)));
    let capture = || {
        let screen = desk.pixels();
        thumbnail()
            .flatten()
            .map(|(x, y)| screen(x, y))
            .collect::<Vec<_>>()
    };
    let first = capture();
    wait_until("the thumbnail to move", || capture() != first);

    desk.act("mousemove 440 690 click 1");
    named(names[2]);
    desk.act("key Next");
    named(names[3]);
    desk.act("key 5 p");
    let look = wait_for("a palette", || desk.draft());
    assert_eq!(Some(look.effect), Effect::all().nth(4));
    assert!(matches!(look.palette, Palette::Named(_)));
    desk.act("key r");
    wait_until("the default", || !desk.title().contains("edited"));
}

#[test]
fn the_gradient_editor_adds_moves_recolours_and_deletes_stops() {
    let mut desk = Desk::new();
    desk.open(&["--palette", "000000,ff0000"]);
    let stops_are = |expected: &[(u8, [u8; 3])]| {
        wait_until(&format!("the stops {expected:?}"), || {
            let gradient = desk.draft().map(|look| look.gradient());
            gradient.is_some_and(|g| {
                g.stops()
                    .iter()
                    .map(|stop| (stop.position, stop.rgb))
                    .eq(expected.iter().copied())
            })
        });
    };
    let swatch_rows = (brazier_core::NamedPalette::all().count() + 1).div_ceil(4);
    let bar = 156 + 44 * swatch_rows;
    let (black, red) = ((0, [0; 3]), (255, [255, 0, 0]));

    desk.act(&format!(
        "key ctrl+Next sleep 0.2 mousemove 992 {bar} click 1"
    ));
    stops_are(&[black, (51, [51, 0, 0]), red]);
    let handle = bar + 30;
    desk.act(&format!(
        "mousemove 992 {handle} mousedown 1 sleep 0.2 mousemove 1192 {handle} sleep 0.2 mouseup 1"
    ));
    stops_are(&[black, (204, [51, 0, 0]), red]);
    desk.act(&format!(
        "mousemove 1220 {} click 1 sleep 0.2 key 0 0 f f 0 0 Return",
        bar + 90
    ));
    stops_are(&[black, (204, [0, 255, 0]), red]);
    desk.act(&format!("mousemove 925 {handle} click 3"));
    stops_are(&[(204, [0, 255, 0]), red]);
}

#[test]
fn typed_text_reaches_the_look_and_sets_off_no_shortcut() {
    let mut desk = Desk::new();
    desk.open(&[]);
    desk.act("mousemove 1092 28 click 1 sleep 0.2 mousemove 1092 118 click 1 sleep 0.2 key G r space 2 s");
    let text_is = |text: &str| {
        wait_until(text, || {
            desk.draft()
                .is_some_and(|look| look.text.to_string() == text)
        })
    };
    text_is("Gr 2s");
    assert!(!desk.title().contains("paused") && !desk.path("brazier-001.png").exists());
    desk.act("key BackSpace BackSpace BackSpace");
    text_is("Gr");
}

#[test]
fn with_no_display_it_points_to_render() {
    let mut command = brazier();
    for name in ["DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR"] {
        command.env_remove(name);
    }
    for driver in ["x11", "offscreen"] {
        let output = command.env("SDL_VIDEODRIVER", driver).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(1), "{message}");
        assert!(
            message.contains("no display") && message.contains("brazier render"),
            "{message}"
        );
    }
}
