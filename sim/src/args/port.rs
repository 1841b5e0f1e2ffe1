//! The `--port` flag.

use brazier_link::{Client, Error, OTHER_BUILD, Port, Ports, Remedy, VIRTUAL_PORT};

use crate::exit;
use crate::occupant::Occupant;
use crate::terminal::{is_attended, pick, say};

/// The flag that says where the board is.
#[derive(clap::Args, Clone, Debug)]
pub struct PortArgs {
    /// The board's serial port, or `auto` to find it by its USB id
    #[arg(long, value_name = "P", default_value_t, global = true)]
    port: Port,
}

impl PortArgs {
    /// The port's path. If `auto` finds several, it asks which, or fails where nobody can answer.
    pub fn path(&self, ports: &mut dyn Ports) -> anyhow::Result<String> {
        match self.port.resolve(ports) {
            Ok(path) if path.eq_ignore_ascii_case(VIRTUAL_PORT) => Err(exit::usage(
                "the virtual port exists only inside the window: open that with `brazier --port \
                 virtual`, or on Linux and macOS give the port that `brazier board` prints",
            )),
            Err(Error::Several(mut paths)) if is_attended() => {
                let describe = |path: &String| format!("{path}  {}", Occupant::of(path, ports));
                let choices: Vec<String> = paths.iter().map(describe).collect();
                let index = pick("Which of these ports is the board?", &choices)?;
                Ok(paths.swap_remove(index))
            }
            found => Ok(found?),
        }
    }

    pub fn connect(&self, ports: &mut dyn Ports) -> anyhow::Result<Client> {
        let path = self.path(ports)?;
        let client = Client::over(ports.open(&path)?, &path)?;
        if client.is_other_build() {
            warn_of_other_build();
        }
        Ok(client)
    }
}

pub fn warn_of_other_build() {
    say(format_args!("warning: {OTHER_BUILD}"));
    exit::offer(Remedy::Flash);
}
