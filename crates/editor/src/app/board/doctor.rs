//! Having the doctor check a board.

use brazier_link::{DoctorOptions, Findings, Port, VIRTUAL_PORT};

use crate::app::App;
use crate::state::board::{Arrival, BoardDialog, DoctorStep};
use crate::state::messages::Topic;

impl App {
    /// Says what checking the board on `port` involves, and waits for a yes.
    pub fn ask_to_check(&mut self, port: String) {
        self.cancel_calibration();
        let question = DoctorStep::Question(DoctorOptions::default());
        self.board.dialog = Some(BoardDialog::Doctor(port, question));
    }

    pub fn check(&mut self, port: String, options: DoctorOptions) {
        let simulation = self.board.simulation.as_mut();
        // It waits for the port, which the session lets go of next.
        let checkup = match simulation.filter(|_| port.eq_ignore_ascii_case(VIRTUAL_PORT)) {
            Some(simulation) => Some(simulation.check(options)),
            None => self.host.check(&port, options),
        };
        let Some(checkup) = checkup else {
            self.board.dialog = None;
            let problem = "this program cannot check a board here: run `brazier doctor`";
            return self.messages.warn(Topic::Request, problem);
        };
        // Only another search can speak against what a search has found.
        self.board.findings.take_if(|_| options.find_wiring);
        self.release_for_restart(Arrival::Picked);
        self.board.dialog = Some(BoardDialog::Doctor(port, DoctorStep::Running(checkup)));
    }

    pub(super) fn follow_checkup(&mut self) {
        let Some(BoardDialog::Doctor(port, step)) = &mut self.board.dialog else {
            return;
        };
        let DoctorStep::Running(checkup) = step else {
            return;
        };
        match checkup.outcome() {
            None => {}
            Some(Ok(report)) => {
                let knows_more = |&(id, earlier): &(_, Findings)| {
                    let has_wiring = earlier.wiring.is_some();
                    report.board == Some(id) && has_wiring && report.findings.wiring.is_none()
                };
                let found = report.board.map(|id| (id, report.findings));
                self.board.findings = self.board.findings.filter(knows_more).or(found);
                *step = DoctorStep::Done(Box::new(report));
                let port = Port::Path(port.clone());
                let arrival = std::mem::take(&mut self.board.arrival);
                self.connect_to(port, arrival);
            }
            Some(Err(error)) => {
                self.host.log(&error.to_string());
                *step = DoctorStep::Failed(error);
            }
        }
    }
}
