//! A visit of the doctor that a window can watch without waiting for it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::step::{STEPS, Step};
use super::{DoctorOptions, Report, visit};
use crate::flash::open_when_free;
use crate::{Error, Ports, Task};

/// A board that is being checked in the background, as by [`doctor`](crate::doctor()). Dropping this
/// does not stop the work, which would leave the board without its unsaved settings.
#[derive(Clone, Debug)]
pub struct Checkup(Arc<Mutex<State>>);

#[derive(Debug, Default)]
struct State {
    step: Step,
    outcome: Option<Result<Report, Error>>,
}

impl Checkup {
    /// Starts on a new thread.
    #[cfg(feature = "system")]
    pub fn start(ports: impl Ports + Send + 'static, path: &str, options: DoctorOptions) -> Self {
        let checkup = Self(Arc::default());
        let (shared, path) = (checkup.clone(), path.to_owned());
        Task::spawn(move || shared.into_task(Box::new(ports), path, options));
        checkup
    }

    /// Starts with no thread: the caller polls the task.
    pub fn with_task(ports: Box<dyn Ports>, path: &str, options: DoctorOptions) -> (Self, Task) {
        let checkup = Self(Arc::default());
        let task = checkup.clone().into_task(ports, path.to_owned(), options);
        (checkup, task)
    }

    /// What is being done.
    pub fn activity(&self) -> &'static str {
        self.state().step.activity()
    }

    /// How many of the checks are over, from 0 to 100.
    pub fn percent(&self) -> u8 {
        (100 * self.state().step as usize / STEPS.len()) as u8
    }

    /// Once it has ended and the port is free again: the report, or why there is none.
    pub fn outcome(&self) -> Option<Result<Report, Error>> {
        self.state().outcome.clone()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn into_task(self, mut ports: Box<dyn Ports>, path: String, options: DoctorOptions) -> Task {
        Task::new(async move |clock| {
            let outcome = async {
                let line = open_when_free(&mut *ports, &path, &clock).await?;
                visit(line, options, &mut |step| self.state().step = step).await
            }
            .await;
            self.state().outcome = Some(outcome);
        })
    }
}
