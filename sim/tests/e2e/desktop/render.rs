//! The three file formats.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use brazier_core::{Effect, Engine, Orientation, Preset, Row};
use brazier_export::LoopJob;

use super::{HEIGHT, NewUser, WIDTH, channels};

const PIXELS: usize = WIDTH * HEIGHT;

fn narrow(rgb: &[u8]) -> u16 {
    (u16::from(rgb[0] >> 3) << 11) | (u16::from(rgb[1] >> 2) << 5) | u16::from(rgb[2] >> 3)
}

/// Plays a GIF as a browser would: each frame's delay, and the whole picture then.
fn play(user: &NewUser, flags: &str) -> Vec<(u16, Vec<u16>)> {
    user.run(&format!("render {flags} -o out.gif"));
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options
        .read_info(File::open(user.path("out.gif")).unwrap())
        .unwrap();
    assert_eq!(decoder.repeat(), gif::Repeat::Infinite);
    let width = usize::from(decoder.width());
    let mut screen = vec![0; width * usize::from(decoder.height())];
    let mut frames = Vec::new();
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        assert_eq!(usize::from(frame.width), width);
        for (pixel, rgba) in screen[usize::from(frame.top) * width..]
            .iter_mut()
            .zip(frame.buffer.chunks(4))
        {
            if rgba[3] != 0 {
                *pixel = narrow(rgba);
            }
        }
        frames.push((frame.delay, screen.clone()));
    }
    frames
}

fn doubled(frame: &[u16]) -> Vec<u16> {
    (0..4 * PIXELS)
        .map(|at| frame[at / (2 * WIDTH) / 2 * WIDTH + at % (2 * WIDTH) / 2])
        .collect()
}

#[test]
fn raw_frames_are_what_the_core_draws_for_every_preset() {
    let user = NewUser::new();
    let mut engine = Box::new(Engine::new());
    let mut row = Row::new();
    for preset in Preset::all() {
        let rendered = user.raw(&format!("--preset {} --seed 7 --frames 70", preset.name()));
        assert_eq!(rendered.len(), 70 * PIXELS);
        engine.restart(&preset.look(), 7);
        for (tick, frame) in rendered.chunks(PIXELS).enumerate() {
            engine.advance();
            for (y, pixels) in frame.chunks(WIDTH).enumerate() {
                engine.draw_row(y, &mut row);
                let same = (0..WIDTH).all(|x| pixels[x] == row.pixel(x));
                assert!(same, "{}, frame {tick}, row {y}", preset.name());
            }
        }
    }
}

#[test]
fn an_upright_module_s_frames_are_the_core_s_portrait_ones_on_any_glass() {
    let user = NewUser::new();
    let (mut engine, mut row) = (Box::new(Engine::new()), Row::new());
    engine.set_orientation(Orientation::Portrait);
    engine.restart(&Preset::from_name("burning-name").unwrap().look(), 1);
    (0..41).for_each(|_| engine.advance());
    let mut upright = Vec::new();
    for y in 0..HEIGHT {
        engine.draw_row(y, &mut row);
        upright.extend((0..WIDTH).map(|x| row.pixel(x)));
    }
    let mirrored: Vec<u16> = upright
        .chunks(HEIGHT)
        .flat_map(|row| row.iter().rev())
        .copied()
        .collect();
    for degrees in [90, 270] {
        for (flags, expected) in [
            ("", &upright),
            ("--glass inverted-rgb", &upright),
            ("--mirror on", &mirrored),
            ("--glass bgr+mirrored", &mirrored),
            ("--glass bgr+mirrored --mirror on", &upright),
        ] {
            let flags = format!("--preset burning-name --skip 40 --rotate {degrees} {flags}");
            assert!(user.raw(&flags) == *expected, "{flags}");
        }
    }

    user.run("render --rotate 90 --scale 2 --skip 0 -o out.png");
    let file = BufReader::new(File::open(user.path("out.png")).unwrap());
    assert_eq!(
        png::Decoder::new(file).read_info().unwrap().info().size(),
        (160, 320)
    );
}

