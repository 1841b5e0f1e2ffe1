//! Changing the board's settings, and the glass that the window emulates.

use brazier_protocol::Calibration;

use crate::app::App;
use crate::state::board::choice::Choice;
use crate::state::messages::Topic;
use crate::state::panel_options::PanelOptions;
use crate::words::explain_wiring;

impl App {
    /// Changes the panel's options through `control`. A change of calibration can be undone.
    pub fn edit_panel<T>(
        &mut self,
        control: Option<&'static str>,
        change: impl FnOnce(&mut PanelOptions) -> T,
    ) -> T {
        let mut options = self.preview.options;
        options.calibrate(self.history.wanted.calibration);
        let result = change(&mut options);
        let calibration = options.calibration();
        (self.history).edit(control, |wanted| wanted.calibration = calibration);
        self.preview.options = options;
        self.show_calibration();
        result
    }

    /// Makes a choice, as one step to undo.
    pub fn choose(&mut self, choice: &Choice) {
        if let Choice::Setting(setting, value) = *choice {
            let wiring = self.history.wanted.calibration.setup.wiring;
            if let Err(clash) = setting.wiring_for(value, wiring) {
                return self.messages.warn(Topic::Window, explain_wiring(clash));
            }
            return self.edit_panel(Some(choice.aspect()), |options| {
                let mut setup = options.setup;
                setting.set(&mut setup, value).ok();
                options.mount(setup.rotation, setup.mirrored);
                setting.set(&mut options.setup, value).ok();
            });
        }
        self.history.edit(None, |wanted| choice.apply(wanted));
        self.show_calibration();
        if matches!(choice, Choice::Driver(_)) && self.board.glass_is_assumed {
            self.preview.options.assume_driver_is_right();
        }
    }

    /// Has the preview draw with the calibration that is wanted, or the one that is being tried.
    pub(in crate::app) fn show_calibration(&mut self) {
        self.preview.options.calibrate(match self.board.trial() {
            Some(guide) => Calibration::new(guide.settings(), guide.setup()),
            None => self.history.wanted.calibration,
        });
    }
}
