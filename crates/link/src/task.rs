//! Runs the `async` logic, with no runtime: to its end, or a little at each call.
//!
//! The logic yields whenever a wire has nothing for it. A wire that blocks has done the waiting
//! by then, and one that cannot block leaves it to the host.

use std::cell::Cell;
use std::fmt;
use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

/// Background work for a host that has no threads and must not block, such as a web page.
///
/// Poll it whenever bytes have come, and every few milliseconds besides. Dropping it ends the work
/// and closes its port.
pub struct Task {
    work: Option<Pin<Box<dyn Future<Output = ()>>>>,
    clock: HostClock,
}

impl Task {
    pub(crate) fn new(work: impl AsyncFnOnce(HostClock) + 'static) -> Self {
        let clock = HostClock::default();
        let shared = clock.clone();
        let work = Box::pin(async move { work(shared).await });
        Self {
            work: Some(work),
            clock,
        }
    }

    /// Makes a task on a new thread, and polls it there to its end.
    #[cfg(feature = "system")]
    pub(crate) fn spawn(make: impl FnOnce() -> Self + Send + 'static) {
        std::thread::spawn(move || {
            let (mut task, started) = (make(), std::time::Instant::now());
            while task.poll(started.elapsed()) {
                std::thread::sleep(Duration::from_millis(1));
            }
        });
    }

    /// Does all that can be done without waiting, and tells whether there is more to come.
    /// `now` is the time since any fixed moment.
    pub fn poll(&mut self, now: Duration) -> bool {
        self.clock.0.set(now);
        self.work
            .take_if(|work| poll_once(work.as_mut()).is_ready());
        self.work.is_some()
    }
}

impl fmt::Debug for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Task")
            .field("running", &self.work.is_some())
            .finish_non_exhaustive()
    }
}

/// The time of a task's latest poll, for waiting while no port is open.
#[derive(Clone, Default)]
pub(crate) struct HostClock(Rc<Cell<Duration>>);

impl HostClock {
    /// Waits for `time` to pass, or until `woken`.
    pub(crate) async fn rest(&self, time: Duration, woken: impl Fn() -> bool) {
        let end = self.0.get().saturating_add(time);
        while self.0.get() < end && !woken() {
            yield_to_host().await;
        }
    }
}

pub(crate) async fn yield_to_host() {
    let mut yielded = false;
    poll_fn(|_| match std::mem::replace(&mut yielded, true) {
        true => Poll::Ready(()),
        false => Poll::Pending,
    })
    .await;
}

/// Does `work`, but gives it up at any wait at which it `must_yield`.
pub(crate) async fn unless<T>(
    must_yield: impl Fn() -> bool,
    work: impl Future<Output = T>,
) -> Option<T> {
    let mut work = pin!(work);
    poll_fn(|context| match work.as_mut().poll(context) {
        Poll::Pending if must_yield() => Poll::Ready(None),
        polled => polled.map(Some),
    })
    .await
}

/// Runs work to its end, on a wire that does its own waiting.
pub(crate) fn block_on<T>(work: impl Future<Output = T>) -> T {
    let mut work = pin!(work);
    loop {
        if let Poll::Ready(result) = poll_once(work.as_mut()) {
            return result;
        }
    }
}

fn poll_once<T>(work: Pin<&mut (impl Future<Output = T> + ?Sized)>) -> Poll<T> {
    work.poll(&mut Context::from_waker(Waker::noop()))
}
