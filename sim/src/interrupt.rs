//! Holding Ctrl-C back while a file is half written or a board is in a trial, to tidy up first.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// Signal handlers cannot be taken away again, so there is one set, which these flags steer.
struct Handlers {
    /// Whether a signal ends the program at once, as it does without handlers.
    at_once: Arc<AtomicBool>,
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
    Ok(Handlers { at_once, held })
});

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
    handlers.at_once.store(false, Ordering::SeqCst);
    let result = job(Interrupt(&handlers.held));
    handlers.at_once.store(true, Ordering::SeqCst);
    // Dying of the signal itself is what stops a shell's loop too.
    if let signal @ 1.. = handlers.held.load(Ordering::SeqCst) {
        low_level::emulate_default_handler(signal as i32)?;
    }
    result
}
