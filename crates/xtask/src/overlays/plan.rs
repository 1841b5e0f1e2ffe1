//! Which function or table goes in which overlay.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};

/// The file that says so.
pub const LIST: &str = "firmware/overlays.txt";

/// These and all that they call must be at hand at any moment.
const ALWAYS_READY: [&str; 4] = ["on_interrupt", "crashed", "load_overlay", "restore_overlay"];

/// A function or a table.
pub struct Item<'a> {
    pub is_function: bool,
    /// Whether it calls something whose address is in a register.
    pub calls_by_pointer: bool,
    /// Those that call it or hold its address. `None` is code that the compiler did not write.
    pub users: BTreeSet<Option<&'a str>>,
}

impl Item<'_> {
    pub fn new(is_function: bool) -> Self {
        Self {
            is_function,
            calls_by_pointer: false,
            users: BTreeSet::new(),
        }
    }
}

/// The program's items, by their symbols.
pub type Items<'a> = BTreeMap<&'a str, Item<'a>>;

/// The overlays' names, and the number of the overlay of each item that has one.
pub struct Plan<'a> {
    pub names: Vec<&'a str>,
    pub places: BTreeMap<&'a str, usize>,
}

impl<'a> Plan<'a> {
    pub fn new(list: &'a str, items: &Items<'a>) -> Result<Self> {
        let mut plan = Self::as_listed(list, items)?;
        while let Some((function, overlay)) = plan.next_follower(items) {
            plan.places.insert(function, overlay);
        }
        for (&symbol, &overlay) in &plan.places {
            if items[symbol].is_function {
                plan.check_function(symbol, overlay, items)?;
            } else {
                plan.check_table(symbol, overlay, items)?;
            }
        }
        Ok(plan)
    }

    /// The items from which some call may reach an overlay other than this one.
    pub fn leading_out_of(&self, overlay: usize, items: &Items<'a>) -> BTreeSet<&'a str> {
        let is_elsewhere = |symbol| {
            self.places
                .get(symbol)
                .is_some_and(|&place| place != overlay)
        };
        (items.iter())
            .filter(|&(symbol, item)| item.calls_by_pointer || is_elsewhere(symbol))
            .flat_map(|(symbol, _)| leading_to(symbol, items))
            .collect()
    }

    fn as_listed(list: &'a str, items: &Items<'a>) -> Result<Self> {
        let (mut names, mut patterns) = (Vec::new(), Vec::new());
        for line in list.lines().filter(|line| !line.starts_with('#')) {
            let mut words = line.split_whitespace();
            let Some(name) = words.next() else { continue };
            if !names.contains(&name) {
                names.push(name);
            }
            let overlay = names.iter().take_while(|&&other| other != name).count();
            patterns.extend(words.map(|pattern| (pattern, overlay)));
        }
        // A later match replaces an earlier one.
        patterns.sort_by_key(|(pattern, _)| pattern.len());

        let paths = Vec::from_iter(
            items
                .keys()
                .map(|&name| (name, format!("::{}::", path_of(name)))),
        );
        let mut places = BTreeMap::new();
        for (pattern, overlay) in patterns {
            let whole = format!("::{pattern}::");
            // A table does not go with its module, as few are read by whole words only.
            let matches = paths.iter().filter(|(symbol, path)| {
                path.ends_with(&whole) || items[symbol].is_function && path.contains(&whole)
            });
            ensure!(
                matches.clone().next().is_some(),
                "{LIST} names `{pattern}`, but the firmware has no such function. If it was \
                 renamed or removed, edit that file; if it was inlined, mark it #[inline(never)]"
            );
            places.extend(matches.map(|&(symbol, _)| (symbol, overlay)));
        }
        Ok(Self { names, places })
    }

    /// A function that has no overlay yet, though all its users are in one.
    fn next_follower(&self, items: &Items<'a>) -> Option<(&'a str, usize)> {
        items.iter().find_map(|(&symbol, item)| {
            let mut places = item.users.iter().map(|&user| self.places.get(user?));
            let first = places.next()??;
            let follows = item.is_function && !self.places.contains_key(symbol);
            (follows && places.all(|place| place == Some(first))).then_some((symbol, *first))
        })
    }

    fn check_function(&self, symbol: &'a str, overlay: usize, items: &Items<'a>) -> Result<()> {
        let (path, name) = (path_of(symbol), self.names[overlay]);
        let leading_here = leading_to(symbol, items);
        for ready in ALWAYS_READY {
            ensure!(
                !leading_here.contains(ready),
                "`{ready}` cannot wait for the flash, but it leads to `{path}`, which {LIST} puts \
                 in the overlay `{name}`; take it out of there"
            );
        }
        ensure!(
            !items[symbol].users.contains(&None),
            "`{path}` is called from assembly, so take it out of the overlay `{name}` in {LIST}"
        );
        Ok(())
    }

    /// A table has no stub, so its address holds only until another overlay is loaded.
    fn check_table(&self, symbol: &str, overlay: usize, items: &Items<'a>) -> Result<()> {
        let (path, name) = (path_of(symbol), self.names[overlay]);
        let is_inside = |user| items[user].is_function && self.places.get(user) == Some(&overlay);
        let users = &items[symbol].users;
        ensure!(
            users.iter().all(|user| user.is_some_and(is_inside)),
            "`{path}` may be read only by functions of the overlay `{name}`; name them in {LIST}"
        );
        let leading_out = self.leading_out_of(overlay, items);
        ensure!(
            !(users.iter().flatten()).any(|user| leading_out.contains(user)),
            "what reads `{path}` must not lead to another overlay, nor to a call by pointer"
        );
        Ok(())
    }
}

/// An item, its users, their users, and so on.
fn leading_to<'a>(symbol: &'a str, items: &Items<'a>) -> BTreeSet<&'a str> {
    let (mut found, mut open) = (BTreeSet::new(), vec![symbol]);
    while let Some(symbol) = open.pop() {
        if found.insert(symbol) {
            open.extend(items[symbol].users.iter().flatten());
        }
    }
    found
}

/// A symbol as `crate::module::Type::function`, without traits and generic arguments.
fn path_of(symbol: &str) -> String {
    let name = format!("{:#}", rustc_demangle::demangle(symbol))
        .replace("->", "")
        .replace("::<", "<");
    let mut path = String::new();
    // For each bracket that is open, whether the rest of its text is left out.
    let mut skipping = Vec::new();
    for (at, character) in name.char_indices() {
        match character {
            '<' => skipping.push(!name[..at].chars().all(|before| before == '<')),
            '>' => drop(skipping.pop()),
            ' ' if name[at..].starts_with(" as ") => {
                skipping.pop();
                skipping.push(true);
            }
            _ if skipping.contains(&true) => {}
            _ => path.push(character),
        }
    }
    path
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_path_has_no_trait_and_no_generic_arguments() {
        for (name, path) in [
            ("<a::Device<b::Board, c::Bus<u8>>>::save", "a::Device::save"),
            ("<a::Doom as a::Fire<fn() -> u8>>::draw", "a::Doom::draw"),
            (
                "<<a::B>::c::{closure#0} as d::E>::f",
                "a::B::c::{closure#0}::f",
            ),
            ("storage::load::<b::Board>", "storage::load"),
        ] {
            assert_eq!(super::path_of(name), path);
        }
    }
}
