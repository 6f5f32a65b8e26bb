//! Collects what a reader, a writer or a switch of language inferred or left out, one sentence to a cause.

/// Examples named in one sentence.
const EXAMPLES: usize = 3;

#[derive(Clone, Debug, Default)]
pub struct Notes {
    entries: Vec<Entry>,
}

#[derive(Clone, Debug)]
struct Entry {
    text: String,
    examples: Vec<String>,
    count: usize,
}

impl Notes {
    /// Says something once, however often it is said. `text` has no full stop.
    pub fn say(&mut self, text: &str) {
        self.entry(text);
    }

    /// Says something about one more thing, which is named if it is among the first few.
    pub fn name(&mut self, text: &str, example: &str) {
        let entry = self.entry(text);
        let example = quote(example);
        if !entry.examples.contains(&example) {
            entry.count += 1;
            if entry.examples.len() < EXAMPLES {
                entry.examples.push(example);
            }
        }
    }

    /// Says something about one more thing, and how many there were.
    pub fn count(&mut self, text: &str) {
        self.entry(text).count += 1;
    }

    fn entry(&mut self, text: &str) -> &mut Entry {
        let index = self.entries.iter().position(|entry| entry.text == text).unwrap_or_else(|| {
            self.entries.push(Entry { text: text.to_owned(), examples: Vec::new(), count: 0 });
            self.entries.len() - 1
        });
        &mut self.entries[index]
    }

    pub fn finish(self) -> Vec<String> {
        let sentence = |Entry { text, examples, count }| match (examples.len(), count) {
            (0, 0) => format!("{text}."),
            (0, count) => format!("{text}: {count}."),
            (named, count) if named == count => format!("{text}: {}.", examples.join(", ")),
            (named, count) => {
                format!("{text}: {} and {} more.", examples.join(", "), count - named)
            }
        };
        self.entries.into_iter().map(sentence).collect()
    }
}

/// A user's text in quotes, on one line, and cut short if it is long.
pub fn quote(text: &str) -> String {
    let words = text.split_whitespace().flat_map(|word| " ".chars().chain(word.chars())).skip(1);
    let mut characters = words.filter(|character| !character.is_control());
    let start: String = characters.by_ref().take(40).collect();
    format!("\"{start}{}\"", if characters.next().is_some() { "…" } else { "" })
}

/// A label, or an id where the label is blank.
pub fn called<'a>(label: &'a str, id: &'a str) -> &'a str {
    if label.trim().is_empty() { id } else { label }
}

pub fn capital(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}