#[test]
fn a_half_turn_is_a_flip_and_a_mirror_swaps_left_and_right() {
    let user = NewUser::new();
    let card = user.raw("--test-card");
    let turned = user.raw("--test-card --rotate 180");
    assert!(turned.iter().eq(card.iter().rev()) && turned == user.raw("--test-card --flip"));
    let mirrored = card.chunks(WIDTH).flat_map(|row| row.iter().rev());
    assert!(mirrored.eq(&user.raw("--test-card --mirror on")));
}

#[test]
fn skip_leaves_out_the_first_frames_and_the_seed_changes_them() {
    let user = NewUser::new();
    let all = user.raw("--effect doom --frames 30");
    assert!(user.raw("--effect doom --skip 25 --frames 5") == all[25 * PIXELS..]);
    assert!(user.raw("--effect doom --frames 30 --seed 2") != all);
}

#[test]
fn a_png_is_the_last_frame_at_its_scale() {
    let user = NewUser::new();
    user.run("render --effect doom --frames 3 --scale 2 -o OUT.PNG");
    let file = BufReader::new(File::open(user.path("OUT.PNG")).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    assert_eq!(reader.info().size(), (320, 160));
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut bytes).unwrap();
    let pixels: Vec<u16> = bytes.chunks(3).map(narrow).collect();
    assert!(pixels == doubled(&user.raw("--effect doom --skip 122")));
}

#[test]
fn a_gif_shows_every_second_frame_in_its_exact_colors() {
    let user = NewUser::new();
    let flags = "--preset classic-doom-mini --skip 10 --frames 40";
    let frames = play(&user, &format!("{flags} --scale 2"));
    assert_eq!(frames.len(), 20);
    for ((_, shown), drawn) in frames.iter().zip(user.raw(flags).chunks(PIXELS).step_by(2)) {
        assert!(*shown == doubled(drawn));
    }
}

#[test]
fn a_gif_of_a_still_picture_keeps_showing_it() {
    let user = NewUser::new();
    let card = user.raw("--test-card");
    let frames = play(&user, "--test-card --frames 6");
    assert!(frames.len() == 3 && frames.iter().all(|(_, shown)| *shown == card));
}

#[test]
fn a_gif_lasts_as_long_as_its_ticks_at_any_frame_rate() {
    let user = NewUser::new();
    for fps in [1, 7, 30, 50] {
        let delays: Vec<u16> = play(&user, &format!("--frames 120 --gif-fps {fps}"))
            .iter()
            .map(|frame| frame.0)
            .collect();
        assert_eq!(delays.len(), 2 * fps);
        assert_eq!(delays.iter().sum::<u16>(), 200, "{fps} fps");
        assert!(delays.iter().all(|&delay| delay >= 2), "{delays:?}");
    }
    assert_eq!(play(&user, "--frames 1")[0].0, 2);
}

#[test]
fn a_loop_ends_as_smoothly_as_it_runs() {
    let user = NewUser::new();
    let change = |from: &[u16], to: &[u16]| -> u32 {
        let pairs = from
            .iter()
            .zip(to)
            .flat_map(|(&from, &to)| channels(from).into_iter().zip(channels(to)));
        pairs.map(|(from, to)| u32::from(from.abs_diff(to))).sum()
    };
    for effect in Effect::all().map(Effect::name) {
        let flags = format!("--effect {effect} --skip 120 --frames 150");
        let (plain, looped) = (user.raw(&flags), user.raw(&format!("{flags} --loop")));
        let [plain, looped] =
            [&plain, &looped].map(|pixels| pixels.chunks(PIXELS).collect::<Vec<_>>());
        assert_eq!(looped.len(), 150);
        assert!(
            looped[..90] == plain[60..],
            "{effect}: only the last second is blended"
        );

        let usual = plain
            .windows(2)
            .map(|pair| change(pair[0], pair[1]))
            .max()
            .unwrap();
        let worst = (0..150)
            .map(|at| change(looped[at], looped[(at + 1) % 150]))
            .max()
            .unwrap();
        assert!(
            worst <= usual + usual / 4,
            "{effect}: {worst} against {usual}"
        );
    }
    user.refuses("render --loop -o out.png", 2, "leave out --loop");
}

