//! TOML files as people save them: job files and assignments are both read here.

use std::path::Path;

use serde::de::DeserializeOwned;
use simrun_peripherals::formats::text;

use crate::Error;

/// The parser's words that a user need not know, and ours.
const WORDING: [(&str, &str); 5] = [
    ("unknown field", "unknown key"),
    ("missing field", "missing key"),
    ("expected usize", "expected a whole number"),
    ("expected u64", "expected a whole number"),
    ("expected u8", "expected a small whole number"),
];

/// Reads a file in any encoding that a deck may have. A file that is not TOML as it stands is
/// tried again with what a word processor does to quotes, dashes and blanks undone.
pub fn parse<T: DeserializeOwned>(path: &Path, bytes: &[u8]) -> Result<T, Error> {
    let source = source(bytes);
    toml::from_str(&source).map_err(|error| explain(path, &source, &error))
}

/// The text that [`parse`] reads, in which the spans of values lie.
pub fn source(bytes: &[u8]) -> String {
    let source = text::decode(bytes);
    match source.parse::<toml::Table>() {
        Ok(_) => source,
        Err(_) => straightened(&source),
    }
}

/// One character for one, so that columns keep their places. Strings and comments stay as typed.
fn straightened(source: &str) -> String {
    let mut plain = String::with_capacity(source.len());
    let mut rest = source;
    while let Some(typed) = rest.chars().next() {
        let length = match text::plain(typed) {
            quote @ ('"' | '\'') => copy_string(rest, quote, &mut plain),
            '#' => {
                let comment = rest.split('\n').next().unwrap_or_default();
                plain.push_str(comment);
                comment.len()
            }
            other => {
                plain.push(other);
                typed.len_utf8()
            }
        };
        rest = &rest[length..];
    }
    plain
}

/// Copies the string with which `source` starts, between plain quotes, and gives its length.
fn copy_string(source: &str, quote: char, plain: &mut String) -> usize {
    let is_quote = |typed: char| text::plain(typed) == quote;
    let count = if quotes_length(source, 3, is_quote).is_some() {
        3
    } else {
        1
    };
    let start = quotes_length(source, count, is_quote).unwrap_or_default();
    let body = &source[start..];
    // Between plain quotes, typographic ones are only text.
    let plain_end = || closing(body, quote, count, |typed| typed == quote);
    let end = source.starts_with(quote).then(plain_end).flatten();
    let quotes = String::from(quote).repeat(count);
    let Some((length, end)) = end.or_else(|| closing(body, quote, count, is_quote)) else {
        plain.extend([&quotes, body]);
        return source.len();
    };
    plain.extend([&quotes, &body[..length], &quotes]);
    start + end
}

/// Where a string's closing quotes start and end.
fn closing(
    body: &str,
    quote: char,
    count: usize,
    is_quote: impl Fn(char) -> bool + Copy,
) -> Option<(usize, usize)> {
    let mut characters = body.char_indices();
    while let Some((at, typed)) = characters.next() {
        if let Some(length) = quotes_length(&body[at..], count, is_quote) {
            return Some((at, at + length));
        } else if typed == '\n' && count == 1 {
            return None;
        } else if typed == '\\' && quote == '"' {
            characters.next();
        }
    }
    None
}

/// The length of the `count` quotes with which `source` starts, if it does.
fn quotes_length(source: &str, count: usize, is_quote: impl Fn(char) -> bool) -> Option<usize> {
    let mut characters = source.chars();
    let mut next_length = || {
        characters
            .next()
            .filter(|&typed| is_quote(typed))
            .map(char::len_utf8)
    };
    (0..count).map(|_| next_length()).sum()
}

fn explain(path: &Path, source: &str, error: &toml::de::Error) -> Error {
    let reword = |message: String, (theirs, ours)| message.replace::<&str>(theirs, ours);
    let message = WORDING.into_iter().fold(error.message().to_owned(), reword);
    match error.span() {
        Some(span) => error_at(path, source, span.start, message),
        None => Error::in_file(path, message),
    }
}

/// An error with the line and column of a byte of the source.
pub fn error_at(path: &Path, source: &str, offset: usize, mut message: String) -> Error {
    let Some(before) = source.get(..offset) else {
        return Error::in_file(path, message);
    };
    let line = before.matches('\n').count() + 1;
    let column = before
        .chars()
        .rev()
        .take_while(|&typed| typed != '\n')
        .count()
        + 1;
    let typed = source.lines().nth(line - 1).unwrap_or_default();
    if typed.contains('\\') && (message.contains("escape") || message.contains("unicode")) {
        message += "; write a path with / or between single quotes";
    }
    let file = path.display().to_string();
    Error::in_file(path, format!("line {line}: {message}")).at(&file, line, column, message)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn table(source: &str) -> toml::Table {
        parse(Path::new("a.toml"), source.as_bytes()).unwrap()
    }

    #[test]
    fn what_a_word_processor_does_is_undone_outside_strings() {
        let typed = "max–pages\u{a0}= 5 # it’s “five\n\
                     a = [“x’s”, ‘y’, \"“z” \\\" w\", \"v”]\nb = “““1\n2”””";
        let clean = "max-pages = 5\na = ['x’s', 'y', '“z” \" w', 'v']\nb = \"1\\n2\"";
        assert_eq!(table(typed), table(clean));
    }

    #[test]
    fn an_error_has_its_line_and_column() {
        let error = parse::<toml::Table>(Path::new("a.toml"), "a = 1\né = 2".as_bytes());
        let diagnostic = error.unwrap_err().diagnostic();
        assert_eq!(
            (diagnostic.origin.unwrap().card, diagnostic.column),
            (2, Some(1))
        );
    }
}
