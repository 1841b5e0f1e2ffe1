//! Mouse, wheel and keyboard, and what they do to the panel.

use brazier_core::{Effect, Look, WIDTH};

use super::desktop::{Desktop, param, red_and_blue, wait_until};
use super::places::{place_of, point_at};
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
    let mut desktop = Desktop::new();
    desktop.open(&["--effect", "doom", "--set", "width=30", "--set", "sparks=0"]);
    let wind = place_of("Wind", &Look::new(Effect::from_name("doom").unwrap()));

    let (middle, right) = (point_at(wind, 0.5), point_at(wind, 1.2));
    desktop.act(&format!("{middle} mousedown 1 sleep 0.1 {right}"));
    wait_until("the fire to lean right", || lean(&desktop.panel()) > 0.3);
    desktop.act(&point_at(wind.translate([0.0, 90.0].into()), -0.2));
    wait_until("the fire to lean left", || lean(&desktop.panel()) < -0.3);
    desktop.act("mouseup 1");
    desktop.wait_for_value("wind", -100);

    desktop.act("key ctrl+z");
    wait_until("the edit to be undone", || {
        desktop.draft().is_none() && !desktop.title().contains("edited")
    });
    desktop.act("key ctrl+shift+z");
    desktop.wait_for_value("wind", -100);
    desktop.quit();
    assert_eq!(desktop.stderr(), "");
}

#[test]
fn a_slider_takes_the_keys_and_a_typed_value() {
    let mut desktop = Desktop::new();
    desktop.open(&["--set", "height=60"]);
    let (height, slider) = (param("height"), place_of("Height", &Look::default()));

    desktop.act(&format!("{} click 1", point_at(slider, 0.0)));
    desktop.wait_for_value("height", height.min());
    desktop.act("key Right Right shift+Right Left");
    desktop.wait_for_value("height", height.min() + 11 * height.step());
    desktop.act("key End");
    desktop.wait_for_value("height", height.max());
    desktop.act("key Return 4 2 Return");
    desktop.wait_for_value("height", 42);
    desktop.act("key Return 9 9 9 Return");
    wait_until("the range to be named", || {
        desktop.stderr().contains(&height.max().to_string())
    });
    desktop.act("key Delete");
    desktop.wait_for_value("height", Look::default().get(height));
    desktop.act("key Up Home");
    desktop.wait_for_value("brightness", param("brightness").min());
    let mut expected = Look::default();
    expected
        .set(param("brightness"), param("brightness").min())
        .unwrap();
    assert_eq!(desktop.draft(), Some(expected), "nothing else changed");
}

#[test]
fn paused_and_stepped_the_window_shows_the_very_frames_that_render_writes() {
    let look = ["--effect", "doom", "--seed", "7", "--glass", "inverted-rgb"];
    let mut desktop = Desktop::new();
    let frames = desktop.render(&[&look[..], &["--skip", "0", "--frames", "21"]].concat());
    assert!(frames[20] != frames[19]);
    desktop.open(&look);
    desktop.act("key space l");
    desktop.wait_for_title("paused");
    wait_until("the first frame", || desktop.panel() == frames[0]);
    desktop.act("key --repeat 20 period");
    wait_until("frame 20", || desktop.panel() == frames[20]);

    desktop.act("key s s");
    let shot = desktop.path("brazier-002.png");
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
        desktop
            .command()
            .args(flags)
            .args(look)
            .status()
            .unwrap()
            .success()
    );
    assert!(std::fs::read(shot).unwrap() == std::fs::read(desktop.path("expected.png")).unwrap());
}

#[test]
fn typed_text_reaches_the_look_and_sets_off_no_shortcut() {
    let mut desktop = Desktop::new();
    desktop.open(&[]);
    let tab = point_at(place_of("Text tab", &Look::default()), 0.5);
    desktop.act(&format!("{tab} click 1 sleep 0.2 key G r space 2 s"));
    let text_is = |text: &str| {
        wait_until(text, || {
            desktop
                .draft()
                .is_some_and(|look| look.text.to_string() == text)
        })
    };
    text_is("Gr 2s");
    assert!(!desktop.title().contains("paused") && !desktop.path("brazier-001.png").exists());
    desktop.act("key BackSpace BackSpace BackSpace");
    text_is("Gr");
}

#[test]
fn just_the_fire_covers_the_whole_window_and_escape_brings_the_editor_back() {
    let mut desktop = Desktop::new();
    desktop.open(&["--just-the-fire", "--preset", "doom"]);
    // In the editor, the foot of the window is dark at both ends.
    let foot_burns = |desktop: &Desktop| {
        let screen = desktop.pixels();
        [0, 1279].map(|x| screen(x, 779)[0] > 150)
    };
    wait_until("the fire", || foot_burns(&desktop) == [true; 2]);
    desktop.act("key Escape");
    wait_until("the editor", || foot_burns(&desktop) == [false; 2]);
    // The screen is given back after the editor's first frame, and that can move the pointer.
    for _ in 0..3 {
        let picture = desktop.panel();
        wait_until("another frame", || desktop.panel() != picture);
    }
    desktop.act("mousemove 400 300 click --repeat 2 --delay 60 1");
    wait_until("the fire again", || foot_burns(&desktop) == [true; 2]);
    desktop.quit();
    assert_eq!(desktop.stderr(), "");
}

#[test]
fn the_window_opens_at_its_last_size_as_far_as_the_screen_allows() {
    let mut desktop = Desktop::new();
    desktop.open(&[]);
    for (given, next) in [("900 500", "900x500"), ("3000 600", "1280x600")] {
        desktop.act(&format!("getwindowfocus windowsize {given}"));
        wait_until("the size to be kept", || {
            let settings = std::fs::read_to_string(desktop.path("window/settings"));
            settings.is_ok_and(|text| given.split(' ').all(|side| text.contains(side)))
        });
        desktop.close();
        desktop.open(&[]);
        assert_eq!(desktop.size(), next);
    }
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
