//! What goes wrong with real ports and boards: each trouble has its own message, in time.

use std::fs::{self, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::Duration;

use brazier_link::{Client, Error, Ports, SystemPorts, Wire};
use brazier_protocol::{Admission, Deframer, Framer, Gate, Identity, Reply, Stamp};
use serialport::{FlowControl, SerialPort, TTYPort};

use super::images::of_another_build;
use super::shell::{Ended, command, eventually, run, wait};
use crate::support::{VirtualBoard, brazier, output_of, rig};

/// Runs a command against a device that answers each byte as `answer` says.
fn run_against(arguments: &str, mut answer: impl FnMut(u8) -> Vec<u8>) -> Ended {
    let (mut device, port) = TTYPort::pair().unwrap();
    let mut child = command(&port.name().unwrap(), arguments).spawn().unwrap();
    let mut byte = [0];
    while child.try_wait().unwrap().is_none() {
        if device.read_exact(&mut byte).is_ok() {
            device.write_all(&answer(byte[0])).unwrap();
        }
    }
    wait(child)
}

#[test]
fn no_such_port_and_not_a_port() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("notes.txt");
    let port = path.to_str().unwrap();
    run(port, "status").says(1, &["there is no port", "list ports"]);
    run(port, "stream").says(1, &["there is no port"]);
    fs::write(&path, "keep").unwrap();
    run(port, "push").says(1, &["as a serial port"]);
    assert_eq!(fs::read(&path).unwrap(), b"keep");
}

#[test]
fn a_terminal_window_is_never_written_to() {
    let (window, port) = TTYPort::pair().unwrap();
    let port = port.name().unwrap();
    let mut shell = Command::new("setsid");
    shell.args(["--ctty", "sh", "-c", "echo; exec sleep 60"]);
    shell
        .stdin(fs::File::open(&port).unwrap())
        .stdout(Stdio::piped());
    let mut shell = shell.spawn().unwrap();
    shell.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let ended = run(&port, "status");
    assert_eq!(window.bytes_to_read().unwrap(), 0);
    shell.kill().unwrap();
    shell.wait().unwrap();
    ended.says(1, &["terminal of a running program"]);
}

#[test]
fn no_permission_names_the_ports_own_group() {
    const NOBODY: u32 = 65534;
    let (_device, port) = TTYPort::pair().unwrap();
    let port = port.name().unwrap();
    fs::set_permissions(&port, Permissions::from_mode(0o000)).unwrap();
    // Root may open anything, and another user may not be able to reach the checkout.
    let folder = tempfile::tempdir().unwrap();
    fs::set_permissions(folder.path(), Permissions::from_mode(0o755)).unwrap();
    let copy = folder.path().join("brazier");
    assert!(
        Command::new("cp")
            .arg(brazier().get_program())
            .arg(&copy)
            .status()
            .unwrap()
            .success()
    );
    let mut status = Command::new(&copy);
    status
        .args(["status", "--port", &port])
        .stderr(Stdio::piped());
    if fs::metadata(&copy).unwrap().uid() == 0 {
        status.uid(NOBODY);
    }
    let group = output_of(Command::new("stat").args(["--format=%G", &port]));
    let advice = match group.trim() {
        "root" => "only root".to_owned(),
        group => format!("usermod -aG {group} "),
    };
    wait(status.spawn().unwrap()).says(1, &["no permission", &advice]);
}

#[test]
fn a_busy_port_is_free_again_once_it_is_closed() {
    let board = VirtualBoard::start();
    let holder = Client::open(board.port()).unwrap();
    run(board.port(), "status").says(1, &["is busy", "close"]);
    drop(holder);
    // A process that another test is just starting may share the handle for a moment.
    eventually(|| run(board.port(), "status").code == 0);
}

