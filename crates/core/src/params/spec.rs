//! How a parameter is declared.

use core::ops::RangeInclusive;

use super::{Group, Kind};

/// The part of a declaration that the board needs.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub id: u16,
    pub min: i16,
    pub max: i16,
    pub default: i16,
}

#[derive(Clone, Copy)]
pub(crate) struct Spec {
    pub limits: Limits,
    pub name: &'static str,
    pub help: &'static str,
    pub unit: &'static str,
    pub decimals: u8,
    pub step: i16,
    pub kind: Kind,
    pub group: Group,
}

impl Spec {
    /// Range and default are stored values: with one decimal, 25 is shown as 2.5.
    pub const fn number(
        name: &'static str,
        range: RangeInclusive<i16>,
        default: i16,
        unit: &'static str,
    ) -> Self {
        let (min, max) = (*range.start(), *range.end());
        assert!(min <= default && default <= max);
        Self {
            limits: Limits {
                id: 0,
                min,
                max,
                default,
            },
            name,
            help: "",
            unit,
            decimals: 0,
            step: 1,
            kind: Kind::Number,
            group: Group::Effect,
        }
    }

    pub const fn percent(name: &'static str, range: RangeInclusive<i16>, default: i16) -> Self {
        Self::number(name, range, default, "%")
    }

    pub const fn toggle(name: &'static str, default: bool) -> Self {
        Self {
            kind: Kind::Toggle,
            ..Self::number(name, 0..=1, default as i16, "")
        }
    }

    /// The value is an index into `options`, so new options go at the end.
    pub const fn choice(
        name: &'static str,
        options: &'static [&'static str],
        default: i16,
    ) -> Self {
        let last = options.len() as i16 - 1;
        Self {
            kind: Kind::Choice(options),
            ..Self::number(name, 0..=last, default, "")
        }
    }

    pub const fn decimals(self, decimals: u8) -> Self {
        Self { decimals, ..self }
    }

    pub const fn step(self, step: i16) -> Self {
        Self { step, ..self }
    }

    pub const fn group(self, group: Group) -> Self {
        Self { group, ..self }
    }

    pub const fn declared(mut self, id: u16, help: &'static str) -> Self {
        self.limits.id = id;
        self.help = help;
        self
    }
}

/// Declares parameters: a handle for each, and their list `PARAMS`.
///
/// Each entry is `HANDLE = wire id, spec, help;`. An id is never changed or reused.
macro_rules! params {
    ($($handle:ident = $id:literal, $spec:expr, $help:literal;)*) => {
        $(pub(crate) const $handle: $crate::Param = $crate::Param::declared($id);)*
        pub(crate) const PARAMS: &[$crate::params::Spec] = &[$($spec.declared($id, $help)),*];
    };
}
pub(crate) use params;
