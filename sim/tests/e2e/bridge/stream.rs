//! `stream`.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::symlink;

use brazier_core::{Look, Text};
use brazier_link::{Client, Error};
use serde_json::Value;

use super::first_release::board_with;
use super::looks::{preset, with};
use super::second_release;
use super::shell::{command, eventually, feed, json, pull, run, wait};
use crate::support::VirtualBoard;

#[test]
fn untidy_lines_apply_to_the_boards_look_and_bad_ones_are_named() {
    let board = VirtualBoard::start();
    run(board.port(), "push --preset burn").ok();
    let tidy = "\u{FEFF}wind=5\r\n\r\n  # a remark\n HEIGHT = \"77\" \r\ntext = Olé";
    assert_eq!(feed(board.port(), "stream", tidy.as_bytes()).err, "");
    let mut look = with(with(preset("burn"), "wind", 5), "height", 77);
    look.text = Text::new("Olé").unwrap();
    assert_eq!(pull(board.port()), look);

    let ended = feed(
        board.port(),
        "stream",
        b"hieght=3\n\nwind=900\nwind=-8\n\xFF\x00\n",
    );
    ended.says(
        1,
        &[
            "line 1:",
            "height",
            "line 3:",
            "line 5:",
            "3 lines were skipped",
        ],
    );
    assert_eq!(pull(board.port()), with(look, "wind", -8));
}

#[test]
fn comments_are_passed_over_and_a_likely_slip_is_noted_once() {
    let board = VirtualBoard::start();
    let lines = "wind=30 # a gust\nbrightness=0.2\nbrightness=0.5\ntext=\"Up\" or \"down\"\n";
    let ended = feed(board.port(), "stream", lines.as_bytes());
    ended.says(0, &["line 2: note: brightness is in per cent"]);
    assert_eq!(ended.err.lines().count(), 1);
    let mut look = with(with(preset("fireplace"), "wind", 30), "brightness", 1);
    look.text = Text::new("\"Up\" or \"down\"").unwrap();
    assert_eq!(pull(board.port()), look);
}

#[test]
fn steps_that_come_faster_than_the_wire_add_up_among_settings_of_the_board() {
    let board = VirtualBoard::start();
    run(board.port(), "push --preset classic-candle --set wind=-90").ok();
    let round = |n| format!("wind+=3\nname=Round {n}\nwind-=2\nrotate=180\n");
    let lines: String = (1..=170).map(round).collect();
    assert_eq!(feed(board.port(), "stream", lines.as_bytes()).err, "");
    assert_eq!(
        pull(board.port()),
        with(preset("classic-candle"), "wind", 80)
    );
    let settings = &json(board.port(), "status")["settings"];
    assert!(settings["name"] == "Round 170" && settings["rotate"] == 180);
}

#[cfg(target_os = "linux")]
#[test]
fn a_producer_far_faster_than_the_wire_is_coalesced_in_bounded_memory() {
    let board = VirtualBoard::start();
    let child = command(board.port(), "stream").spawn().unwrap();
    let burst: String = (0..20_000)
        .map(|step| format!("{}={}\n", ["wind", "name"][step % 2], step % 100))
        .collect();
    let peak_kib_after = |bursts: usize| {
        child
            .stdin
            .as_ref()
            .unwrap()
            .write_all(burst.repeat(bursts).as_bytes())
            .unwrap();
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let line = status
            .lines()
            .find(|line| line.starts_with("VmHWM"))
            .unwrap();
        line.split_whitespace()
            .nth(1)
            .unwrap()
            .parse::<u64>()
            .unwrap()
    };
    let (early, late) = (peak_kib_after(1), peak_kib_after(10));
    assert!(late < early + 1024, "from {early} KiB to {late} KiB");
    writeln!(child.stdin.as_ref().unwrap(), "wind=-33").unwrap();
    wait(child).ok();
    assert_eq!(pull(board.port()), with(Look::fireplace(), "wind", -33));
}

