//! Holding Ctrl-C and a closing terminal back while a file is half written or a board is in a trial, to tidy up first.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// Signal handlers cannot be taken away again, so there is one set, which these flags steer.
struct Handlers {
    /// Whether a signal ends the program at once, as it does without handlers.
    at_once: Arc<AtomicBool>,
    /// The same for a hang-up, of which a closing terminal and its shell each send one.
    is_idle: Arc<AtomicBool>,
    /// The number of the signal that was held back, or zero.
    held: Arc<AtomicUsize>,
}

static HANDLERS: LazyLock<io::Result<Handlers>> = LazyLock::new(|| {
    let (at_once, held) = (Arc::new(AtomicBool::new(true)), Arc::default());
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_default(signal, Arc::clone(&at_once))?;
        // A second signal acts at once, in case the job is stuck on a pipe.
        flag::register(signal, Arc::clone(&at_once))?;
        flag::register_usize(signal, Arc::clone(&held), signal as usize)?;
    }
    let is_idle = Arc::new(AtomicBool::new(true));
    #[cfg(unix)]
    if !is_ignored(libc::SIGHUP) {
        flag::register_conditional_default(libc::SIGHUP, Arc::clone(&is_idle))?;
        flag::register_usize(libc::SIGHUP, Arc::clone(&held), libc::SIGHUP as usize)?;
    }
    Ok(Handlers {
        at_once,
        is_idle,
        held,
    })
});

/// `nohup` starts a program so, and a handler would undo that.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and without a new one the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Tells a long job that it should stop.
pub struct Interrupt(&'static AtomicUsize);

impl Interrupt {
    /// Fails once a signal has come.
    pub fn check(&self) -> anyhow::Result<()> {
        anyhow::ensure!(self.0.load(Ordering::SeqCst) == 0, "interrupted");
        Ok(())
    }
}

/// Runs a job that must tidy up. A signal that comes meanwhile ends the program after the job.
pub fn held_back<T>(job: impl FnOnce(Interrupt) -> anyhow::Result<T>) -> anyhow::Result<T> {
    let handlers = HANDLERS
        .as_ref()
        .map_err(|error| anyhow::anyhow!("cannot listen for Ctrl-C: {error}"))?;
    let set_idle = |is_idle| {
        handlers.at_once.store(is_idle, Ordering::SeqCst);
        handlers.is_idle.store(is_idle, Ordering::SeqCst);
    };
    set_idle(false);
    let result = job(Interrupt(&handlers.held));
    set_idle(true);
    // Dying of the signal itself is what stops a shell's loop too.
    if let signal @ 1.. = handlers.held.load(Ordering::SeqCst) {
        low_level::emulate_default_handler(signal as i32)?;
    }
    result
}
