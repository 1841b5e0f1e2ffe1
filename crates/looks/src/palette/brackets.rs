//! Cutting text into pieces without cutting through brackets.

const OPENING: [char; 3] = ['(', '[', '{'];
const CLOSING: [char; 3] = [')', ']', '}'];

/// The trimmed pieces of `text` between separators, other than those within round brackets.
pub(super) fn split_outside_brackets(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    let mut depth = 0;
    pieces(text, |character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth <= 0 && is_separator(character)
    })
}

/// The items of a program's list. Brackets of every shape and double quotes keep an item whole.
pub(super) fn split_items<'a>(text: &'a str, separators: &[char]) -> Vec<&'a str> {
    let (mut depth, mut is_quoted) = (0, false);
    pieces(text, |character| {
        is_quoted ^= character == '"';
        if !is_quoted {
            depth += i32::from(OPENING.contains(&character));
            depth -= i32::from(CLOSING.contains(&character));
        }
        !is_quoted && depth <= 0 && separators.contains(&character)
    })
}

fn pieces(text: &str, is_cut: impl FnMut(char) -> bool) -> Vec<&str> {
    let pieces = text.split(is_cut).map(str::trim);
    pieces.filter(|piece| !piece.is_empty()).collect()
}

/// What lies between the first bracket and its partner, or the end if it has none.
pub(super) fn inside(text: &str) -> Option<&str> {
    let (_, rest) = text.split_once(OPENING)?;
    let mut depth = 1;
    let end = rest.find(|character| {
        depth += i32::from(OPENING.contains(&character)) - i32::from(CLOSING.contains(&character));
        depth == 0
    });
    Some(&rest[..end.unwrap_or(rest.len())])
}

/// The name and the arguments of `name(arguments)`. The name may be empty, and the brackets of any shape.
pub(super) fn call(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.split_once(OPENING)?;
    let arguments = inside(text)?;
    (arguments.len() + 1 == rest.len()).then_some((name.trim(), arguments))
}
