//! Compiles only while these functions take and give just what they did.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use brazier_core::{Engine, Look, Orientation, Row, Stir, draw_test_card_for};
use brazier_editor::panel::EmulatedPanel;
use brazier_editor::{Editor, Host, HostRequest, Launch, Problem};
use brazier_emulator::{Board, Wires};
use brazier_export::{LoopJob, SeamlessLoop, png_bytes};
use brazier_link::{
    Answer, Client, Error, FlashProgress, Flashing, Frame, Guide, GuideQuestion, Ports, PowerOn,
    Remedy, Session, Sketch, Task, VirtualBoard, Wire, flash,
};
use brazier_looks::{Content, Import, Link, Noted, Setting, import_file, import_text, parse_link};
use brazier_protocol::{AtPowerOn, DriverSettings, Identity, Refusal, Setup, SetupItems, Wiring};
use brazier_st7735::Glass;

macro_rules! signatures {
    ($($function:expr => $type:ty;)*) => {
        $(#[allow(clippy::type_complexity)] const _: $type = $function;)*
    };
}

signatures! {
    draw_test_card_for => fn(Orientation, usize, &mut Row);
    Engine::set_orientation => fn(&mut Engine, Orientation);
    Engine::stir => fn(&mut Engine, Stir);
    Stir::new => fn([u8; 2], [i8; 2]) -> Stir;

    SetupItems::apply_to => fn(&SetupItems, Setup) -> Result<Setup, Refusal>;
    SetupItems::from_bytes => fn(&[u8]) -> SetupItems;
    SetupItems::updated => fn(&SetupItems, &Setup) -> SetupItems;

    Board::rewire => fn(&mut Board, Wires);
    VirtualBoard::wires_for => fn(Wiring) -> Wires;

    Client::is_asleep => fn(&mut Client) -> Result<bool, Error>;
    Client::power_on => fn(&mut Client) -> Result<Option<PowerOn>, Error>;
    Client::save_power_on => fn(&mut Client, AtPowerOn) -> Result<(), Error>;
    Client::set_setup => fn(&mut Client, Setup) -> Result<(), Error>;
    Client::setup => fn(&mut Client) -> Result<Option<Setup>, Error>;
    Session::save_power_on => fn(&Session, AtPowerOn);
    Session::set_setup => fn(&Session, Setup);
    Session::stir => fn(&Session, Stir);
    Session::take_oriented_frame => fn(&Session) -> Option<(Frame, Orientation)>;
    Error::remedy => fn(&Error) -> Option<Remedy>;
    flash => fn(Box<dyn Wire>, &str, &[u8], fn(FlashProgress)) -> Result<Client, Error>;
    Flashing::outcome => fn(&Flashing) -> Option<Result<Identity, Error>>;
    Flashing::with_task => fn(Box<dyn Ports>, &str, &[u8]) -> (Flashing, Task);
    Task::poll => fn(&mut Task, Duration) -> bool;
    Guide::new => fn(DriverSettings, Setup) -> Guide;
    Guide::question => fn(&Guide) -> Option<GuideQuestion>;
    Answer::label => fn(&Answer) -> &'static str;
    Answer::sketch => fn(&Answer) -> Option<Sketch>;

    import_file => fn(&str, &[u8]) -> brazier_looks::Result<Import>;
    import_text => fn(&str) -> brazier_looks::Result<Import>;
    parse_link => fn(&str) -> brazier_looks::Result<Noted<Link>>;
    Setting::parse_with_notes => fn(&str) -> brazier_looks::Result<Noted<Setting>>;

    LoopJob::new => fn(&Look, u32, Orientation, u32, u32) -> io::Result<LoopJob>;
    png_bytes => fn(&[u16], brazier_export::Options) -> io::Result<Vec<u8>>;
    SeamlessLoop::new => fn(usize, u32) -> SeamlessLoop;

    Editor::close => fn(Editor) -> Result<(), Problem>;
    Editor::new => fn(Rc<dyn Host>, Launch) -> Editor;
    Editor::open_bytes => fn(&mut Editor, &str, &[u8]);
    Editor::open_file => fn(&mut Editor, &Path);
    Editor::take_request => fn(&mut Editor) -> Option<HostRequest>;
    Editor::use_port => fn(&mut Editor, &str);
    EmulatedPanel::with_setup => fn(Glass, DriverSettings, Setup) -> EmulatedPanel;
    Launch::driver => fn(Launch, fn(DriverSettings) -> DriverSettings) -> Launch;
    Launch::setup => fn(Launch, fn(Setup) -> Setup) -> Launch;
    Launch::watch => fn(Launch, PathBuf, fn() -> Result<Look, Problem>) -> Launch;
}

/// The one new type that a program may match exhaustively.
const _: fn(Content) -> Content = |content| match content {
    Content::Look(look) => Content::Look(Look::clone(&look)),
    Content::Palette(palette) => Content::Palette(brazier_core::Palette::clone(&palette)),
};
