//! Keeps one board in line with its caller, in the background, through resets and unpluggings.

mod away;
mod board;
mod contents;
mod held;
mod shared;
mod worker;

use std::fmt;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use brazier_core::{FrameSize, Look, Orientation, Stir};
use brazier_protocol::{AtPowerOn, BoardId, BoardSetting, DriverSettings, Parts, Setup, Status};

use crate::{Error, Frame, Lockstep, PlaylistEntry, Port, Ports, PowerOn};
pub use contents::Contents;
use shared::{Order, Shared};
pub use worker::Worker;

/// How long [`Session::finish`] waits for the last orders to land: enough for a save.
const FINISH_TIME: Duration = Duration::from_secs(1);

/// How a session starts.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Where the board is.
    pub port: Port,
    /// A look to push on connecting. With none, and none set by then, the board's is adopted.
    pub look: Option<Look>,
    /// Whether to mirror the board and compare checksums. For that, both restart their fire on
    /// connecting.
    pub lockstep: bool,
    /// The seed that they restart from.
    pub seed: u32,
    /// The tick that they count from.
    pub first_tick: u32,
}

/// How the session stands with its board.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Connection {
    /// The first attempt is under way.
    #[default]
    Connecting,
    /// The board follows.
    Connected,
    /// The board is out of reach for this reason, and the session keeps trying.
    Waiting(Error),
    /// Trying again would not help, so the session has let go of the port and ended.
    Failed(Error),
}

/// What a session knows. The board's part stays as it was last seen while the board is away.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct State {
    /// Whether the board follows.
    pub connection: Connection,
    /// How many times the board has been taken up: at first, and after each reset or replug.
    pub connections: u32,
    /// Which board it is, unless its firmware is too old to tell.
    pub id: Option<BoardId>,
    /// All that it holds.
    pub held: Option<Contents>,
    /// The board settings that its firmware has.
    pub known_settings: Arc<[BoardSetting]>,
    /// The port of the board that answered last.
    pub port: Option<String>,
    /// Whether that board calls for [`OTHER_BUILD`](crate::OTHER_BUILD). If so, its frames cannot
    /// be compared, and `lockstep` stays unknown.
    pub other_build: bool,
    /// Its frame rate, load, cost of the look, unsaved parts, playing entry and more.
    pub status: Option<Status>,
    /// The time from a request to its answer, smoothed.
    pub round_trip: Duration,
    /// Whether it draws what the desktop does.
    pub lockstep: Lockstep,
    /// Its driver settings.
    pub driver: Option<DriverSettings>,
    /// Its mounting and wiring, unless its firmware is too old to have any.
    pub setup: Option<Setup>,
    /// Whether those two may be what a killed program was trying, on firmware that cannot undo it.
    pub has_abandoned_calibration: bool,
    /// Whether its panel sleeps, as the fire is out or the button was held.
    pub asleep: bool,
    /// The ticks since its fire was lit, as [`Engine::evening`](brazier_core::Engine::evening)
    /// counts them, unless its firmware is too old to burn down. Without lockstep it is up to a second old.
    pub evening: Option<u32>,
    /// What it would start with, unless its firmware is too old to tell.
    pub power_on: Option<PowerOn>,
    /// Why it does not show the latest look: the settings that need newer firmware, in words.
    pub needs_newer: Vec<String>,
    /// Whether it shows the test card.
    pub test_card: bool,
    /// Its playlist.
    pub playlist: Arc<[PlaylistEntry]>,
    /// Whether it has answered everything that was asked of the session.
    pub settled: bool,
}

/// Something that happened once, and is worth a line to the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Notice {
    /// These parts are now in the board's flash. With none, it is the power-on choice.
    Saved(Parts),
    /// The board restarted or was replugged, and has its settings again.
    Restored,
    /// Something that was asked was not done.
    Refused(Error),
}