#[test]
fn the_window_s_export_is_the_gif_that_render_loops() {
    let user = NewUser::new();
    let look = Preset::from_name("hearth").unwrap().look();
    for (degrees, orientation) in [(0, Orientation::Landscape), (90, Orientation::Portrait)] {
        user.run(&format!("render --preset hearth --seed 3 --frames 70 --scale 2 --rotate {degrees} --loop -o out.gif"));
        let job = LoopJob::new(&look, 3, orientation, 70, 2).unwrap();
        assert!(job.finish().unwrap() == fs::read(user.path("out.gif")).unwrap());
    }
}

#[cfg(unix)]
#[test]
fn a_long_job_shows_its_progress_and_ctrl_c_or_a_hang_up_leaves_no_file() {
    use std::os::unix::process::ExitStatusExt;

    use signal_hook::consts::{SIGHUP, SIGINT};

    // A closing terminal and its shell each send a hang-up.
    for (signal, kill) in [(SIGINT, "kill -INT $0"), (SIGHUP, "kill -HUP $0 $0")] {
        let user = NewUser::new();
        let mut child = user
            .command("render --skip 4000000000 -o out.png")
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut line = String::new();
        BufReader::new(child.stderr.take().unwrap())
            .read_line(&mut line)
            .unwrap();
        let id = child.id().to_string();
        Command::new("sh").args(["-c", kill, &id]).status().unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert!(line.contains("of 4000000001 frames"), "{line}");
        assert_eq!(fs::read_dir(user.path("")).unwrap().count(), 0);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_leaves_no_file_while_a_board_is_awaited() {
    use std::io::Read;
    use std::os::unix::process::ExitStatusExt;

    use serialport::{SerialPort, TTYPort};

    for command in ["snapshot -o out.png", "pull -o out.toml"] {
        let user = NewUser::new();
        let (mut silent_board, port) = TTYPort::pair().unwrap();
        let arguments = format!("{command} --port {}", port.name().unwrap());
        let mut child = user.command(&arguments).spawn().unwrap();
        silent_board
            .set_timeout(std::time::Duration::from_secs(60))
            .unwrap();
        silent_board.read_exact(&mut [0]).unwrap();
        let ctrl_c = format!("kill -INT {}", child.id());
        Command::new("sh").args(["-c", &ctrl_c]).status().unwrap();
        assert_eq!(
            child.wait().unwrap().signal(),
            Some(signal_hook::consts::SIGINT)
        );
        assert_eq!(fs::read_dir(user.path("")).unwrap().count(), 0);
    }
}

#[test]
fn a_refused_job_leaves_the_old_file_and_no_other() {
    let user = NewUser::new();
    user.write("out.rgb565", "old");
    user.refuses("render --scale 2 -o out.rgb565", 2, "leave out --scale");
    user.refuses("render --frames 0 -o out.rgb565", 2, "--frames");
    user.refuses("render --set nonsense -o out.rgb565", 2, "KEY=VALUE");
    user.refuses("render -o out.jpg", 2, ".png, .gif or .rgb565");
    user.refuses(
        "render -o nowhere/out.png",
        1,
        "nowhere/out.png: cannot write it: no such file or folder",
    );
    assert_eq!(fs::read(user.path("out.rgb565")).unwrap(), b"old");
    assert_eq!(fs::read_dir(user.path("")).unwrap().count(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported_in_every_format() {
    let user = NewUser::new();
    for name in ["full.png", "full.gif", "full.rgb565"] {
        std::os::unix::fs::symlink("/dev/full", user.path(name)).unwrap();
        user.refuses(&format!("render --frames 20 -o {name}"), 1, "No space left");
    }
}
