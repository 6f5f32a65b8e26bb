//! Tells the files that hold diagrams from the others in a repository.

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use crate::open::has_field;
use crate::read::{self, NAMESPACE, markdown, mermaid};
use crate::{decode, from_link, link, png};

/// What the end of a file's name says of its content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It is a diagram, or else it is faulty.
    Diagram,
    /// Mermaid, or MultiMarkdown.
    Mermaid,
    /// Graphviz, or a template for Word.
    Dot,
    /// There may be diagrams in its blocks.
    Markdown,
    /// Only its content can tell.
    General,
    /// It is none that diagrams have.
    Other,
}

impl Ending {
    /// The ending of a file with this name.
    pub fn of(name: &str) -> Self {
        let name = name.to_ascii_lowercase();
        match name.rsplit_once('.').map_or("", |(_, ending)| ending) {
            "json" if name.ends_with(".diagram.json") => Self::Diagram,
            "drawio" | "dio" | "jff" | "jflap" | "scxml" | "pnml" => Self::Diagram,
            "mmd" | "mermaid" => Self::Mermaid,
            "dot" | "gv" => Self::Dot,
            "md" | "markdown" | "mdx" | "mdown" | "mkd" | "qmd" | "rmd" => Self::Markdown,
            "json" | "xml" | "svg" | "png" | "txt" => Self::General,
            _ => Self::Other,
        }
    }

    /// Whether a file with this ending and this content is meant to hold a diagram, even a faulty one.
    pub(super) fn admits(self, bytes: &[u8]) -> bool {
        const WORD: [&[u8]; 3] = [b"\xD0\xCF\x11\xE0", b"PK\x03\x04", b"{\\rtf"];
        match self {
            Self::Diagram | Self::Other => true,
            Self::Dot => !WORD.iter().any(|start| bytes.starts_with(start)),
            Self::Mermaid => decode(bytes).ok().is_none_or(|text| !is_only_prose(&text)),
            // One that is damaged is told, if there is a sign of a diagram in it.
            Self::Markdown => match decode(bytes) {
                Ok(text) => !markdown::blocks(&text).is_empty(),
                Err(_) => !markdown::blocks(&String::from_utf8_lossy(bytes)).is_empty(),
            },
            Self::General if png::is_png(bytes) => png::has_drawing(bytes),
            Self::General => decode(bytes).is_ok_and(|text| is_diagram(text.trim_start())),
        }
    }
}

/// Whether it begins as a document does, and has nothing of Mermaid in it.
fn is_only_prose(text: &str) -> bool {
    let keyword = mermaid::keyword(text);
    let is_sign = |line: &str| line.contains("-->") || line.contains("->>") || is_heading(line);
    (keyword.starts_with(['#', '\\']) || keyword.ends_with(':') || keyword.ends_with('.'))
        && mermaid::refusal(text, 1).is_none()
        && !text.lines().any(is_sign)
        && markdown::blocks(text).is_empty()
}

/// Whether a line is just what opens a type of Mermaid diagram that we read.
fn is_heading(line: &str) -> bool {
    let mut words = line.split(';').next().unwrap_or_default().split_whitespace();
    let keyword = words.next().and_then(|word| word.split('-').next());
    matches!(keyword, Some("graph" | "flowchart" | "stateDiagram" | "classDiagram"))
        && matches!(words.next(), None | Some("TB" | "TD" | "BT" | "LR" | "RL"))
}

fn is_diagram(text: &str) -> bool {
    if text.starts_with('<') {
        is_xml_diagram(text)
    } else if text.starts_with('{') {
        is_json_diagram(text)
    } else if link::is_link(text) {
        from_link(text).is_ok()
    } else if read::is_dot(text) {
        text.contains('{')
    } else {
        is_heading(&mermaid::keyword(text)) && text.lines().any(is_heading) && text.contains("--")
    }
}

fn is_xml_diagram(text: &str) -> bool {
    let mut rest = text;
    // The root is the first tag that is no comment, declaration or instruction.
    let root = loop {
        let Some((_, tag)) = rest.split_once('<') else { return false };
        rest = match tag.strip_prefix("!--") {
            Some(comment) => comment.split_once("-->").map_or("", |(_, after)| after),
            None if tag.starts_with(['!', '?']) => tag,
            None => break tag,
        };
    };
    let name = root.split([' ', '\t', '\n', '>', '/']).next().unwrap_or_default();
    match name.rsplit(':').next().unwrap_or_default() {
        "mxfile" | "mxGraphModel" | "scxml" | "pnml" => true,
        "structure" => root.contains("<type>") && root.contains("<state "),
        "svg" => {
            // draw.io has written the file plain, percent-encoded and in base64.
            let starts = ["&lt;mx", "%3Cmx", "PG14", "JTNDbX"];
            let tag = root.split('<').next().unwrap_or_default();
            let content = tag.split_once("content=").and_then(|(_, quoted)| quoted.get(1..));
            content.is_some_and(|it| {
                starts.iter().any(|start| it.starts_with(start)) || it.contains("&lt;mxfile")
            }) || root.contains(NAMESPACE)
        }
        _ => false,
    }
}

fn is_json_diagram(text: &str) -> bool {
    #[derive(Deserialize)]
    struct Top<'a> {
        #[serde(borrow)]
        diagrammar: Option<&'a RawValue>,
        detail: Option<Detail>,
    }
    #[derive(Deserialize)]
    struct Detail {
        diagrams: Option<Vec<IgnoredAny>>,
    }
    let has_all = |fields: &[&str]| fields.iter().all(|field| has_field(text, field));
    if !has_all(&["diagrammar", "language"]) && !has_all(&["summary", "detail", "diagrams"]) {
        return false;
    }
    match serde_json::from_str::<Top<'_>>(text) {
        Ok(Top { diagrammar, detail }) => {
            diagrammar.is_some_and(|version| version.get().parse::<u64>().is_ok())
                || detail.is_some_and(|detail| detail.diagrams.is_some())
        }
        Err(error) => !error.is_data() && (has_all(&["nodes"]) || has_all(&["diagrams"])),
    }
}