/// The caller's end of a connection. No method but [`Session::finish`] waits for the board.
///
/// Orders are carried out once each, in the order given, when there is a board. Dropping the session lets
/// the last of them land and then releases the port.
///
/// A session belongs to the first board that answers. It sends nothing to another, and waits with
/// [`Error::AnotherBoard`]. Firmware too old to tell its id gets only the look once it has been away.
///
/// ```no_run
/// use brazier_core::Preset;
/// use brazier_link::{Options, Session};
///
/// let session = Session::start(Options::default());
/// for preset in Preset::all() {
///     session.fade_to(&preset.look());
///     std::thread::sleep(std::time::Duration::from_secs(5));
///     println!("{:?}", session.state().connection);
/// }
/// session.finish();
/// ```
pub struct Session {
    shared: Arc<Shared>,
    thread: Option<JoinHandle<()>>,
}

impl Session {
    /// Starts connecting, on a new thread, through this computer's ports.
    #[cfg(feature = "system")]
    pub fn start(options: Options) -> Self {
        Self::start_on(options, crate::SystemPorts)
    }

    /// Starts connecting, on a new thread, through any ports.
    #[cfg(feature = "system")]
    pub fn start_on(options: Options, ports: impl Ports + Send + 'static) -> Self {
        let mut session = Self::new(&options);
        let shared = Arc::clone(&session.shared);
        let work = move || Worker::new(options, Box::new(ports), shared).run();
        session.thread = Some(thread::spawn(work));
        session
    }

    /// A session on any ports and with no thread: the caller steps the worker, or makes it a
    /// [`Task`](crate::Task).
    pub fn with_worker(options: Options, ports: Box<dyn Ports>) -> (Self, Worker) {
        let session = Self::new(&options);
        let worker = Worker::new(options, ports, Arc::clone(&session.shared));
        (session, worker)
    }

    fn new(options: &Options) -> Self {
        let session = Self {
            shared: Arc::default(),
            thread: None,
        };
        if let Some(look) = &options.look {
            session.set_look(look);
        }
        session
    }

    fn order(&self, order: Order) {
        self.shared.lock().order(order);
        self.shared.wake.notify_one();
    }

    /// What the session knows now. Cheap enough to call for every frame.
    pub fn state(&self) -> State {
        let shared = self.shared.lock();
        State {
            settled: shared.orders.is_empty() && shared.in_flight.is_none(),
            ..shared.state.clone()
        }
    }

    /// A look that came from the board and is now to be shown: the one adopted on connecting,
    /// or the playlist's next. Setting it back would stop the playlist.
    pub fn take_look(&self) -> Option<Look> {
        self.shared.lock().new_look.take()
    }

    /// The next of the frames that the board draws, in lockstep. Call it once a refresh, and
    /// keep showing the last frame when there is none. Only the default panel's are given.
    pub fn take_frame(&self) -> Option<Frame> {
        self.take_oriented_frame().map(|(frame, _)| frame)
    }

    /// As [`Self::take_frame`], with the shape that the frame has.
    pub fn take_oriented_frame(&self) -> Option<(Frame, Orientation)> {
        let (frame, size) = self.take_sized_frame()?;
        (size == size.orientation().into()).then_some((frame, size.orientation()))
    }

    /// As [`Self::take_frame`] for any panel, with the size that the frame has.
    pub fn take_sized_frame(&self) -> Option<(Frame, FrameSize)> {
        let mut shared = self.shared.lock();
        let drawn = shared.frames.pop_front()?;
        shared.firelight = drawn.firelight;
        Some((drawn.frame, drawn.size))
    }

    /// [`Engine::firelight`](brazier_core::Engine::firelight) for each of the board's LEDs, at the
    /// frame that was taken last.
    pub fn firelight(&self) -> Vec<[u8; 3]> {
        self.shared.lock().firelight.clone()
    }

    /// The oldest notice not yet taken.
    pub fn take_notice(&self) -> Option<Notice> {
        self.shared.lock().notices.pop_front()
    }

    /// Makes the board hold `wanted`, by sending what differs. Call it as often as you like: only
    /// the latest counts. A part that the board refuses keeps no other from arriving.
    pub fn hold(&self, wanted: &Contents, fade: bool) {
        self.order(Order::Hold(Box::new(wanted.clone()), fade));
    }

