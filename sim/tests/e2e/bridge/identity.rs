//! Which board is which: ids, names, and `board --id`.

use super::shell::{json, run};
use crate::support::{VirtualBoard, brazier};

#[test]
fn status_shows_the_id_that_was_given_and_the_name() {
    let board = VirtualBoard::start_with(["--id", "0xC0FFEE"]);
    run(board.port(), "set name=Porch").ok();
    let status = run(board.port(), "status").ok();
    for line in [
        "Name         Porch",
        "Id           c0ffee",
        "rotate=0 mirror=off",
    ] {
        assert!(status.contains(line), "{line} in {status}");
    }
    assert_eq!(json(board.port(), "status")["id"], "c0ffee");
    let wrong = brazier().args(["board", "--id", "porch"]).output().unwrap();
    assert_eq!(wrong.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&wrong.stderr).contains("hexadecimal"));
}

#[test]
fn the_same_flash_file_is_the_same_board_and_all_others_differ() {
    let folder = tempfile::tempdir().unwrap();
    let id_with = |file: Option<&str>| {
        let flags = file.map(|file| ["--flash".into(), folder.path().join(file)]);
        let board = VirtualBoard::start_with(flags.into_iter().flatten());
        json(board.port(), "status")["id"]
            .as_str()
            .unwrap()
            .to_owned()
    };
    let mut ids = [Some("a"), Some("b"), None, None].map(id_with);
    assert_eq!(id_with(Some("./a")), ids[0]);
    ids.sort();
    assert!(ids.is_sorted_by(|one, next| one < next), "{ids:?}");
}
