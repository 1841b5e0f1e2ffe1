//! Names for addresses.

/// A function or variable of the program.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub address: u32,
    pub name: String,
}

/// Symbols in order of address. Each is taken to reach to the next.
#[derive(Clone, Debug, Default)]
pub struct Symbols(Vec<Symbol>);

impl Symbols {
    pub fn new(mut symbols: Vec<Symbol>) -> Self {
        symbols.sort_by_key(|symbol| symbol.address);
        Self(symbols)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn address_of(&self, name: &str) -> Option<u32> {
        self.0
            .iter()
            .find(|symbol| symbol.name == name)
            .map(|symbol| symbol.address)
    }

    pub fn containing(&self, address: u32) -> Option<&Symbol> {
        /// No function or variable is larger than the RAM it is in.
        const REACH: u32 = 96 * 1024;
        let before = &self.0[..self.0.partition_point(|symbol| symbol.address <= address)];
        before
            .last()
            .filter(|symbol| address - symbol.address < REACH)
    }

    /// `name+offset`.
    pub fn describe(&self, address: u32) -> Option<String> {
        self.containing(address)
            .map(|symbol| format!("{}+{:#x}", symbol.name, address - symbol.address))
    }
}
