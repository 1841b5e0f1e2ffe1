//! `render` for each panel.

use std::fs;

use brazier_core::{Engine, Look};
use brazier_protocol::{PanelKind, Rotation, Setup};

use super::NewUser;

fn rendered(user: &NewUser, flags: &str) -> Vec<u8> {
    user.run(&format!("render --skip 20 {flags} -o out.rgb565"));
    fs::read(user.path("out.rgb565")).unwrap()
}

#[test]
fn a_raw_frame_is_the_cores_at_the_panels_size_in_every_mounting() {
    let user = NewUser::new();
    for &panel in PanelKind::ALL {
        for rotation in Rotation::ALL {
            let mut setup = Setup::DEFAULT;
            (setup.panel, setup.rotation) = (panel, rotation);
            let mut engine = Box::new(Engine::new());
            engine.set_frame_size(setup.frame_size());
            engine.restart(&Look::default(), 1);
            (0..=20).for_each(|_| engine.advance());
            let mut frame = vec![0; setup.frame_size().pixels()];
            engine.draw_frame(&mut frame);
            if rotation == Rotation::Deg180 {
                frame.reverse();
            }
            let bytes: Vec<u8> = frame.into_iter().flat_map(u16::to_be_bytes).collect();
            let flags = format!("--panel {panel} --rotate {rotation}");
            assert!(rendered(&user, &flags) == bytes, "{flags}");
        }
    }
}

#[test]
fn the_driver_matches_any_glass_of_the_panel_unless_flags_say_otherwise() {
    let user = NewUser::new();
    let card = |flags: &str| rendered(&user, &format!("--test-card --rotate 90 {flags}"));
    let right = card("--panel st7735-128x128");
    assert!(card("--set panel=st7735-128x128") == right);
    assert!(card("--panel st7735-128x128 --glass inverted-rgb+0/0") == right);
    assert!(card("--panel st7735-128x128 --offset 0,0") != right);
    for (flags, words) in [
        ("--panel st7789-240x24", "a similar value exists"),
        ("--offset 40,53", "name it with --panel"),
        (
            "--panel st7789-320x172 --offset 34,0",
            "you probably mean 0,34",
        ),
        (
            "--panel st7789-320x240 --glass rgb+1/0",
            "on the st7789-320x240",
        ),
        ("--glass st7789-240x240+rgb", "give --panel st7789-240x240"),
    ] {
        user.refuses(&format!("render {flags} -o out.png"), 2, words);
    }
}
