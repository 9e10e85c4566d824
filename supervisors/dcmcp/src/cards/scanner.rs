//! The words and signs of a control card.

/// A name or number, a quoted string, or one other character.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    pub text: String,
    pub quoted: bool,
    /// Which of the statement's cards it is on, from 0, and its column there, from 1.
    pub card: usize,
    pub column: usize,
}

impl Token {
    pub fn is_name(&self) -> bool {
        self.quoted || self.text.starts_with(|c: char| c.is_ascii_alphanumeric())
    }

    /// Whether this is the reserved `word`, of which seven characters count.
    pub fn is(&self, word: &str) -> bool {
        !self.quoted && self.text.chars().take(7).eq(word.chars().take(7))
    }
}

/// The tokens up to a period or left arrow, and whether a hyphen carries the
/// statement on to the next card.
pub fn scan(text: &str, card: usize) -> (Vec<Token>, bool) {
    let mut characters = text.chars().zip(1..).peekable();
    characters.next_if(|&(c, _)| c == '?');
    let mut tokens = Vec::new();
    while let Some((first, column)) = characters.next() {
        let mut text = String::from(first);
        match first {
            ' ' => continue,
            '.' | '←' => break,
            '-' => return (tokens, true),
            '"' => {
                let inside = characters.by_ref().map(|(c, _)| c);
                text = inside.take_while(|&c| c != '"').collect();
            }
            _ if first.is_ascii_alphanumeric() => {
                while let Some((c, _)) = characters.next_if(|(c, _)| c.is_ascii_alphanumeric()) {
                    text.push(c);
                }
            }
            _ => {}
        }
        tokens.push(Token {
            text,
            quoted: first == '"',
            card,
            column,
        });
    }
    (tokens, false)
}
