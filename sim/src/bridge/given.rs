//! Which of the shared flags were typed: on a board, what is not named stays as it is.

use clap::parser::ValueSource;
use clap::{ArgMatches, Command, Error, FromArgMatches, Id};

/// Flatten it ahead of the flags in question, since parsing those takes them out of the matches.
pub struct Given(Vec<Id>);

impl Given {
    /// Whether the flag with this field name was on the command line.
    pub fn has(&self, field: &str) -> bool {
        self.0.iter().any(|id| id == field)
    }
}

impl FromArgMatches for Given {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, Error> {
        let typed = |id: &&Id| matches.value_source(id.as_str()) == Some(ValueSource::CommandLine);
        Ok(Self(matches.ids().filter(typed).cloned().collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), Error> {
        Self::from_arg_matches(matches).map(|given| *self = given)
    }
}

impl clap::Args for Given {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}
