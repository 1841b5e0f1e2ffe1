//! A session's background work: finds the board, sends it the orders, and restores it when it returns.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::away::Away;
use super::board::ConnectedBoard;
use super::shared::{Order, Shared};
use super::{Connection, Notice, Options};
use crate::client::Conversation;
use crate::ports::Whereabouts;
use crate::task::{block_on, unless};
use crate::wire::Line;
use crate::{Error, Lockstep, Ports, Task};

/// How often to look for a board that is away.
const SEARCH_INTERVAL: Duration = Duration::from_millis(200);
/// Once a frame, so that the mirror keeps pace.
const CHECKSUM_INTERVAL: Duration = Duration::from_millis(15);
const STATUS_INTERVAL: Duration = Duration::from_millis(250);
/// How often to ask whether the panel sleeps, and where the evening stands.
const SLEEP_INTERVAL: Duration = Duration::from_secs(1);
/// Orders go first, but even an endless drag holds up a poll no longer than this.
const POLL_DELAY: Duration = Duration::from_millis(150);
/// How often to note which other ports there are.
const SURVEY_INTERVAL: Duration = Duration::from_secs(5);

/// Does a [`Session`](super::Session)'s talking, one request a step.
pub struct Worker {
    options: Options,
    ports: Box<dyn Ports>,
    shared: Arc<Shared>,
    board: Option<ConnectedBoard>,
    whereabouts: Option<Whereabouts>,
    /// The session's own board, from when it goes away until it has all that it had again.
    away: Option<Away>,
    checksums_due: Duration,
    status_due: Duration,
    sleep_due: Duration,
    survey_due: Duration,
}

impl Worker {
    pub(super) fn new(options: Options, ports: Box<dyn Ports>, shared: Arc<Shared>) -> Self {
        Self {
            options,
            ports,
            shared,
            board: None,
            whereabouts: None,
            away: None,
            checksums_due: Duration::ZERO,
            status_due: Duration::ZERO,
            sleep_due: Duration::ZERO,
            survey_due: Duration::ZERO,
        }
    }

    /// Works until the session is over.
    #[cfg(feature = "system")]
    pub(super) fn run(mut self) {
        while let Some(rest) = self.step() {
            self.shared.rest(rest, self.board.is_some());
        }
    }

    /// The same work for a host that must not block.
    pub fn into_task(mut self) -> Task {
        Task::new(async move |clock| {
            while let Some(rest) = self.next_step().await {
                let woken = || self.shared.lock().wakes_worker(self.board.is_some());
                clock.rest(rest, woken).await;
            }
        })
    }

    /// Does the next thing, and tells how long it may then rest unless an order comes for a
    /// connected board. `None` means that the session is over.
    pub fn step(&mut self) -> Option<Duration> {
        block_on(self.next_step())
    }

    async fn next_step(&mut self) -> Option<Duration> {
        let finished = {
            let shared = self.shared.lock();
            shared.closing && (shared.orders.is_empty() || self.board.is_none())
        };
        if finished {
            self.board = None;
            return None;
        }
        let result = match self.board.take() {
            Some(board) => self.serve(board).await,
            None => self.connect().await.map(|()| Duration::ZERO),
        };
        result.map_or_else(|error| self.lose(error), Some)
    }

    fn lose(&mut self, error: Error) -> Option<Duration> {
        use Error::{NotAPort, OtherFirmware, OtherProtocol, Several, Silent};
        // Holding on to a port without our firmware would keep a flasher from it.
        let hopeless = match error {
            OtherProtocol { .. } => true,
            Several(_) | NotAPort { .. } | Silent(_) | OtherFirmware(_) => {
                self.whereabouts.is_none()
            }
            _ => false,
        };
        if let Some(whereabouts) = &mut self.whereabouts {
            whereabouts.note_stranger(&error);
        }
        let mut shared = self.shared.lock();
        if self.away.is_some() {
            shared.cancel_saves(&error, Order::is_save);
        }
        shared.frames.clear();
        shared.state.lockstep = Lockstep::Unknown;
        shared.state.connection = if hopeless {
            Connection::Failed(error)
        } else {
            Connection::Waiting(error)
        };
        (!hopeless).then_some(SEARCH_INTERVAL)
    }

    async fn connect(&mut self) -> Result<(), Error> {
        let path = match &mut self.whereabouts {
            Some(whereabouts) => whereabouts.find(&*self.ports)?,
            None => self.options.port.resolve(&*self.ports)?,
        };
        let conversation = Conversation::open(Line::new(self.ports.open(&path)?, &path)).await?;
        self.take_up(conversation).await
    }

