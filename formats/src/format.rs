//! The formats that are read or written.

/// A way to write a diagram down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Our own file.
    Json,
    /// Our own share link.
    Link,
    /// A picture that carries our own file.
    Svg,
    /// A Mermaid flowchart, state diagram or class diagram.
    Mermaid,
    /// Graphviz's language.
    Dot,
    /// A draw.io file, or a picture that carries one.
    Drawio,
    /// A JFLAP finite automaton.
    Jflap,
    /// State Chart XML.
    Scxml,
    /// The Petri Net Markup Language.
    Pnml,
    /// An OWASP Threat Dragon model.
    ThreatDragon,
    /// A picture for LaTeX.
    Tikz,
}

impl Format {
    /// The word for it on the command line.
    pub fn name(self) -> &'static str {
        self.facts()[0]
    }

    /// What people call it.
    pub fn title(self) -> &'static str {
        self.facts()[1]
    }

    /// How its files' names end, without the first dot.
    pub fn extension(self) -> &'static str {
        self.facts()[2]
    }

    /// Its media type.
    pub fn media_type(self) -> &'static str {
        self.facts()[3]
    }

    fn facts(self) -> [&'static str; 4] {
        match self {
            Self::Json => ["json", "Diagrammar", "diagram.json", "application/json"],
            Self::Link => ["link", "Share link", "txt", "text/plain"],
            Self::Svg => ["svg", "SVG", "svg", "image/svg+xml"],
            Self::Mermaid => ["mermaid", "Mermaid", "mmd", "text/plain"],
            Self::Dot => ["dot", "Graphviz DOT", "gv", "text/vnd.graphviz"],
            Self::Drawio => ["drawio", "draw.io", "drawio", "application/xml"],
            Self::Jflap => ["jflap", "JFLAP", "jff", "application/xml"],
            Self::Scxml => ["scxml", "SCXML", "scxml", "application/scxml+xml"],
            Self::Pnml => ["pnml", "PNML", "pnml", "application/xml"],
            Self::ThreatDragon => ["threatdragon", "Threat Dragon", "json", "application/json"],
            Self::Tikz => ["tikz", "TikZ", "tex", "text/x-tex"],
        }
    }
}