    /// Makes the board hold `wanted` and saves these parts of it, unless it refuses any of them.
    pub fn hold_and_save(&self, wanted: &Contents, parts: Parts) {
        // Under one lock, so that no refusal can come between the two.
        let mut shared = self.shared.lock();
        shared.order(Order::Hold(Box::new(wanted.clone()), false));
        shared.order(Order::Save(parts));
        self.shared.wake.notify_one();
    }

    /// Changes the board's look at once, and stops its playlist. Call it as often as you like:
    /// only the latest is sent, and of that only what differs.
    pub fn set_look(&self, look: &Look) {
        self.order(Order::look(look, false));
    }

    /// As [`Self::set_look`], with a cross-fade.
    pub fn fade_to(&self, look: &Look) {
        self.order(Order::look(look, true));
    }

    /// Changes the board's driver settings, which nothing else ever does.
    pub fn set_driver(&self, driver: DriverSettings) {
        self.order(Order::Driver(driver));
    }

    /// Changes the board's mounting and wiring. Older firmware takes only a half turn.
    pub fn set_setup(&self, setup: Setup) {
        self.order(Order::Setup(setup));
    }

    /// Stirs the fire's air, on both sides at the same tick. Only the latest stir is sent, and
    /// none while the board is away.
    pub fn stir(&self, stir: Stir) {
        self.order(Order::Stir(stir));
    }

    /// Jumps to so many ticks after lighting, on both sides at the same tick. Only the latest is
    /// sent, and none while the board is away.
    pub fn set_evening(&self, ticks: u32) {
        self.order(Order::Evening(ticks));
    }

    /// Puts a log on, which starts the evening again. It also turns the power on and wakes the panel.
    pub fn put_log_on(&self) {
        self.order(Order::PutLogOn);
    }

    /// Puts a log on only if the board is dark, whatever the reason.
    pub fn light(&self) {
        self.order(Order::Light);
    }

    /// Shows the test card, or the fire again.
    pub fn set_test_card(&self, on: bool) {
        self.order(Order::TestCard(on));
    }

    /// Restarts the fire on both sides, and with it the comparison.
    pub fn restart(&self, seed: u32) {
        self.order(Order::Restart { seed });
    }

    /// Saves these parts to the board's flash; a [`Notice`] tells how it went. The save is given up,
    /// as [`Error::NotSaved`], if the board goes away first or refuses a change to one of them.
    pub fn save(&self, parts: Parts) {
        self.order(Order::Save(parts));
    }

    /// Saves whether the board starts with its saved look or its saved playlist, and nothing else.
    pub fn save_power_on(&self, shows: AtPowerOn) {
        self.order(Order::SavePowerOn(shows));
    }

    /// Appends to the playlist.
    pub fn add_entry(&self, entry: PlaylistEntry) {
        self.order(Order::Put(None, Box::new(entry)));
    }

    /// Gives a playlist entry another name, duration or look.
    pub fn replace_entry(&self, index: u8, entry: PlaylistEntry) {
        self.order(Order::Put(Some(index), Box::new(entry)));
    }

    /// Removes a playlist entry.
    pub fn remove_entry(&self, index: u8) {
        self.order(Order::Remove(index));
    }

    /// Moves a playlist entry so that its place is `to`.
    pub fn move_entry(&self, from: u8, to: u8) {
        self.order(Order::Move { from, to });
    }

    /// Plays the playlist from this entry.
    pub fn play(&self, index: u8) {
        self.order(Order::Play(index));
    }

    /// Stops the playlist at the look it has reached.
    pub fn stop(&self) {
        self.order(Order::Stop);
    }

    /// Ends the session, waiting up to a second for its last orders. For the end of a program.
    pub fn finish(mut self) {
        let Some(thread) = self.thread.take() else {
            return;
        };
        drop(self);
        let deadline = Instant::now() + FINISH_TIME;
        while !thread.is_finished() && Instant::now() < deadline {
            thread::sleep(Duration::from_millis(5));
        }
    }
}

impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Session").field(&self.state()).finish()
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.shared.lock().closing = true;
        self.shared.wake.notify_one();
    }
}