    /// Brings a board that has just said hello into agreement with the session, if it is its own.
    async fn take_up(&mut self, conversation: Conversation) -> Result<(), Error> {
        let mut board = ConnectedBoard::read(conversation, Arc::clone(&self.shared)).await?;
        let is_known = self.away.as_ref().map(|away| away.recognise(&board));
        let is_known = is_known.transpose()?.unwrap_or(true);
        self.whereabouts = Some(Whereabouts::of(board.conversation.port(), &*self.ports));
        let is_whole = self.give_back(&mut board, is_known).await?;
        if let Err(error) = self.begin(&mut board).await {
            self.away = Some(Away::of(&board));
            return Err(error);
        }
        board.publish();
        let now = board.conversation.now();
        self.checksums_due = now;
        self.status_due = now + STATUS_INTERVAL;
        self.sleep_due = now + SLEEP_INTERVAL;
        self.survey_due = now + SURVEY_INTERVAL;
        self.board = Some(board);
        let mut shared = self.shared.lock();
        shared.state.connection = Connection::Connected;
        shared.state.connections += 1;
        // Under this lock, so that none is left that was given before the caller could know.
        let dropped_orders = !is_known && shared.drop_personal_orders();
        if self.away.take().is_some() {
            let rest = "getting back more than its look".to_owned();
            shared.notify(match is_whole && !dropped_orders {
                true => Notice::Restored,
                false => Notice::Refused(Error::NeedsNewerFirmware(vec![rest])),
            });
        }
        Ok(())
    }

    /// Gives a board that was away what it had, and says whether that was all of it.
    async fn give_back(&self, board: &mut ConnectedBoard, is_known: bool) -> Result<bool, Error> {
        let Some(away) = &self.away else {
            self.shared.lock().offer_look(&board.held.look);
            return Ok(true);
        };
        let wanted = away.to_give_back(&board.held, is_known);
        let is_whole = wanted == away.to_give_back(&board.held, true);
        self.carry_out(board, &Order::Hold(Box::new(wanted), false))
            .await?;
        Ok(is_whole)
    }

    async fn begin(&mut self, board: &mut ConnectedBoard) -> Result<(), Error> {
        // Before the restart, so that the fire starts as `brazier render` would start it.
        if matches!(self.shared.lock().orders.front(), Some(Order::Look { .. })) {
            self.next_order(board).await?;
        }
        if self.options.lockstep {
            board.restart(&self.options).await?;
        }
        board.read_status().await
    }

    async fn serve(&mut self, mut board: ConnectedBoard) -> Result<Duration, Error> {
        let error = match self.talk(&mut board).await {
            Ok(rest) => {
                board.publish();
                self.board = Some(board);
                return Ok(rest);
            }
            Err(error) => error,
        };
        let away = self.away.insert(Away::of(&board));
        away.kept_session = error == Error::FellBehind;
        if !matches!(error, Error::Reset | Error::FellBehind) {
            return Err(error);
        }
        // The port is still good, and opening it anew might reset the board again.
        self.lose(error);
        let taken_up = async {
            board.conversation.greet().await?;
            self.take_up(board.conversation).await
        }
        .await;
        if let Some(away) = &mut self.away {
            away.kept_session = false;
        }
        taken_up.map(|()| Duration::ZERO)
    }

    async fn talk(&mut self, board: &mut ConnectedBoard) -> Result<Duration, Error> {
        let now = board.conversation.now();
        if !self.options.lockstep {
            self.checksums_due = Duration::MAX;
        }
        let due = self.checksums_due.min(self.status_due).min(self.sleep_due);
        if now < due + POLL_DELAY && self.next_order(board).await? {
            return Ok(Duration::ZERO);
        }
        if now < due {
            // Listing ports takes milliseconds, so it is done only in an idle moment.
            if now >= self.survey_due
                && let Some(whereabouts) = &mut self.whereabouts
            {
                whereabouts.refresh(&*self.ports);
                self.survey_due = now + SURVEY_INTERVAL;
            }
            return Ok(due - now);
        }
        // A poll only reads, so an order need not wait for its answer, which may be a frame away.
        let shared = Arc::clone(&self.shared);
        let is_overtaken = || now < due + POLL_DELAY && !shared.lock().orders.is_empty();
        unless(is_overtaken, self.poll(board, due, now))
            .await
            .transpose()?;
        // However slow the polls, no order waits for more than one of them.
        self.next_order(board).await?;
        Ok(Duration::ZERO)
    }

