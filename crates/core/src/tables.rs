//! Helpers for building tables at compile time.

/// An array of `$value`, evaluated for each `$index` below `$len`.
///
/// The board needs ranges and colours but no names or help. Copying a column of a table into an
/// array of its own keeps the strings out of the firmware.
macro_rules! table {
    ($len:expr, |$index:ident| $value:expr) => {{
        let $index: usize = 0;
        let mut table = [$value; $len];
        let mut $index: usize = 1;
        while $index < $len {
            table[$index] = $value;
            $index += 1;
        }
        table
    }};
}
pub(crate) use table;

pub(crate) const fn total_len<T>(lists: &[&[T]]) -> usize {
    match lists {
        [] => 0,
        [first, rest @ ..] => first.len() + total_len(rest),
    }
}

/// Item `index` of the lists laid end to end, and the number of the list that holds it.
pub(crate) const fn nth<T: Copy>(lists: &[&[T]], mut index: usize) -> (usize, T) {
    let mut list = 0;
    while index >= lists[list].len() {
        index -= lists[list].len();
        list += 1;
    }
    (list, lists[list][index])
}
