//! The sessions and the flashing, which a desktop runs on threads.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use brazier_link::Task;

use crate::page;

/// While the page rests or is held up, it hears nothing from a board. Only this much of such a
/// gap counts as time, so that the board is not blamed for the silence.
const LONGEST_STEP: Duration = Duration::from_millis(50);

/// The time for which the page has been listening. Clones are the same clock.
#[derive(Clone, Default)]
pub struct Clock(Rc<Cell<Duration>>);

impl Clock {
    pub fn now(&self) -> Duration {
        self.0.get()
    }
}

/// What is under way. `page/main.js` knows these numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    Idle = 0,
    /// This may rest while the tab is hidden.
    Session = 1,
    /// This must go on to its end.
    Flashing = 2,
}

#[derive(Default)]
pub struct Tasks {
    pub clock: Clock,
    last_served: Cell<Duration>,
    running: RefCell<Vec<(Task, Urgency)>>,
}

impl Tasks {
    pub fn add(&self, task: Task, urgency: Urgency) {
        self.running.borrow_mut().push((task, urgency));
    }

    /// Lets each task do what it can without waiting.
    pub fn serve(&self, now: Duration) -> Urgency {
        let step = now.saturating_sub(self.last_served.replace(now));
        let mut running = self.running.borrow_mut();
        // A task expects a port to open and its lines to move at once, so time stands still until
        // the browser has done that.
        if !running.is_empty() && page::ask("isWaitingForPort", ()) != Ok(true) {
            self.clock.0.set(self.clock.now() + step.min(LONGEST_STEP));
            running.retain_mut(|(task, _)| task.poll(self.clock.now()));
        }
        let urgencies = running.iter().map(|&(_, urgency)| urgency);
        urgencies.max().unwrap_or(Urgency::Idle)
    }
}