#[test]
fn it_leaves_another_board_alone_and_goes_on_when_its_own_is_back() {
    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("board");
    // All at once, so that their ports' names differ.
    let [first, other, second] =
        ["a1", "b2", "a1"].map(|id| VirtualBoard::start_with(["--id", id]));
    run(other.port(), "set name=Porch").ok();
    symlink(first.port(), &link).unwrap();
    let mut child = command(link.to_str().unwrap(), "stream").spawn().unwrap();
    let mut remarks = BufReader::new(child.stderr.take().unwrap()).lines();
    let mut expect = |words: &str| {
        let remark = remarks.next().unwrap().unwrap();
        assert!(remark.contains(words), "{remark}");
    };
    // Its complaint about the second line shows that it has connected and read the first.
    writeln!(child.stdin.as_ref().unwrap(), "wind=21\n?").unwrap();
    expect("line 2");
    std::fs::remove_file(&link).unwrap();
    drop(first);
    expect("warning");
    symlink(other.port(), &link).unwrap();
    expect("Porch (0000b2)");
    writeln!(
        child.stdin.as_ref().unwrap(),
        "height=55\nwind+=4\nname=Hall"
    )
    .unwrap();
    std::fs::remove_file(&link).unwrap();
    symlink(second.port(), &link).unwrap();
    expect("is back");
    assert!(matches!(Client::open(second.port()), Err(Error::Busy(_))));
    assert_eq!(wait(child).code, 1);
    assert_eq!(
        pull(second.port()),
        with(with(Look::fireplace(), "wind", 25), "height", 55)
    );
    assert_eq!(pull(other.port()), Look::fireplace());
    for (board, name) in [(other, "Porch"), (second, "Hall")] {
        assert_eq!(json(board.port(), "status")["settings"]["name"], name);
    }
}

#[test]
fn of_two_boards_without_an_id_the_other_gets_at_most_the_look() {
    for (save, remark) in [(" --save", "left alone"), ("", "more than its look")] {
        let folder = tempfile::tempdir().unwrap();
        let link = folder.path().join("board");
        let [first, other] = [(); 2].map(|()| board_with(second_release::IMAGE));
        run(first.port(), &format!("playlist add Hall{save}")).ok();
        run(first.port(), &format!("calibrate --offset 2,20{save}")).ok();
        symlink(first.port(), &link).unwrap();
        let mut child = command(link.to_str().unwrap(), "stream").spawn().unwrap();
        let mut remarks = BufReader::new(child.stderr.take().unwrap()).lines();
        let mut expect = |words| assert!(remarks.any(|line| line.unwrap().contains(words)));
        let mut input = child.stdin.take().unwrap();
        writeln!(input, "mirror=off\n?").unwrap();
        expect("line 2");
        std::fs::remove_file(&link).unwrap();
        drop(first);
        expect("lost the board");
        writeln!(input, "mirror=on").unwrap();
        expect("line 3: the board is away");
        // Lines keep coming while the other board is being read.
        let (feeding, fed) = std::sync::mpsc::channel::<()>();
        std::thread::spawn(move || {
            use std::sync::mpsc::RecvTimeoutError::Timeout;
            while writeln!(input, "wind=9").is_ok()
                && fed.recv_timeout(std::time::Duration::from_millis(1)) == Err(Timeout)
            {
            }
        });
        symlink(other.port(), &link).unwrap();
        expect(remark);
        drop(feeding);
        assert_eq!(wait(child).code, 1);
        let unsaved = if save.is_empty() { &["look"][..] } else { &[] };
        assert_eq!(
            json(other.port(), "status")["unsaved"],
            Value::from(unsaved)
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_example_drives_the_flames_height() {
    use std::process::{Command, Stdio};

    let board = VirtualBoard::start();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/cpu-flame.sh");
    let mut example = Command::new(script).stdout(Stdio::piped()).spawn().unwrap();
    let lines = BufReader::new(example.stdout.take().unwrap())
        .lines()
        .take(3);
    let lines: Vec<String> = lines.map(Result::unwrap).collect();
    eventually(|| example.try_wait().unwrap().is_some());
    feed(board.port(), "stream", lines.join("\n").as_bytes()).ok();
    let height = lines[2].strip_prefix("height=").unwrap().parse().unwrap();
    assert_eq!(
        pull(board.port()),
        with(Look::fireplace(), "height", height)
    );
}
