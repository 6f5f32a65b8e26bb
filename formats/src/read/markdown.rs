//! Diagrams in the fenced blocks of a Markdown file. Each block is a page.

use diagrammar_core::Error;

use super::{Declared, Found, Source, Wish, at_line, mermaid, read_source};

pub(crate) struct Block {
    pub(crate) first_line: u32,
    pub(crate) text: String,
    /// Whether its fence calls it DOT, and not Mermaid.
    pub(crate) is_dot: bool,
    /// Whether it stands for a file, as MyST and Quarto allow, or says only `[diagram here]`.
    pub(crate) is_placeholder: bool,
    /// What is said in it, or just before it.
    pub(crate) declared: Declared,
}

impl Block {
    /// Other types of Mermaid diagram are not numbered.
    pub(crate) fn is_page(&self) -> bool {
        mermaid::refusal(&self.text, 1).is_none()
    }

    pub(crate) fn name(&self) -> String {
        format!("line {}", self.first_line)
    }

    pub(crate) fn read(&self, wish: Wish<'_>) -> Result<Found, Error> {
        let Self { first_line, text, declared, .. } = self;
        let mut found = read_source(text, *first_line, declared, wish).unwrap_or_else(|| {
            Err(mermaid::refusal(text, *first_line).unwrap_or_else(|| {
                at_line(*first_line, "this block does not begin with a type of diagram")
            }))
        })?;
        if let Source::Foreign(draft) = &mut found.source {
            draft.first_line = Some(*first_line);
        }
        Ok(found)
    }
}

/// `None` if there is no fenced diagram.
pub(super) fn read(text: &str, wish: Wish<'_>) -> Option<Result<Found, Error>> {
    let (blocks, others): (Vec<Block>, Vec<Block>) =
        blocks(text).into_iter().partition(Block::is_page);
    if blocks.is_empty() {
        return others.first().map(|block| block.read(wish));
    }
    let names: Vec<String> = blocks.iter().map(Block::name).collect();
    Some(wish.choose_page(&names).and_then(|page| {
        let mut found = blocks[page].read(wish)?;
        if let Source::Foreign(draft) = &mut found.source {
            for other in &others {
                draft.notes.name("Passed over other types of Mermaid diagram", &other.name());
            }
            draft.set_page(names, page);
        }
        Ok(found)
    }))
}

/// Takes the fences off text that was copied with them, whatever its format. Lines keep their numbers.
pub(crate) fn unfenced(text: String) -> String {
    let inside = || {
        // A directive may have options, which are not part of the diagram.
        let is_plain = |(before, rest): &(&str, &str)| {
            before.trim().is_empty()
                && !rest.starts_with("{mermaid}")
                && !rest.starts_with("{graphviz}")
        };
        let (before, rest) = text.split_once("```").filter(is_plain)?;
        let body = rest[rest.find('\n')?..].trim_end().strip_suffix("```")?;
        (!body.contains("```")).then(|| [before, body].concat())
    };
    inside().unwrap_or(text)
}

pub(crate) fn blocks(text: &str) -> Vec<Block> {
    let (mut blocks, mut before) = (Vec::new(), Declared::default());
    let mut lines = (1..).zip(text.lines());
    while let Some((number, line)) = lines.next() {
        let Some(fence) = Fence::opened_by(line) else {
            let line = line.trim_start_matches(MARGIN).trim_end();
            match comment(line) {
                Some(comment) => before.hear(comment, number),
                None if line.is_empty() => {}
                None => before = Declared::default(),
            }
            continue;
        };
        let before = std::mem::take(&mut before);
        let text = fence.body(lines.by_ref().map(|(_, line)| line));
        if let Some(is_dot) = fence.is_dot() {
            let first_line = number + 1;
            let argument = fence.info.split_once('}').map_or("", |(_, argument)| argument.trim());
            let names_file = (text.trim().is_empty() && !argument.is_empty())
                || ["%%| file:", "//| file:"].iter().any(|option| text.contains(option));
            let is_hint = text.trim().lines().count() == 1
                && text.trim_start().starts_with(['[', '{', '<', '(', '.', '…'])
                && !text.contains("--");
            let is_placeholder = names_file || is_hint && !is_dot;
            let declared = Declared::in_source(&text, first_line).or(before);
            blocks.push(Block { first_line, text, is_dot, is_placeholder, declared });
        }
    }
    blocks
}

/// The text of a line that is one comment, in HTML or in MDX.
fn comment(line: &str) -> Option<&str> {
    let between = |(open, close)| line.strip_prefix(open)?.strip_suffix(close);
    [("<!--", "-->"), ("{/*", "*/}")].into_iter().find_map(between)
}

/// A block may be indented, or quoted.
const MARGIN: [char; 3] = [' ', '\t', '>'];

struct Fence<'a> {
    margin: &'a str,
    mark: char,
    length: usize,
    info: &'a str,
}

impl<'a> Fence<'a> {
    fn opened_by(line: &'a str) -> Option<Self> {
        let start = line.trim_start_matches(MARGIN);
        let unnumbered = start.trim_start_matches(|c: char| c.is_ascii_digit());
        let item = ["- ", "* ", "+ ", ". ", ") "].iter().find_map(|it| unnumbered.strip_prefix(it));
        let opening = item.map_or(start, str::trim_start);
        let mark = opening.chars().next().filter(|mark| matches!(mark, '`' | '~' | ':'))?;
        let info = opening.trim_start_matches(mark);
        let margin = &line[..line.len() - opening.len()];
        let fence = Self { margin, mark, length: opening.len() - info.len(), info };
        // Colons also fence asides, in which there may be blocks.
        let is_code = mark != ':' || fence.is_dot().is_some();
        (fence.length >= 3 && !info.contains('`') && is_code).then_some(fence)
    }

    /// `None` if it holds neither DOT nor Mermaid.
    fn is_dot(&self) -> Option<bool> {
        let tag = self.info.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty())?;
        match &*tag.to_ascii_lowercase() {
            "mermaid" => Some(false),
            "dot" | "graphviz" => Some(true),
            _ => None,
        }
    }

    /// Takes lines up to the closing fence. A directive's options, such as `:caption:`, are blanked.
    fn body(&self, lines: impl Iterator<Item = &'a str>) -> String {
        let (mut body, is_quoted) = (String::new(), self.margin.contains('>'));
        let mut in_options = self.info.trim_start().starts_with('{');
        for line in lines {
            let indent = line.len() - line.trim_start_matches([' ', '\t']).len();
            let line = match is_quoted {
                true => line.trim_start_matches(MARGIN),
                false => &line[indent.min(self.margin.len())..],
            };
            let trimmed = line.trim();
            if trimmed.len() >= self.length && trimmed.chars().all(|it| it == self.mark) {
                break;
            }
            in_options &= trimmed.starts_with(':');
            body.extend([if in_options { "" } else { line }, "\n"]);
        }
        body
    }
}
