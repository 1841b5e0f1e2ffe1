//! What `doctor` last found on each board, kept in the config folder until `calibrate` has offered it.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use brazier_link::{Findings, Report};
use brazier_looks::{config_dir, write_atomically};
use brazier_protocol::{BoardId, PanelKind};
use serde_json::{Value, json};

fn path_of(board: BoardId) -> Result<PathBuf> {
    Ok(config_dir()?.join(format!("doctor/{board}.json")))
}

/// Whether an earlier visit has found the wiring, which this one has not.
pub fn know_more_than(report: &Report) -> bool {
    report.findings.wiring.is_none() && of(report.board).wiring.is_some()
}

/// Replaces what was kept of the report's board.
pub fn keep(report: &Report) -> Result<()> {
    let (Some(board), found) = (report.board, report.findings) else {
        return Ok(());
    };
    if found == Findings::default() {
        forget(board);
        return Ok(());
    }
    let text = json!({
        "controller": found.controller.map(|controller| controller.name()),
        "wiring": found.wiring.map(|wiring| wiring.to_string()),
        "fastest_clean": found.fastest_clean.map(|clock| clock.name()),
    });
    let path = path_of(board)?;
    path.parent().map(fs::create_dir_all).transpose()?;
    Ok(write_atomically(&path, text.to_string().as_bytes())?)
}

/// What cannot be read counts as not found: the doctor can find it again.
pub fn of(board: Option<BoardId>) -> Findings {
    let read = || serde_json::from_slice(&fs::read(path_of(board?).ok()?).ok()?).ok();
    let kept: Value = read().unwrap_or_default();
    let mut found = Findings::default();
    let mut controllers = PanelKind::ALL.iter().map(|panel| panel.controller());
    found.controller = controllers.find(|controller| kept["controller"] == controller.name());
    found.wiring = kept["wiring"].as_str().and_then(|text| text.parse().ok());
    found.fastest_clean = (kept["fastest_clean"].as_str()).and_then(|text| text.parse().ok());
    found
}

pub fn forget(board: BoardId) {
    // Left behind, it is only offered once more.
    let _ = path_of(board).map(fs::remove_file);
}