#[test]
fn another_reader_is_named_and_nothing_is_erased() {
    /// As a serial monitor does, this reads only once bytes have come.
    const MONITOR: &str = "import os, select, sys
port = os.open(sys.argv[1], os.O_RDONLY | os.O_NOCTTY | os.O_NONBLOCK)
while select.select([port], [], []):
    try: os.read(port, 4096)
    except BlockingIOError: pass";
    let folder = tempfile::tempdir().unwrap();
    let flash = folder.path().join("flash.bin");
    let board = VirtualBoard::start_with(["--flash", flash.to_str().unwrap()]);
    let port = board.port();
    run(port, "status").ok();
    let before = fs::read(&flash).unwrap();

    let mut cat = Command::new("cat");
    let mut cat = cat.arg(port).stdout(Stdio::null()).spawn().unwrap();
    eventually(|| matches!(SystemPorts.open(port), Err(Error::OtherReader(_))));
    let ended = ["status", "flash"].map(|arguments| run(port, arguments));
    cat.kill().unwrap();
    cat.wait().unwrap();
    for ended in ended {
        ended.says(1, &["another program is reading", "`cat`"]);
    }
    assert!(fs::read(&flash).unwrap() == before);

    // Either may get each byte, so a command can be lucky. It must not hang, or blame the board.
    let mut monitor = Command::new("python3");
    let mut monitor = monitor.args(["-c", MONITOR, port]).spawn().unwrap();
    let mut ended = run(port, "status");
    eventually(|| {
        ended = run(port, "status");
        ended.code != 0
    });
    monitor.kill().unwrap();
    monitor.wait().unwrap();
    ended.says(1, &["`python3", "has this port open"]);
}

#[test]
fn nothing_answers() {
    run_against("status", |_| Vec::new()).says(1, &["nothing answers", "brazier flash"]);
}

#[test]
fn other_firmware_chatters_or_echoes() {
    let words = ["other firmware", "brazier flash"];
    run_against("pull", |_| b"ERROR\r\n".to_vec()).says(1, &words);
    run_against("stream", |byte| vec![byte]).says(1, &words);
}

#[test]
fn another_protocol_version() {
    let (mut deframer, mut gate) = (Deframer::new(), Gate::new());
    let hello = Reply::Hello(Identity {
        protocol: 9,
        ..Identity::OURS
    });
    let ended = run_against("push", |byte| match deframer.push(byte) {
        Some(Ok(payload)) => {
            assert!(matches!(
                gate.admit(payload, Stamp::default()),
                Admission::Execute(_)
            ));
            Framer::new()
                .response(&gate.answer(Stamp::default(), hello))
                .to_vec()
        }
        _ => Vec::new(),
    });
    ended.says(1, &["protocol version 9", "brazier flash"]);
}

#[test]
fn another_build_is_warned_of_and_still_works() {
    let folder = tempfile::tempdir().unwrap();
    let image = folder.path().join("other.bin");
    fs::write(&image, of_another_build()).unwrap();
    let board = VirtualBoard::start_with(["--image", image.to_str().unwrap()]);
    for arguments in ["status", "push", "stream"] {
        run(board.port(), arguments).says(0, &["another build", "brazier flash"]);
    }
}

/// The other troubles show at once; these two are known only by waiting.
#[test]
fn giving_up_takes_under_three_seconds() {
    let rig = rig(Default::default());
    // First it hears the boot banner, then nothing.
    for expected in [Error::OtherFirmware, Error::Silent] {
        let start = rig.now();
        let error = Client::over(Box::new(rig.deaf()), "p").err();
        assert_eq!(error, Some(expected("p".to_owned())));
        assert!(rig.now() - start < Duration::from_millis(2500));
    }
}

/// A pseudo-terminal has no modem lines, so this watches what is asked of the system.
#[test]
fn opening_touches_neither_dtr_nor_rts() {
    let folder = tempfile::tempdir().unwrap();
    let watcher = folder.path().join("watcher.so");
    let source = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/e2e/bridge/modem_lines.c"
    );
    let mut compile = Command::new("cc");
    compile
        .args(["-shared", "-fPIC", source, "-ldl", "-o"])
        .arg(&watcher);
    assert!(compile.status().unwrap().success());

    let (_device, mut port) = TTYPort::pair().unwrap();
    port.set_flow_control(FlowControl::Hardware).unwrap();
    let mut status = command(&port.name().unwrap(), "status");
    let ended = wait(status.env("LD_PRELOAD", &watcher).spawn().unwrap());
    ended.says(1, &["ioctl: other", "nothing answers"]);
    assert!(!ended.err.contains("modem lines"), "{ended:?}");
    assert_eq!(
        port.flow_control().unwrap(),
        FlowControl::None,
        "flow control moves RTS"
    );
}

#[test]
fn the_virtual_port_is_the_windows_alone() {
    run("virtual", "status").says(2, &["inside the window", "brazier board"]);
}

#[test]
fn listing_ports_gives_json() {
    let output = brazier()
        .args(["list", "ports", "--json"])
        .output()
        .unwrap();
    let ports: Vec<serde_json::Value> = serde_json::from_slice(&output.stdout).unwrap();
    assert!(output.status.success() && ports.iter().all(|port| port["path"].is_string()));
}
