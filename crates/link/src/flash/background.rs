//! Flashing that a window can watch without waiting for it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use brazier_protocol::{BoardId, Identity};

use super::{FlashProgress, flash_and_greet};
use crate::task::HostClock;
use crate::wire::Line;
use crate::{Error, Ports, Task};

/// A session that was just dropped may hold the port for the rest of its request: try this often,
/// this far apart.
const BUSY_TRIES: (u32, Duration) = (30, Duration::from_millis(100));

/// A board that is being flashed in the background. Dropping this does not stop the work, which
/// would leave the board without firmware.
///
/// ```no_run
/// use brazier_link::{Flashing, SystemPorts};
///
/// let image = std::fs::read("firmware/released/brazier.bin")?;
/// let flashing = Flashing::start(SystemPorts, "/dev/ttyUSB0", &image);
/// while flashing.outcome().is_none() {
///     println!("{}", flashing.progress());
///     std::thread::sleep(std::time::Duration::from_millis(500));
/// }
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Flashing(Arc<Mutex<Report>>);

#[derive(Debug, Default)]
struct Report {
    progress: FlashProgress,
    board: Option<BoardId>,
    outcome: Option<Result<Identity, Error>>,
}

impl Flashing {
    /// Starts on a new thread.
    #[cfg(feature = "system")]
    pub fn start(ports: impl Ports + Send + 'static, path: &str, image: &[u8]) -> Self {
        let flashing = Self(Arc::default());
        let (report, path, image) = (flashing.clone(), path.to_owned(), image.to_vec());
        Task::spawn(move || report.into_task(Box::new(ports), path, image));
        flashing
    }

    /// Starts with no thread: the caller polls the task.
    pub fn with_task(ports: Box<dyn Ports>, path: &str, image: &[u8]) -> (Self, Task) {
        let flashing = Self(Arc::default());
        let task = flashing
            .clone()
            .into_task(ports, path.to_owned(), image.to_vec());
        (flashing, task)
    }

    /// How far it has come.
    pub fn progress(&self) -> FlashProgress {
        self.report().progress
    }

    /// Once it has ended and the port is free again: what the board runs, or what went wrong.
    pub fn outcome(&self) -> Option<Result<Identity, Error>> {
        self.report().outcome.clone()
    }

    /// Which board was flashed, once that has succeeded, unless the image is too old to tell.
    pub fn board(&self) -> Option<BoardId> {
        self.report().board
    }

    fn report(&self) -> MutexGuard<'_, Report> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn into_task(self, mut ports: Box<dyn Ports>, path: String, image: Vec<u8>) -> Task {
        Task::new(async move |clock| {
            let outcome = async {
                let line = open_when_free(&mut *ports, &path, &clock).await?;
                let show = |progress: FlashProgress| self.report().progress = progress;
                let conversation = flash_and_greet(line, &image, show).await?;
                self.report().board = conversation.id();
                Ok(conversation.identity())
            }
            .await;
            self.report().outcome = Some(outcome);
        })
    }
}

pub(crate) async fn open_when_free(
    ports: &mut dyn Ports,
    path: &str,
    clock: &HostClock,
) -> Result<Line, Error> {
    let mut opened = ports.open(path);
    for _ in 0..BUSY_TRIES.0 {
        if let Err(Error::Busy(_)) = opened {
            clock.rest(BUSY_TRIES.1, || false).await;
            opened = ports.open(path);
        }
    }
    Ok(Line::new(opened?, path))
}
