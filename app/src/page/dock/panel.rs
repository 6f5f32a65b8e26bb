//! The list of panels, and which of them is shown.

use std::sync::LazyLock;

use leptos::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Panel {
    Translate,
    Run,
    Language,
    Shapes,
    Rules,
    Samples,
    Inspector,
}

/// Panels of one group are tabs side by side.
pub(super) struct Group {
    pub(super) title: &'static str,
    pub(super) panels: &'static [Panel],
}

const GROUPS: [Group; 2] = [
    Group { title: "Translate and run", panels: &[Panel::Translate, Panel::Run] },
    Group {
        title: "Language workbench",
        panels: &[Panel::Language, Panel::Shapes, Panel::Rules, Panel::Samples, Panel::Inspector],
    },
];

/// Nothing, while the dock is closed.
pub(super) static SHOWN: LazyLock<ArcRwSignal<Option<Panel>>> = LazyLock::new(Default::default);

impl Panel {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Translate => "Translate",
            Self::Run => "Run",
            Self::Language => "Language",
            Self::Shapes => "Shapes",
            Self::Rules => "Rules",
            Self::Samples => "Samples",
            Self::Inspector => "Inspector",
        }
    }

    pub(super) fn group(self) -> &'static Group {
        let group = GROUPS.iter().find(|group| group.panels.contains(&self));
        group.expect("every panel is in a group")
    }

    /// The id of its `tab` or its `panel`.
    pub(super) fn id(self, part: &str) -> String {
        format!("{part}-{}", self.title().to_lowercase())
    }
}
