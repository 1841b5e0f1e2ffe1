//! The desktop's host for the editor: an SDL window, the file system and the serial ports.

mod chooser;
#[cfg(unix)]
mod glass;
mod host;
mod input;
mod scale;
mod sdl;

use std::io::{self, Write as _};
use std::rc::Rc;

use anyhow::anyhow;
use brazier_editor::{Editor, HostRequest, Launch};

use self::chooser::Chooser;
#[cfg(unix)]
pub use self::glass::show_glass;
use self::host::DesktopHost;
use self::sdl::SdlWindow;
use crate::args::{DriverArgs, GlassArgs, LookArgs};

/// The flags of `brazier run`.
#[derive(clap::Args)]
pub struct Args {
    /// Serial port of a board that is to follow the window, `auto` to look for one, or `virtual` for one inside the program
    #[arg(long, value_name = "PORT")]
    port: Option<brazier_link::Port>,
    /// Start with nothing but the fire, on the whole screen; without a look or a port, the playlist plays
    #[arg(long)]
    just_the_fire: bool,
    /// Print a dot for each frame, to measure the frame rate by
    #[arg(long, hide = true)]
    count_frames: bool,
    #[command(flatten)]
    look: LookArgs,
    #[command(flatten)]
    glass: GlassArgs,
    #[command(flatten)]
    driver: DriverArgs,
}

impl Args {
    fn into_launch(self) -> anyhow::Result<Launch> {
        let Self {
            port,
            just_the_fire,
            look,
            glass,
            driver,
            ..
        } = self;
        let chosen = look.resolve_with_board()?;
        let driver = driver.with_board(&chosen.board);
        let (glass, _) = driver.emulating(&glass)?;
        let mut launch = Launch::new()
            .seed(chosen.seed)
            .just_the_fire(just_the_fire)
            .glass(glass)
            .test_card(driver.test_card)
            // Offsets that suit the flags' panel may not fit the one that a board turns out to have.
            .calibration(move |base| driver.applied_to(base).unwrap_or(driver.module_on(base)));
        if chosen.given {
            launch = launch.look(chosen.look, chosen.preset_name);
        }
        if let Some(path) = chosen.preset_file {
            // The other look flags are laid over the file again at each reload.
            launch = launch.watch(path, move || match look.resolve_with_board() {
                Ok(chosen) => Ok(chosen.look),
                Err(error) => Err(format!("{error:#}").into()),
            });
        }
        Ok(port.into_iter().fold(launch, Launch::port))
    }
}

/// Opens the window, and returns when it is closed.
pub fn run(args: Args) -> anyhow::Result<()> {
    let count_frames = args.count_frames;
    let launch = args.into_launch()?;
    let host = DesktopHost::new(brazier_looks::config_dir()?);
    let last_size = Editor::last_size(&host);
    let mut window = SdlWindow::open("Brazier", Editor::SIZE, last_size, Editor::SMALLEST)?;
    let mut editor = Editor::new(Rc::new(host), launch);
    let outcome = show(&mut window, &mut editor, count_frames);
    // Even when drawing failed, the tuning is kept.
    editor.close().map_err(|problem| anyhow!(problem))?;
    outcome
}

fn show(window: &mut SdlWindow, editor: &mut Editor, count_frames: bool) -> anyhow::Result<()> {
    let mut chooser = Chooser::default();
    loop {
        let input = window.wait();
        for path in &input.dropped_files {
            editor.open_file(path);
        }
        chooser.poll(editor);
        editor.tick(input.ticks);
        window.draw(|ui| editor.show(ui))?;
        if count_frames {
            let mut out = io::stdout();
            out.write_all(b".").and_then(|()| out.flush())?;
        }
        window.set_title(&editor.title());
        if let Some(size) = window.chosen_size() {
            editor.remember_size(size);
        }
        window.keep_screen_awake(editor.keeps_screen_awake());
        if let Err(error) = window.take_the_screen(editor.shows_just_the_fire()) {
            editor.warn(&format!("The window stays as it is. {error}"));
        }
        while let Some(request) = editor.take_request() {
            match request {
                HostRequest::Quit => return Ok(()),
                HostRequest::ToggleFullScreen => window.toggle_full_screen()?,
                HostRequest::OpenFile => chooser.open_file(),
                HostRequest::ChooseFolder => chooser.choose_folder(editor.export_folder()),
                _ => {}
            }
        }
        if input.closed {
            return Ok(());
        }
    }
}
