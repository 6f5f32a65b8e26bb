//! The analysis of a document, in the shapes that the Language Server Protocol asks for.

use diagrammar_catalog::library;
use diagrammar_core::authoring::Category;
use diagrammar_core::{Diagnostic, Error};
use serde_json::{Value, json};

use super::document::Document;

/// Each category with the protocol's token type, `CompletionItemKind` and `SymbolKind` for it.
const CATEGORIES: [(Category, &str, u8, u8); 11] = [
    (Category::Keyword, "keyword", 14, 20),
    (Category::Terminal, "enumMember", 20, 22),
    (Category::NonTerminal, "class", 7, 5),
    (Category::Set, "enum", 13, 10),
    (Category::Relation, "function", 3, 12),
    (Category::Joint, "variable", 6, 13),
    (Category::TiePoint, "parameter", 6, 13),
    (Category::TextRule, "type", 22, 15),
    (Category::Text, "string", 1, 15),
    (Category::Number, "number", 12, 16),
    (Category::Comment, "comment", 1, 15),
];

fn row(category: Category) -> usize {
    CATEGORIES.iter().position(|row| row.0 == category).unwrap_or(0)
}

pub(super) fn capabilities() -> Value {
    let legend = json!({"tokenTypes": CATEGORIES.map(|row| row.1), "tokenModifiers": []});
    json!({
        "serverInfo": {"name": "diagrammar", "version": env!("CARGO_PKG_VERSION")},
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": {"openClose": true, "change": 1},
            "completionProvider": {"triggerCharacters": ["("]},
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "renameProvider": {"prepareProvider": true},
            "documentSymbolProvider": true,
            "semanticTokensProvider": {"legend": legend, "full": true},
        },
    })
}

pub(super) fn diagnostics(document: &Document) -> Vec<Value> {
    let shown = |it: &Diagnostic| {
        // A fault in an extended or included file has no place here, so its text must give that.
        let (range, message) = match it.language {
            Some(_) => (0..0, it.to_string()),
            None => (it.range.clone(), it.message.clone()),
        };
        let severity = if it.is_error { 1 } else { 2 };
        json!({"range": document.range(&range), "severity": severity, "source": "diagrammar", "message": message})
    };
    document.file.diagnostics().iter().map(shown).collect()
}

pub(super) fn completions(document: &Document, offset: usize, snippets: bool) -> Value {
    // Editors disagree on whether a hyphen ends a word, so say what is replaced.
    let before = &document.file.text()[..offset];
    let stem = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '-' || c == '_');
    let range = document.range(&(stem.len()..offset));
    let offered =
        document.file.completions(offset).into_iter().filter(|it| snippets || !it.is_template);
    let items = offered.enumerate().map(|(rank, it)| {
        let snippet = it.snippet.as_ref().filter(|_| snippets);
        json!({
            "label": it.label,
            "kind": if it.is_template { 15 } else { CATEGORIES[row(it.category)].2 },
            "detail": it.detail,
            "sortText": format!("{rank:06}"),
            "insertTextFormat": if snippet.is_some() { 2 } else { 1 },
            "textEdit": {"range": range, "newText": snippet.unwrap_or(&it.label)},
        })
    });
    items.collect()
}

pub(super) fn hover(document: &Document, offset: usize) -> Value {
    document.file.hover(offset).map_or(Value::Null, |it| {
        let text = format!("{}\n\n{}", it.code, it.explanation);
        json!({"contents": {"kind": "plaintext", "value": text.trim_start()}, "range": document.range(&it.range)})
    })
}

pub(super) fn definition(document: &Document, offset: usize) -> Value {
    document.file.definition(offset).map(|range| document.location(&range)).into()
}

pub(super) fn references(document: &Document, offset: usize, with_declaration: bool) -> Value {
    let left_out = document.file.definition(offset).filter(|_| !with_declaration);
    let ranges = document.file.references(offset);
    ranges
        .iter()
        .filter(|&range| Some(range) != left_out.as_ref())
        .map(|range| document.location(range))
        .collect()
}

pub(super) fn name(document: &Document, offset: usize) -> Value {
    document.file.name_at(offset).map(|range| document.range(&range)).into()
}

pub(super) fn rename(document: &Document, offset: usize, name: &str) -> Result<Value, Error> {
    let ranges = document.file.rename(offset, name, &library)?;
    let edits: Value = ranges
        .iter()
        .map(|range| json!({"range": document.range(range), "newText": name}))
        .collect();
    Ok(json!({"changes": {&document.uri: edits}}))
}

pub(super) fn symbols(document: &Document) -> Value {
    let symbols = document.file.declarations().into_iter().map(|(range, category)| {
        json!({
            "name": document.file.text()[range.clone()],
            "kind": CATEGORIES[row(category)].3,
            "containerName": category.title(),
            "location": document.location(&range),
        })
    });
    symbols.collect()
}

/// Five numbers to a token, each placed relative to the one before and kept within a line.
pub(super) fn semantic_tokens(document: &Document) -> Value {
    let (mut data, mut last) = (Vec::new(), (0, 0));
    for (range, category) in document.file.highlights() {
        let mut start = range.start;
        for piece in document.file.text()[range].split(['\n', '\r']) {
            let (line, column) = document.position(start);
            if !piece.is_empty() {
                let across = if line == last.0 { column - last.1 } else { column };
                data.extend([
                    line - last.0,
                    across,
                    piece.encode_utf16().count(),
                    row(category),
                    0,
                ]);
                last = (line, column);
            }
            start += piece.len() + 1;
        }
    }
    json!({"data": data})
}
