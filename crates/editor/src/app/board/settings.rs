//! Changing the board's settings, and the glass that the window emulates.

use crate::app::App;
use crate::state::board::choice::Choice;
use crate::state::panel_options::PanelOptions;

impl App {
    /// Changes the panel's options through `control`. A change of calibration can be undone.
    pub fn edit_panel<T>(
        &mut self,
        control: Option<&'static str>,
        change: impl FnOnce(&mut PanelOptions) -> T,
    ) -> T {
        let mut options = self.preview.options;
        (options.driver, options.setup) = self.history.wanted.calibration;
        let result = change(&mut options);
        let calibration = (options.driver, options.setup);
        (self.history).edit(control, |wanted| wanted.calibration = calibration);
        self.preview.options = options;
        self.show_calibration();
        result
    }

    /// Makes a choice, as one step to undo.
    pub fn choose(&mut self, choice: &Choice) {
        let mut chosen = self.history.wanted.clone();
        choice.apply(&mut chosen);
        let (driver, setup) = chosen.calibration;
        if let Choice::Setting(..) = choice {
            return self.edit_panel(Some(choice.aspect()), |options| {
                options.mount(setup.rotation, setup.mirrored);
                options.setup = setup;
            });
        }
        self.history.edit(None, |wanted| *wanted = chosen);
        let options = &mut self.preview.options;
        if matches!(choice, Choice::Driver(_)) && self.board.glass_is_assumed {
            options.driver = driver;
            options.assume_driver_is_right();
        }
    }

    /// Has the preview draw with the calibration that is wanted, or the one that is being tried.
    pub(in crate::app) fn show_calibration(&mut self) {
        let options = &mut self.preview.options;
        (options.driver, options.setup) = match self.board.trial() {
            Some(guide) => (guide.settings(), guide.setup()),
            None => self.history.wanted.calibration,
        };
    }
}
