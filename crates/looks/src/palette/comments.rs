//! Comments: those after `#`, and those of C and CSS, which people also put into JSON.

use crate::colour::is_hex;

/// The lines that are neither blank nor a comment after `#`, trimmed and with their numbers.
pub(super) fn content_lines(source: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    (1..)
        .zip(source.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with("//") && !is_hash_comment(line))
}

/// Whether a line that starts with `#` is a comment, and neither a colour nor a slip in typing one.
fn is_hash_comment(line: &str) -> bool {
    line.strip_prefix('#').is_some_and(|rest| {
        let word = rest
            .split(|character: char| !character.is_alphanumeric())
            .next()
            .unwrap_or_default();
        word.is_empty()
            || !(is_hex(word) || word.contains(char::is_numeric) || rest.contains([',', ';', '\t']))
    })
}

/// Takes out `//` and `/* */` comments, except within double quotes. Every line keeps its number.
pub(super) fn blank(source: &str) -> String {
    let mut code = String::with_capacity(source.len());
    let mut rest = source;
    while let Some(at) = rest.find(['"', '/']) {
        code.push_str(&rest[..at]);
        rest = &rest[at..];
        // The two slashes of a web address start no comment.
        let length = if rest.starts_with("//") && !code.ends_with(':') {
            rest.find('\n').unwrap_or(rest.len())
        } else if let Some(inside) = rest.strip_prefix("/*") {
            let length = inside
                .find("*/")
                .map_or(rest.len(), |end| end + "/**/".len());
            code.push(' ');
            code.extend(rest[..length].matches('\n'));
            length
        } else {
            let length = if rest.starts_with('"') {
                string_length(rest)
            } else {
                1
            };
            code.push_str(&rest[..length]);
            length
        };
        rest = &rest[length..];
    }
    code + rest
}

/// A string ends with its closing quote, or else with its line.
fn string_length(text: &str) -> usize {
    let mut escaped = false;
    for (at, byte) in text.bytes().enumerate().skip(1) {
        if byte == b'\n' || byte == b'"' && !escaped {
            return at + 1;
        }
        escaped = byte == b'\\' && !escaped;
    }
    text.len()
}
