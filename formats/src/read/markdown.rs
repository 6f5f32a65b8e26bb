//! Diagrams in the fenced blocks of a Markdown file. Each block is a page.

use diagrammar_core::Error;

use super::{Draft, Wish, at_line, mermaid, read_source};
use crate::Format;

struct Block {
    first_line: u32,
    text: String,
}

/// `None` if there is no fenced diagram.
pub(super) fn read(text: &str, wish: Wish<'_>) -> Option<Result<(Format, Draft), Error>> {
    let (blocks, others): (Vec<Block>, Vec<Block>) =
        blocks(text).into_iter().partition(|block| mermaid::refusal(&block.text, 1).is_none());
    if blocks.is_empty() {
        return others
            .first()
            .and_then(|block| mermaid::refusal(&block.text, block.first_line))
            .map(Err);
    }
    let name = |block: &Block| format!("line {}", block.first_line);
    let names: Vec<String> = blocks.iter().map(name).collect();
    Some(wish.choose_page(&names).and_then(|page| {
        let Block { first_line, text } = &blocks[page];
        let (format, mut draft) = read_source(text, *first_line, wish).unwrap_or_else(|| {
            Err(at_line(*first_line, "this block does not begin with a type of diagram"))
        })?;
        for other in &others {
            draft.notes.name("Passed over other types of Mermaid diagram", &name(other));
        }
        draft.first_line = Some(*first_line);
        draft.set_page(names, page);
        Ok((format, draft))
    }))
}

/// Whether a block is of a type that can be opened. It may still be faulty.
pub(crate) fn has_diagram(text: &str) -> bool {
    blocks(text).iter().any(|block| mermaid::refusal(&block.text, 1).is_none())
}

/// Takes the fences off text that was copied with them, whatever its format. Lines keep their numbers.
pub(crate) fn unfenced(text: String) -> String {
    let inside = || {
        let (before, rest) =
            text.split_once("```").filter(|(before, _)| before.trim().is_empty())?;
        let body = rest[rest.find('\n')?..].trim_end().strip_suffix("```")?;
        (!body.contains("```")).then(|| [before, body].concat())
    };
    inside().unwrap_or(text)
}

fn blocks(text: &str) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut lines = (1..).zip(text.lines());
    while let Some((number, line)) = lines.next() {
        // A block may be indented in a list, or quoted.
        let opening = line.trim_start_matches([' ', '\t', '>']);
        let quoted = line[..line.len() - opening.len()].contains('>');
        let Some(mark) = opening
            .chars()
            .next()
            .filter(|_| opening.starts_with("```") || opening.starts_with("~~~"))
        else {
            continue;
        };
        let info = opening.trim_start_matches(mark);
        if info.contains('`') {
            continue;
        }
        let fence = &opening[..opening.len() - info.len()];
        let mut body = String::new();
        for (_, line) in lines.by_ref() {
            let line = if quoted { line.trim_start_matches([' ', '\t', '>']) } else { line };
            if line.trim().starts_with(fence) && line.trim().trim_matches(mark).is_empty() {
                break;
            }
            body.extend([line, "\n"]);
        }
        let tag = info.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty());
        if tag.is_some_and(|tag| {
            ["mermaid", "dot", "graphviz"].iter().any(|known| tag.eq_ignore_ascii_case(known))
        }) {
            blocks.push(Block { first_line: number + 1, text: body });
        }
    }
    blocks
}
