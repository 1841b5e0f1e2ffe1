//! Taking in a file of many presets. It replaces nothing, and makes no doubles.

use brazier_core::Look;
use brazier_looks::{Collected, parse_collection};

use super::App;
use crate::state::looks::library;
use crate::state::messages::Topic;
use crate::words::{counted, stem};

/// A message names no more presets than this for each thing that befell them.
const MOST_NAMED: usize = 3;

impl App {
    pub(super) fn open_collection(&mut self, contents: &[u8]) {
        let presets = match parse_collection(contents) {
            Ok(presets) => presets,
            Err(error) => {
                let problem = format!("Cannot add the presets: {error}");
                return self.messages.warn(Topic::File, problem);
            }
        };
        let host = &*self.host;
        // An earlier import may have numbered a preset's name.
        let gist = |name: &str, look: Look| (library::family_of(name).to_lowercase(), look);
        let own: Vec<_> = (library::saved(host).iter())
            .filter_map(|path| Some(gist(&stem(path), library::load(host, path).ok()?)))
            .collect();
        let unread = presets.iter().filter_map(|preset| preset.as_ref().err());
        let mut left_out: Vec<String> = unread.map(ToString::to_string).collect();
        let (known, mut new): (Vec<Collected>, Vec<_>) = (presets.into_iter().flatten())
            .partition(|preset| own.contains(&gist(&preset.name, preset.look)));
        // So that none is pushed off its own name by another that needs a number.
        new.sort_by_cached_key(|preset| !library::is_free(host, &preset.name));
        let (mut added, mut renamed) = (0, Vec::new());
        for preset in &new {
            let outcome = library::add(host, preset);
            added += usize::from(outcome.is_ok());
            let given = library::fit_name(&preset.name);
            match outcome {
                Ok(name) if name == preset.name => {}
                Ok(name) => renamed.push(format!("{given} as {name}")),
                Err(problem) => left_out.push(format!("{given}: {problem}")),
            }
        }

        let mut news = format!("Added {}", counted(added, "preset"));
        if !renamed.is_empty() {
            news += &format!(", with {}", first_few(&renamed, ", "));
        }
        if !known.is_empty() {
            news += &format!(". You had {} already", known.len());
        }
        if left_out.is_empty() {
            self.messages.tell(Topic::File, news);
        } else {
            let problem = format!("{news}. Left out: {}", first_few(&left_out, ". "));
            self.messages.warn(Topic::File, problem);
        }
        self.view.shows_drafts = false;
        self.refresh_gallery();
    }
}

fn first_few(items: &[String], separator: &str) -> String {
    match items.split_at_checked(MOST_NAMED) {
        Some((first, rest @ [_, ..])) => {
            format!("{} (and {} more)", first.join(separator), rest.len())
        }
        _ => items.join(separator),
    }
}
