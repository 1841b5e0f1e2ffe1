//! `stream`: a script's output drives the board.

mod lines;
mod notes;
mod wanted;

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{io, thread};

use anyhow::{Context, bail};
use brazier_link::{
    Connection, Contents, Error, Notice, Options, Port, Session, State, SystemPorts,
};
use brazier_looks::{Adjustment, Noted};
use brazier_protocol::Parts;

use self::lines::{Line, Lines, MAX_CHARS};
use self::notes::NotesTold;
use self::wanted::{adjust, catch_up, may_be_swapped};
use crate::args::warn_of_other_build;
use crate::args::{PortArgs, with_help};
use crate::evening::{asks_for_light, tell_why_dark};
use crate::terminal::say;

const CHECK_INTERVAL: Duration = Duration::from_millis(10);
const REPORT_INTERVAL: Duration = Duration::from_millis(100);
/// How long the last values wait for a board that is away when the input ends.
const LAST_CHANCE: Duration = Duration::from_secs(3);

pub fn run(port: &PortArgs) -> anyhow::Result<()> {
    let session = Session::start(Options {
        port: Port::Path(port.path(&mut SystemPorts)?),
        ..Options::default()
    });
    let held = adopt(&session)?;
    let (skipped, refused) = thread::scope(|scope| {
        let (feeding, fed) = mpsc::channel::<()>();
        let reporter = scope.spawn(|| report(&session, fed));
        let skipped = feed(&session, held).and_then(|skipped| settle(&session).map(|()| skipped));
        drop(feeding);
        (skipped, reporter.join().unwrap_or(true))
    });
    session.finish();
    match skipped? {
        0 if refused => bail!("the board refused a change"),
        0 => Ok(()),
        1 => bail!("1 line was skipped"),
        lines => bail!("{lines} lines were skipped"),
    }
}

/// Waits for the first attempt to connect, and gives what the board holds.
fn adopt(session: &Session) -> anyhow::Result<Contents> {
    loop {
        let state = session.state();
        match state.connection {
            Connection::Connecting => thread::sleep(CHECK_INTERVAL),
            Connection::Waiting(error) | Connection::Failed(error) => return Err(error.into()),
            Connection::Connected => {
                if state.other_build {
                    warn_of_other_build();
                }
                if let (Some(setup), Some(ticks)) = (&state.setup, state.evening) {
                    tell_why_dark(setup, ticks);
                }
                return state.held.context("the board sent no settings");
            }
        }
    }
}

/// Applies standard input to `wanted`, and tells how many lines were bad.
fn feed(session: &Session, mut wanted: Contents) -> anyhow::Result<u64> {
    let mut lines = Lines::new(io::stdin().lock());
    let (mut number, mut skipped) = (0_u64, 0);
    let mut notes_told = NotesTold::default();
    let mut connections = 0;
    wanted.parts = Parts::NONE;
    while let Some(line) = lines.read().context("cannot read standard input")? {
        number += 1;
        match parse(line) {
            Ok(None) => {}
            Ok(Some(Noted {
                value: adjustment,
                notes,
                ..
            })) => {
                let state = session.state();
                if let Connection::Failed(error) = state.connection {
                    return Err(error.into());
                }
                // Every later look would have the same setting, and be refused too.
                check_firmware(&state)?;
                if adjustment.board_setting().is_some() && may_be_swapped(&state) {
                    say(format_args!(
                        "line {number}: the board is away, and its firmware is too old to be known \
                         again; send this once it is back"
                    ));
                    skipped += 1;
                    continue;
                }
                catch_up(&mut wanted, &state, connections);
                connections = state.connections;
                let (mut look, mut setup) = (wanted.look, wanted.setup);
                if let Err(error) = adjustment.try_apply(&mut look, &mut setup) {
                    say(format_args!("line {number}: {error}"));
                    skipped += 1;
                    continue;
                }
                let effect = wanted.look.effect;
                adjust(&mut wanted, &adjustment, &state.known_settings)?;
                notes_told.tell(number, &adjustment, &notes, &wanted.look);
                session.hold(&wanted, wanted.look.effect != effect);
                if asks_for_light(&adjustment) && state.evening.is_some() {
                    session.light();
                }
            }
            Err(error) => {
                say(format_args!("line {number}: {error}"));
                skipped += 1;
            }
        }
    }
    Ok(skipped)
}

fn parse(line: Line) -> anyhow::Result<Option<Noted<Adjustment>>> {
    let Line::Text(text) = line else {
        bail!("longer than {MAX_CHARS} characters; write one KEY=VALUE a line");
    };
    let text = text.trim_start_matches('\u{FEFF}').trim();
    if text.is_empty() || text.starts_with('#') {
        return Ok(None);
    }
    Adjustment::parse(text)
        .map(Some)
        .map_err(|error| anyhow::anyhow!(with_help(&error)))
}

fn check_firmware(state: &State) -> anyhow::Result<()> {
    match state.needs_newer.is_empty() {
        true => Ok(()),
        false => Err(Error::NeedsNewerFirmware(state.needs_newer.clone()).into()),
    }
}

/// Waits until the last value has landed.
fn settle(session: &Session) -> anyhow::Result<()> {
    let deadline = Instant::now() + LAST_CHANCE;
    loop {
        let state = session.state();
        match state.connection {
            Connection::Connected if state.settled => return check_firmware(&state),
            Connection::Waiting(error) | Connection::Failed(error) if Instant::now() > deadline => {
                return Err(error).context("the last values did not reach the board");
            }
            _ => thread::sleep(CHECK_INTERVAL),
        }
    }
}

/// Tells of the board's comings and goings until `fed` closes. Returns whether it refused anything.
fn report(session: &Session, fed: Receiver<()>) -> bool {
    let (mut refused, mut known) = (false, Connection::Connected);
    loop {
        let last = fed.recv_timeout(REPORT_INTERVAL) != Err(RecvTimeoutError::Timeout);
        let state = session.state();
        match (&known, &state.connection) {
            (before, now) if before == now => {}
            (_, Connection::Waiting(error @ Error::AnotherBoard { .. })) => say(format_args!(
                "warning: {error}; it is left alone until the first one is back"
            )),
            (Connection::Connected, Connection::Waiting(error)) => {
                say(format_args!("warning: {error}"))
            }
            _ => {}
        }
        known = state.connection;
        while let Some(notice) = session.take_notice() {
            match notice {
                Notice::Restored => say("The board is back, and has its settings again."),
                // That one ends the command, and is told then.
                Notice::Refused(Error::NeedsNewerFirmware(names))
                    if names == session.state().needs_newer => {}
                Notice::Refused(error) => {
                    say(format_args!("warning: {error}"));
                    refused = true;
                }
                Notice::Saved(_) => {}
            }
        }
        if last {
            return refused;
        }
    }
}
