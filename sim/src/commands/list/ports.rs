//! `brazier list ports`.

use std::io::Write;

use brazier_link::{Error, PortInfo, Ports};
use serde_json::{Value, json};

use crate::exit::Stdout;
use crate::occupant::Occupant;
use crate::terminal::say;

/// Prints the serial ports. It opens none, unless it `asks` those that may be boards who they are.
pub fn print(system: &mut dyn Ports, asks: bool, json: bool) -> anyhow::Result<()> {
    let ports = system.list()?;
    let rows = ports.iter().map(|port| {
        let is_asked = asks && port.bridge().is_some();
        (port, is_asked.then(|| Occupant::of(&port.path, system)))
    });
    if json {
        return Ok(writeln!(
            Stdout,
            "{:#}",
            rows.map(to_json).collect::<Value>()
        )?);
    }
    let width = ports.iter().map(|port| port.path.len()).max().unwrap_or(0);
    for (port, occupant) in rows {
        writeln!(Stdout, "{:width$}  {}", port.path, describe(port, occupant))?;
    }
    if ports.iter().all(|port| port.bridge().is_none()) {
        say("No port has a D1 mini's USB id. Plug one in, or try `brazier --port virtual`.");
        Error::NoBoard
            .advice()
            .into_iter()
            .for_each(|advice| say(format_args!("help: {advice}")));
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

fn describe(port: &PortInfo, occupant: Option<Occupant>) -> String {
    match (usb_id(port), port.bridge()) {
        (Some(id), Some(bridge)) => match occupant {
            Some(occupant) => format!("{id}  {bridge}, {occupant}"),
            None => format!("{id}  {bridge}, may be a board"),
        },
        (Some(id), None) => format!("{id}  {}", product(port).unwrap_or("another USB device")),
        (None, _) => "not USB".to_owned(),
    }
}

fn to_json((port, occupant): (&PortInfo, Option<Occupant>)) -> Value {
    let (id, name) = match occupant {
        Some(Occupant::Board(Some(id), name)) => (Some(id.to_string()), Some(name.to_string())),
        _ => (None, None),
    };
    json!({
        "path": port.path,
        "usb_id": usb_id(port),
        "product": product(port),
        "bridge": port.bridge(),
    "id": id,
    "name": name,
    })
}
