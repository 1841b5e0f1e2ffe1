//! What a session and its worker hand to each other. The lock is never held over I/O.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use brazier_core::{Look, Stir};
use brazier_protocol::{AtPowerOn, DriverSettings, Parts, Setup};

use super::{Connection, Contents, Notice, State};
use crate::mirror::Drawn;
use crate::{Error, PlaylistEntry};

/// Frames come in ones and twos; a short queue evens them out at little delay.
const QUEUED_FRAMES: usize = 3;
/// For a caller that never takes them.
const QUEUED_NOTICES: usize = 16;

/// Something for the board to do.
#[derive(Clone, Debug)]
pub(super) enum Order {
    /// Stands for the orders that lead to these contents, with or without a fade.
    Hold(Box<Contents>, bool),
    BeginTrial,
    EndTrial {
        is_approved: bool,
    },
    Look {
        look: Box<Look>,
        fade: bool,
    },
    Driver(DriverSettings),
    Setup(Setup),
    TestCard(bool),
    Stir(Stir),
    Evening(u32),
    PutLogOn,
    Light,
    Restart {
        seed: u32,
    },
    Save(Parts),
    SavePowerOn(AtPowerOn),
    /// With no index, appends.
    Put(Option<u8>, Box<PlaylistEntry>),
    Remove(u8),
    Move {
        from: u8,
        to: u8,
    },
    Play(u8),
    Stop,
}

impl Order {
    pub(super) fn look(look: &Look, fade: bool) -> Self {
        let look = Box::new(*look);
        Self::Look { look, fade }
    }

    pub(super) fn is_save(&self) -> bool {
        matches!(self, Self::Save(_) | Self::SavePowerOn(_))
    }

    /// Whether this is a save that would lack what `refused` was to change.
    pub(super) fn is_spoilt_by(&self, refused: &Self) -> bool {
        match (self, refused) {
            (Self::Save(parts), Self::Look { .. } | Self::Play(_)) => parts.look,
            (Self::Save(parts), Self::Driver(_) | Self::Setup(_)) => parts.driver,
            (Self::Save(parts), Self::Put(..) | Self::Remove(_) | Self::Move { .. }) => {
                parts.playlist
            }
            _ => false,
        }
    }

    /// Whether this step towards some contents would do harm without an `earlier` one.
    pub(super) fn builds_on(&self, earlier: &Self) -> bool {
        matches!(
            (self, earlier),
            (Self::Move { .. } | Self::Play(_), Self::Put(..)) | (Self::Driver(_), Self::Setup(_))
        )
    }

    /// As much of it as can do no harm on a board that may be another.
    fn for_any_board(self) -> Option<Self> {
        match self {
            Self::Hold(wanted, fade) => Some(Self::look(&wanted.look, fade)),
            Self::Look { .. } | Self::TestCard(_) | Self::Restart { .. } | Self::Stop => Some(self),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Mailbox {
    pub(super) orders: VecDeque<Order>,
    /// The order that has left the queue and is not yet acknowledged.
    pub(super) in_flight: Option<Order>,
    pub(super) closing: bool,
    pub(super) state: State,
    /// A look that came from the board, and that the caller has yet to take.
    pub(super) new_look: Option<Look>,
    pub(super) frames: VecDeque<Drawn>,
    /// That of the frame that was taken last.
    pub(super) firelight: Vec<[u8; 3]>,
    pub(super) notices: VecDeque<Notice>,
}

impl Mailbox {
    /// Queues an order. One that only outdates the last takes its place, so a drag of any
    /// speed is one order long.
    pub(super) fn order(&mut self, order: Order) {
        if matches!(order, Order::Look { .. }) {
            self.new_look = None;
        }
        if let Connection::Waiting(error) | Connection::Failed(error) = &self.state.connection
            && self.state.connections > 0
            && order.is_save()
        {
            return self.notify(Notice::Refused(Error::NotSaved(Box::new(error.clone()))));
        }
        let is_light = |order: &Order| matches!(order, Order::Light);
        if is_light(&order) && self.orders.iter().any(is_light) {
            return;
        }
        match (self.orders.back_mut(), order) {
            // These are of the moment, and would be no use to a board that comes later.
            (_, Order::Stir(_) | Order::Evening(_) | Order::PutLogOn)
                if self.state.connection != Connection::Connected => {}
            (
                Some(Order::Look { look, fade }),
                Order::Look {
                    look: to,
                    fade: also,
                },
            ) => {
                *look = to;
                *fade |= also;
            }
            (Some(Order::Hold(wanted, fade)), Order::Hold(to, also)) => {
                *wanted = to;
                *fade |= also;
            }
            (Some(last @ Order::Driver(_)), order @ Order::Driver(_))
            | (Some(last @ Order::Setup(_)), order @ Order::Setup(_))
            | (Some(last @ Order::Stir(_)), order @ Order::Stir(_))
            | (Some(last @ Order::Evening(_)), order @ Order::Evening(_))
            | (Some(last @ Order::TestCard(_)), order @ Order::TestCard(_)) => *last = order,
            (_, order) => self.orders.push_back(order),
        }
    }

    /// Gives up the waiting saves that `is_off`, and tells of each.
    pub(super) fn cancel_saves(&mut self, reason: &Error, is_off: impl Fn(&Order) -> bool) {
        let waiting = self.orders.len();
        self.orders.retain(|order| !is_off(order));
        for _ in self.orders.len()..waiting {
            self.notify(Notice::Refused(Error::NotSaved(Box::new(reason.clone()))));
        }
    }

    /// Drops the orders that must not reach a board which may be another. Says whether there were any.
    pub(super) fn drop_personal_orders(&mut self) -> bool {
        let waiting = std::mem::take(&mut self.orders);
        let count = waiting.len();
        self.orders = waiting
            .into_iter()
            .filter_map(Order::for_any_board)
            .collect();
        self.orders.len() < count
    }

    /// Whether a resting worker has something to do.
    pub(super) fn wakes_worker(&self, connected: bool) -> bool {
        self.closing || connected && !self.orders.is_empty()
    }

    pub(super) fn has_look_waiting(&self) -> bool {
        let mut orders = self.orders.iter().chain(&self.in_flight);
        orders.any(|order| matches!(order, Order::Look { .. }))
    }

    /// Passes on the board's own look, unless the caller's is about to replace it.
    pub(super) fn offer_look(&mut self, look: &Look) {
        if !self.has_look_waiting() {
            self.new_look = Some(*look);
        }
    }

    pub(super) fn show(&mut self, drawn: Drawn) {
        push_bounded(&mut self.frames, drawn, QUEUED_FRAMES);
    }

    pub(super) fn notify(&mut self, notice: Notice) {
        push_bounded(&mut self.notices, notice, QUEUED_NOTICES);
    }
}

fn push_bounded<T>(queue: &mut VecDeque<T>, item: T, most: usize) {
    if queue.len() == most {
        queue.pop_front();
    }
    queue.push_back(item);
}

#[derive(Default)]
pub(super) struct Shared {
    mailbox: Mutex<Mailbox>,
    /// Wakes the worker for an order, or to close.
    pub(super) wake: Condvar,
}

impl Shared {
    pub(super) fn lock(&self) -> MutexGuard<'_, Mailbox> {
        self.mailbox.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Blocks the worker's thread for `time`, or until there is something to do.
    #[cfg(feature = "system")]
    pub(super) fn rest(&self, time: std::time::Duration, connected: bool) {
        let is_idle = |mailbox: &mut Mailbox| !mailbox.wakes_worker(connected);
        drop(self.wake.wait_timeout_while(self.lock(), time, is_idle));
    }
}
