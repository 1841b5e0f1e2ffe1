//! The `--port` flag, and the list of what it may be.

use std::io::Write;

use brazier_link::{Client, Error, OTHER_BUILD, Port, PortInfo, Ports, SystemPorts};
use serde_json::{Value, json};

use crate::exit::Stdout;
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
    pub fn path(&self) -> anyhow::Result<String> {
        match self.port.resolve(&SystemPorts) {
            Err(Error::Several(mut paths)) if is_attended() => {
                let index = pick("Which of these ports is the board?", &paths)?;
                Ok(paths.swap_remove(index))
            }
            found => Ok(found?),
        }
    }

    pub(super) fn connect(&self) -> anyhow::Result<Client> {
        let client = Client::open(&self.path()?)?;
        if client.is_other_build() {
            warn_of_other_build();
        }
        Ok(client)
    }
}

pub(super) fn warn_of_other_build() {
    say(format_args!("warning: {OTHER_BUILD}"));
}

/// Prints the serial ports, opening none.
pub fn list_ports(json: bool) -> anyhow::Result<()> {
    let ports = SystemPorts.list()?;
    if json {
        let ports: Value = ports.iter().map(to_json).collect();
        return Ok(writeln!(Stdout, "{ports:#}")?);
    }
    let width = ports.iter().map(|port| port.path.len()).max().unwrap_or(0);
    for port in &ports {
        writeln!(Stdout, "{:width$}  {}", port.path, describe(port))?;
    }
    if ports.iter().all(|port| port.bridge().is_none()) {
        say("No port has a D1 mini's USB id. Plug one in, or start `brazier board`.");
    }
    Ok(())
}

fn usb_id(port: &PortInfo) -> Option<String> {
    let usb = port.usb.as_ref()?;
    Some(format!("{:04x}:{:04x}", usb.vendor_id, usb.product_id))
}

fn product(port: &PortInfo) -> Option<&str> {
    port.usb.as_ref()?.product.as_deref()
}

fn describe(port: &PortInfo) -> String {
    match (usb_id(port), port.bridge()) {
        (Some(id), Some(bridge)) => format!("{id}  {bridge}, may be a board"),
        (Some(id), None) => format!("{id}  {}", product(port).unwrap_or("another USB device")),
        (None, _) => "not USB".to_owned(),
    }
}

fn to_json(port: &PortInfo) -> Value {
    json!({
        "path": port.path,
        "usb_id": usb_id(port),
        "product": product(port),
        "bridge": port.bridge(),
    })
}
