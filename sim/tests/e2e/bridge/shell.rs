//! Running `brazier` as a script would.

use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use brazier_core::Look;
use serde_json::Value;

use crate::support::brazier;

/// How a command ended.
#[derive(Debug)]
pub struct Ended {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ended {
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, 0, "{self:?}");
        self.out
    }

    #[track_caller]
    pub fn says(&self, code: i32, words: &[&str]) {
        assert_eq!(self.code, code, "{self:?}");
        assert!(
            words.iter().all(|word| self.err.contains(word)),
            "{words:?} in {self:?}"
        );
    }
}

/// `brazier` with these space-separated arguments and `--port`.
pub fn command(port: &str, arguments: &str) -> Command {
    let mut command = brazier();
    command.args(arguments.split(' ')).args(["--port", port]);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

pub fn wait(child: Child) -> Ended {
    let output = child.wait_with_output().unwrap();
    Ended {
        code: output.status.code().expect("it was killed"),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

pub fn run(port: &str, arguments: &str) -> Ended {
    feed(port, arguments, b"")
}

pub fn feed(port: &str, arguments: &str, input: &[u8]) -> Ended {
    let child = command(port, arguments).spawn().unwrap();
    child.stdin.as_ref().unwrap().write_all(input).unwrap();
    wait(child)
}

#[track_caller]
pub fn json(port: &str, arguments: &str) -> Value {
    serde_json::from_str(&run(port, &format!("{arguments} --json")).ok()).unwrap()
}

#[track_caller]
pub fn pull(port: &str) -> Look {
    brazier_looks::parse_preset(run(port, "pull").ok().as_bytes()).unwrap()
}

#[track_caller]
pub fn eventually(mut done: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !done() {
        assert!(Instant::now() < deadline, "it never happened");
        thread::sleep(Duration::from_millis(100));
    }
}