    /// Asks what was `due` to be asked.
    async fn poll(
        &mut self,
        board: &mut ConnectedBoard,
        due: Duration,
        now: Duration,
    ) -> Result<(), Error> {
        if due == self.status_due {
            board.read_status().await?;
            self.status_due = now + STATUS_INTERVAL;
        } else if due == self.sleep_due {
            board.read_sleep().await?;
            self.sleep_due = now + SLEEP_INTERVAL;
        } else {
            board.compare_checksums().await?;
            self.checksums_due = now + CHECKSUM_INTERVAL;
        }
        Ok(())
    }

    /// Carries out the oldest order, if there is one. All but a save stay queued unless the board answers.
    async fn next_order(&mut self, board: &mut ConnectedBoard) -> Result<bool, Error> {
        let order = {
            let mut shared = self.shared.lock();
            let Some(order) = shared.orders.pop_front() else {
                return Ok(false);
            };
            shared.in_flight = Some(order.clone());
            order
        };
        if let Order::Restart { seed } = order {
            self.options.seed = seed;
        }
        let answered = self.carry_out(board, &order).await;
        let result = match &answered {
            Ok(true) => board.read_status().await,
            _ => answered.clone().map(drop),
        };
        board.publish();
        let mut shared = self.shared.lock();
        shared.in_flight = None;
        if answered.is_err() && !order.is_save() {
            let later = std::mem::take(&mut shared.orders);
            std::iter::once(order)
                .chain(later)
                .for_each(|order| shared.order(order));
        }
        result.map(|()| true)
    }

    /// Says whether to read the status, as what is unsaved and what plays may have changed. A drag
    /// cannot afford to ask each time.
    async fn carry_out(&self, board: &mut ConnectedBoard, order: &Order) -> Result<bool, Error> {
        let steps = match order {
            Order::Hold(wanted, fade) => {
                let is_saved_next = matches!(self.shared.lock().orders.front(), Some(Order::Save(parts)) if parts.driver);
                board.held.orders_to(wanted, *fade, is_saved_next)
            }
            _ => vec![order.clone()],
        };
        let mut refused: Vec<&Order> = Vec::new();
        for step in &steps {
            let is_possible = !refused.iter().any(|refused| step.builds_on(refused));
            if is_possible && !self.take_step(board, step).await? {
                refused.push(step);
            }
        }
        let is_quick = |step: &Order| {
            matches!(
                step,
                Order::Look { .. } | Order::Stir(_) | Order::Evening(_)
            )
        };
        Ok(!steps.iter().all(is_quick))
    }

    /// Says whether it was done. A refusal is an answer too: it becomes a notice, and the session goes on.
    async fn take_step(&self, board: &mut ConnectedBoard, step: &Order) -> Result<bool, Error> {
        let needs_newer = self.shared.lock().state.needs_newer.clone();
        let result = match step {
            // The board shows an older look than the caller's, and that is the one that it would save.
            Order::Save(parts) if parts.look && !needs_newer.is_empty() => Err(Error::NotSaved(
                Box::new(Error::NeedsNewerFirmware(needs_newer.clone())),
            )),
            _ => board.carry_out(step, &self.options).await,
        };
        let mut shared = self.shared.lock();
        let sets_look = matches!(step, Order::Look { .. } | Order::Play(_));
        let refusal = match result {
            Ok(()) if sets_look => {
                shared.state.needs_newer.clear();
                return Ok(true);
            }
            Err(error) if error.is_refusal() => error,
            other => return other.map(|()| true),
        };
        match &refusal {
            // A drag is refused many times a second, and that is news only once.
            Error::NeedsNewerFirmware(names) if sets_look && *names == needs_newer => {}
            Error::NeedsNewerFirmware(names) if sets_look => {
                shared.state.needs_newer.clone_from(names);
                shared.notify(Notice::Refused(refusal.clone()));
            }
            _ => shared.notify(Notice::Refused(refusal.clone())),
        }
        shared.cancel_saves(&refusal, |order| order.is_spoilt_by(step));
        Ok(false)
    }
}

impl Error {
    /// Whether it is a no to one request, after which the talk can go on.
    pub(super) fn is_refusal(&self) -> bool {
        use Error::{BadName, NeedsNewerFirmware, NotSaved, Refused, UnfinishedTrial};
        match self {
            Refused(refusal) => *refusal != brazier_protocol::Refusal::Stale,
            other => matches!(
                other,
                BadName(_) | NeedsNewerFirmware(_) | NotSaved(_) | UnfinishedTrial
            ),
        }
    }
}

impl fmt::Debug for Worker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Worker")
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
